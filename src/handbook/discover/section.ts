import { sum } from '../../base/collections.ts'
import type { Prose } from '../../base/prose.ts'
import type { EntryPoint } from '../../survey/entry-points.ts'
import type { Site } from '../../survey/facts.ts'

/** A source file, in the section that explains it. */
export interface Share {
  path: string
  tokens: number
  /** Why it is in this section. */
  why: Prose
  /** The file from which execution first comes to it. */
  via?: string
  isUnreached?: true
}

/**
 * `entered` code is what some entry points run and no others do, and `shared` code what several run. No entry point
 * was found to reach `unreached` code, and examples and tools are `aside`.
 */
export const STANDINGS = ['entered', 'shared', 'unreached', 'aside'] as const
export type Standing = (typeof STANDINGS)[number]

export interface Section {
  /** It names the section's files, and outlasts changes to other sections. */
  id: string
  title: Prose
  standing: Standing
  /** Those that lie in its files, the most important first. */
  entries: EntryPoint[]
  /** In the order in which execution comes to them. */
  files: Share[]
  /** Set where one file is too long for a section, and this has part of it. */
  lines?: { start: number; end: number }
}

export interface Plan {
  /** In reading order: what runs in production comes first. */
  sections: Section[]
  /** The source files that no section has. */
  uncovered: { path: string; reason: Prose }[]
  entries: EntryPoint[]
  /** Whether it offers code for others to call. */
  isLibrary: boolean
  sectionAt: (site: Site) => Section | undefined
}

export const MIGRATION = /(?:^|\/)migrat(?:e|ions?)\//i
export const MOST_TOKENS = 50_000
/** Code takes more tokens than prose, so this errs high. */
export const BYTES_A_TOKEN = 3

/** Where the code of an entry point is, which need not be where it is registered. */
export function homeOf({ definition, site }: EntryPoint): Site {
  return definition ? { path: definition.file.path, line: definition.symbol.start } : site
}

export function tokensOf(files: readonly Share[]): number {
  return sum(files, ({ tokens }) => tokens)
}
