import type { Log } from '../base/log.ts'
import { printable } from '../base/printable.ts'

/** To standard error, since standard output is for the tour. */
export function say(message: string): void {
  console.error(printable(message))
}

export const log: Log = { info: say, warn: (message) => say(`warning: ${message}`) }
