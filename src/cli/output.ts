import { type Format, type Printable, render } from '../commands/renderers.ts'
import { writeWhole } from '../commands/write-file.ts'
import { pullNumberIn } from '../formats/links.ts'
import { rootFrom, saveTour } from './save.ts'

export interface OutputOptions {
  repo: string
  /** Absent where the user named none. */
  format?: Format
  output?: string
  save?: boolean
  follow?: boolean
}

/** `branch` names a saved file. */
export async function printTour(toured: Printable, branch: string, options: OutputOptions): Promise<void> {
  const format = options.format ?? 'comment'
  const links = options.save ? { ...toured.links, root: rootFrom(format) } : toured.links
  const text = render(format, { ...toured, links, follow: options.follow })
  const number = pullNumberIn(links)
  const subject = { name: branch, focus: number ? `pr-${number}` : branch, persona: 'pr-reviewer' }
  if (options.save) console.log(await saveTour(options.repo, format, subject, text))
  else if (options.output === undefined) process.stdout.write(text)
  else await writeWhole(options.output, text)
}
