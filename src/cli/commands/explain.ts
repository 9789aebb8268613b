import type { Command } from 'commander'
import type { Log } from '../../base/log.ts'
import type { ExplainOptions } from '../explain.ts'
import { studyCommand } from '../options.ts'

export function addExplainCommand(program: Command, log: Log): void {
  studyCommand(program, 'explain [function]', 'tell one function, or the code on standard input, as numbered steps')
    .option('--syntax <name>', 'the programming language of standard input, where it is not detected')
    .action(async (target: string | undefined, options: ExplainOptions, command: Command) => {
      const { runExplain } = await import('../explain.ts')
      await runExplain(target, options, log, (message) => command.error(`error: ${message}`))
    })
}
