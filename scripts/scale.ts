// Times the built Action on very large pull requests, against the stand-in for GitHub. Needs GNU time.
import { mkdtempSync, readFileSync, writeFileSync } from 'node:fs'
import bundle from '../__tests__/support/bundle.mjs'
import { GitFolder } from '../__tests__/support/git.ts'
import { StandIn } from '../__tests__/support/github/stand-in.ts'
import { built, runAction } from '../__tests__/support/run.ts'
import type { Tour } from '../src/tour/tour.ts'
import { CASES } from './scale-cases.ts'

bundle()
const [timedNode, figures] = [built('timed-node'), built('figures')]
// Unlike dash, bash hands on a variable with a hyphen in its name, as the inputs have.
const script = `#!/bin/bash\nexec /usr/bin/time -f '%e %M' -o "${figures}" "${process.execPath}" "$@"\n`
writeFileSync(timedNode, script, { mode: 0o755 })
process.env.PR_TOUR_NODE = timedNode

const [wanted = ''] = process.argv.slice(2)
for (const [name, make] of Object.entries(CASES).filter(([each]) => each.includes(wanted))) {
  const repo = new GitFolder(mkdtempSync(built('repo-')))
  const [base = '', head = ''] = make().map((files) => repo.commit(files))
  const github = await new StandIn(repo.dir).start()
  try {
    github.addPull(1, { base, head })
    const run = await runAction(github, 'pull_request', { pull_request: { number: 1 } })
    if (!run.stdout.startsWith('Posted the tour')) throw new Error(`${name}: ${run.stdout}${run.stderr}`)
    const [seconds, kilobytes] = readFileSync(figures, 'utf8').split(' ').map(Number)
    const { files } = JSON.parse(readFileSync(run.outputs['tour-path'], 'utf8')) as Tour
    const lines = files.reduce((total, file) => total + file.additions + file.deletions, 0)
    const cost = `${seconds} s, ${Math.round(Number(kilobytes) / 1024)} MB`
    const result = `${run.outputs.coverage}% covered in ${github.comments[0]?.body.length} characters`
    console.log(`${name}: ${files.length} files, ${lines} lines; ${cost}; ${result}`)
  } finally {
    github.stop()
  }
}
