import { groupBy, only, sum, unique } from '../../base/collections.ts'
import { code, count, list, number, type Prose, shorten } from '../../base/prose.ts'
import type { ChangedFile, Role } from '../../change/changed-file.ts'
import { editedSections } from '../../change/files/headings.ts'
import { describeOddity } from '../../change/files/oddities.ts'
import { versionChanges } from '../../change/files/versions.ts'
import { changedLineCount, changedRanges, SIDES } from '../../repository/diff.ts'
import { type StopDraft, wholeChange } from '../draft.ts'
import type { Location } from '../tour.ts'

/** In reading order. */
const HEADLINES = new Map<Role, Prose>([
  ['migration', 'migrations'],
  ['manifest', 'manifests'],
  ['lock', 'lock files'],
  ['workflow', 'workflows'],
  ['build', 'build files'],
  ['config', 'settings'],
  ['changelog', 'the changelog'],
  ['docs', 'docs'],
  ['fixture', 'test data'],
  ['asset', 'assets'],
  ['generated', 'generated files'],
  ['vendored', 'vendored files'],
])
/** More files of one role than this share a line. */
const MOST_APART = 4
const PINNING: ReadonlySet<Role> = new Set(['manifest', 'lock', 'workflow'])

export function planSupportingStops(files: readonly ChangedFile[]): StopDraft[] {
  const byRole = groupBy(files, (file) => file.role)
  return [...HEADLINES].flatMap(([role, headline]) => {
    const own = byRole.get(role) ?? []
    return (own.length > MOST_APART ? [own] : own.map((file) => [file])).map((group) => draftOf(group, role, headline))
  })
}

function draftOf(files: ChangedFile[], role: Role, headline: Prose): StopDraft {
  const versions = files.flatMap((file) => (PINNING.has(role) ? versionChanges(file) : []))
  const moves = unique(versions.map(({ name, from, to }) => `${code(name)} ${from} → ${to}`))
  const single = only(files)
  const sections = single?.status === 'modified' ? editedSections(single).map((title) => `“${shorten(title, 60)}”`) : []
  const [added, removed] = SIDES.toReversed().map((side) => sum(files, (file) => changedLineCount(file, side)))
  const size = [added ? `+${number(added)}` : [], removed ? `−${number(removed)}` : []].flat().join(' ')
  const facts = [
    single
      ? (describeOddity(single) ?? (single.status === 'modified' ? '' : `${single.status}, ${size}`))
      : moves.length > 0
        ? ''
        : tally(files),
    role === 'lock' && moves.length > 5 ? `at least ${count(moves.length, 'version')} replaced` : list(moves, 5),
    sections.length > 0 ? `edits under ${list(sections, 3)}` : '',
  ].filter(Boolean)

  return {
    key: single?.path ?? role,
    kind: 'supporting',
    title: facts.join('; ') || size,
    subtitle:
      only(moves) ??
      (!single && files.every(({ status }) => status === 'renamed')
        ? `${count(files.length, 'file')} moved`
        : headline),
    changes: files.flatMap(wholeChange),
    locations: files.map((file) => locationOf(file, single && versions[0]?.line)),
  }
}

function tally(files: ChangedFile[]): Prose {
  const kinds = groupBy(files, ({ status, edits, binary }) =>
    status === 'renamed' && edits.length === 0 && !binary ? 'moved with no edit' : status,
  )
  return list([...kinds].map(([kind, own]) => `${count(own.length, 'file')} ${kind}`))
}

function locationOf(file: ChangedFile, line: number | undefined): Location {
  const { path } = file
  if (line !== undefined) return { path, side: 'new', start: line, end: line }
  const ranges = SIDES.toReversed().flatMap((side) =>
    changedRanges(file, side)
      .slice(0, 1)
      .map((range) => ({ path, side, ...range })),
  )
  return ranges[0] ?? { path }
}
