import { languageOf } from '../code/languages/registry.ts'
import { SourceFile, type Unparsed } from '../code/source-file.ts'
import { pathOn, type Side, SIDES } from '../repository/diff.ts'
import type { ChangedFile } from './changed-file.ts'

const PARSE_BUDGET = { files: 500, characters: 6_000_000 }

export interface ParsedFile extends ChangedFile {
  /** Empty where the file falls back on its hunks. */
  code: Partial<Record<Side, SourceFile>>
  /** Why a file in a known language was not parsed. */
  unparsed?: Unparsed | 'past the limit'
}

/** Parses both sides of each source and test file, source first. The caller must dispose of the trees. */
export async function parseFiles(files: readonly ChangedFile[]): Promise<ParsedFile[]> {
  const parsed = files.map((file): ParsedFile => ({ ...file, code: {} }))
  const left = { ...PARSE_BUDGET }
  for (const file of ['source', 'test'].flatMap((role) => parsed.filter((each) => each.role === role))) {
    if (file.edits.length === 0 || !languageOf(file.path, file.text.new ?? file.text.old)) continue
    left.files--
    left.characters -= (file.text.old?.length ?? 0) + (file.text.new?.length ?? 0)
    file.unparsed = left.files < 0 || left.characters < 0 ? 'past the limit' : await parseSides(file)
  }
  return parsed
}

/** Both sides or neither: with one alone, every symbol would seem added or removed. */
async function parseSides(file: ParsedFile): Promise<Unparsed | undefined> {
  for (const side of SIDES.filter((each) => file.modes[each] !== undefined)) {
    const text = file.text[side]
    const language = languageOf(pathOn(side, file), text)
    const unread = language && file.modes[side]?.startsWith('100') ? 'too large' : 'unreadable'
    const result = language && text !== undefined ? await SourceFile.parse(file.path, text, language) : unread
    if (typeof result === 'string') {
      file.code.old?.dispose()
      file.code = {}
      return result
    }
    file.code[side] = result
  }
  return undefined
}
