import type { Command } from 'commander'
import type { Log } from '../../base/log.ts'

export function addScratchCommand(program: Command, log: Log): void {
  program.command('scratch', { hidden: true }).action(() => log.warn('`scratch` is not built yet.'))
}
