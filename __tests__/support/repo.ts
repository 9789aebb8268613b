import { execFileSync } from 'node:child_process'
import { mkdtempSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { GitFolder } from './git.ts'

export type { Files } from './git.ts'

const folders: string[] = []
afterAll(() => void execFileSync('rm', ['-rf', ...folders]))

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
