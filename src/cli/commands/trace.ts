import { type Command, Option } from 'commander'
import type { Log } from '../../base/log.ts'
import { type Depth, DEPTHS } from '../../tour/study/request.ts'
import { studyCommand } from '../options.ts'
import type { StudyOptions } from '../study.ts'

export function addTraceCommand(program: Command, log: Log): void {
  studyCommand(program, 'trace <target...>', 'follow one process from its entry point to its outcome', 'walkthrough')
    .option('--from <start>', 'begin at this function, file or route')
    .addOption(new Option('--depth <depth>', 'how many steps at most: 6, 11 or 18').choices(DEPTHS))
    .action(async (words: string[], options: StudyOptions & { from?: string; depth?: Depth }) => {
      const { runStudy } = await import('../study.ts')
      const { from, depth } = options
      await runStudy({ command: 'trace', target: words.join(' '), from, depth }, options, log)
    })
}
