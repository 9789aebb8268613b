import { isDefined, unique } from '../base/collections.ts'
import { capitalized, onOneLine, type Prose, shorten } from '../base/prose.ts'
import { faultsIn, isEnglish } from './check-text.ts'
import { type CodeLine, sideOf } from './code-lines.ts'
import type { Evidence, StopEvidence } from './evidence.ts'
import type { Narration, StopWords } from './narration.ts'
import { Vocabulary } from './vocabulary.ts'

export const LONGEST = { title: 100, explanation: 600, behavior: 200, summary: 600 }
export const MOST_ROWS = 6
export const SUMMARY = 'summary'
const MOST_REASONS = 5
/** Of what a reply made up, where a reason repeats it. */
const LONGEST_ECHO = { id: 40, path: 200 }

export interface Rejection {
  /** A stop's id, or `SUMMARY`, which stands for the order too. */
  id: string
  reason: string
}

/** The parts of `narration` that pass, tidied. A stop passes or fails whole. */
export function checkNarration(
  narration: Narration,
  evidence: Evidence,
  language: string | undefined,
): { accepted: Narration; rejections: Rejection[] } {
  const sayings = evidence.authors.map(({ text }) => text)
  const rejections: Rejection[] = []
  const passes = (id: string, faults: string[]): boolean => {
    if (faults.length > 0) rejections.push({ id, reason: unique(faults).slice(0, MOST_REASONS).join('; ') })
    return faults.length === 0
  }

  const taken = new Set<string>()
  const stops = narration.stops.flatMap((written) => {
    const own = stopsOf(written, evidence)
    if (!passes(shorten(written.id, LONGEST_ECHO.id), groupFaults(written, own, taken, evidence))) return []
    const words = tidied(written, own[0]?.kind)
    if (!passes(words.id, wordFaults(words, own, new Vocabulary(own, [], sayings), language))) return []
    for (const { id } of own) taken.add(id)
    return words
  })

  const summary = onOneLine(narration.summary)
  const order = evidence.mayRearrange ? unique(narration.order) : []
  const strangers = order.filter((id) => !evidence.stops.some((stop) => stop.id === id))
  const isSound = passes(SUMMARY, [
    ...(summary
      ? textFaults('summary', summary, new Vocabulary(evidence.stops, evidence.facts, sayings), language)
      : []),
    ...strangers.map((id) => `the order has "${shorten(id, LONGEST_ECHO.id)}", which is no stop's id`),
  ])
  return { accepted: isSound ? { summary, order, stops } : { summary: '', order: [], stops }, rejections }
}

/** The ids of the stops that `words` speak for. */
export function idsOf({ id, absorbs }: Pick<StopWords, 'id' | 'absorbs'>): string[] {
  return [id, ...absorbs]
}

export function stopsOf(words: Pick<StopWords, 'id' | 'absorbs'>, { stops }: Evidence): StopEvidence[] {
  return unique(idsOf(words))
    .map((id) => stops.find((stop) => stop.id === id))
    .filter(isDefined)
}

export function changedLinesOf(stops: readonly StopEvidence[]): CodeLine[] {
  return stops.flatMap(({ code }) => code.filter(({ mark }) => mark !== ' '))
}

export function indexOfRow({ path, side, line }: StopWords['behaviors'][number], lines: readonly CodeLine[]): number {
  return lines.findIndex((own) => own.path === path && sideOf(own) === side && own.line === line)
}

function wordFaults(words: StopWords, own: StopEvidence[], known: Vocabulary, language: string | undefined): string[] {
  const rowFaults = (row: StopWords['behaviors'][number]): string[] => {
    const faults = [row.before, row.after].flatMap((text) => textFaults('behavior', text, known, language))
    if (indexOfRow(row, changedLinesOf(own)) >= 0) return faults
    const place = `${row.side} line ${row.line} of ${shorten(row.path, LONGEST_ECHO.path)}`
    return [...faults, `a behavior is put at ${place}, which is no changed line here`]
  }
  return [
    ...textFaults('title', words.title, known, language),
    ...textFaults('explanation', words.explanation, known, language),
    ...(words.behaviors.length > MOST_ROWS ? [`there are over ${MOST_ROWS} behaviors`] : []),
    ...words.behaviors.slice(0, MOST_ROWS).flatMap(rowFaults),
  ]
}

function textFaults(
  part: keyof typeof LONGEST,
  text: Prose,
  known: Vocabulary,
  language: string | undefined,
): string[] {
  const faults =
    text.length > LONGEST[part] ? [`is over ${LONGEST[part]} characters`] : faultsIn(text, known, isEnglish(language))
  return faults.map((fault) => `the ${part} ${fault}`)
}

function groupFaults(words: StopWords, own: StopEvidence[], taken: Set<string>, evidence: Evidence): string[] {
  if (own.length !== idsOf(words).length) return ["an id is no stop's, or is given twice"]
  if (own.some(({ isWordable }) => !isWordable)) return ['this stop is not one to word']
  if (own.some(({ id }) => taken.has(id))) return ['another entry already words this stop']
  const mayMerge = evidence.mayRearrange && own.every(({ kind }) => kind === 'focus')
  if (own.length > 1 && !mayMerge) return ['only focus stops may be merged, and none in a walkthrough']
  return own.length > 1 && !words.title.trim() ? ['a merged stop needs a title'] : []
}

/** A mechanical stop's title is its proof, so it stays. Only a focus stop has behavior to tell. */
function tidied(words: StopWords, kind: StopEvidence['kind'] | undefined): StopWords {
  const phrase = (text: string): Prose => {
    const line = onOneLine(text).replace(/(?<!\.)\.$/, '')
    return /^\p{Ll}+( |$)/u.test(line) ? capitalized(line) : line
  }
  const rows = words.behaviors.map((row) => ({ ...row, before: phrase(row.before), after: phrase(row.after) }))
  return {
    ...words,
    title: kind === 'mechanical' ? '' : phrase(words.title),
    explanation: onOneLine(words.explanation),
    behaviors: kind === 'focus' ? rows.filter(({ before, after }) => before || after) : [],
  }
}
