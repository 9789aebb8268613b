import { timed } from '../base/timed.ts'
import { type Format, type Printable, render, usualFormatOf } from '../commands/renderers.ts'
import { writeWhole } from '../commands/write-file.ts'
import { pullNumberIn } from '../formats/links.ts'
import type { Tour } from '../tour/tour.ts'
import { openInBrowser } from './open.ts'
import { rootFrom, saveTour, type Subject } from './save.ts'
import { currentScreen } from './screen.ts'

export interface OutputOptions {
  repo: string
  /** Absent where the user named none. */
  format?: Format
  output?: string
  save?: boolean
  follow?: boolean
  open?: boolean
  interactive?: boolean
}

/** With no format and no file named, a person at a terminal gets text to read, and a pipe gets the tour's usual form. */
export function viewOf(
  { format, output, interactive }: OutputOptions,
  tour?: Tour,
): Format | 'terminal' | 'interactive' {
  if (interactive) return 'interactive'
  if (format) return format
  if (output === undefined && process.stdout.isTTY) return 'terminal'
  return usualFormatOf(tour)
}

/** `branch` names a saved file. */
export async function printTour(toured: Printable, branch: string, options: OutputOptions): Promise<void> {
  const format = viewOf(options, toured.tour)
  // Loaded on demand, so that no format pays for the highlighter.
  if (format === 'interactive') return (await import('./interactive.ts')).runInteractive(toured)
  if (format === 'terminal') {
    const { renderForTerminal } = await import('../formats/reading/terminal.ts')
    process.stdout.write(renderForTerminal(toured.tour, toured, currentScreen()))
    return
  }
  const isSaved = options.save || (options.open && options.output === undefined)
  const links = isSaved ? { ...toured.links, root: rootFrom(format) } : toured.links
  const text = await timed('print', () => render(format, { ...toured, links, follow: options.follow }))
  const path = isSaved ? await saveTour(options.repo, format, subjectOf(toured, branch), text) : options.output
  if (path === undefined) process.stdout.write(text)
  else if (isSaved) console.log(path)
  else await writeWhole(path, text)
  if (options.open && path !== undefined) await openInBrowser(path)
}

function subjectOf({ tour, links }: Printable, branch: string): Subject {
  if (tour.subject) {
    const { focus, persona = 'new-joiner' } = tour.subject
    return { name: focus, focus, persona }
  }
  const number = pullNumberIn(links)
  return { name: branch, focus: number ? `pr-${number}` : branch, persona: 'pr-reviewer' }
}
