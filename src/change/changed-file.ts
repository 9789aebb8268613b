import type { FileDiff, Side } from '../repository/diff.ts'

export const ROLES = [
  'source',
  'test',
  'fixture',
  'docs',
  'changelog',
  'manifest',
  'lock',
  'workflow',
  'build',
  'config',
  'migration',
  'asset',
  'generated',
  'vendored',
] as const

/** What a file is for. `source` is whatever runs or is served, in any language; `fixture` is data for tests. */
export type Role = (typeof ROLES)[number]

export interface ChangedFile extends FileDiff {
  role: Role
  /** Absent on a side where the file is missing, binary, too large, generated, vendored, an asset or a fixture. */
  text: Partial<Record<Side, string>>
}
