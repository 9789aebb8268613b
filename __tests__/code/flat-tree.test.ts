import { readFileSync } from 'node:fs'
import { Language as Grammar, type Node, Parser } from 'web-tree-sitter'
import grammars from '../../src/code/parsing/grammars.json' with { type: 'json' }
import { parse } from '../../src/code/parsing/parser.ts'
import type { Syntax } from '../../src/code/syntax.ts'
import { SAMPLES } from './samples.ts'
import { parsed } from './support.ts'

const factsOf = (node: Syntax, fields: string[]): unknown[] => [
  [node.type, node.isNamed, node.start, node.end, node.hasError],
  fields.flatMap((name) => node.fields(name).map(({ start }) => `${name} ${start}`)),
  node.children.map((child) => factsOf(child, fields)),
]

const libraryFactsOf = (node: Node, fields: string[]): unknown[] => [
  [node.type, node.isNamed, node.startIndex, node.endIndex, node.hasError],
  fields.flatMap((name) => node.childrenForFieldName(name).map(({ startIndex }) => `${name} ${startIndex}`)),
  node.children.map((child) => libraryFactsOf(child, fields)),
]

test('answers come in the order of the questions, though a grammar has yet to load', async () => {
  await parse('a', 'go')
  const answered: string[] = []
  await Promise.all((['tsx', 'go'] as const).map((grammar) => parse('a', grammar).then(() => answered.push(grammar))))
  expect(answered).toEqual(['tsx', 'go'])
})

test.each(SAMPLES)("a tree of $language is the one that the parser's public interface shows", async ({ files }) => {
  const [[path, whole]] = Object.entries(files) as [[string, string]]
  const { language } = await parsed(path, '')
  const grammar = await Grammar.load(readFileSync(`node_modules/${grammars[language.grammar]}`))
  const parser = new Parser().setLanguage(grammar)
  const fields = grammar.fields.filter((name) => name !== null)
  const broken = whole.replace('too many', 'ใบ 🧾').replace(/\)/, '').slice(0, -30)
  for (const text of ['', whole, broken]) {
    const tree = parser.parse(language.disguise?.(text) ?? text)!
    expect(factsOf((await parsed(path, text)).root, fields)).toEqual(libraryFactsOf(tree.rootNode, fields))
  }
  expect((await parsed(path, broken)).root.hasError).toBe(true)
})
