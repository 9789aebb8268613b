import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { setTimeout } from 'node:timers/promises'
import { pathToFileURL } from 'node:url'
import { UserError } from '../base/errors.ts'

const OPENERS: Partial<Record<NodeJS.Platform, string[]>> = {
  darwin: ['open'],
  win32: ['rundll32', 'url.dll,FileProtocolHandler'],
}
/** A browser that is still running after this long has started. */
const PATIENCE_MS = 1500

/** No shell reads the path, which holds a branch's name. */
export async function openInBrowser(path: string): Promise<void> {
  const { BROWSER } = process.env
  const [program = 'xdg-open', ...args] = BROWSER ? [BROWSER] : (OPENERS[process.platform] ?? [])
  const child = spawn(program, [...args, pathToFileURL(path).href], { detached: true, stdio: 'ignore' })
  const ending = once(child, 'exit').then(
    ([status]) => status === 0,
    () => false,
  )
  const hasOpened = await Promise.race([ending, setTimeout(PATIENCE_MS, true, { ref: false })])
  child.unref()
  if (!hasOpened)
    throw new UserError(`${path} was written, but ${program} did not open it: open it yourself, or set BROWSER.`)
}
