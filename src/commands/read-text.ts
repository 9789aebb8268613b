import { isUtf8 } from 'node:buffer'
import { readFile, stat } from 'node:fs/promises'
import { encodingOf } from '../base/encoding.ts'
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
  return decodeText(await readFile(path).catch(unreadable), path)
}

function decodeText(bytes: Buffer, name: string): string {
  const encoding = encodingOf(bytes)
  if (!encoding || (encoding === 'utf-8' && !isUtf8(bytes)))
    throw new UserError(`${name} is not UTF-8 text: save it as UTF-8.`)
  return new TextDecoder(encoding).decode(bytes)
}
