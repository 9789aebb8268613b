import type { Command } from 'commander'
import type { Log } from '../../base/log.ts'
import { studyCommand } from '../options.ts'
import type { StudyOptions } from '../study.ts'

export function addExploreCommand(program: Command, log: Log): void {
  studyCommand(program, 'explore [target...]', 'look at the repository, a module, a file or a function').action(
    async (words: string[], options: StudyOptions) => {
      const { runExplore } = await import('../explore.ts')
      await runExplore(words.join(' ') || undefined, options, log)
    },
  )
}
