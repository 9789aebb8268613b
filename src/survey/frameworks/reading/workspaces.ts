import type { SourceFile } from '../../../code/source-file.ts'
import type { Workspace } from '../../../code/workspace.ts'

/** The workspace of each surveyed file, for the facts that are asked of a lone definition. */
export const WORKSPACES = new WeakMap<SourceFile, Workspace>()
