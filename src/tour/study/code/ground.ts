import type { Definition } from '../../../code/catalog.ts'
import type { SourceFile } from '../../../code/source-file.ts'
import type { CodeSymbol } from '../../../code/symbols.ts'
import type { Codebase } from '../../../survey/codebase.ts'
import type { EntryPoint } from '../../../survey/entry-points.ts'
import type { Entity } from '../../../survey/facts.ts'
import type { ModuleGraph } from '../../../survey/modules.ts'
import type { Project } from '../../../survey/project.ts'
import type { StudyStop } from '../assemble.ts'
import type { Depth } from '../request.ts'
import type { Topic } from './topic.ts'

/** What every chapter of one tour stands on. */
export interface Ground {
  codebase: Codebase
  project: Project
  graph: ModuleGraph
  depth: Depth
  topic?: Topic
  /** The product's parsed files, or those of the topic. */
  files: SourceFile[]
  /** The product's entry points, or those of the topic. */
  entries: EntryPoint[]
  /** Whether a file is the product's, and within the topic if there is one. */
  covers: (path: string) => boolean
  /** What earlier chapters have stopped at. */
  visited: Set<CodeSymbol>
  /** The entry point that the story starts from. */
  followed?: EntryPoint
}

/** A stop, and the symbol that it stands on. */
export interface Visit extends StudyStop {
  definition?: Definition
  /** On the main path: whether the call that leads here is a guess. */
  isGuess?: boolean
  /** On the stop about the schema. */
  entities?: Entity[]
  /** On the main path: the wrappers on the way here. */
  passes?: Definition[]
  /** On the first stop of the main path. */
  start?: { definition: Definition; entry?: EntryPoint; isForm?: true }
}

/** Its stops in reading order, of which a tour may take only the first few. None where the code has nothing to show. */
export type Chapter = (ground: Ground) => Visit[] | Promise<Visit[]>

/** Less what only the planner needs. */
export function stopOf(visit: Visit): StudyStop {
  const {
    definition: _definition,
    isGuess: _isGuess,
    entities: _entities,
    passes: _passes,
    start: _start,
    ...stop
  } = visit
  return stop
}

export const STORY_THEME = 'The main path'

/** The functions that the story stops at. */
export function mainPathOf(visits: readonly Visit[]): Definition[] {
  return visits.filter(({ theme }) => theme === STORY_THEME).flatMap(({ definition }) => definition ?? [])
}
