import { chmodSync, symlinkSync } from 'node:fs'
import { join } from 'node:path'
import fc from 'fast-check'
import { isNumbered, lineCount, type Tour } from '../src/tour/tour.ts'
import { TestRepo } from './support/repo.ts'
import { commitSample } from './support/sample.ts'
import { edit, symbolsOf, titlesOf, tourBetween, tourOf } from './support/tour.ts'

describe('the sample', () => {
  let tour: Tour
  beforeAll(async () => {
    const repo = new TestRepo()
    tour = await tourBetween(repo, commitSample(repo))
  })

  it('runs from caller to callee, and letters the rest', () => {
    expect(titlesOf(tour)).toEqual([
      '`renewLoan` also passes `request.member` to `renew`',
      '`LoanService.renew` throws `new ReservedError(loan.book)` when `isReserved(loan.book, member)`',
      'New `isReserved`',
      '`zod` 3.25.1 → 4.1.0 (major)',
      'edits under “Renewals”',
    ])
    expect(tour.stops.map(isNumbered)).toEqual([true, true, true, false, false])
    expect(tour.start).toBe(tour.stops[1]?.id)
  })

  it('keeps tests with what they test', () => {
    expect(tour.stops[1]?.tests).toContainEqual(
      expect.objectContaining({ verb: 'adds', titles: ['refuses a book that someone is waiting for'] }),
    )
  })

  it('finds the caller that was left behind, and the major upgrade', () => {
    expect(tour.concerns).toMatchObject([
      { text: expect.stringContaining('with 1 argument'), evidence: { path: 'src/nightly.ts', start: 4 } },
      { text: expect.stringContaining('`zod` goes up a major version') },
    ])
  })
})

it.each([
  ['a.ts', 'class Cart {\n  total(): number {\n    return 1\n  }\n  other() {}\n}\n'],
  ['a.jsx', 'class Cart {\n  total = () => {\n    return 1\n  }\n  other() {}\n}\n'],
  ['a.py', 'class Cart:\n    def total(self):\n        return 1\n\n    def other(self):\n        pass\n'],
  ['a.go', 'package a\n\nfunc (c *Cart) total() int {\n\treturn 1\n}\n\nfunc other() {}\n'],
])('assigns a line of %s to its method', async (path, text) => {
  const tour = await edit(path, text, 'return 1', 'return 2')
  expect(symbolsOf(tour)).toEqual(['modified method Cart.total'])
  expect(tour.stops[0]?.behaviors).toMatchObject([{ before: 'Returned `1`', after: 'Returns `2`' }])
})

it.each([
  ['a.rs', 'impl Cart {\n    fn total(&self) -> u8 {\n        return 1;\n    }\n}\n', 'method Cart.total'],
  ['A.java', 'class Cart {\n  int total() {\n    return 1;\n  }\n}\n', 'method Cart.total'],
  ['a.kt', 'class Cart {\n  fun total(): Int {\n    return 1\n  }\n}\n', 'method Cart.total'],
  ['a.cs', 'class Cart {\n  int Total() {\n    return 1;\n  }\n}\n', 'method Cart.Total'],
  ['a.c', 'int total(void) {\n  return 1;\n}\n', 'function total'],
  ['a.cc', 'int Cart::total() {\n  return 1;\n}\n', 'method Cart.total'],
  ['a.rb', 'class Cart\n  def total\n    return 1\n  end\nend\n', 'method Cart.total'],
  ['a.php', '<?php\nclass Cart {\n  function total() {\n    return 1;\n  }\n}\n', 'method Cart.total'],
  ['a.ex', 'defmodule Cart do\n  def total do\n    1\n  end\nend\n', 'function Cart.total'],
  ['a.sh', 'total() {\n  return 1\n}\n', 'function total'],
])('assigns a line of %s to its symbol', async (path, text, symbol) => {
  expect(symbolsOf(await edit(path, text, '1', '2'))).toEqual([`modified ${symbol}`])
})

it('reads a version, and no checksum, from a lock file that says it is generated', async () => {
  const lock = (version, sum) => ({
    'Cargo.lock': `# @generated\nname = "left"\nversion = "${version}"\nchecksum = "${sum}"\n`,
  })
  const tour = await tourOf(lock('1.0.0', '2657ec5f'), lock('1.2.0', '1db1df1b'))
  expect(titlesOf(tour)).toEqual(['`left` 1.0.0 → 1.2.0'])
})

