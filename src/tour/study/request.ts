import type { Codebase } from '../../survey/codebase.ts'
import type { Tour } from '../tour.ts'

/** The tours of code as it stands, as against tours of a change. */
export type StudyCommand = 'code' | 'trace' | 'explain' | 'explore' | 'incident' | 'guide'

export const DEPTHS = ['quick', 'standard', 'deep'] as const
export type Depth = (typeof DEPTHS)[number]

export interface StudyRequest {
  command: StudyCommand
  /** The topic, function, module or file that follows the command. */
  target?: string
  /** A stack trace, or code to explain. */
  input?: string
  /** Where a trace starts. */
  from?: string
  persona?: string
  depth?: Depth
  language?: string
  /** An incident's. */
  id?: string
  /** Looks a topic up in the team's wiki. It never fails. */
  background?: (topic: string) => Promise<{ title: string; url: string }[]>
  /** What the reader types before a command, where that is not `pr-tour`. */
  spokenAs?: string
}

export type Planner = (codebase: Codebase, request: StudyRequest) => Promise<Tour>
