import { sum, unique } from '../../base/collections.ts'
import { capitalized, count, list, number, type Prose } from '../../base/prose.ts'
import { FOLLOWING } from '../../change/files/describe.ts'
import type { ParsedFile } from '../../change/parse-files.ts'
import { isTestPart, type Part, sizeOf } from '../../change/parts.ts'
import { reindentedLines } from '../../change/reindented.ts'
import { vocabularyOf } from '../../change/vocabulary.ts'
import { changedLineCount, SIDES } from '../../repository/diff.ts'
import type { StopDraft } from '../draft.ts'
import type { Group } from './group.ts'
import type { Chore } from './mechanical-stops.ts'
import { fileNameOf, nameOf } from './titles.ts'
import type { Topic } from './weight.ts'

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
/** "Most of them" is no less than this. */
const MOST_SHARE = 0.55

/** How much of the change must be read, where that is, and what the rest is. Empty where the stops say it at once. */
export function summaryOf({ groups, chores, crumbs, supporting, files, topic }: Contents): Prose {
  const total = sum(files, (file) => changedLineCount(file, 'old') + changedLineCount(file, 'new'))
  const core = groups.filter(({ lead }) => !isTestPart(lead))
  const coreLines = sum(core, linesIn)
  const indentLines = sum(core, ({ parts }) => 2 * sum(parts, reindentedLines))
  const docLines = sum(core, ({ parts }) => sum(parts, sizeOf)) - coreLines - indentLines
  const testLines =
    sum(groups, ({ parts, tests }) => sum([...parts, ...tests].filter(isTestPart), sizeOf)) +
    sum(crumbs.filter(isTestPart), sizeOf)
  const layoutLines = sum(
    crumbs.filter((part) => !isTestPart(part)),
    sizeOf,
  )
  const following = unique(
    supporting.flatMap(({ subtitle, changes }) => (subtitle === FOLLOWING ? changes : [])),
    ({ path }) => path,
  ).length
  const followers = `${count(following, 'file')} that ${following === 1 ? 'follows' : 'follow'} the move`
  const repeats = chores.filter(({ mention }) => mention.startsWith('one edit'))
  const rest = unique([
    ...chores.map((chore) =>
      repeats.length > 1 && repeats.includes(chore) ? `${repeats.length} repeated edits` : chore.mention,
    ),
    ...(docLines > 0 ? [`doc comments (${count(docLines, 'line')})`] : []),
    ...(indentLines > 0 ? [`indentation (${count(indentLines, 'line')})`] : []),
    ...(layoutLines > 0 ? [`spacing (${count(layoutLines, 'line')})`] : []),
    ...(testLines > 0 ? [`tests (${count(testLines, 'line')})`] : []),
    ...supporting.map(({ subtitle = 'other files' }) => (subtitle === FOLLOWING ? followers : subtitle)),
  ])
  if (groups.length + chores.length === 0 || (groups.length + chores.length === 1 && supporting.length <= 1)) return ''
  if (core.length === 0) return `${capitalized(list(rest, 5))}.`
  if (coreLines === 0 || (rest.length === 0 && core.length <= MOST_NAMED)) return ''

  // An edit that is repeated in source may be the point of the change.
  const isWhole =
    sum(repeats, ({ parts }) =>
      sum(
        parts.filter((part) => !isTestPart(part)),
        sizeOf,
      ),
    ) <
    coreLines / 2
  // So may files that are not code, where the authors speak of nothing in the code.
  const isSpokenOf = core.some(
    ({ lead }) => topic?.sharedWith([lead.file.path, nameOf(lead), ...vocabularyOf(lead).all].join(' ')) !== 0,
  )
  const [one, many] =
    isWhole && (isSpokenOf || supporting.length === 0)
      ? ['carries the change', 'carry the change']
      : ['is a one-off edit to source', 'are one-off edits to source']
  const verb = coreLines === 1 ? one : many
  const amount =
    coreLines < total ? `${number(coreLines)} of the ${count(total, 'changed line')}` : count(total, 'changed line')
  return `${amount} ${verb}, ${placeOf(core, coreLines)}.${rest.length > 0 ? ` The rest is ${list(rest, 5)}.` : ''}`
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
    `${part.kind !== 'symbol' || (part.old && part.new) ? '' : part.new ? 'the new ' : 'the removed '}${nameOf(part)}`
  const holds = (lead: Part, part: Part): boolean =>
    part === lead || (!lead.old && lead.new !== undefined && part.new?.owner === lead.new.shortName)
  const leadLines = ({ lead, parts }: Group): number =>
    sum(
      parts.filter((part) => holds(lead, part)),
      codeLinesIn,
    )
  for (let size = Math.min(core.length, MOST_NAMED); size <= MOST_NAMED; size++) {
    const top = core.slice(0, size).filter((group, index) => index === 0 || leadLines(group) > lines / 12)
    const share = sum(top, leadLines) / lines
    if (share > MOST_SHARE)
      return `${share === 1 ? (lines === 1 ? '' : 'all ') : 'most of them '}in ${list(unique(top.map(({ lead }) => label(lead))))}`
  }
  const files = unique(core.flatMap(({ parts }) => parts.map(({ file }) => file)))
  return `in ${files.length <= MOST_NAMED && unique(files, fileNameOf).length === files.length ? list(files.map(fileNameOf)) : count(files.length, 'file')}`
}
