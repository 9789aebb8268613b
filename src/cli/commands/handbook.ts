import type { Command } from 'commander'
import type { Log } from '../../base/log.ts'

export function addHandbookCommand(program: Command, log: Log): void {
  program.command('handbook', { hidden: true }).action(() => log.warn('`handbook` is not built yet.'))
}
