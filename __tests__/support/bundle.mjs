import { execFileSync } from 'node:child_process'
import { mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'

/** Unless `PR_TOUR_HOME` names a build, makes one there: away from `node_modules`, as a runner has it. */
export default function bundle() {
  if (process.env.PR_TOUR_HOME) return
  const home = mkdtempSync(join(tmpdir(), 'pr-tour-built-'))
  process.once('exit', () => rmSync(home, { recursive: true, force: true }))
  execFileSync(process.execPath, ['scripts/bundle.mjs', join(home, 'dist')], { stdio: 'inherit' })
  process.env.PR_TOUR_HOME = home
}
