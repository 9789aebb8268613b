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

/** Parses both sides of each source and test file, source first. */
export async function parseFiles(files: readonly ChangedFile[]): Promise<ParsedFile[]> {
  const parsed = files.map((file): ParsedFile => ({ ...file, code: {} }))
  const left = { ...PARSE_BUDGET }
  const wanted = ['source', 'test']
    .flatMap((role) => parsed.filter((each) => each.role === role))
    .filter(({ edits, path, text }) => edits.length > 0 && languageOf(path, text.new ?? text.old))
  await Promise.all(
    wanted.map(async (file) => {
      left.files--
      left.characters -= (file.text.old?.length ?? 0) + (file.text.new?.length ?? 0)
      file.unparsed = left.files < 0 || left.characters < 0 ? 'past the limit' : await parseSides(file)
    }),
  )
  return parsed
}

/** Both sides or neither: with one alone, every symbol would seem added or removed. */
async function parseSides(file: ParsedFile): Promise<Unparsed | undefined> {
  const sides = SIDES.filter((side) => file.modes[side] !== undefined)
  const results = await Promise.all(sides.map((side) => parseSide(file, side)))
  const unparsed = results.find((result) => typeof result === 'string')
  if (!unparsed) file.code = Object.fromEntries(sides.map((side, index) => [side, results[index]]))
  return unparsed
}

async function parseSide(file: ChangedFile, side: Side): Promise<SourceFile | Unparsed> {
  const text = file.text[side]
  const language = languageOf(pathOn(side, file), text)
  if (language && text !== undefined) return SourceFile.parse(file.path, text, language)
  return language && file.modes[side]?.startsWith('100') ? 'too large' : 'unreadable'
}
