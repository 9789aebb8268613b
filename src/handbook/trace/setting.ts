import type { Definition } from '../../code/catalog.ts'
import type { SourceFile } from '../../code/source-file.ts'
import { isInTest } from '../../code/symbols.ts'
import type { Codebase } from '../../survey/codebase.ts'
import { type FileGraph, functionsIn } from '../discover/file-graph.ts'
import type { Plan, Section } from '../discover/section.ts'
import type { CodeLinks } from '../links.ts'

/** What every page of the handbook is written from. */
export interface Whole {
  codebase: Codebase
  graph: FileGraph
  plan: Plan
  links: CodeLinks
}

/** What the parts of one section are written from. */
export interface Setting extends Whole {
  section: Section
}

export function sectionOf({ plan }: Setting, { symbol }: Definition): Section | undefined {
  return plan.sectionAt({ path: symbol.path, line: symbol.start })
}

export function isOwn(setting: Setting, definition: Definition): boolean {
  return sectionOf(setting, definition) === setting.section
}

export function filesOf({ codebase, section }: Setting): SourceFile[] {
  return section.files.flatMap(({ path }) => codebase.workspace.file(path) ?? [])
}

export function functionsOf(setting: Setting): Definition[] {
  return filesOf(setting)
    .flatMap(functionsIn)
    .filter((each) => isOwn(setting, each) && !isInTest(each.symbol))
}
