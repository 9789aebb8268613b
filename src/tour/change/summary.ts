import { sum, unique } from '../../base/collections.ts'
import { capitalized, count, list, number, type Prose } from '../../base/prose.ts'
import { FOLLOWING } from '../../change/files/describe.ts'
import type { ParsedFile } from '../../change/parse-files.ts'
import { isTestPart, type Part, sizeOf } from '../../change/parts.ts'
import { reindentedLines } from '../../change/mechanical/reindented.ts'
import { vocabularyOf } from '../../change/vocabulary.ts'
import { changedLineCount, SIDES } from '../../repository/diff.ts'
import type { StopDraft } from '../draft.ts'
import type { Group } from './groups/group.ts'
import type { Chore } from './mechanical/mechanical-stops.ts'
import { comesOrGoes, filesOf } from './part-traits.ts'
import type { Topic } from './topic.ts'
import { fileNameOf, nameOf } from './wording.ts'

export interface Contents {
  /** The most important first. */
  groups: readonly Group[]
  chores: readonly Chore[]
  crumbs: readonly Part[]
  supporting: readonly StopDraft[]
  files: readonly ParsedFile[]
  /** Absent where the change has no title. */
  topic?: Topic
}

const MOST_NAMED = 3
const MOST_MENTIONS = 5
/** A stop with no more than this share of the lines is not worth naming. */
const SLIGHT_SHARE = 1 / 12
/** "Most of them" is no less than this. */
const MOST_SHARE = 0.55

/** How much of the change must be read, where that is, and what the rest is. Empty where the stops say it at once. */
export function summaryOf(contents: Contents): Prose {
  const { groups, chores, supporting, files } = contents
  const stops = groups.length + chores.length
  if (stops === 0 || (stops === 1 && supporting.length <= 1)) return ''
  const core = groups.filter(({ lead }) => !isTestPart(lead))
  const rest = list(restOf(contents, core), MOST_MENTIONS)
  if (core.length === 0) return `${capitalized(rest)}.`
  const coreLines = sum(core, linesIn)
  if (coreLines === 0 || (rest === '' && core.length <= MOST_NAMED)) return ''

  const [one, many] = carriesTheChange(core, contents)
    ? ['carries the change', 'carry the change']
    : ['is a one-off edit to source', 'are one-off edits to source']
  const total = sum(files, (file) => changedLineCount(file, 'old') + changedLineCount(file, 'new'))
  const amount = `${coreLines < total ? `${number(coreLines)} of the ` : ''}${count(total, 'changed line')}`
  return `${amount} ${coreLines === 1 ? one : many}, ${placeOf(core, coreLines)}.${rest && ` The rest is ${rest}.`}`
}

/** What the change holds beside the code of `core`. */
function restOf({ groups, chores, crumbs, supporting }: Contents, core: readonly Group[]): Prose[] {
  const coreParts = core.flatMap(({ parts }) => parts)
  const indentation = 2 * sum(coreParts, reindentedLines)
  const lines = {
    'doc comments': sum(coreParts, sizeOf) - sum(core, linesIn) - indentation,
    indentation,
    spacing: sourceLinesIn(crumbs),
    tests: sum([...groups.flatMap(({ parts, tests }) => [...parts, ...tests]), ...crumbs].filter(isTestPart), sizeOf),
  }
  const following = unique(
    supporting.flatMap(({ subtitle, changes }) => (subtitle === FOLLOWING ? changes : [])),
    ({ path }) => path,
  ).length
  const followers = `${count(following, 'file')} that ${following === 1 ? 'follows' : 'follow'} the move`
  const repeats = chores.filter(({ isRepeatedEdit }) => isRepeatedEdit).length
  return unique([
    ...chores.map(({ isRepeatedEdit, mention }) =>
      isRepeatedEdit && repeats > 1 ? `${repeats} repeated edits` : mention,
    ),
    ...Object.entries(lines).flatMap(([name, amount]) => (amount > 0 ? `${name} (${count(amount, 'line')})` : [])),
    ...supporting.map(({ subtitle = 'other files' }) => (subtitle === FOLLOWING ? followers : subtitle)),
  ])
}

/** The point may instead be an edit that is repeated in source, or other files where the title speaks of no code. */
function carriesTheChange(core: readonly Group[], { chores, supporting, topic }: Contents): boolean {
  const repeated = sum(chores, ({ isRepeatedEdit, parts }) => (isRepeatedEdit ? sourceLinesIn(parts) : 0))
  const isSpokenOf = core.some(
    ({ lead }) => topic?.sharedWith([lead.file.path, nameOf(lead), ...vocabularyOf(lead).all].join(' ')) !== 0,
  )
  return repeated < sum(core, linesIn) / 2 && (isSpokenOf || supporting.length === 0)
}

function sourceLinesIn(parts: readonly Part[]): number {
  return sum(parts, (part) => (isTestPart(part) ? 0 : sizeOf(part)))
}

function linesIn({ parts }: Group): number {
  return sum(parts, codeLinesIn)
}

/** A part's changed lines, less those of its doc comment and those that are only indented anew. */
function codeLinesIn(part: Part): number {
  const lines = sum(SIDES, (side) => {
    const { top = 0, start = 0, doc } = part[side] ?? {}
    const isDoc = (line: number): boolean =>
      (top <= line && line < start) ||
      (doc !== undefined && doc.line !== start && doc.line <= line && line <= doc.endLine)
    return part.lines[side].filter((line) => !isDoc(line)).length
  })
  return Math.max(0, lines - 2 * reindentedLines(part))
}

function placeOf(core: readonly Group[], lines: number): Prose {
  const label = (part: Part): Prose =>
    `${part.kind !== 'symbol' || !comesOrGoes(part) ? '' : part.new ? 'the new ' : 'the removed '}${nameOf(part)}`
  const holds = (lead: Part, part: Part): boolean =>
    part === lead || (!lead.old && lead.new !== undefined && part.new?.owner === lead.new.shortName)
  const leadLines = ({ lead, parts }: Group): number =>
    sum(
      parts.filter((part) => holds(lead, part)),
      codeLinesIn,
    )
  const top = core.slice(0, MOST_NAMED).filter((group, index) => index === 0 || leadLines(group) > lines * SLIGHT_SHARE)
  const share = sum(top, leadLines) / lines
  if (share > MOST_SHARE) {
    const howMany = share < 1 ? 'most of them ' : lines > 1 ? 'all ' : ''
    return `${howMany}in ${list(unique(top.map(({ lead }) => label(lead))))}`
  }
  const names = filesOf(core.flatMap(({ parts }) => parts)).map(fileNameOf)
  return `in ${names.length <= MOST_NAMED && unique(names).length === names.length ? list(names) : count(names.length, 'file')}`
}
