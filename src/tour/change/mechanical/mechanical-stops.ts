import { posix } from 'node:path'
import { groupBy, mapPair, maxBy, only, sum, unique } from '../../../base/collections.ts'
import { capitalized, code, count, list, number, type Prose } from '../../../base/prose.ts'
import { effectOf } from '../../../change/effects.ts'
import type { Relocation } from '../../../change/mechanical/moved-files.ts'
import { fileOn, isTestPart, type Part, sizeOf } from '../../../change/parts.ts'
import { changedLine } from '../../../change/pieces.ts'
import { importWords } from '../../../change/plain-words.ts'
import type { Repeat } from '../../../change/mechanical/repeats.ts'
import { isRunnable } from '../../../code/symbols.ts'
import { codeKey, symbolTokens } from '../../../code/tokens.ts'
import { SIDES } from '../../../repository/diff.ts'
import type { StopDraft } from '../../draft.ts'
import type { Snippet } from '../../tour.ts'
import { filesOf } from '../part-traits.ts'
import { snippetOf } from '../snippet.ts'
import { changesOf, fileLocationsOf, symbolsOf } from '../spans.ts'
import { fileNameOf, nameOf } from '../wording.ts'
import { repeatTitle } from './repeat-title.ts'

/** Elixir's, Python's and Rust's. */
const DOCTEST = /^\s*(iex(\(\d+\))?>|\.\.\.>|>>> |\/\/[/!] +assert(_eq|_ne)?!)/

/** A stop that can be skipped. */
export interface Chore {
  parts: Part[]
  draft: StopDraft
  /** How the summary names it. */
  mention: Prose
  /** Set for one edit that is made many times, and is no rename. */
  isRepeatedEdit?: boolean
}

const EXAMPLE_LINES = 10
/** The best example has this many changed lines. Showing both sides makes up for as many too many. */
const IDEAL_EXAMPLE = 3

function choreOf(
  parts: Part[],
  mention: Prose,
  words: Pick<StopDraft, 'key' | 'title' | 'subtitle'> & Partial<StopDraft>,
): Chore {
  const draft: StopDraft = {
    kind: 'mechanical',
    changes: changesOf(parts),
    symbols: symbolsOf(parts),
    locations: fileLocationsOf(parts),
    ...words,
  }
  return { parts, draft, mention }
}

function exampleOf(parts: readonly Part[]): Snippet[] {
  const example = maxBy(
    parts,
    (part) =>
      -Math.abs(sizeOf(part) - IDEAL_EXAMPLE) +
      Number(part.lines.old.length > 0 && part.lines.new.length > 0) * IDEAL_EXAMPLE,
  )
  const snippet = example && snippetOf({ ...example, isPartial: true }, EXAMPLE_LINES)
  return snippet ? [snippet] : []
}

function filesIn(parts: readonly Part[]): Prose {
  return count(filesOf(parts).length, parts.every(({ file }) => file.role === 'test') ? 'test file' : 'file')
}

export function repeatChore({ substitutions, pieces, parts, isRename }: Repeat): Chore {
  const edits = pieces.filter((piece) => piece.substitutions?.length)
  const commonest = maxBy(groupBy(edits, (piece) => piece.substitutions?.length).values(), (same) => same.length) ?? []
  const times = unique(substitutions.map((each) => each.times))
  const amount =
    isRename && times.length > 1 ? count(edits.length, 'line') : `the same edit ${count(Math.max(...times), 'time')}`
  const fewer =
    !isRename && times.length > 1 && edits.length > commonest.length
      ? ` (${number(edits.length - commonest.length)} only in part)`
      : ''
  const proof = pieces.some(({ changesComments }) => changesComments) ? 'nothing else but comments' : 'nothing else'
  const renames = substitutions.map(({ from, to }) => `${code(from)} to ${code(to)}`)
  const typical = commonest[0]?.lines
  const example =
    typical &&
    parts.find(({ lines }) => SIDES.every((side) => typical[side].every((line) => lines[side].includes(line))))
  const isAlone = isRename && edits.length === 1
  const mention = isAlone ? 'a rename' : `one ${isRename ? 'rename' : 'edit'} repeated in ${filesIn(parts)}`
  const chore = choreOf(parts, mention, {
    key: JSON.stringify(substitutions.map(({ key }) => key).sort()),
    title: isRename ? `Rename ${list(renames, 2)}` : repeatTitle(substitutions, commonest),
    subtitle: isAlone ? proof : `${amount}${fewer} in ${filesIn(parts)}, ${proof}`,
    snippets: example ? exampleOf([{ ...example, lines: typical }]) : [],
  })
  return { ...chore, isRepeatedEdit: !isRename }
}

