import type { Screen } from '../formats/reading/terminal.ts'

/** Standard output, where it is a terminal. */
export function currentScreen(): Screen {
  return { columns: process.stdout.columns || 80, hasColor: !process.env.NO_COLOR && process.env.TERM !== 'dumb' }
}
