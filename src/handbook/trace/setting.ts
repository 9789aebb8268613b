import type { Definition } from '../../code/catalog.ts'
import type { SourceFile } from '../../code/source-file.ts'
import type { Codebase } from '../../survey/codebase.ts'
import { isInTest } from '../../survey/calls/off-path.ts'
import { type FileGraph, functionsIn } from '../discover/file-graph.ts'
import type { Plan, Section } from '../discover/section.ts'
import type { CodeLinks } from '../links.ts'

/** What the parts of a section are written from. */
export interface Setting {
  codebase: Codebase
  graph: FileGraph
  plan: Plan
  section: Section
  links: CodeLinks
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
