import { countWhile, groupBy } from '../../../base/collections.ts'
import type { Definition } from '../../../code/catalog.ts'
import type { SourceFile } from '../../../code/source-file.ts'
import { type CodeSymbol, isInTest, isTestCase } from '../../../code/symbols.ts'
import { isFunction } from '../../../survey/calls/process-graph.ts'
import type { Site } from '../../../survey/facts.ts'
import type { Ground } from './ground.ts'
import { lengthOf } from './visits.ts'

/** A line that matches a pattern. */
export interface Hit extends Site {
  file: SourceFile
  text: string
  /** The function that holds the line. */
  holder?: Definition
}

/** Patterns see no more of a line, which bounds their cost. */
const LONGEST_LINE = 300
const COMMENT = /^(?:\/\/|#(?![[!]|include|define)|\/?\*|--)/
const IMPORT = /^(?:import|from|using|use|require|alias|#include|package)\b|^"[\w./-]+"$/

/** The lines of code, or of comments, that match. Only text is read, so it may cover a whole repository. */
export function hitsOf(files: readonly SourceFile[], pattern: RegExp, within: 'code' | 'comments' = 'code'): Hit[] {
  return files.flatMap((file) =>
    file.root.source.text.split('\n').flatMap((whole, index) => {
      if (!pattern.test(whole.slice(0, LONGEST_LINE))) return []
      const [text, line] = [whole.slice(0, LONGEST_LINE).trim(), index + 1]
      let symbol = file.symbols[countWhile(file.symbols, ({ top }) => top <= line) - 1]
      while (symbol && symbol.end < line) symbol = symbol.parent
      const isDoc = symbol?.doc !== undefined && symbol.doc.line <= line && line <= symbol.doc.endLine
      const fits =
        within === 'code' ? !isDoc && !COMMENT.test(text) && !IMPORT.test(text) : /(?:^|\s)(?:\/\/|#|\/?\*)/.test(text)
      if (!fits || isInTest(symbol)) return []
      return { path: file.path, line, file, text, holder: symbol && isFunction(symbol) ? { symbol, file } : undefined }
    }),
  )
}

/** The functions that hold the hits: first those with many, in files that many others use. */
export function holdersOf({ graph }: Ground, hits: Hit[]): { definition: Definition; hits: Hit[] }[] {
  return [...groupBy(hits, ({ holder }) => holder?.symbol).values()]
    .flatMap((own) => (own[0]?.holder ? { definition: own[0].holder, hits: own } : []))
    .map((found) => ({
      ...found,
      score: Math.sqrt(found.hits.length) * Math.log2(3 + graph.usersOf(found.definition.file.path).length),
    }))
    .sort((a, b) => b.score - a.score)
}

export function definitionsOf(files: readonly SourceFile[]): Definition[] {
  return files.flatMap((file) => file.symbols.map((symbol) => ({ symbol, file })))
}

export function functionsOf(files: readonly SourceFile[]): Definition[] {
  return definitionsOf(files).filter(({ symbol }) => isFunction(symbol) && !isInTest(symbol))
}

/** The functions most worth reading closely, going by their length and their users. */
export function weightiest({ files, graph }: Ground, most: number): Definition[] {
  return functionsOf(files)
    .map((definition) => ({
      definition,
      score:
        Math.log2(1 + lengthOf(definition)) * Math.log2(2 + graph.usersOf(definition).length) +
        Math.log2(1 + graph.usersOf(definition.file.path).length),
    }))
    .sort((a, b) => b.score - a.score)
    .slice(0, most)
    .map(({ definition }) => definition)
}

/** Where tests name a symbol, and its type or its file too. A test that reaches it by another road is not found. */
export function testFinder({ codebase }: Ground): Promise<(definition: Definition) => Site[]> {
  return codebase.once(testFinder, async () => {
    const texts = await codebase.workspace.read(
      codebase.files.filter(({ role }) => role === 'test').map(({ path }) => path),
    )
    const tests = [...texts].map(([path, text = '']) => ({
      path,
      text,
      words: new Set(`${path} ${text}`.match(/\w+/g)),
    }))
    return ({ symbol, file }: Definition): Site[] => {
      const name = lastWordOf(symbol)
      const home = /(\w+)(?:\/(?:index|mod|__init__))?(?:\.\w+)*$/.exec(file.path.slice(-200))?.[1] ?? ''
      const owner = symbol.owner?.split('.').at(-1)
      const mention = new RegExp(`\\b${name}\\b`)
      const inline = file.symbols.filter(
        (each) => isTestCase(each) && isInTest(each) && mention.test(each.body?.text ?? ''),
      )
      const apart = tests
        .filter(
          ({ path, words }) =>
            words.has(name) && (owner ? words.has(owner) : words.has(home) || path.includes(home) || name.length > 12),
        )
        .sort((a, b) => Number(b.path.includes(owner ?? home)) - Number(a.path.includes(owner ?? home)))
        .map(({ path, text }) => {
          const call = text.search(new RegExp(`\\b${name}[(<]`))
          return { path, line: text.slice(0, Math.max(call, text.search(mention), 0)).split('\n').length }
        })
      return [...inline.slice(0, 1).map(({ path, start }) => ({ path, line: start })), ...apart]
    }
  })
}

/** What a search of the text can find of its name: `Conn` for `Plug.Conn`, and `valid` for `valid?`. */
export function lastWordOf({ shortName }: CodeSymbol): string {
  return /\w+(?=\W*$)/.exec(shortName.slice(-200))?.[0] ?? ''
}
