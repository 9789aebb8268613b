import type { Command } from 'commander'
import type { Log } from '../../base/log.ts'
import { studyCommand } from '../options.ts'
import type { StudyOptions } from '../study.ts'

export function addExplainCommand(program: Command, log: Log): void {
  studyCommand(program, 'explain [function]', 'tell one function as numbered steps').action(
    async (target: string | undefined, options: StudyOptions) => {
      const { runStudy } = await import('../study.ts')
      await runStudy({ command: 'explain', target }, options, log)
    },
  )
}
