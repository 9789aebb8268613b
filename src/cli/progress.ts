import { printable } from '../base/printable.ts'
import { type Progress, SILENT } from '../base/progress.ts'

const QUIET_MILLISECONDS = 700
const REDRAW_MILLISECONDS = 100
const CLEAR_LINE = '\r\u001b[K'

/** One line on a terminal, which shows only once the work proves long. */
export function terminalProgress(): Progress {
  if (!process.stderr.isTTY || process.env.TERM === 'dumb') return SILENT
  let due = performance.now() + QUIET_MILLISECONDS
  let isShown = false
  return (task, done, total) => {
    if (done === total) {
      if (isShown) process.stderr.write(CLEAR_LINE)
      isShown = false
    } else if (performance.now() >= due) {
      due = performance.now() + REDRAW_MILLISECONDS
      isShown = true
      process.stderr.write(`${CLEAR_LINE}${printable(task)}: ${done} of ${total}`)
    }
  }
}
