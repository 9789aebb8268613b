import { maxBy } from '../../../base/collections.ts'
import { code, type Prose } from '../../../base/prose.ts'
import type { Definition } from '../../../code/catalog.ts'
import { isInTest } from '../../../code/symbols.ts'
import { isFunction } from '../../../survey/calls/process-graph.ts'
import type { Codebase } from '../../../survey/codebase.ts'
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

/** The process that begins at a function, under the name of its entry point where it has one. */
export function processAt(focus: Definition, entry: EntryPoint | undefined): Process {
  return { name: code(entry?.label ?? focus.symbol.name), focus, entry }
}

/** How control comes to a function from outside. A form's handler does its work on the method that is not `GET`. */
export function entryAmong(entries: readonly EntryPoint[], at: Definition | undefined): EntryPoint | undefined {
  const own = entries.filter(({ kind, definition }) => kind !== 'export' && at && definition?.symbol === at.symbol)
  return maxBy(own, ({ route }) => Number(route?.method !== 'GET'))
}

/** The functions that a process may be about. */
export async function traceableIn(codebase: Codebase): Promise<Definition[]> {
  return (await codebase.sources()).flatMap((file) =>
    file.symbols.filter((symbol) => isFunction(symbol) && !isInTest(symbol)).map((symbol) => ({ symbol, file })),
  )
}
