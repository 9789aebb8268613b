import { Command, InvalidArgumentError } from 'commander'
import type { Log } from '../base/log.ts'
import { printable } from '../base/printable.ts'
import { ticketIdOf } from '../commands/grammar.ts'
import { linkTargetOf } from '../formats/links.ts'
import type { CheckOptions } from './check.ts'
import { addCodeCommand } from './commands/code.ts'
import { addExplainCommand } from './commands/explain.ts'
import { addExploreCommand } from './commands/explore.ts'
import { addGuideCommand } from './commands/guide.ts'
import { addHandbookCommand } from './commands/handbook.ts'
import { addIncidentCommand } from './commands/incident.ts'
import { addScratchCommand } from './commands/scratch.ts'
import { addTraceCommand } from './commands/trace.ts'
import { type DiffOptions, runDiff } from './diff.ts'
import { checkedBy, tourCommand } from './options.ts'
import type { PrOptions } from './pr.ts'
import { type PullTarget, pullTargetOf } from './pull-target.ts'

const EXAMPLES = `
Examples:
  pr-tour diff                      this branch and its uncommitted work
  pr-tour diff main...feature       a branch, from where it left main
  pr-tour diff HEAD~3 --format json --output tour.json
  pr-tour diff --save               write walkthroughs/<branch>.plan.md
  pr-tour diff --model anthropic:claude-sonnet-5-5
  pr-tour diff --open               a clickable page, in the browser
  pr-tour diff --interactive        one stop at a time
  pr-tour pr 87                     a pull request of this clone's origin
  pr-tour pr https://github.com/acme/shop/pull/87 --post
  pr-tour pr 87 --format codetour --save
  pr-tour check .tours/*.tour --fix

"pr" reads a token from GITHUB_TOKEN or GH_TOKEN.
--model reads a key from ANTHROPIC_API_KEY or OPENAI_API_KEY.`

export const say = (message: string): void => console.error(printable(message))
const log: Log = { info: say, warn: (message) => say(`warning: ${message}`) }

export const program = new Command('pr-tour')
  .description('A guided, checked tour of a change, a process, a function or a codebase.')
  .addHelpText('afterAll', EXAMPLES)
  .configureOutput({ outputError: (text) => text.trimEnd().split('\n').forEach(say) })
  .exitOverride()

tourCommand(
  program,
  'diff [range]',
  'tour BASE[...HEAD] from the merge base; with no range, this branch and its uncommitted work',
)
  .option('--pr-url <url>', 'the pull request that links point to; no request is made', checkedBy(linkTargetOf))
  .option('--title <text>', "the change's title")
  .option('--description <file>', "a file with the change's description")
  .action((range: string | undefined, options: DiffOptions) => runDiff(range, options, log))

tourCommand(program, 'pr', 'tour a pull request on GitHub')
  .argument('<number-or-url>', "its number in this clone's origin, or its address", checkedBy(pullTargetOf))
  .option('--ticket <id>', 'the Linear issue that it answers; needs LINEAR_API_KEY', (text) => {
    const id = ticketIdOf(text)
    if (id) return id
    throw new InvalidArgumentError('Give an id such as ENG-123.')
  })
  .option('--post', 'post the tour as a comment, or update the one posted before')
  // Loaded on demand, so that `diff` does not pay for the GitHub client.
  .action(async (target: PullTarget, options: PrOptions) => (await import('./pr.ts')).runPr(target, options, log))

addCodeCommand(program, log)
addTraceCommand(program, log)
addExplainCommand(program, log)
addExploreCommand(program, log)
addIncidentCommand(program, log)
addGuideCommand(program, log)
addHandbookCommand(program, log)
addScratchCommand(program, log)

program
  .command('check <files...>')
  .description('say where CodeTour and Virgil files no longer match the code')
  .option('--repo <dir>', 'the git repository', '.')
  .option('--ref <rev>', 'compare with this commit, not with the work tree')
  .option('--fix', 'move the steps whose code has moved')
  .action(async (files: string[], options: CheckOptions) => {
    if (!(await (await import('./check.ts')).runCheck(files, options, log))) process.exitCode = 1
  })
