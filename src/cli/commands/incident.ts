import type { Command } from 'commander'
import { UserError } from '../../base/errors.ts'
import type { Log } from '../../base/log.ts'
import { checkedBy, studyCommand } from '../options.ts'
import type { StudyOptions } from '../study.ts'

export function addIncidentCommand(program: Command, log: Log): void {
  studyCommand(program, 'incident [file]', 'follow a stack trace or an error message, from a file or standard input')
    .option('--id <id>', "the incident's name in your tracker, such as INC-204", checkedBy(incidentId))
    .action(async (file: string | undefined, options: StudyOptions & { id?: string }) => {
      const [{ runStudy }, { readLog }] = await Promise.all([import('../study.ts'), import('../read-log.ts')])
      await runStudy({ command: 'incident', input: await readLog(file, log), id: options.id }, options, log)
    })
}

function incidentId(text: string): string {
  if (/^[\p{L}\p{N}#][\p{L}\p{N}#._-]{0,63}$/u.test(text)) return text
  throw new UserError('An id has up to 64 letters, digits, dots and dashes.')
}
