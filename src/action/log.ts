import * as core from '@actions/core'
import type { Log } from '../base/log.ts'
import { printable } from '../base/printable.ts'

/** The runner obeys `##[command]` anywhere in a line, and `::command::` at its start. */
function loggable(message: string): string {
  return printable(message)
    .replaceAll('##[', '## [')
    .replace(/^\s*::/, ': :')
}

/** The Action's one way to the workflow's log. */
export const log: Log & Record<'notice' | 'fail', (message: string) => void> = {
  info: (message) => core.info(loggable(message)),
  notice: (message) => core.notice(loggable(message)),
  warn: (message) => core.warning(loggable(message)),
  fail: (message) => core.setFailed(loggable(message)),
}
