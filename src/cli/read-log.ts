import { createReadStream } from 'node:fs'
import { stat } from 'node:fs/promises'
import type { Readable } from 'node:stream'
import { encodingOf, SAMPLE_BYTES } from '../base/encoding.ts'
import { UserError } from '../base/errors.ts'
import type { Log } from '../base/log.ts'
import { withoutSecrets } from '../base/secrets.ts'

/** Of a longer log the end is read, since that is where a program fails. */
const MOST_BYTES = 8_000_000

/** The log in the file that `argument` names, or on standard input; or `argument` itself, where it is a message. */
export async function readLog(argument: string | undefined, log: Log): Promise<string> {
  if (argument === undefined || argument === '-') {
    if (argument === undefined && process.stdin.isTTY)
      throw new UserError('Name a file that holds the stack trace, pipe one in, or give the error message in quotes.')
    return decoded(process.stdin, 'Standard input', log)
  }
  const found = await stat(argument).catch(() => undefined)
  if (found?.isDirectory()) throw new UserError(`${argument} is a folder: name the file that holds the stack trace.`)
  if (found) return decoded(createReadStream(argument), argument, log)
  if (/\s/.test(argument) && !/\.(log|txt|json|out|err)$/i.test(argument)) return argument
  throw new UserError(`There is no file at ${withoutSecrets(argument)}: check the path, or pipe the text in.`)
}

async function decoded(stream: Readable, name: string, log: Log): Promise<string> {
  const { start, end, dropped } = await endsOf(stream).catch(() => {
    throw new UserError(`${name} could not be read: check that you may read it.`)
  })
  if (dropped > 0) log.warn(`The log is long, so only its last ${MOST_BYTES / 1_000_000} MB were read.`)
  const encoding = encodingOf(start)
  if (!encoding) throw new UserError(`${name} is not text in UTF-8 or UTF-16: unpack it, or save it as UTF-8.`)
  // A cut may fall within a character of UTF-16.
  const bytes = end.subarray(dropped % 2)
  const text = new TextDecoder(encoding).decode(bytes)
  // A log in a Windows code page has bytes that UTF-8 cannot have, and nothing that only UTF-8 would.
  const isLegacy = encoding === 'utf-8' && text.includes('\uFFFD') && !/[^\p{ASCII}\uFFFD]/u.test(text)
  if (text.includes('\uFFFD', 1))
    log.warn(`${name} is not all UTF-8, so letters beyond ASCII may be misread: save it as UTF-8.`)
  return isLegacy ? new TextDecoder('windows-1252').decode(bytes) : text
}

/** The start that tells the encoding, the end that is read, and how many bytes came before that. */
async function endsOf(stream: AsyncIterable<Buffer>): Promise<{ start: Buffer; end: Buffer; dropped: number }> {
  const chunks: Buffer[] = []
  let start = Buffer.alloc(0)
  let [total, dropped] = [0, 0]
  for await (const chunk of stream) {
    if (start.length < SAMPLE_BYTES) start = Buffer.concat([start, chunk])
    chunks.push(chunk)
    total += chunk.length
    while (total - dropped - (chunks[0]?.length ?? 0) > MOST_BYTES) dropped += chunks.shift()?.length ?? 0
  }
  return { start, end: Buffer.concat(chunks), dropped }
}
