import { type Command, InvalidArgumentError, Option } from 'commander'
import type { Log } from '../../base/log.ts'
import { withModelOptions } from '../options.ts'
import type { ScratchOptions } from '../scratch.ts'

const MOST_SECONDS = 120

export function addScratchCommand(program: Command, log: Log): void {
  const command = program
    .command('scratch [topic...]')
    .description('write scripts that exercise the key modules, run them, and write a tutorial from their output')
    .option('--repo <dir>', 'the git repository', '.')
    .option('--config <file>', 'a settings file, in place of .github/pr-tour.yml')
    .addOption(new Option('--yes', "run the repository's code without asking").conflicts('run'))
    .option('--no-run', 'only write the scripts')
    .option('--timeout <seconds>', 'how long one script may run', secondsOf, MOST_SECONDS)

  withModelOptions(command, 'write the scripts').action(async (words: string[], options: ScratchOptions) => {
    await (await import('../scratch.ts')).runScratch(words.join(' ').trim() || undefined, options, log)
  })
}

function secondsOf(text: string): number {
  const seconds = Number(text)
  if (Number.isInteger(seconds) && seconds >= 1 && seconds <= MOST_SECONDS) return seconds
  throw new InvalidArgumentError(`Give a whole number from 1 to ${MOST_SECONDS}.`)
}
