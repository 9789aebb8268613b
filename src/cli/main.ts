#!/usr/bin/env node
import { Command, CommanderError, InvalidArgumentError, Option } from 'commander'
import { messageOf, UserError } from '../base/errors.ts'
import type { Log } from '../base/log.ts'
import { printable } from '../base/printable.ts'
import { linkTargetOf, type LinkTarget } from '../formats/links.ts'
import { type DiffOptions, runDiff } from './diff.ts'
import { FORMATS } from './output.ts'
import type { PrOptions } from './pr.ts'

const EXAMPLES = `
Examples:
  pr-tour diff                      this branch and its uncommitted work
  pr-tour diff main...feature       a branch, from where it left main
  pr-tour diff HEAD~3 --format json --output tour.json
  pr-tour pr 87                     a pull request of this clone's origin
  pr-tour pr https://github.com/acme/shop/pull/87 --post

"pr" reads a token from GITHUB_TOKEN or GH_TOKEN.`

const say = (message: string): void => console.error(printable(message))
const log: Log = { info: say, warn: (message) => say(`warning: ${message}`) }

function parsePrUrl(url: string): LinkTarget {
  try {
    return linkTargetOf(url)
  } catch (error) {
    throw new InvalidArgumentError(messageOf(error))
  }
}

const program = new Command('pr-tour')
  .description('A guided, checked tour of a change.')
  .addHelpText('afterAll', EXAMPLES)
  .exitOverride()

function tourCommand(usage: string, description: string): Command {
  return program
    .command(usage)
    .description(description)
    .option('--repo <dir>', 'the git repository', '.')
    .addOption(new Option('--format <name>', 'what to print').choices(FORMATS).default('comment'))
    .option('--output <path>', 'write to this file, not to standard output')
}

tourCommand(
  'diff [range]',
  'tour BASE[...HEAD] from the merge base; with no range, this branch and its uncommitted work',
)
  .option('--pr-url <url>', 'the pull request that links point to; no request is made', parsePrUrl)
  .option('--title <text>', "the change's title")
  .option('--description <file>', "a file with the change's description")
  .action((range: string | undefined, options: DiffOptions) => runDiff(range, options, log))

tourCommand('pr <number-or-url>', 'tour a pull request on GitHub')
  .option('--post', 'post the tour as a comment, or update the one posted before')
  // Loaded on demand, so that `diff` does not pay for the GitHub client.
  .action(async (target: string, options: PrOptions) => (await import('./pr.ts')).runPr(target, options, log))

// A reader such as `head` may close the pipe early.
process.stdout.on('error', (error: NodeJS.ErrnoException) => process.exit(error.code === 'EPIPE' ? 0 : 1))

await program.parseAsync().catch((error: unknown) => {
  if (error instanceof CommanderError) process.exitCode = error.exitCode === 0 ? 0 : 2
  else {
    say(error instanceof UserError ? error.message : `pr-tour failed unexpectedly: ${messageOf(error)}`)
    process.exitCode = 1
  }
})
