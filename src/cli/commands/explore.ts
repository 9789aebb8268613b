import type { Command } from 'commander'
import type { Log } from '../../base/log.ts'
import { studyCommand } from '../options.ts'
import type { StudyOptions } from '../study.ts'

export function addExploreCommand(program: Command, log: Log): void {
  studyCommand(program, 'explore [target]', 'look at the repository, a module, a file or a function').action(
    async (target: string | undefined, options: StudyOptions) => {
      const { runStudy } = await import('../study.ts')
      await runStudy({ command: 'explore', target }, options, log)
    },
  )
}
