import { timed } from '../base/timed.ts'
import { Workspace } from '../code/workspace.ts'
import type { Repository } from '../repository/repository.ts'
import type { ChangedFile } from './changed-file.ts'
import { effectOf } from './effects.ts'
import type { IgnoreRule } from './mechanical/ignore-rules.ts'
import { splitIgnored } from './mechanical/ignored-changes.ts'
import { withMoves } from './moves.ts'
import { departedOf, findOrphans, type Orphan } from './orphans.ts'
import type { ParsedFile } from './parse-files.ts'
import { type Part, partsOf } from './parts.ts'
import { foldRepeats, type Repeat } from './mechanical/repeats.ts'
import { roleOfPath } from './roles/path-roles.ts'
import { findUses, namesOf, type Use } from './uses.ts'

/** Every changed line of a source or test file is in one of `working`, `inert`, `ignored` and `repeats`. */
export interface Analysis {
  files: ParsedFile[]
  /** The parts whose code changes. */
  working: Part[]
  /** Those that change only their place, comments or layout. */
  inert: Part[]
  /** Those that the settings say are not behavior. */
  ignored: Part[]
  repeats: Repeat[]
  /** The working parts that look like a repeat, and are not. */
  odd: Map<Part, Repeat>
  uses: Use[]
  orphans: Orphan[]
  /** The head's files, as far as they have been read. */
  workspace: Workspace
}

export interface Subject {
  repository: Repository
  head: string
  files: ParsedFile[]
  ignoreChanges: readonly IgnoreRule[]
}

export async function analyze(subject: Subject): Promise<Analysis> {
  const { files } = subject
  const workspace = new Workspace(subject.repository, subject.head, (path) => isCode(roleOfPath(path)))
  for (const { code } of files) if (code.new) workspace.add(code.new)
  const all = await timed('compare', () => withMoves(files.filter((file) => isCode(file.role)).flatMap(partsOf)))
  const { kept, ignored } = await splitIgnored(all, subject.ignoreChanges)
  const inert = await timed('compare', () => kept.filter((part) => effectOf(part) !== 'code'))
  const {
    repeats,
    rest: working,
    odd,
  } = await timed('compare', () => foldRepeats(kept.filter((part) => effectOf(part) === 'code')))
  const repeated = repeats.flatMap(({ parts }) => parts)

  const targets = [...working, ...repeated.filter((part) => part.old?.name !== part.new?.name)]
  const departed = departedOf(kept)
  await timed('search', () => workspace.search([...namesOf(targets, 'new'), ...namesOf(departed, 'old')]))
  const uses = await timed('resolve', () =>
    findUses(targets, [...inert, ...ignored, ...repeated, ...working], workspace),
  )
  const orphans = findOrphans(departed, workspace)
  return { files, working, inert, ignored, repeats, odd, uses, orphans, workspace }
}

export function isCode(role: ChangedFile['role']): boolean {
  return role === 'source' || role === 'test'
}
