import { sum, unique } from '../../base/collections.ts'
import { capitalized, count, list, number, type Prose } from '../../base/prose.ts'
import type { ParsedFile } from '../../change/parse-files.ts'
import { type Part, sizeOf } from '../../change/parts.ts'
import { isTestPart } from '../../change/uses.ts'
import { changedLineCount } from '../../repository/diff.ts'
import type { StopDraft } from '../draft.ts'
import { type Group, weightOf } from './groups.ts'
import { nameOf } from './titles.ts'

/** How much of the change is code that runs, where that is, and what the rest is. */
export function summaryOf(groups: readonly Group[], others: readonly StopDraft[], files: readonly ParsedFile[]): Prose {
  const total = sum(files, (file) => changedLineCount(file, 'old') + changedLineCount(file, 'new'))
  const parts = groups.filter((group) => !group.mechanical).flatMap((group) => [...group.parts, ...group.tests])
  const core = parts.filter((part) => !isTestPart(part))
  const testLines = sum(parts.filter(isTestPart), sizeOf)
  const repeats = groups.filter((group) => typeof group.mechanical === 'object')
  const repeatFiles = unique(repeats.flatMap((group) => group.parts.map((part) => part.file))).length
  const rest = unique([
    ...(testLines > 0 ? [`tests (${count(testLines, 'line')})`] : []),
    ...(repeats.length > 0
      ? [`${repeats.length === 1 ? 'one edit' : `${repeats.length} edits`} repeated in ${count(repeatFiles, 'file')}`]
      : []),
    ...(groups.some((group) => group.mechanical === 'cosmetic') ? ['comments or formatting'] : []),
    ...others.map((stop) => stop.subtitle ?? 'other files'),
  ])
  const coreLines = sum(core, sizeOf)
  if (groups.length === 0 || (coreLines > 0 && core.every((part) => part.kind === 'imports'))) return ''
  if (coreLines === 0)
    return groups.length + others.length > 1 && core.length === 0 ? `${capitalized(list(rest, 5))}.` : ''
  if (rest.length === 0 && groups.length === 1) return ''
  // Where the repeated edit is in source, it may be the point of the change.
  const isWhole = repeats.every((group) => group.parts.every(isTestPart))
  const verb = isWhole
    ? `${coreLines === 1 ? 'carries' : 'carry'} the change`
    : `${coreLines === 1 ? 'is' : 'are'} source that is not repeated`
  const amount =
    coreLines < total ? `${number(coreLines)} of the ${count(total, 'changed line')}` : count(total, 'changed line')
  return `${amount} ${verb}${placeOf(core, coreLines)}.${rest.length > 0 ? ` The rest is ${list(rest, 5)}.` : ''}`
}

function placeOf(core: readonly Part[], lines: number): Prose {
  const ranked = core.filter((part) => part.kind !== 'imports').sort((a, b) => weightOf([b]) - weightOf([a]))
  const label = (part: Part): Prose =>
    `${part.kind !== 'symbol' || (part.old && part.new) ? '' : part.new ? 'the new ' : 'the removed '}${nameOf(part)}`
  for (const size of [1, 2, 3]) {
    const top = ranked.slice(0, size)
    const share = sum(top, sizeOf) / lines
    if (share > 0.6)
      return `, ${share === 1 ? (lines === 1 ? '' : 'all ') : 'most of them '}in ${list(unique(top.map(label)))}`
  }
  return `, in ${count(unique(core.map((part) => part.file)).length, 'file')}`
}
