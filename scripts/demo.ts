// Runs the built Action against the stand-in for GitHub, on a sample pull request.
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { GitFolder } from '../__tests__/support/git.ts'
import { pageOf } from '../__tests__/support/render.ts'
import { install, runAction } from '../__tests__/support/run.ts'
import { commitSample } from '../__tests__/support/sample.ts'
import { StandIn } from '../__tests__/support/stand-in.ts'

const PAGE = '.demo/tour.html'

const folder = mkdtempSync(join(tmpdir(), 'pr-tour-demo-'))
const repo = new GitFolder(mkdtempSync(join(folder, 'repo-')))
const github = await new StandIn(repo.dir).start()
try {
  github.pulls.set(1, commitSample(repo))
  const run = await runAction(install(folder), github, 'pull_request', { pull_request: { number: 1 } })
  const comment = github.comments[0]?.body
  if (!comment) throw new Error(`The Action posted nothing:\n${run.stdout}${run.stderr}`)
  mkdirSync('.demo', { recursive: true })
  writeFileSync(PAGE, pageOf(comment))
  console.log(`${comment}\n\nThe Action posted the comment above. To see it rendered, open ${PAGE}`)
} finally {
  github.stop()
  rmSync(folder, { recursive: true, force: true })
}
