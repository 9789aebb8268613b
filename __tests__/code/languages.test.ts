import { LANGUAGES, languageOf } from '../../src/code/languages/registry.ts'
import { referencesIn } from '../../src/code/references.ts'
import { flatten, statementsOf } from '../../src/code/statements.ts'
import { docOf, isTestCase } from '../../src/code/symbols.ts'
import { SAMPLES } from './samples.ts'
import { keyOfText, parsed, resolved, shapeOf } from './support.ts'

test('every language has a sample', () => {
  const sampled = new Set(SAMPLES.map(({ files }) => languageOf(Object.keys(files)[0]!)))
  expect(LANGUAGES.filter((language) => !sampled.has(language))).toEqual([])
})

describe.each(SAMPLES)('$language', (sample) => {
  const [[path, text]] = Object.entries(sample.files) as [[string, string]]
  const total = async () => (await parsed(path, text)).symbols.find(({ shortName }) => shortName === sample.total)!

  test('finds symbols with their lines', async () => {
    const { symbols, root } = await parsed(path, text)
    expect(root.hasError).toBe(false)
    expect(symbols.map(({ kind, name, start, end }) => `${kind} ${name} ${start}-${end}`)).toEqual(sample.symbols)
  })

  test('reads parameters and the doc', async () => {
    const symbol = await total()
    expect(symbol.parameters?.map(({ name }) => name)).toEqual(sample.parameters)
    expect(docOf(symbol)).toContain('Adds it up.')
  })

  test('reads imports', async () => {
    const { imports } = await parsed(path, text)
    expect(imports.flatMap((each) => each.imports.map(({ specifier }) => specifier))).toEqual(sample.imports)
  })

  test('reads a call with its receiver and arguments', async () => {
    const file = await parsed(path, text)
    const calls = referencesIn(file, file.root).flatMap(({ name, receiver, call }) =>
      call ? `${receiver ? `${receiver.text}.` : ''}${name}/${call.arguments.length}` : [],
    )
    expect(calls).toContain(sample.call)
  })

  test('reads statements and their nesting', async () => {
    expect(shapeOf(statementsOf(await total()))).toBe(sample.statements)
  })

  test('names tests, and knows which are skipped', async () => {
    const tests = (await parsed(sample.tests.path, sample.tests.text)).symbols.filter(isTestCase)
    expect(tests.map(({ shortName }) => shortName)).toEqual(sample.tests.names)
    expect(tests.map(({ isSkipped }) => Boolean(isSkipped))).toEqual([false, true])
  })

  test.each([
    ['spaces', / \* (?=\$?count)/, '   *   ', true],
    ['a line break', /(?<=record\(\$?item,) |(?<=\$items;) /i, '\n            ', true],
    ['line endings', /\n/g, sample.language === 'Bash' ? '\n\n' : '\r\n', true],
    ['a comment', 'Adds it up', 'Sums it', true],
    ['an operator', / \* (?=\$?count)/, ' + ', false],
    ['spaces in a string', 'too many', 'too  many', false],
  ])('compares tokens after a change of %s', async (_, from, to, isSame) => {
    const edited = text.replace(from, to)
    expect(edited).not.toBe(text)
    expect((await keyOfText(path, edited)) === (await keyOfText(path, text))).toBe(isSame)
  })

  test('resolves a typed call, infers one by its name, and drops an ambiguous one', async () => {
    const target = `${path}:${(await total()).start}`
    expect(await resolved(sample.files, [sample.total, sample.clear])).toEqual([
      `typed → ${target}`,
      `untyped → ${sample.guesses ? `${target}?` : 'nothing'}`,
      'ambiguous → nothing',
    ])
  })

  test('survives being cut off anywhere', async () => {
    for (let length = 0; length < text.length; length += 7) {
      const file = await parsed(path, text.slice(0, length))
      const nodes = file.symbols.flatMap((symbol) => flatten(statementsOf(symbol))).map(({ node }) => node)
      expect(
        [...nodes, ...referencesIn(file, file.root).map(({ node }) => node)].filter(({ end }) => end > length),
      ).toEqual([])
    }
  })
})

test.each([
  [
    'a.go',
    'package a\nfunc f() { mu.Lock(); defer mu.Unlock(); if err := g(); err != nil { return } }',
    'lock defer assign if{return}',
  ],
  ['a.go', 'package a\nfunc f() { switch x { case 1: g()\ndefault: break } }', 'switch{case{do} case{jump}}'],
  [
    'a.rs',
    'fn f() -> u8 { let Some(a) = b else { bail!("no") }; match a { 1 => 2, _ => 3 } }',
    'assign{else:throw} switch{case{return} case{return}}',
  ],
  [
    'a.java',
    'class A { void f() { synchronized (a) { try { g(); } catch (E e) { throw e; } finally { h(); } } } }',
    'lock{try{do catch{throw} finally{do}}}',
  ],
  [
    'a.kt',
    'fun f() {\n val a = when (b) {\n 1 -> g()\n else -> error("no")\n }\n lock.withLock { h() }\n}',
    'assign{value:switch{case{do} case{throw}}} lock{do}',
  ],
  [
    'a.cs',
    'class A { void f() {\n#if X\n if (a)\n#else\n if (b)\n#endif\n { lock (c) g(); } using (d) {} } }',
    'if{lock{do}} with',
  ],
  [
    'a.c',
    'void f() {\n#ifdef X\n if (a) {\n#else\n if (b) {\n#endif\n goto end; }\n#ifndef Y\n g();\n#endif\n}',
    'if{jump} unless{do}',
  ],
  [
    'a.cc',
    'void f() { std::lock_guard<std::mutex> hold(m); if (int a = g(); a) h(); else throw 1; }',
    'lock assign if{do else:throw}',
  ],
  [
    'a.rb',
    'def f\n return unless a\n g\nrescue E\n nil\nensure\n h\nend',
    'try{unless{return} return catch{return} finally{do}}',
  ],
  [
    'a.php',
    '<?php function f() { return match ($a) { 1 => g(), default => throw $e }; }',
    'return{value:switch{case{do} case{throw}}}',
  ],
  [
    'a.ex',
    'def f(a) do\n with {:ok, b} <- a do\n b\n else\n _ -> raise "no"\n end\nend',
    'if{return else:case{throw}}',
  ],
  ['a.ex', 'def f(0), do: 1\ndef f(n), do: n', 'case{return} case{return}'],
  ['a.sh', 'f() { a || exit 1; case $b in c) d ;; esac; }', 'unless{throw} switch{case{do}}'],
  ['a.py', 'def f():\n    with a:\n        assert b\n    pass', 'with{assert} other'],
])('reads the statements of %s: %j', async (path, text, shape) => {
  const symbol = (await parsed(path, text)).symbols.find(({ shortName }) => shortName === 'f')!
  expect(shapeOf(statementsOf(symbol))).toBe(shape)
})

test.each([
  ['a.py', 'if a:\n    b()\n    c()\n', 'if a:\n    b()\nc()\n'],
  ['a.go', '//go:build linux\npackage a', '//go:build windows\npackage a'],
  ['a.rb', '# frozen_string_literal: true\na', '# frozen_string_literal: false\na'],
  ['a.sh', '#!/bin/sh\na', '#!/bin/bash\na'],
  ['a.sh', 'a $b$c', 'a $b $c'],
  ['a.sh', 'a b\nc', 'a b c'],
  ['a.rb', "a '#{b}'", 'a "#{b}"'],
  ['a.c', '#define A "b c"\n', '#define A "b  c"\n'],
  ['a.c', '#define A(b) c\n', '#define A (b) c\n'],
  ['a.c', 'int a[] = {\n#if B\n1,\n#else\n2,\n#endif\n};', 'int a[] = {\n#if B\n1,\n#else\n3,\n#endif\n};'],
  ['a.rs', 'fn f() { g(r"a b") }', 'fn f() { g(r"a  b") }'],
  ['a.rs', 'fn f() { g() }', 'fn f() { g(); }'],
  ['a.bats', '@test "a b" {\n c\n}', '@test "a d" {\n c\n}'],
])('in %s, %j is not %j', async (path, before, after) => {
  expect(await keyOfText(path, after)).not.toBe(await keyOfText(path, before))
})

test.each([
  ['a.rb', "get '/carts' do\n  1\nend", ['route GET /carts']],
  ['a.ex', 'defmodule R do\n  post "/carts", Carts, :create\nend', ['module R', 'route POST /carts']],
  ['a.test.ts', "describe('s', () => { const make = () => 1; it('t', () => make()) })", ['suite s', 'test t']],
  [
    'a.ts',
    'const save = register({ name: 1, perform: () => 2, test() {} }, () => { const local = 3 })',
    ['constant save', 'method save.perform', 'method save.test'],
  ],
  ['a.rs', '#[cfg(test)]\nmod tests { fn helper() {} }', ['suite tests', 'function helper']],
  [
    'a.h',
    '#ifndef A_H\n#define A_H\n#ifdef __cplusplus\nextern "C" {\n#endif\ntypedef struct { int (*run)(int); } job;\nint start(job *);\n#ifdef __cplusplus\n}\n#endif\n#endif\n',
    ['struct job', 'field job.run', 'function start'],
  ],
  ['a.c', 'int f(void) {\n  int a = 1;\n  EACH(a) {\n    int b;\n  }\n}\n', ['function f']],
  ['a.h', 'INLINE uint64_t mix(int a) { return a; }', ['function mix']],
  ['tool', '#!/usr/bin/env bash\nmain() { :; }', ['function main']],
])('outlines %s: %j', async (path, text, symbols) => {
  expect((await parsed(path, text)).symbols.map(({ kind, name }) => `${kind} ${name}`)).toEqual(symbols)
})
