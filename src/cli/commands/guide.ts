import type { Command } from 'commander'
import type { Log } from '../../base/log.ts'
import { studyCommand } from '../options.ts'
import type { StudyOptions } from '../study.ts'

export function addGuideCommand(program: Command, log: Log): void {
  studyCommand(program, 'guide [topic...]', 'set the project up, or add something to it').action(
    async (words: string[], options: StudyOptions) => {
      const { runStudy } = await import('../study.ts')
      await runStudy({ command: 'guide', target: words.join(' ') || undefined }, options, log)
    },
  )
}
