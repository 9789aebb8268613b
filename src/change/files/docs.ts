import { mapPair, only, unique } from '../../base/collections.ts'
import { code, list, type Prose } from '../../base/prose.ts'
import { pathOn, type Side, SIDES } from '../../repository/diff.ts'
import type { ChangedFile } from '../changed-file.ts'
import { changedLinesOf, type Fact, quoted } from './fact.ts'
import { type Heading, headingAbove, headingsOf } from './headings.ts'
import { looksSecret } from './secrets.ts'

const MOST_WORDS = 2
const MOST_EDITS_QUOTED = 30

/** The sections of a document that are added, removed and edited. */
export function docFacts(file: ChangedFile): Fact[] {
  const headingsOn = (side: Side): Heading[] => headingsOf(pathOn(side, file), file.text[side] ?? '')
  const headings = { old: headingsOn('old'), new: headingsOn('new') }
  if (file.status === 'added') return headings.new.slice(0, 1).map(({ title }) => ({ text: `titled ${quoted(title)}` }))
  if (file.text.old === undefined || file.text.new === undefined) return []

  const titles = {
    old: new Set(headings.old.map(({ title }) => title)),
    new: new Set(headings.new.map(({ title }) => title)),
  }
  const touched = SIDES.toReversed().flatMap((side) =>
    changedLinesOf(file, side).flatMap(({ line, text }) => {
      const title = text.trim() && headingAbove(headings[side], line)?.title
      return title ? { title, at: { side, line } } : []
    }),
  )
  const sections = unique(touched, ({ title }) => title)
  const say = (own: typeof sections, phrase: (names: Prose, plural: string) => Prose): Fact[] => {
    const names = list(
      own.map(({ title }) => quoted(title)),
      3,
    )
    return own.slice(0, 1).map(({ at }) => ({ text: phrase(names, own.length > 1 ? 's' : ''), at }))
  }
  const words = wordEdit(file)
  if (words) return sections.length === 1 ? say(sections, (names) => `${words} under ${names}`) : [{ text: words }]
  return [
    ...say(
      sections.filter(({ title }) => !titles.old.has(title)),
      (names, plural) => `adds the heading${plural} ${names}`,
    ),
    ...say(
      sections.filter(({ title }) => !titles.new.has(title)),
      (names, plural) => `removes the heading${plural} ${names}`,
    ),
    ...say(
      sections.filter(({ title }) => titles.old.has(title) && titles.new.has(title)),
      (names) => `edits under ${names}`,
    ),
  ]
}

/** The word or two that every edit of the file replaces, where that is all that they do. */
export function wordEdit(file: ChangedFile, show: (words: string) => Prose = quoteWords): Prose | undefined {
  if (file.edits.length > MOST_EDITS_QUOTED) return undefined
  const phrases = file.edits.map((edit) => {
    const [old, now] = mapPair(SIDES, (side) => edit[side].lines.join(' ').split(/\s+/).filter(Boolean))
    if (old.length === 0 || now.length === 0) return undefined
    let [start, end] = [0, 0]
    const shorter = Math.min(old.length, now.length)
    while (start < shorter && old[start] === now[start]) start++
    while (start + end < shorter && old.at(-1 - end) === now.at(-1 - end)) end++
    const [from, to] = mapPair([old, now], (words) => words.slice(start, words.length - end))
    if (from.length + to.length === 0) return 'only spacing or line breaks'
    const before = old.slice(Math.max(0, start - 3), start)
    const isShown = (words: string[]): boolean =>
      words.length <= MOST_WORDS &&
      words.join(' ').length <= 40 &&
      !looksSecret(words.join(' '), [...before, ...words.filter((word) => /[=:>]./.test(word))])
    if (!isShown(from) || !isShown(to)) return undefined
    if (from.length === 0) return `inserts ${show(to.join(' '))}`
    if (to.length === 0) return `deletes ${show(from.join(' '))}`
    return withoutSharedEnd(from.join(' '), to.join(' '))
      .map((words) => show(words))
      .join(' → ')
  })
  return only(unique(phrases))
}

function withoutSharedEnd(from: string, to: string): string[] {
  const end = /[.,:;)]+$/.exec(from)?.[0]
  const isShared = end && to.endsWith(end) && end !== from && end !== to && !(from + to).includes('(')
  return isShared ? [from, to].map((words) => words.slice(0, -end.length)) : [from, to]
}

function quoteWords(words: string): Prose {
  return /^[\p{L}\d ,.'’:;-]+$/u.test(words) ? quoted(words) : code(words.replace(/^`+([^`]+)`+$/, '$1'))
}
