import { posix } from 'node:path'
import { groupBy } from '../../../base/collections.ts'
import { type Analysis, isCode } from '../../../change/analysis.ts'
import { effectOf } from '../../../change/effects.ts'
import { type Relocation, relocationsOf } from '../../../change/mechanical/moved-files.ts'
import type { ParsedFile } from '../../../change/parse-files.ts'
import { fileOn, isTestPart, isUntouched, type Part, symbolOf } from '../../../change/parts.ts'
import { piecesIn } from '../../../change/pieces.ts'
import { namesIn, namesOf, vocabularyOf } from '../../../change/vocabulary.ts'
import { isRunnable } from '../../../code/symbols.ts'
import { SIDES } from '../../../repository/diff.ts'
import {
  type Chore,
  cosmeticChore,
  ignoredChore,
  importsChore,
  movedCodeChore,
  movedFilesChore,
  repeatChore,
} from './mechanical-stops.ts'

export interface Sorted {
  chores: Chore[]
  /** What the focus stops will hold. */
  work: Part[]
  /** Changed lines with nothing in them to read, which go wherever the rest of their file goes. */
  crumbs: Part[]
  /** The files that a chore holds whole, whatever their role. */
  moved: Set<ParsedFile>
}

/** The stop that a part goes to, where its file has nothing but imports or a header to read. */
type Fate = 'company' | 'followers' | 'imports' | 'work'

/** Separates what can be skipped from what must be read. */
export function sortOutChores(analysis: Analysis, strandOf: (file: ParsedFile) => number): Sorted {
  const { files, working, inert, ignored, repeats, odd } = analysis
  const bare = files.filter(
    ({ status, edits, modes }) => status === 'renamed' && edits.length === 0 && modes.old === modes.new,
  )
  const moved = new Set(bare.length > 1 || bare.some(({ role }) => isCode(role)) ? bare : [])
  const relocations = relocationsOf([...moved])
  const shifted = inert.filter((part) => effectOf(part) === 'place')

  const unmoved = working.filter(({ file }) => !moved.has(file))
  const busy = filesOnBothSides(unmoved.filter((part) => !isFrame(part) || odd.has(part)))
  const changedNames = new Set(
    unmoved.flatMap((part) => (isTestPart(part) || part.kind === 'imports' ? [] : namesOf(part))),
  )
  const withMovedCode = filesOnBothSides(shifted)
  const fateOf = (part: Part): Fate => {
    if (withMovedCode.has(part.file)) return 'company'
    if (isWholeFile(part) || part.kind !== 'imports') return 'work'
    if (follows(part, relocations)) return 'followers'
    const { gained, lost } = vocabularyOf(part)
    return [...gained, ...lost].some((name) => changedNames.has(name)) && !isTestPart(part) ? 'work' : 'imports'
  }
  const idle = unmoved.filter(({ file }) => !busy.has(file))
  const frames = groupBy(idle, fateOf)
  const cosmetic = groupBy(
    inert.filter((part) => effectOf(part) !== 'place'),
    (part) => (busy.has(part.file) && isCrumb(part) ? 'crumbs' : 'chore'),
  )
  // Chores of one kind share a stop, except where they are a strand of their own beside other work.
  const worked = new Set([...busy].map(strandOf))
  const byStrand = (parts: Part[] = []): Part[][] => {
    const apart = [...groupBy(parts, ({ file }) => strandOf(file))].find(
      ([strand, own]) => worked.size > 0 && !worked.has(strand) && filesOnBothSides(own).size > 1,
    )?.[0]
    return [...groupBy(parts, ({ file }) => strandOf(file) === apart).values()]
  }
  const chores = [
    ...(moved.size > 0 ? [movedFilesChore(relocations, frames.get('followers') ?? [])] : []),
    ...(shifted.length > 0 ? [movedCodeChore(shifted, frames.get('company') ?? [])] : []),
    ...repeats.map(repeatChore),
    ...byStrand(frames.get('imports')).map(importsChore),
    ...byStrand(cosmetic.get('chore')).map(cosmeticChore),
    ...(ignored.length > 0 ? [ignoredChore(ignored)] : []),
  ]
  const work = [...unmoved.filter(({ file }) => busy.has(file)), ...(frames.get('work') ?? [])]
  return { chores, work, crumbs: cosmetic.get('crumbs') ?? [], moved }
}

function filesOnBothSides(parts: readonly Part[]): Set<ParsedFile> {
  return new Set(parts.flatMap((part) => SIDES.map((side) => fileOn(side, part))))
}

function isWholeFile({ file }: Part): boolean {
  return file.status === 'added' || file.status === 'deleted'
}

/** What only surrounds a file's code. */
function isFrame(part: Part): boolean {
  return part.kind === 'imports' || (part.kind === 'other' && isHeader(part))
}

/** The licence, package line and brackets of a file that is new or gone. */
function isHeader(part: Part): boolean {
  const isParsed = Boolean(part.file.code.old ?? part.file.code.new)
  return (
    isWholeFile(part) &&
    isParsed &&
    piecesIn(part).every(({ text }) => /^(<\?php)? ?((package|namespace) [\w.\\]+)?\W*$/.test(text.old + text.new))
  )
}

/** A blank line, a line that git only slid, or fields that a formatter lined up again beside a real edit. */
function isCrumb(part: Part): boolean {
  const symbol = symbolOf(part)
  if (effectOf(part) === 'layout' && (!symbol || !isRunnable(symbol) || isTestPart(part))) return true
  return (symbol !== undefined && effectOf(part) === 'layout' && isUntouched(part)) || vocabularyOf(part).all.size === 0
}

/** Imports that gain and lose only words of the paths that moved. */
function follows(part: Part, relocations: readonly Relocation[]): boolean {
  const { gained, lost, all } = vocabularyOf(part)
  return relocations.some(({ from, to, files }) => {
    const [was, is] = [namesIn(from), namesIn(to)]
    const isNamed =
      gained.size + lost.size > 0 || files.some(({ path }) => all.has(namesIn(posix.basename(path))[0] ?? ''))
    return isNamed && [...lost].every((name) => was.includes(name)) && [...gained].every((name) => is.includes(name))
  })
}
