import { readFileSync, realpathSync } from 'node:fs'
import { join } from 'node:path'
import { withCodebase } from '../../src/cli/codebase.ts'
import { scratch, type ScratchTask } from '../../src/scratch/scratch.ts'
import { type Files, TestRepo } from '../support/repo.ts'

export class Project extends TestRepo {
  readonly said: string[] = []

  constructor(files: Files) {
    super()
    this.commit(files)
  }

  /** In this process, and with consent unless `task` says otherwise. */
  async scratch(task: Partial<ScratchTask> = {}) {
    const log = { info: (line: string) => this.said.push(line), warn: (line: string) => this.said.push(line) }
    const whole = { root: realpathSync(this.dir), seconds: 60, env: process.env, consent: async () => true, ...task }
    const { trials } = await withCodebase({ repo: this.dir }, log, ({ codebase }) => scratch(codebase, whole, log))
    return {
      names: trials.map(({ script }) => script.name),
      verdicts: trials.map(({ outcome }) => outcome?.verdict),
      code: trials.map(({ script }) => script.body).join('\n'),
      output: trials.flatMap(({ outcome }) => outcome?.lines ?? []).join('\n'),
      tutorial: this.read('Tutorial.md'),
    }
  }

  read(name: string) {
    return readFileSync(join(this.dir, '.scratch', name), 'utf8')
  }

  /** What differs from the commit outside `.scratch/`, ignored files too. */
  strays() {
    return this.git('status', '--porcelain', '--ignored', '--', '.', ':!.scratch', ':!node_modules')
  }
}

export const TINY = {
  'money.js': `function format(cents) {\n  return '$' + (cents / 100).toFixed(2)\n}\nmodule.exports = { format }\n`,
}
