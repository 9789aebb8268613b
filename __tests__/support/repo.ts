import { mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { GitFolder } from './git.ts'

export type { Files } from './git.ts'

const folders: string[] = []
afterAll(() => folders.forEach((folder) => rmSync(folder, { recursive: true, force: true })))

/** A folder that is removed when the test file ends. */
export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'pr-tour-test-'))
  folders.push(folder)
  return folder
}

export class TestRepo extends GitFolder {
  constructor() {
    super(scratchFolder())
  }
}
