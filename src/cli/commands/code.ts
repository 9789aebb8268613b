import { type Command, Option } from 'commander'
import type { Log } from '../../base/log.ts'
import { PERSONA_NAMES, personaNamed } from '../../tour/study/code/wishes.ts'
import { DEPTHS, type StudyRequest } from '../../tour/study/request.ts'
import { backgroundFrom } from '../background.ts'
import { checkedBy, studyCommand } from '../options.ts'
import type { StudyOptions } from '../study.ts'

export function addCodeCommand(program: Command, log: Log): void {
  studyCommand(program, 'code [topic...]', 'tour the codebase, or one subsystem')
    .option('--persona <name>', `whom the tour is for: ${PERSONA_NAMES.join(', ')}`, checkedBy(personaNamed))
    .addOption(new Option('--depth <depth>', 'up to 8, 13 or 18 stops').choices(DEPTHS))
    .action(async (words: string[], options: StudyOptions & Pick<StudyRequest, 'persona' | 'depth'>) => {
      const { runStudy } = await import('../study.ts')
      const { persona, depth } = options
      const background = backgroundFrom(process.env, log)
      await runStudy(
        { command: 'code', target: words.join(' ') || undefined, persona, depth, background },
        options,
        log,
      )
    })
}
