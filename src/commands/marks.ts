import { shortHash } from '../base/hashes.ts'

/** How a saved file says that pr-tour wrote it, and so may replace it. */
export interface Mark {
  add(text: string): string
  isOn(text: string): boolean
}

const COMMENT = '<!-- Written by pr-tour, which replaces this file while this is its last line. -->'

/** For Markdown and HTML. It ends the file, so a file that someone has added notes to is theirs. */
export const LAST_LINE: Mark = {
  add: (text) => `${text}\n${COMMENT}\n`,
  isOn: (text) => text.trimEnd().endsWith(COMMENT),
}

/** For a JSON object. An editor keeps a key that it does not know when a reader adds a note, so the key holds a hash. */
export const HASH_KEY: Mark = {
  add: (text) => text.replace(/\n}\n$/, `,\n  "writtenBy": "${signature(JSON.parse(text))}"\n}\n`),
  isOn(text) {
    try {
      const { writtenBy, ...rest } = JSON.parse(text) as Record<string, unknown>
      return writtenBy === signature(rest)
    } catch {
      return false
    }
  },
}

function signature(value: unknown): string {
  return `pr-tour ${shortHash(JSON.stringify(value))}`
}
