import type { Command } from 'commander'
import type { Log } from '../../base/log.ts'
import type { CheckOptions } from '../check.ts'

export function addCheckCommand(program: Command, log: Log): void {
  program
    .command('check <files...>')
    .description('say where CodeTour and Virgil files no longer match the code')
    .option('--repo <dir>', 'the git repository', '.')
    .option('--ref <rev>', 'compare with this commit, not with the work tree')
    .option('--fix', 'move the steps whose code has moved')
    .action(async (files: string[], options: CheckOptions) => {
      if (!(await (await import('../check.ts')).runCheck(files, options, log))) process.exitCode = 1
    })
}
