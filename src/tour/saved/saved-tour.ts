import type { LineRange, Side } from '../../repository/diff.ts'

/** A CodeTour or Virgil file, anyone's, as far as it makes claims that can be checked. */
export interface SavedTour {
  kind: 'codetour' | 'virgil'
  title: string
  /** The commit, tag or branch that it names, and the edit that would name another. */
  ref?: { name: string; rename: (name: string) => TextEdit[] }
  /** What its old side is in, where git can tell. */
  base?: string
  stepTitles: (string | undefined)[]
  anchors: Anchor[]
  tourLinks: TourLink[]
  /** What is wrong with the file whatever the code. */
  faults: Finding[]
}

/** A place in the code that a step points to. */
export interface Anchor {
  /** From 1. */
  step: number
  /** The step's own words, which tell it from another step on the same lines. */
  words: string
  path: string
  side: Side
  ranges: LineRange[]
  pattern?: string
  /** The edits that point the step at other lines, given one range for each of its own. */
  move?: (path: string, ranges: LineRange[]) => TextEdit[]
}

export interface TourLink {
  step?: number
  /** The exact title, for `nextTour`; otherwise the title as CodeTour shows it. */
  title: string
  isExact?: true
  toStep?: number
}

export interface Finding {
  step?: number
  text: string
  /** `moved` has `edits`; `gone` is code that was removed; `unchecked` is no fault. */
  kind: 'broken' | 'moved' | 'gone' | 'unchecked'
  edits?: TextEdit[]
}

export interface TextEdit {
  offset: number
  length: number
  content: string
}

export function rangeText({ start, end }: LineRange): string {
  return start === end ? `${start}` : `${start}-${end}`
}

/** Markdown less its code, where brackets are seldom meant as links. */
export function withoutCode(markdown: string): string {
  let fence: string | undefined
  const lines = markdown.split('\n').filter((line) => {
    const mark = /^[\s>]*(`{3,}(?!.*`)|~{3,})/.exec(line)?.[1]
    const wasFenced = fence !== undefined
    if (fence === undefined) fence = mark
    else if (mark?.startsWith(fence)) fence = undefined
    return !wasFenced && mark === undefined
  })
  return lines.map((line) => line.replace(/\\.|(?<!`)(`{1,2})(?!`).*?\1/g, ' ')).join('\n')
}
