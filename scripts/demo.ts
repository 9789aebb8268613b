// Runs the built Action against the stand-in for GitHub, on a sample pull request.
import { mkdirSync, mkdtempSync, writeFileSync } from 'node:fs'
import bundle from '../__tests__/support/bundle.mjs'
import { GitFolder } from '../__tests__/support/git.ts'
import { StandIn } from '../__tests__/support/github/stand-in.ts'
import { pageOf } from '../__tests__/support/render.ts'
import { built, runAction } from '../__tests__/support/run.ts'
import { commitDemo } from './demo-sample.ts'

const PAGE = '.demo/tour.html'

bundle()
const repo = new GitFolder(mkdtempSync(built('repo-')))
const github = await new StandIn(repo.dir).start()
try {
  github.addPull(1, commitDemo(repo))
  const run = await runAction(github, 'pull_request', { pull_request: { number: 1 } })
  const comment = github.comments[0]?.body
  if (!comment) throw new Error(`The Action posted nothing:\n${run.stdout}${run.stderr}`)
  mkdirSync('.demo', { recursive: true })
  writeFileSync(PAGE, pageOf(comment))
  console.log(`${comment}\n\nThe Action posted the comment above. To see it rendered, open ${PAGE}`)
} finally {
  github.stop()
}
