import { only, unique } from '../../base/collections.ts'
import { count, list, type Prose } from '../../base/prose.ts'
import { linesOf } from '../../repository/diff.ts'
import type { ChangedFile } from '../changed-file.ts'
import { changedLinesOf, type Fact, quoted } from './fact.ts'
import { headingAbove, headingsOf } from './headings.ts'

export interface Entry {
  /** As written, on one line. */
  markup: string
  line: number
}

const BULLET = /^ {0,4}[-*+] +(?=\S)/
/** An entry that shares this much of its words with one that went is that one, reworded. */
const REWORDED = 0.6
const MOST_COMPARED = 200

/** The entries that the old side lacks: not those that were re-wrapped, reworded or moved. */
export function newEntries(file: ChangedFile): Entry[] {
  const { old = '', new: now } = file.text
  if (now === undefined || (file.status !== 'added' && file.text.old === undefined)) return []
  const [before, after] = [entriesIn(old), entriesIn(now)]
  if (file.status === 'added' && after.length === 0) return fragmentOf(now)
  const missing = (entries: Entry[], from: Entry[]): Entry[] => {
    const known = new Set(from.map(({ markup }) => markup))
    return entries.filter(({ markup }) => !known.has(markup))
  }
  const gone = missing(before, after).map(wordsOf)
  if (gone.length > MOST_COMPARED) return []
  const added = new Set(changedLinesOf(file, 'new').map(({ line }) => line))
  return missing(after, before).filter((entry) => {
    const words = wordsOf(entry)
    const isAlike = (other: Set<string>): boolean =>
      [...words].filter((word) => other.has(word)).length >= REWORDED * Math.min(words.size, other.size)
    return added.has(entry.line) && !gone.some(isAlike)
  })
}

export function changelogFacts(file: ChangedFile): Fact[] {
  const entries = newEntries(file)
  const [first] = entries
  if (!first) return []
  const headings = headingsOf(file.path, file.text.new ?? '')
  const releases = headings.filter(({ title }) => /\d\.\d|unreleased|upcoming|^(next|main|master)\b/i.test(title))
  const titles = unique(
    entries.flatMap(({ line }) => (headingAbove(releases, line) ?? headingAbove(headings, line))?.title ?? []),
  )
  const amount: Prose = only(entries) ? 'one entry' : count(entries.length, 'entry', 'entries')
  const where =
    titles.length > 0
      ? ` under ${list(
          titles.map((title) => quoted(title)),
          2,
        )}`
      : ''
  return [{ text: amount + where, at: { side: 'new', line: first.line } }]
}

function entriesIn(text: string): Entry[] {
  const entries: Entry[] = []
  let open: Entry | undefined
  for (const [index, line] of linesOf(text).entries()) {
    if (BULLET.test(line)) entries.push((open = { markup: line.replace(BULLET, '').trim(), line: index + 1 }))
    else if (open && line.trim() && !/^\s*(#|```|[=~-]{3})/.test(line)) open.markup += ` ${line.trim()}`
    else open = undefined
  }
  return entries
}

/** A file that is one entry, perhaps after front matter. */
function fragmentOf(text: string): Entry[] {
  const lines = linesOf(text)
  const body = lines[0] === '---' ? lines.indexOf('---', 1) + 1 : 0
  const start = lines.findIndex((line, index) => index >= body && line.trim())
  if (start < 0 || lines[start]?.startsWith('#')) return []
  const end = lines.findIndex((line, index) => index > start && !line.trim())
  return [{ markup: lines.slice(start, end < 0 ? undefined : end).join(' '), line: start + 1 }]
}

function wordsOf({ markup }: Entry): Set<string> {
  return new Set(
    markup
      .slice(0, 1000)
      .toLowerCase()
      .match(/[\p{L}\d]+/gu),
  )
}
