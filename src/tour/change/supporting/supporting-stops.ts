import { posix } from 'node:path'
import { cached, groupBy, isDefined, only, sum, unique } from '../../../base/collections.ts'
import { commonPrefix } from '../../../base/paths.ts'
import { capitalized, code, count, list, number, type Prose } from '../../../base/prose.ts'
import { dependencyFact } from '../../../change/files/dependencies.ts'
import { describeFile, type Description, FOLLOWING } from '../../../change/files/describe.ts'
import type { Fact, Place } from '../../../change/files/fact.ts'
import { describeOddity } from '../../../change/files/oddities.ts'
import { type Relocation } from '../../../change/mechanical/moved-files.ts'
import type { ClassifiedFile, Ground } from '../../../change/read-files.ts'
import { changedLineCount, pathOn, type Side, SIDES } from '../../../repository/diff.ts'
import { type StopDraft, wholeChange } from '../../draft.ts'
import { signedSize, type Span } from '../../tour.ts'
import { asManyAsFit } from '../wording.ts'
import { type FileGroup, groupFiles, type Kind, KINDS } from './supporting-groups.ts'

type Describe = (file: ClassifiedFile) => Description

interface Finding extends Fact {
  file: ClassifiedFile
}

const IN_TITLE = { facts: 3, characters: 150 }
const MOST_FURTHER_FACTS = 4
/** Of text that is searched for facts. */
const MOST_CHARACTERS = 4_000_000
/** Lock files are this many times cheaper to read. */
const LOCK_DISCOUNT = 10
/** In a crowd of these, one file's facts would mislead. */
const ONLY_COUNTED: ReadonlySet<Kind> = new Set(['docs', 'changelog', 'translation'])
const SET_ASIDE: ReadonlySet<Kind> = new Set(['generated', 'vendored', 'ignored'])
const REASONS = new Map<Ground | undefined, Prose>([
  ['ignored', 'by the settings'],
  ['settings', 'by the settings'],
  ['attributes', 'by `.gitattributes`'],
  ['header', 'by its header'],
  ['minified', 'minified'],
  ['large JSON', 'large JSON'],
])
const NOTHING: Description = { facts: [], dependencies: [] }

/** One lettered line for each file or group of files that no numbered stop owns, the most telling first. */
export function planSupportingStops(
  files: readonly ClassifiedFile[],
  relocations: readonly Relocation[] = [],
): StopDraft[] {
  let left = MOST_CHARACTERS
  const descriptions = new Map<ClassifiedFile, Description>()
  const describe: Describe = (file) =>
    cached(descriptions, file, () => {
      const size =
        ((file.text.old?.length ?? 0) + (file.text.new?.length ?? 0)) / (file.role === 'lock' ? LOCK_DISCOUNT : 1)
      if (size === 0 || size > left) return NOTHING
      left -= size
      return describeFile(file, relocations)
    })
  const drafts = mergeAlike(groupFiles(files), describe).map((group) => draftOf(group, describe))
  return drafts.sort((a, b) => Number(Boolean(b.concerns?.length)) - Number(Boolean(a.concerns?.length)))
}

/** Files of which the same would be said share a line. */
function mergeAlike(groups: readonly FileGroup[], describe: Describe): FileGroup[] {
  const alike = groupBy(groups, (group) => {
    const file = only(group.files)
    const said =
      file?.status === 'modified' && !describeOddity(file) && !ONLY_COUNTED.has(group.kind) ? describe(file).facts : []
    return said.length > 0 ? JSON.stringify([group.kind, said.map(({ text }) => text)]) : group
  })
  return [...alike.values()].map((own) =>
    own.reduce((a, b) => ({ ...a, files: [...a.files, ...b.files], locks: [...a.locks, ...b.locks] })),
  )
}

function draftOf(group: FileGroup, describe: Describe): StopDraft {
  const { kind, files, locks } = group
  const single = only(files)
  const described = new Map(files.map((file) => [file, single || !ONLY_COUNTED.has(kind) ? describe(file) : NOTHING]))
  const found = [...described].flatMap(([file, { facts }]) => facts.map((fact): Finding => ({ ...fact, file })))
  const findings = unique([...found.filter(({ concern }) => concern), ...found], ({ text }) => text)
  const { shown, further } = divide(findings)
  const rest = findings.length - shown.length - further.length
  const joiner = shown.some(({ text }) => /, | and /.test(text)) ? '; ' : ', '
  const said =
    shown.map(({ text }) => text).join(joiner) +
    (rest > 0 ? `${joiner}and ${count(findings.length - shown.length, 'more change')}` : '')
  const isWhole = [...described.values()].every(({ facts }) => facts.length > 0)
  const isAlike =
    said !== '' &&
    [...described].every(([file, { facts }]) => file.status === 'modified' && facts.length === findings.length)
  const crowd = isAlike ? 'in each' : tally(group) + (said && !isWhole ? ', among them' : '')
  const lead = single ? leadOf(single, kind, said !== '') : crowd
  const declared = new Set([...described.values()].flatMap(({ dependencies }) => dependencies.map(({ name }) => name)))

  return {
    key: single?.path ?? `${kind} ${files[0]?.path}`,
    kind: 'supporting',
    title: [lead, said].filter(Boolean).join(': ') + lockNote(locks, declared, describe),
    subtitle: headlineOf(group, findings, declared.size),
    changes: [...files, ...locks].flatMap(wholeChange),
    locations: [...files, ...locks].map((file) => spanOf(file, described.get(file)?.facts.find(({ at }) => at)?.at)),
    behaviors: further.map(({ file, text, at }) => ({ after: capitalized(text), at: spanOf(file, at) })),
    concerns: concernsOf(kind, found),
  }
}

