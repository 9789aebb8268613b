import type { Prose } from '../../../base/prose.ts'
import type { Definition } from '../../../code/catalog.ts'
import type { EntryPoint } from '../../../survey/entry-points.ts'

/** One thing to follow. */
export interface Process {
  name: Prose
  /** The function that the path must pass through. */
  focus: Definition
  /** Set where the focus is itself where the process begins. */
  entry?: EntryPoint
  /** Whether a function is part of what was asked about, where that is more than the focus. */
  isWithin?: (definition: Definition) => boolean
}

/** What a target was taken to mean. */
export interface Reading {
  processes: Process[]
  /** How it was chosen, and what else could be traced. */
  remarks: Prose[]
}