export function cosmeticChore(parts: Part[]): Chore {
  const effects = unique(parts.map((part) => (effectOf(part) === 'layout' ? 'formatting' : 'comments'))).sort()
  const names = unique(parts.map(nameOf))
  const fileNames = unique(parts.map(({ file }) => fileNameOf(file)))
  const place = names.length <= 2 ? list(names) : fileNames.length <= 2 ? list(fileNames) : filesIn(parts)
  return choreOf(parts, `${list(effects)} (${count(sum(parts, sizeOf), 'line')})`, {
    key: 'cosmetic',
    title: `${capitalized(list(effects))} in ${place}`,
    subtitle: parts.some(hasDoctest) ? 'with examples that may run as tests' : 'these lines change no code',
    snippets: exampleOf(parts),
  })
}

function hasDoctest({ file, lines }: Part): boolean {
  return SIDES.some((side) => lines[side].some((line) => DOCTEST.test(changedLine(file, side, line))))
}

export function importsChore(parts: Part[]): Chore {
  const single = only(parts)
  const notes = new Map(parts.map((part) => [part.file.path, importWords(part)]))
  return choreOf(parts, 'imports', {
    key: 'imports',
    title: single ? `${fileNameOf(single.file)} ${importWords(single)}` : `Imports in ${filesIn(parts)}`,
    subtitle: single ? undefined : 'only import lines',
    locations: fileLocationsOf(parts).map((location) =>
      single ? location : { ...location, note: notes.get(location.path) },
    ),
    snippets: exampleOf(parts),
  })
}

export function ignoredChore(parts: Part[]): Chore {
  return choreOf(parts, 'edits that the settings ignore', {
    key: 'ignored',
    title: `Edits that the settings ignore, in ${filesIn(parts)}`,
    subtitle: 'counted, not analysed',
  })
}

/** Symbols that are the same code in another place. `company` is the imports and headers of their files. */
export function movedCodeChore(moved: Part[], company: Part[]): Chore {
  const outermost = moved.filter((part) => !moved.some((other) => other.new === part.new?.parent))
  const [from, to] = SIDES.map((side) => unique(moved.map((part) => fileOn(side, part))))
  const isSameName = from?.some((a) => to?.some((b) => a !== b && posix.basename(a.path) === posix.basename(b.path)))
  const [was, is] = [from, to].map((files = []) =>
    list(
      files.map((file) => (isSameName ? code(file.path) : fileNameOf(file))),
      2,
    ),
  )
  const what =
    outermost.length > 2 && outermost.every(isTestPart)
      ? count(outermost.length, 'test')
      : list(unique(outermost.map(nameOf)), 2)
  const edited = list(unique(moved.flatMap(differingMembers).map((name) => code(name))), 3)
  return choreOf([...moved, ...company], 'code that only moves', {
    key: 'moved code',
    title: moved.some(({ oldFile }) => oldFile) ? `Move ${what} from ${was} to ${is}` : `Move ${what} within ${is}`,
    subtitle: `the same code${edited ? `, except for ${edited}` : company.length > 0 ? ', with the imports and headers of those files' : ''}`,
  })
}

/** A type's members are parts of their own, and those that differ are told in another stop. */
function differingMembers({ old, new: now }: Part): string[] {
  if (!old || !now || isRunnable(now)) return []
  const [before, after] = mapPair([old, now], ({ members }) =>
    members.map((member) => ({ name: member.name, key: codeKey(symbolTokens(member)) })),
  )
  const counts = groupBy([...before, ...after], ({ key }) => key)
  return [...counts.values()].flatMap(([first, twin]) => (first && !twin ? first.name : []))
}

/** Files that move with no edit. `followers` are the imports that name their new place. */
export function movedFilesChore(relocations: readonly Relocation[], followers: Part[]): Chore {
  const files = relocations.flatMap((relocation) => relocation.files)
  const moves = relocations.map(({ from, to }) => `${code(from || './')} to ${code(to || './')}`)
  const amount = count(files.length, 'file')
  const chore = choreOf(followers, `${amount} that only ${files.length === 1 ? 'moves' : 'move'}`, {
    key: 'moved files',
    title: `Move ${list(moves, 2)}`,
    subtitle: `${amount} with no edit${followers.length > 0 ? `; imports follow in ${filesIn(followers)}` : ''}`,
    snippets: exampleOf(followers),
  })
  for (const { path } of files) {
    chore.draft.changes.push({ path })
    chore.draft.locations?.push({ path })
  }
  return chore
}