/** Several major upgrades are one concern, so that they leave room for others. */
function concernsOf(kind: Kind, findings: readonly Finding[]): StopDraft['concerns'] {
  const grave = unique(
    findings.filter(({ concern }) => concern),
    ({ concern }) => concern,
  )
  const concerns = grave.map(({ file, concern = '', at }) => ({ text: concern, evidence: spanOf(file, at) }))
  if (kind !== 'manifest' || grave.length < 2) return concerns
  const names = grave.flatMap(({ headline }) => headline ?? [])
  const text = `${number(grave.length)} dependencies go up a major version: ${list(names, 3)}.`
  return concerns.slice(0, 1).map(({ evidence }) => ({ text, evidence }))
}

/** The facts for the title, and those listed below it. A long tail is only counted. */
function divide(findings: Finding[]): { shown: Finding[]; further: Finding[] } {
  const shown = asManyAsFit(findings.slice(0, IN_TITLE.facts), IN_TITLE.characters, ({ text }) => text)
  const further = findings.slice(shown.length)
  return { shown, further: further.length <= MOST_FURTHER_FACTS ? further : [] }
}

/** What happened to the file as a whole, where its facts do not say. */
function leadOf(file: ClassifiedFile, kind: Kind, hasFacts: boolean): Prose {
  const oddity = describeOddity(file)
  const isOnlyOdd = oddity && (file.edits.length === 0 || !file.modes.new?.startsWith('100'))
  if (isOnlyOdd) return oddity
  const isTold = hasFacts && (kind === 'migration' || kind === 'changelog')
  const status = { added: isTold ? '' : 'new', deleted: 'deleted', renamed: 'moved', modified: '' }[file.status]
  const label = SET_ASIDE.has(kind) ? kind + reasonOf([file]) : ''
  return [label, oddity, status, hasFacts ? '' : sizeOf([file]), label && 'not analysed'].filter(Boolean).join(', ')
}

function tally({ kind, files }: FileGroup): Prose {
  const [from, to] = SIDES.map((side) => commonPrefix(files.map((file) => pathOn(side, file))))
  const byStatus = groupBy(files, ({ status }) =>
    status === 'renamed' ? 'moved' : status === 'modified' ? 'edited' : status,
  )
  const status = only([...byStatus.keys()])
  const amount = count(files.length, KINDS.get(kind)?.noun ?? 'file') + reasonOf(files)
  const place = to ? ` in ${code(to)}` : ''
  const what =
    status === 'moved' && from && to && from !== to
      ? `${amount} moved from ${code(from)} to ${code(to)}`
      : status
        ? `${amount}${status === 'edited' ? '' : ` ${status}`}${place}`
        : `${amount}${place} (${list([...byStatus].map(([verb, own]) => `${number(own.length)} ${verb}`))})`
  return [what, sizeOf(files), SET_ASIDE.has(kind) && 'not analysed'].filter(Boolean).join(', ')
}

function reasonOf(files: readonly ClassifiedFile[]): Prose {
  const reason = only(unique(files.map(({ ground }) => REASONS.get(ground))))
  return reason ? ` (${files.length > 1 ? reason.replace('its header', 'their headers') : reason})` : ''
}

function sizeOf(files: readonly ClassifiedFile[]): Prose {
  const linesOn = (side: Side): number => sum(files, (file) => changedLineCount(file, side))
  return signedSize(linesOn('new'), linesOn('old'))
}

/** Says what the lock files change beyond what the manifests declare. */
function lockNote(locks: readonly ClassifiedFile[], declared: ReadonlySet<string>, describe: Describe): Prose {
  if (locks.length === 0) return ''
  const changes = locks.flatMap((lock) => describe(lock).dependencies)
  const others = unique(
    changes.filter(({ name }) => !declared.has(name)),
    ({ name }) => name,
  )
  const other = only(others)
  const note = other
    ? `also ${dependencyFact(other, false, undefined).text}`
    : count(others.length, declared.size > 0 ? 'other package' : 'package')
  return `, with ${locks.length === 1 ? 'its lock file' : count(locks.length, 'lock file')}${others.length > 0 ? ` (${note})` : ''}`
}

function headlineOf({ kind, files, ofKind }: FileGroup, findings: readonly Finding[], dependencies: number): Prose {
  const headlines = findings.map(({ headline }) => headline).filter(isDefined)
  if (headlines.includes(FOLLOWING)) return FOLLOWING
  const isAboutVersions = kind === 'manifest' || headlines.length === findings.length
  const leading = only(headlines) ?? only(findings.filter(({ concern }) => concern))?.headline
  if (leading && isAboutVersions) return leading
  if (dependencies > 1 && isAboutVersions) return count(dependencies, 'dependency change')
  if (files.length > 1 && files.every(({ status }) => status === 'renamed'))
    return `${count(files.length, 'file')} moved`
  if (ofKind === 1 && (kind === 'manifest' || kind === 'build')) return code(posix.basename(files[0]?.path ?? ''))
  const { noun = 'file', headline } = KINDS.get(kind) ?? {}
  // It counts the whole kind, so that its lines share one headline, which the summary then says once.
  return headline ?? (ofKind === 1 ? `one ${noun}` : count(ofKind, noun))
}

/** The telling line, or else the first that changed. */
function spanOf(file: ClassifiedFile, at: Place | undefined): Span {
  if (at) return { path: file.path, side: at.side, start: at.line, end: at.line }
  const spans = wholeChange(file)
  return spans.find(({ side }) => side === 'new') ?? spans[0] ?? { path: file.path }
}
