import { Command } from 'commander'
import manifest from '../../package.json' with { type: 'json' }
import { startParser } from '../code/parsing/parser.ts'
import { addCheckCommand } from './commands/check.ts'
import { addCodeCommand } from './commands/code.ts'
import { addDiffCommand } from './commands/diff.ts'
import { addExplainCommand } from './commands/explain.ts'
import { addExploreCommand } from './commands/explore.ts'
import { addGuideCommand } from './commands/guide.ts'
import { addHandbookCommand } from './commands/handbook.ts'
import { addIncidentCommand } from './commands/incident.ts'
import { addPrCommand } from './commands/pr.ts'
import { addScratchCommand } from './commands/scratch.ts'
import { addTraceCommand } from './commands/trace.ts'
import { log, say } from './log.ts'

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

export const program = new Command('pr-tour')
  .description('A guided, checked tour of a change, a process, a function or a codebase.')
  .version(manifest.version, '--version')
  // Or else a title of "--version" would be taken for the flag.
  .enablePositionalOptions()
  .addHelpText('afterAll', EXAMPLES)
  .configureOutput({ outputError: (text) => text.trimEnd().split('\n').forEach(say) })
  .exitOverride()
  // It starts on its own thread while the command's code loads.
  .hook('preAction', startParser)

addDiffCommand(program, log)
addPrCommand(program, log)
addCodeCommand(program, log)
addTraceCommand(program, log)
addExplainCommand(program, log)
addExploreCommand(program, log)
addIncidentCommand(program, log)
addGuideCommand(program, log)
addHandbookCommand(program, log)
addScratchCommand(program, log)
addCheckCommand(program, log)
