import { diffArrays } from 'diff'
import leven from 'leven'
import { countWhile, maxBy, only } from '../../base/collections.ts'
import type { LineRange } from '../../repository/diff.ts'

const CONTEXT = 2
/** Past this many edits a diff takes too long, and only lines that are one of a kind are followed. */
const MOST_EDITS = 3000
const MOST_REWRITTEN = 200
const LONGEST_COMPARED = 200
const LEAST_LIKENESS = 0.6

/** Old lines, and the new lines that they are or that replaced them. From 0. */
interface Run {
  oldStart: number
  oldCount: number
  start: number
  count: number
}

/** Where the lines of one text are in a later one. Indentation is ignored. */
export class LineMap {
  readonly #old: string[]
  readonly #new: string[]
  #runs?: Run[]

  constructor(before: string, after: string) {
    this.#old = before.split('\n').map((line) => line.trim())
    this.#new = after.split('\n').map((line) => line.trim())
  }

  /** Nothing where the code is gone. */
  follow({ start, end }: LineRange): LineRange | undefined {
    const shift = this.#shiftOf(start - 1 - CONTEXT, end + CONTEXT) ?? this.#shiftOf(start - 1, end)
    if (shift !== undefined) return { start: start + shift, end: end + shift }
    const indexes = Array.from({ length: end - start + 1 }, (_, offset) => start - 1 + offset)
    // A blank line or a lone bracket says nothing of the code around it.
    const telling = indexes.filter((index) => hasWord(this.#old[index]))
    if (telling.length > 0 && telling.every((index) => this.#byDiff(index) === undefined)) return undefined
    const [first, last] = [indexes, indexes.toReversed()].map((order) =>
      this.#byDiff(order.find((index) => this.#byDiff(index) !== undefined) ?? -1),
    )
    if (first === undefined || last === undefined) {
      const line = Math.min((this.#runAt(start - 1)?.start ?? start - 1) + 1, this.#new.length)
      return { start: line, end: line }
    }
    return { start: Math.min(first, last) + 1, end: Math.max(first, last) + 1 }
  }

  /** How far a block went that each text has exactly once, which finds code that moved past other code. */
  #shiftOf(from: number, to: number): number | undefined {
    const block = this.#old.slice(Math.max(0, from), to)
    if (!block.some(hasWord)) return undefined
    const [before, after] = [this.#old, this.#new].map((lines) =>
      only(lines.flatMap((_, at) => (block.every((line, offset) => lines[at + offset] === line) ? at : []))),
    )
    return before === undefined || after === undefined ? undefined : after - before
  }

  #runAt(index: number): Run | undefined {
    this.#runs ??= this.#diff()
    return this.#runs[countWhile(this.#runs, ({ oldStart }) => oldStart <= index) - 1]
  }

  #byDiff(index: number): number | undefined {
    const run = this.#runAt(index)
    if (!run) return undefined
    const inPlace = run.start + index - run.oldStart
    if (run.count === run.oldCount && this.#new[inPlace] === this.#old[index]) return inPlace
    const candidates = Array.from({ length: Math.min(run.count, MOST_REWRITTEN) }, (_, offset) => run.start + offset)
    const score = (at: number): number => likeness(this.#old[index] ?? '', this.#new[at] ?? '')
    const best = maxBy(candidates, score)
    if (best !== undefined && score(best) >= LEAST_LIKENESS) return best
    return run.count === run.oldCount ? inPlace : undefined
  }

  #diff(): Run[] {
    const runs: Run[] = []
    let [oldStart, start, isRewriting] = [0, 0, false]
    for (const { added, removed, count } of diffArrays(this.#old, this.#new, { maxEditLength: MOST_EDITS }) ?? []) {
      const continued = isRewriting && (added || removed) ? runs.pop() : undefined
      const run = continued ?? { oldStart, oldCount: 0, start, count: 0 }
      if (!added) run.oldCount += count
      if (!removed) run.count += count
      runs.push(run)
      oldStart = run.oldStart + run.oldCount
      start = run.start + run.count
      isRewriting = added || removed
    }
    return runs
  }
}

function hasWord(line = ''): boolean {
  return /[\p{L}\d]/u.test(line)
}

function likeness(...lines: [string, string]): number {
  const [a = '', b = ''] = lines.map((line) => line.slice(0, LONGEST_COMPARED))
  return a === b ? 1 : 1 - leven(a, b) / Math.max(a.length, b.length)
}
