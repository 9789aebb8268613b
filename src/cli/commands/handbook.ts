import type { Command } from 'commander'
import type { Log } from '../../base/log.ts'
import type { HandbookFlags } from '../handbook.ts'
import { withModelOptions } from '../options.ts'

export function addHandbookCommand(program: Command, log: Log): void {
  const command = program
    .command('handbook [dir]')
    .description('write a checked handbook of the code in a folder, to walkthrough/ in it')
    .option('--repo <dir>', 'the git repository, which [dir] is then a folder of')
    .option('--ref <rev>', 'explain this commit, not the work tree')
    .option('--output <folder>', 'write to this folder, not to walkthrough/')
    .option('--single-file', 'keep unified-walkthrough.md whole, however long it is')
    .option('--config <file>', 'a settings file, in place of .github/pr-tour.yml')

  withModelOptions(command, 'add notes')
    .option('--language <name>', "the language of the model's notes")
    .action(async (dir: string | undefined, flags: HandbookFlags) => {
      await (await import('../handbook.ts')).runHandbook(dir, flags, log)
    })
}
