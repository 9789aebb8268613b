import { Workspace } from '../code/workspace.ts'
import type { Repository } from '../repository/repository.ts'
import type { ChangedFile } from './changed-file.ts'
import { type ParsedFile, parseFiles } from './parse-files.ts'
import { type Part, partsOf } from './parts.ts'
import { roleOfPath } from './roles.ts'
import { findUses, type Use } from './uses.ts'

export interface Analysis {
  files: ParsedFile[]
  /** Of the source and test files. */
  parts: Part[]
  uses: Use[]
  /** The head's files, as far as they have been read. */
  workspace: Workspace
}

/** Lends the facts of a change to `use`. They point into syntax trees, which are freed when it returns. */
export async function withAnalysis<Result>(
  repository: Repository,
  head: string,
  changed: readonly ChangedFile[],
  use: (analysis: Analysis) => Result | Promise<Result>,
): Promise<Result> {
  const files = await parseFiles(changed)
  const workspace = new Workspace(repository, head, (path) => isCode(roleOfPath(path)))
  for (const { code } of files) if (code.new) workspace.add(code.new)
  try {
    const parts = files.filter((file) => isCode(file.role)).flatMap(partsOf)
    return await use({ files, parts, uses: await findUses(parts, workspace), workspace })
  } finally {
    workspace.dispose()
    for (const { code } of files) code.old?.dispose()
  }
}

export function isCode(role: ChangedFile['role']): boolean {
  return role === 'source' || role === 'test'
}
