import { createHash } from 'node:crypto'
import { compareText } from '../base/collections.ts'
import type { Prose } from '../base/prose.ts'
import { changedLinesOf, checkNarration, idsOf, indexOfRow, stopsOf, SUMMARY } from './check.ts'
import { sideOf } from './code-lines.ts'
import type { Evidence, StopEvidence } from './evidence.ts'
import type { Settled } from './narrate.ts'
import type { StopWords } from './narration.ts'
import type { Voice } from './prompt.ts'

/** The words of one stop, or the summary, in a form that a shift in line numbers leaves true. */
export interface Memo {
  /** The stop and those that it absorbs; or `SUMMARY`, and then the order. */
  ids: string[]
  /** The summary; or the title, the explanation, and the two sides of each behavior. */
  texts: Prose[]
  /** For each behavior, which of the stop's changed lines it is at. */
  rows: number[]
}

/** A memo, with a hash that ties it to its evidence. */
export interface Sealed extends Memo {
  seal: string
}

const SEAL_LENGTH = 10

/** Carries words from one run to the next, for as long as the evidence, the model and the voice stay the same. */
export class Memory {
  readonly #evidence: Evidence
  readonly #by: string
  readonly #voice: Voice

  constructor(evidence: Evidence, by: string, voice: Voice) {
    this.#evidence = evidence
    this.#by = by
    this.#voice = voice
  }

  memosOf({ summary, order, stops, hasSummary }: Settled): Memo[] {
    const memos = stops.map((words) => {
      const lines = changedLinesOf(stopsOf(words, this.#evidence))
      return {
        ids: idsOf(words),
        texts: [words.title, words.explanation, ...words.behaviors.flatMap(({ before, after }) => [before, after])],
        rows: words.behaviors.map((row) => indexOfRow(row, lines)),
      }
    })
    return hasSummary ? [{ ids: [SUMMARY, ...order], texts: [summary], rows: [] }, ...memos] : memos
  }

  sealOf({ ids, texts, rows }: Memo): string {
    const [id = '', ...absorbs] = ids
    const { stops, authors } = this.#evidence
    const byId = (a: StopEvidence, b: StopEvidence): number => compareText(a.id, b.id)
    // The unchanged steps and the order come and go with the style.
    const subject =
      id === SUMMARY
        ? [
            stops.filter(({ kind }) => kind !== 'context').sort(byId),
            authors.filter(({ source }) => source !== 'commit'),
          ]
        : stopsOf({ id, absorbs }, this.#evidence)
    // Only words with a number in them can be made false by a shift.
    const mayCiteLines = texts.some((text) => /\p{Nd}/u.test(text))
    const { language, instructions } = this.#voice
    const json = JSON.stringify([this.#by, language, instructions, ids, texts, rows, subject], (key, value: unknown) =>
      key === 'line' && !mayCiteLines ? undefined : value,
    )
    return createHash('sha256').update(json).digest('base64url').slice(0, SEAL_LENGTH)
  }

  /** Anyone who can edit a comment can forge a seal, so what is recalled is checked like a new answer. */
  recall(memos: readonly Sealed[]): Settled {
    const intact = memos.filter((memo) => memo.seal === this.sealOf(memo))
    const overview = intact.find(({ ids }) => ids[0] === SUMMARY)
    const narration = {
      summary: overview?.texts[0] ?? '',
      order: overview?.ids.slice(1) ?? [],
      stops: intact.filter((memo) => memo !== overview).map((memo) => this.#wordsOf(memo)),
    }
    const { accepted, rejections } = checkNarration(narration, this.#evidence, this.#voice.language)
    return { ...accepted, hasSummary: overview !== undefined && !rejections.some(({ id }) => id === SUMMARY) }
  }

  #wordsOf({ ids: [id = '', ...absorbs], texts: [title = '', explanation = '', ...sides], rows }: Memo): StopWords {
    const lines = changedLinesOf(stopsOf({ id, absorbs }, this.#evidence))
    const behaviors = rows.flatMap((row, index) => {
      const [at, before = '', after = ''] = [lines[row], sides[2 * index], sides[2 * index + 1]]
      return at ? { before, after, path: at.path, side: sideOf(at), line: at.line } : []
    })
    return { id, absorbs, title, explanation, behaviors }
  }
}
