import type { Command } from 'commander'
import type { Log } from '../../base/log.ts'
import { studyCommand } from '../options.ts'
import type { StudyOptions } from '../study.ts'

export function addCodeCommand(program: Command, log: Log): void {
  studyCommand(program, 'code [topic...]', 'tour the codebase, or one subsystem').action(
    async (words: string[], options: StudyOptions) => {
      const { runStudy } = await import('../study.ts')
      await runStudy({ command: 'code', target: words.join(' ') || undefined }, options, log)
    },
  )
}
