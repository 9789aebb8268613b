import type { Command } from 'commander'
import type { Log } from '../../base/log.ts'
import { studyCommand } from '../options.ts'
import type { StudyOptions } from '../study.ts'

export function addIncidentCommand(program: Command, log: Log): void {
  studyCommand(program, 'incident [file]', 'follow a stack trace or an error message').action(
    async (target: string | undefined, options: StudyOptions) => {
      const { runStudy } = await import('../study.ts')
      await runStudy({ command: 'incident', target }, options, log)
    },
  )
}
