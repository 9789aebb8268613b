import * as z from 'zod/mini'
import type { LineRange, Side } from '../../repository/diff.ts'
import { type SavedTour, type TextEdit, withoutCode } from './saved-tour.ts'
import { isSafeForVirgil, virgilAnchor } from './virgil-rules.ts'

const text = z.nullish(z.string())
export const repositoryShape = z.object({ commit: text, baseCommit: text, baseBranch: text, pr: z.nullish(z.number()) })

/** What the two forms have in common. */
export interface Walkthrough {
  title: string
  repository: z.infer<typeof repositoryShape>
  setCommit: (name: string) => TextEdit[]
  steps: { title: string; body: string; locations: VirgilLocation[] }[]
}

export interface VirgilLocation {
  side: Side
  path: string
  lines: string
  set: (path: string, lines: string) => TextEdit[]
}

/** What is known to break, which is less than what pr-tour itself avoids. */
const SHELL_BREAKS = /[\s()$#;&|<>`"'\\]/
const RANGE = /(\d+)(?:(\s*-\s*)(\d+))?/g
const RANGES = /^\s*\d+(?:\s*-\s*\d+)?(?:\s*,\s*\d+(?:\s*-\s*\d+)?)*\s*$/

export function savedTourOf({ title, repository, setCommit, steps }: Walkthrough): SavedTour {
  const base = repository.baseCommit || repository.baseBranch || undefined
  const tour: SavedTour = {
    kind: 'virgil',
    title,
    ref: repository.commit ? { name: repository.commit, rename: setCommit } : undefined,
    base,
    stepTitles: steps.map((step) => step.title),
    anchors: [],
    tourLinks: [],
    faults: [],
  }
  const anchors = new Set(steps.map((step) => virgilAnchor(step.title)))
  for (const [index, { title: words, body, locations }] of steps.entries()) {
    const step = index + 1
    const fault = (text: string): number => tour.faults.push({ step, kind: 'broken', text })
    for (const [, anchor = ''] of withoutCode(body).matchAll(/\]\(#([^\s()]*)[\s)]/g)) {
      if (!anchors.has(anchor)) fault(`it links to #${anchor}, which is no step's title`)
    }
    for (const { side, path, lines, set } of locations) {
      if (!RANGES.test(lines)) fault(`the location ${path} has no lines such as 10-20,33`)
      else if (side === 'old' && !base && !repository.pr) fault('it has a base location, but the tour names no base')
      else if (SHELL_BREAKS.test(path)) fault(`Virgil cannot safely open ${path}: name the file in the step's text`)
      else {
        const ranges = [...lines.matchAll(RANGE)].map(([, start, , end = start]) => ({
          start: Number(start),
          end: Number(end),
        }))
        const move = (to: string, moved: LineRange[]): TextEdit[] =>
          isSafeForVirgil(to) || to === path ? set(to, respelled(lines, moved)) : []
        tour.anchors.push({ step, words, path, side, ranges, move })
      }
    }
  }
  return tour
}

/** `lines` with other numbers, and its own spacing. */
function respelled(lines: string, ranges: LineRange[]): string {
  const rest = [...ranges]
  return lines.replace(RANGE, (old, _start, dash: string | undefined) => {
    const range = rest.shift()
    return range ? `${range.start}${dash === undefined ? '' : dash + range.end}` : old
  })
}
