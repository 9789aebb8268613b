import type { Command } from 'commander'
import type { Log } from '../../base/log.ts'
import { studyCommand } from '../options.ts'
import type { StudyOptions } from '../study.ts'

export function addTraceCommand(program: Command, log: Log): void {
  studyCommand(program, 'trace <target...>', 'follow one process from its entry point to its outcome').action(
    async (words: string[], options: StudyOptions) => {
      const { runStudy } = await import('../study.ts')
      await runStudy({ command: 'trace', target: words.join(' ') || undefined }, options, log)
    },
  )
}
