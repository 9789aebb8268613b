import { sum, unique } from '../base/collections.ts'
import { languageOf } from '../code/languages/registry.ts'
import { type Edit, linesOf } from '../repository/diff.ts'
import { type Repository, textOf } from '../repository/repository.ts'
import { snippetWithoutSecrets } from './hide-secrets.ts'
import { keyLines } from './key-lines.ts'
import { cutRow, type Row, sideOfRow } from './rows.ts'
import { MOST_SNIPPET_LINES, type Snippet, type SnippetLine, type Span, type Stop, type Tour } from './tour.ts'

const FEWEST_LINES = 10
const LONGEST_LINE = 240
/** Settings and data may hold secrets, and generated files say nothing, so their lines are never added. */
const SHOWN_ROLES = ['source', 'test', 'docs', 'changelog']

/** By stop id: 10 to 30 lines for each stop whose own snippets, made for a comment, are shorter or missing. */
export async function readExcerpts(repository: Repository, tour: Tour): Promise<Map<string, Snippet[]>> {
  const roles = new Map(tour.files.map(({ path, role }) => [path, role]))
  const wanted = tour.stops.flatMap((stop) => {
    const spans = tour.subject ? spansOfStudy(stop, tour) : spansOfChange(stop)
    const path = spans[0]?.path
    if (path === undefined || !SHOWN_ROLES.includes(roles.get(path) ?? 'source')) return []
    return { id: stop.id, path, spans: spans.filter((span) => span.path === path) }
  })
  const [diffs, contents] = await Promise.all([
    tour.base === undefined ? [] : repository.diff(tour.base, tour.head),
    repository.read(tour.head, unique(wanted.map(({ path }) => path))),
  ])
  const excerpts = new Map<string, Snippet[]>()
  for (const { id, path, spans } of wanted) {
    const diff = diffs.find((file) => file.path === path)
    const text = diff?.status === 'deleted' ? '' : textOf(contents.get(path))
    const lines = text === undefined ? [] : excerptOf(path, text, spans, diff?.edits)
    if (lines.length > 0) excerpts.set(id, [{ path, lines }])
  }
  return excerpts
}

/** The lines of `spans` in the new `text` and what `edits` removed from it, with enough around them to read, and no secret. */
export function excerptOf(path: string, text: string, spans: Span[], edits: Edit[] = []): SnippetLine[] {
  const rows = rowsOf(linesOf(text), edits)
  const isWanted = ({ kind, line }: Row): boolean =>
    spans.some(
      ({ side, start = 1, end = start }) => (side === 'old') === (kind === 'removed') && start <= line && line <= end,
    )
  const hits = rows.flatMap((row, index) => (isWanted(row) ? index : []))
  // A run of unchanged lines is a function or the like, which its neighbors would only blur.
  const isWhole = edits.length === 0 && spans.some(({ start = 1, end = start }) => end > start)
  const first = hits.slice(0, MOST_SNIPPET_LINES)
  const shown = trimmed(isWhole ? first : widened(first, rows), hits, rows)
  const lines = shown.flatMap((index, place): SnippetLine[] => {
    const row = rows[index]
    if (!row) return []
    const kept = cutRow(row, LONGEST_LINE)
    return place > 0 && shown[place - 1] !== index - 1 ? [{ kind: 'skipped' }, kept] : [kept]
  })
  if (hits.length > MOST_SNIPPET_LINES) lines.push({ kind: 'skipped' })
  return snippetWithoutSecrets({ path, lines }).lines
}

/** `indexes` of `rows`, with those around them until they are enough to read. */
function widened(indexes: number[], rows: readonly Row[]): number[] {
  let shown = indexes
  for (let margin = 1; shown.length < FEWEST_LINES && margin < FEWEST_LINES; margin++) {
    const grown = unique(shown.flatMap((index) => [index - 1, index, index + 1]))
    shown = grown.filter((index) => rows[index]).sort((a, b) => a - b)
  }
  return shown
}

/** Less blank lines at either end, and at the start the brackets of other code. */
function trimmed(indexes: number[], hits: readonly number[], rows: readonly Row[]): number[] {
  const isFilled = (index: number): boolean => rows[index]?.kind !== 'context' || rows[index].text.trim() !== ''
  const mayBegin = (index: number): boolean =>
    hits.includes(index) ? isFilled(index) : /[\p{L}\d]/u.test(rows[index]?.text ?? '')
  return indexes.slice(indexes.findIndex(mayBegin), indexes.findLastIndex(isFilled) + 1)
}

/** None where the planner chose the lines, or where the stop has quoted the document that it is on. */
function spansOfStudy(stop: Stop, tour: Tour): Span[] {
  if (stop.snippets.length > 0) return []
  return stop.locations.flatMap(({ path, start, end = start }): Span[] => {
    if (start === undefined || end === undefined || (stop.why && !languageOf(path))) return []
    const holder = stop.symbols.find((symbol) => symbol.path === path && symbol.start <= start && end <= symbol.end)
    if (holder && start === end) {
      const margin = FEWEST_LINES / 2
      return [{ path, start: Math.max(holder.start, start - margin), end: Math.min(holder.end, end + margin) }]
    }
    // A long function may open with a page of documentation, so after its first line comes what the stop speaks of.
    const { told, onward } = keyLines(stop, path, tour)
    const first = Math.min(...[...told, ...onward].filter((line) => start < line && line <= end))
    const isFar = end - start >= MOST_SNIPPET_LINES && first <= end && first - start > FEWEST_LINES
    return isFar
      ? [
          { path, start },
          { path, start: first - 1, end },
        ]
      : [{ path, start, end }]
  })
}

/** None where the stop's snippets should stand: they are long enough, or they compare two files. */
function spansOfChange({ snippets, locations, changes }: Stop): Span[] {
  if (snippets.length === 0) return [...locations, ...changes].filter(({ start }) => start !== undefined)
  const isOfOneFile = snippets.every(({ path, oldPath }) => oldPath === undefined && path === snippets[0]?.path)
  if (!isOfOneFile || sum(snippets, ({ lines }) => lines.length) >= FEWEST_LINES) return []
  return snippets.flatMap(({ path, lines }) =>
    lines.flatMap((row): Span[] => (row.kind === 'skipped' ? [] : [{ path, side: sideOfRow(row), start: row.line }])),
  )
}

/** The whole file as a diff shows it. */
function rowsOf(lines: string[], edits: Edit[]): Row[] {
  const rows: Row[] = []
  let line = 1
  const takeUpTo = (end: number, kind: Row['kind']): void => {
    for (; line < end && line <= lines.length; line++) rows.push({ kind, line, text: lines[line - 1] ?? '' })
  }
  for (const edit of edits) {
    takeUpTo(edit.new.start, 'context')
    for (const [index, text] of edit.old.lines.entries())
      rows.push({ kind: 'removed', line: edit.old.start + index, text })
    takeUpTo(edit.new.start + edit.new.lines.length, 'added')
  }
  takeUpTo(Infinity, 'context')
  return rows
}
