import { readFile, stat } from 'node:fs/promises'
import { UserError } from '../base/errors.ts'
import { number } from '../base/prose.ts'

/** Reads a file that the user named with `option`. */
export async function readText(path: string, option: string, mostBytes = Infinity): Promise<string> {
  const unreadable = (): never => {
    throw new UserError(`${path} could not be read: ${option} takes the path of a text file.`)
  }
  if ((await stat(path).catch(unreadable)).size > mostBytes) {
    throw new UserError(`${path} is too large: ${option} takes up to ${number(mostBytes)} bytes.`)
  }
  const bytes = await readFile(path).catch(unreadable)
  // Windows PowerShell redirects text as UTF-16.
  const encoding = { fffe: 'utf-16le', feff: 'utf-16be' }[bytes.toString('hex', 0, 2)] ?? 'utf-8'
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes)
  } catch {
    throw new UserError(`${path} is not UTF-8 text: save it as UTF-8.`)
  }
}