it('orders Go stops by a call through an import', async () => {
  const main = 'package main\n\nimport "example.com/shop/a"\n\nfunc main() {\n\ta.Run(1)\n}\n'
  const run = 'package a\n\nfunc Run(n int) {\n\tprintln(n)\n}\n'
  const tour = await tourOf(
    { 'z/main.go': main, 'a/run.go': run },
    { 'z/main.go': main.replace('(1)', '(2)'), 'a/run.go': run.replace('(n)', '(n + 1)') },
  )
  expect(symbolsOf(tour)).toEqual(['modified function main', 'modified function Run'])
  expect(tour.edges).toMatchObject([{ from: { name: 'main' }, to: { name: 'Run' }, kind: 'calls', inferred: false }])
})

it('tells formatting from an edit, also where only spaces change', async () => {
  const text = "def f(a):\n    if a:\n        go('x y')\n        stop()\n"
  expect((await edit('a.py', text, "go('x y')", 'go( "x y" )')).stops).toMatchObject([{ kind: 'mechanical' }])
  expect((await edit('a.py', text, 'x y', 'x  y')).stops).toMatchObject([{ kind: 'focus' }])
  expect((await edit('a.py', text, '        stop', '    stop')).stops).toMatchObject([{ kind: 'focus' }])
})

it('falls back on hunks for a language that it does not know', async () => {
  const tour = await edit('a.zig', 'one\ntwo\n', 'two', 'three')
  expect(tour.stops).toMatchObject([
    {
      kind: 'focus',
      symbols: [],
      locations: [
        { side: 'new', start: 2 },
        { side: 'old', start: 2 },
      ],
    },
  ])
})

it('covers every kind of change and of path', async () => {
  const repo = new TestRepo()
  const odd = 'sp ace/"quoted" é\n日本.ts'
  const base = repo.commit({
    'gone.ts': 'export const gone = 1\n',
    'old.md': 'the same\n',
    'run.sh': 'echo\n',
    'turns.txt': 'a file\n',
    'crlf.ts': 'function a() {\r\n  return 1\r\n}\r\n',
    'end.py': 'x = 1',
    [odd]: 'export const a = 1\n',
  })
  repo.write({
    'gone.ts': null,
    'old.md': null,
    'turns.txt': null,
    'new.md': 'the same\n',
    'empty.txt': '',
    'logo.png': Buffer.from([0, 1, 2]),
    'crlf.ts': 'function a() {\r\n  return 2\r\n}\r\n',
    'end.py': 'x = 1\n',
    [odd]: 'export const a = 2\n',
  })
  chmodSync(join(repo.dir, 'run.sh'), 0o755)
  symlinkSync('new.md', join(repo.dir, 'turns.txt'))
  repo.git('add', '-A')
  repo.git('update-index', '--add', '--cacheinfo', `160000,${base},library`)
  repo.git('commit', '-q', '-m', 'Everything')
  const tour = await tourBetween(repo, { base, head: repo.git('rev-parse', 'HEAD') })
  const said = Object.fromEntries(
    tour.stops.flatMap((stop) => stop.changes.map(({ path }) => [path, `${stop.title} ${stop.subtitle}`])),
  )
  expect(said).toEqual({
    'gone.ts': expect.stringContaining('Remove'),
    'new.md': expect.stringContaining('moved'),
    'run.sh': expect.stringContaining('made executable'),
    'turns.txt': expect.stringContaining('symbolic link to `new.md`'),
    'empty.txt': expect.stringContaining('empty file added'),
    'logo.png': expect.stringContaining('binary file added'),
    library: expect.stringContaining('submodule added'),
    'crlf.ts': expect.stringContaining('returns `2`'),
    'end.py': expect.stringContaining('Formatting'),
    [odd]: expect.any(String),
  })
})

it('keeps a wide change to 18 numbered stops', async () => {
  const files = Object.fromEntries(Array.from({ length: 60 }, (_, n) => [`p${n}/f.ts`, `export function f${n}() {}\n`]))
  expect((await tourOf({}, files)).stops.length).toBeLessThanOrEqual(18)
})

it('covers random edits to random files', async () => {
  const line = fc.constantFrom(
    'function f(a) {',
    'class A {',
    '}',
    '',
    '  go(a)',
    '// note',
    'def g():',
    'import x',
    'const s = `',
    'x\r',
  )
  const files = fc.dictionary(
    fc.constantFrom('a.ts', 'b.py', 'c.go', 'a.test.ts', 'd.md'),
    fc.array(line, { maxLength: 14 }).map((lines) => lines.join('\n')),
  )
  const property = fc.asyncProperty(files, files, async (before, after) => {
    const tour = await tourOf(before, after)
    const changed = tour.files.reduce((lines, file) => lines + file.additions + file.deletions, 0)
    expect(lineCount(tour.stops.flatMap((stop) => stop.changes))).toBe(changed)
  })
  await fc.assert(property, { seed: 1, numRuns: 40 })
})
