import { code, codeList, count, type Prose } from '../../../base/prose.ts'
import type { Definition } from '../../../code/catalog.ts'
import { linesOf } from '../../../repository/diff.ts'
import type { Codebase } from '../../../survey/codebase.ts'
import type { Site } from '../../../survey/facts.ts'
import type { Module } from '../../../survey/modules.ts'
import { headlineOf, tellingPurposeOf, withQuotation } from '../../../survey/purpose.ts'
import { excerptOf } from '../../excerpts.ts'
import type { Item, Passage, Remark } from '../../passage.ts'
import { type Location, MOST_SNIPPET_LINES, type Span } from '../../tour.ts'
import { onSymbol } from '../assemble.ts'
import type { Visit } from './ground.ts'

const WINDOW = { lines: 24, below: 5 }
const LONGEST_LOCATION = 50
const MOST_ITEMS = 6

export function at({ path, line }: Site): Span {
  return { path, start: line }
}

function siteOf({ symbol }: Definition): Site {
  return { path: symbol.path, line: symbol.nameNode?.line ?? symbol.start }
}

export function nameOf({ symbol, file }: Definition): Prose {
  if (symbol.name === 'default') return code(file.path)
  // `Handler.Handle` says little without the class around it.
  return code(symbol.parent?.parent?.kind === 'class' ? symbol.fullName : symbol.name)
}

/** The name, and what its doc comment says. */
export function described(definition: Definition): Remark {
  const purpose = tellingPurposeOf(definition)
  return {
    text: purpose === undefined ? nameOf(definition) : withQuotation(nameOf(definition), definition, purpose),
    at: at(siteOf(definition)),
  }
}

/** A list that says how much it leaves out. */
export function listed(title: Prose | undefined, items: Item[], most = MOST_ITEMS): Passage[] {
  const rest = items.length > most + 1 ? [{ text: `and ${count(items.length - most, 'other')}` }] : items.slice(most)
  return items.length > 0 ? [{ kind: 'list', title, items: [...items.slice(0, most), ...rest] }] : []
}

export function said(text: Prose | undefined | false, site?: Site): Passage[] {
  return text ? [{ kind: 'paragraph', text, at: site && at(site) }] : []
}

export function tabled(columns: string[], rows: (Prose | Remark)[][]): Passage[] {
  const cells = rows.map((row) => row.map((cell) => (typeof cell === 'string' ? { text: cell } : cell)))
  const filled = columns.map((_, index) => cells.some((row) => row[index]?.text || row[index]?.at))
  const kept = <Cell>(row: Cell[]): Cell[] => row.filter((_, index) => filled[index])
  return rows.length > 0 ? [{ kind: 'table', columns: kept(columns), rows: cells.map(kept) }] : []
}

/** The lines about `line`, as far as the file goes. */
export function around(path: string, text: string, line: number, lines = WINDOW.lines / 2): Location {
  const start = Math.max(1, line - 2)
  return { path, side: 'new', start, end: Math.max(start, Math.min(linesOf(text).length, start + lines)) }
}

/** The same, of a file that may not have been read yet. */
export async function readAround(codebase: Codebase, path: string, line: number, lines?: number): Promise<Location> {
  return around(path, (await codebase.text(path)) ?? '', line, lines)
}

/** A stop on a symbol. Of a long one it shows the head and the lines about `line`, or else the start of its code. */
export function visitTo(
  definition: Definition,
  line?: number,
): Pick<Visit, 'key' | 'locations' | 'symbols' | 'snippets' | 'definition'> {
  const { symbol, file } = definition
  const { path, name, start, end, doc, nameNode } = symbol
  const { text } = file.root.source
  const whole = { ...onSymbol(definition), definition }
  const snippetOf = (spans: Span[]): Visit['snippets'] => [{ path, lines: excerptOf(path, text, spans) }]
  const head = nameNode?.line ?? start
  if (end - start < MOST_SNIPPET_LINES) {
    const skipsDoc = doc && doc.line > head && doc.endLine - doc.line > 1 && doc.endLine < end
    return {
      ...whole,
      snippets: snippetOf(
        skipsDoc
          ? [
              { path, start, end: doc.line - 1 },
              { path, start: doc.endLine + 1, end },
            ]
          : [{ path, start, end }],
      ),
    }
  }
  const first = doc && doc.line > head ? doc.endLine + 1 : head
  const isEarly = line === undefined || line < first + WINDOW.lines - WINDOW.below
  const opening = {
    path,
    start: Math.min(first, end),
    end: Math.min(end, first + (isEarly ? WINDOW.lines : WINDOW.lines / 2)),
  }
  const later = isEarly
    ? []
    : [{ path, start: Math.max(opening.end, line - WINDOW.below), end: Math.min(end, line + WINDOW.below) }]
  const range =
    end - start < LONGEST_LOCATION
      ? { start, end }
      : isEarly
        ? opening
        : { start: Math.max(start, line - WINDOW.lines / 2), end: Math.min(end, line + WINDOW.lines / 2) }
  return {
    ...whole,
    locations: [{ path, side: 'new', start: range.start, end: range.end, symbol: name }],
    snippets: snippetOf([{ path, start: head }, opening, ...later]),
  }
}

/** Titled by its doc comment, or else by `otherwise`. A comment that the title does not hold whole is quoted below. */
export function headed(definition: Definition, otherwise: Prose): Pick<Visit, 'title' | 'why'> {
  const purpose = tellingPurposeOf(definition)
  const headline = purpose === undefined || /^(?:Returns? `|This )/.test(purpose) ? undefined : headlineOf(purpose)
  if (headline === undefined) return { title: otherwise, ...quoted(definition) }
  return {
    title: withQuotation(nameOf(definition), definition, headline),
    ...(headline !== purpose && quoted(definition)),
  }
}

export function quoted(definition: Definition): Pick<Visit, 'why'> {
  const text = tellingPurposeOf(definition)
  return text === undefined ? {} : { why: { text, source: 'its doc comment' } }
}

/** Sentences, of which those with nothing to say are left out. */
export function sentences(...parts: (Prose | false | undefined)[]): Prose {
  return parts.filter(Boolean).join(' ')
}

export function folderName(path: string): Prose {
  return path ? code(`${path}/`) : 'the top folder'
}

export function moduleList(modules: readonly Module[], most = 3): Prose {
  return codeList(
    modules.map(({ name }) => name),
    most,
  )
}

export function lengthOf({ symbol }: Definition): number {
  return symbol.end - symbol.start + 1
}
