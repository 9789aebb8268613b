import { type Format, type Printable, render } from '../commands/renderers.ts'
import { writeWhole } from '../commands/write-file.ts'
import { saveWalkthrough } from './save.ts'

export interface OutputOptions {
  repo: string
  /** Absent where the user named none. */
  format?: Format
  output?: string
  save?: boolean
}

/** `branch` names a saved file. */
export async function printTour(toured: Printable, branch: string, options: OutputOptions): Promise<void> {
  // A saved file lies one folder below the root.
  const links = options.save ? { ...toured.links, root: '../' } : toured.links
  const text = render(options.format ?? 'comment', { ...toured, links })
  if (options.save) console.log(await saveWalkthrough(options.repo, branch, text))
  else if (options.output === undefined) process.stdout.write(text)
  else await writeWhole(options.output, text)
}
