import type { SourceFile } from '../../code/source-file.ts'
import { docOf } from '../../code/symbols.ts'
import type { Dialect } from '../languages/dialect.ts'
import type { Snippet } from './snippet.ts'

const FENCE = /^\s*```+ ?(\w*)/
const PROMPT = /^\s*(>>>|\.\.\.)( |$)/
const MOST_SNIPPETS = 30

/** The examples in a module's doc comments. */
export function documentedIn(file: SourceFile, dialect: Dialect): Snippet[] {
  return file.symbols
    .flatMap((symbol) => {
      const lines = (docOf(symbol) ?? '')
        .split(/\r?\n/)
        .map((line) => line.replace(/^\s*(\/\*\*|\*\/|\*|#|\/\/) ?/, ''))
      const blocks = [fenced(lines, dialect), tagged(lines), lines.some((line) => PROMPT.test(line)) ? [{ lines }] : []]
      const at = { path: file.path, line: symbol.doc?.line ?? symbol.top }
      const found = blocks.find(({ length }) => length > 0) ?? []
      return found.map((block): Snippet => ({
        title: `${symbol.name}, as its documentation shows`,
        origin: 'docs',
        at,
        text: codeOf(block.lines),
      }))
    })
    .slice(0, MOST_SNIPPETS)
}

export function snippetsOfReadme(path: string, text: string, dialect: Dialect): Snippet[] {
  const lines = text.split(/\r?\n/)
  return fenced(lines, dialect)
    .slice(0, MOST_SNIPPETS)
    .map(({ start, lines: code }) => {
      const heading = lines
        .slice(0, start)
        .findLast((line) => /^##+ /.test(line))
        ?.replace(/^#+ /, '')
      return {
        title: heading ?? "The README's example",
        origin: 'docs',
        at: { path, line: start + 1 },
        text: codeOf(code),
      }
    })
}

function fenced(lines: string[], dialect: Dialect): { start: number; lines: string[] }[] {
  const fences = lines.flatMap((line, index) => (FENCE.test(line) ? index : []))
  return fences.flatMap((start, index) => {
    const isWanted = index % 2 === 0 && dialect.fence.test(FENCE.exec(lines[start] ?? '')?.[1] ?? '')
    return isWanted ? { start, lines: lines.slice(start + 1, fences[index + 1]) } : []
  })
}

/** What follows each `@example`, or else the indented lines that say what they give. */
function tagged(lines: string[]): { lines: string[] }[] {
  const text = lines.join('\n')
  const tags = text.split(/^(?=@\w)/m).filter((part) => part.startsWith('@example'))
  if (tags.length > 0) return tags.map((part) => ({ lines: part.split('\n').slice(1) }))
  const indented = lines.filter((line) => line.startsWith('  '))
  return indented.some((line) => /(#|\/\/) ?=>/.test(line)) ? [{ lines: indented }] : []
}

function codeOf(lines: string[]): string {
  if (lines.some((line) => line.trimStart().startsWith('>>> '))) return lines.flatMap(typedAt).join('\n')
  const margin = Math.min(...lines.filter((line) => line.trim()).map((line) => line.search(/\S/)))
  return lines.map((line) => line.slice(margin)).join('\n')
}

/** What a doctest types on this line. One that is meant to fail is caught. */
function typedAt(line: string, index: number, lines: string[]): string[] {
  const typed = line.replace(PROMPT, '').replace(/("""|''')$/, '')
  if (!PROMPT.test(line) || !typed) return []
  const fails = line.includes('>>>') && lines[index + 1]?.trimStart().startsWith('Traceback')
  return fails ? ['with show_error():', `    ${typed}`] : [typed]
}
