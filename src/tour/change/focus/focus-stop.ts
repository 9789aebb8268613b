import { groupBy, sum, unique } from '../../../base/collections.ts'
import type { Analysis } from '../../../change/analysis.ts'
import type { Difference } from '../../../change/behavior/difference.ts'
import type { Differences } from '../../../change/behavior/differences.ts'
import { isTestPart, type Part, sizeOf, symbolOf } from '../../../change/parts.ts'
import { reindentedLines } from '../../../change/mechanical/reindented.ts'
import { vocabularyOf } from '../../../change/vocabulary.ts'
import { isRunnable } from '../../../code/symbols.ts'
import type { Side } from '../../../repository/diff.ts'
import type { StopDraft } from '../../draft.ts'
import { MOST_SNIPPET_LINES, type Snippet, type Stop } from '../../tour.ts'
import type { Group } from '../groups/group.ts'
import { heaviestFirst } from '../groups/weight.ts'
import { comesOrGoes, isCase } from '../part-traits.ts'
import { snippetOf } from '../snippet.ts'
import { changesOf, fileLocationsOf, locationsOf, symbolsOf } from '../spans.ts'
import type { Topic } from '../topic.ts'
import { behaviorsOf, procedureOf } from './behaviors.ts'
import { docQuoteOf, type Reasons } from './reasons.ts'
import { type Facts, headingOf } from './titles.ts'
import { callersOf, testsOf } from './users.ts'

const MOST = { comparedParts: 12, linkedParts: 6, procedures: 2, snippets: 3, purpose: 110, swappedImportLines: 6 }

export interface Context {
  analysis: Analysis
  topic: Topic
  reasons: Reasons
  start?: Group
  /** In reading order. */
  groups: readonly Group[]
  differences: Differences
}

export function planFocusStop(group: Group, context: Context): StopDraft {
  const { lead, parts, tests } = group
  const { analysis, reasons } = context
  const ranked = unique([lead, ...heaviestFirst(parts)])
  const own = new Set(parts)
  const uses = analysis.uses.filter(({ target }) => own.has(target))
  const differences = new Map(ranked.slice(0, MOST.comparedParts).map((part) => [part, context.differences.of(part)]))
  // Imports that only come or go follow from the code; one that replaces another is news.
  const isTelling = (part: Part): boolean =>
    part === lead || part.kind !== 'imports' || (!isTestPart(part) && isSwap(part))
  const linked = withMembers(ranked.filter(isTelling)).slice(0, MOST.linkedParts)
  // A test is linked with its title, under the stop's tests.
  const named = linked.filter((part) => !isTestPart(part))
  const unnamed = isTestPart(lead) ? [] : ranked.filter(({ file }) => !named.some((part) => part.file === file))
  const sizeOn = (side: Side): number => sum(parts, (part) => part.lines[side].length - reindentedLines(part))
  const isAloneInFile = analysis.working.every((part) => part.file !== lead.file || own.has(part))
  const { snippets, procedures } = codeOf(lead, { ranked, linked }, differences)
  return {
    key: `${lead.file.path} ${symbolOf(lead)?.fullName ?? ''}`,
    kind: 'focus',
    ...headingOf(group, factsOf(group, context)),
    changes: changesOf([...parts, ...tests]),
    size: { added: sizeOn('new'), removed: sizeOn('old') },
    symbols: symbolsOf([...ranked, ...tests]),
    locations: [...named.flatMap(locationsOf), ...fileLocationsOf(unnamed)],
    why: isTestPart(lead) ? undefined : reasons.forStop(group, isAloneInFile),
    snippets,
    behaviors: behaviorsOf(differences),
    procedures,
    tests: testsOf(group, uses),
    callers: callersOf(uses, lead),
  }
}

function factsOf(group: Group, { analysis, topic, start, groups, differences }: Context): Facts {
  const { lead } = group
  const purpose = lead.old || group === start ? undefined : docQuoteOf(lead)?.text
  return {
    differences: differences.of(lead),
    topic,
    newNames: analysis.uses.flatMap(
      ({ from, target }) => (from === lead && !target.old && target.new?.shortName) || [],
    ),
    purpose: purpose && purpose.length <= MOST.purpose ? purpose : undefined,
    isOdd: analysis.odd.has(lead),
    isFirstOfFile: groups.find((each) => each.lead.file === lead.file) === group,
  }
}

/** New functions as steps, and the other linked parts as snippets. Failing both, the imports of the lead's name. */
function codeOf(
  lead: Part,
  { ranked, linked }: Record<'ranked' | 'linked', Part[]>,
  differences: ReadonlyMap<Part, Difference[]>,
): Pick<Stop, 'snippets' | 'procedures'> {
  const procedures = ranked.slice(0, MOST.linkedParts).flatMap(procedureOf).slice(0, MOST.procedures)
  const isToldInSteps = (part: Part): boolean => procedures.some(({ name }) => name === part.new?.name)
  const shown = linked
    .filter((part) => !isToldInSteps(part))
    // Beside the steps of a new function, a lone field would pass for its code.
    .filter((part) => !isToldInSteps(lead) || part.old || (part.new && isRunnable(part.new)))
  const snippets = snippetsOf(shown, differences)
  if (snippets.length + procedures.length > 0) return { snippets, procedures }
  const imports = ranked.filter(
    (part) => part.kind === 'imports' && vocabularyOf(part).gained.has(lead.old?.shortName ?? ''),
  )
  return { snippets: snippetsOf(imports, differences), procedures }
}

/** A type that is wholly new or gone is shown as one piece, with its members' lines. */
function withMembers(parts: readonly Part[]): Part[] {
  const wholes = new Map(parts.filter(comesOrGoes).map((part) => [symbolOf(part), part]))
  const holders = new Map(parts.map((part) => [part.new, part]))
  const ownerOf = (part: Part): Part => {
    const parent = symbolOf(part)?.parent
    const isField = part.new !== undefined && !isRunnable(part.new) && !part.old
    const owner = parent && !part.oldFile && (wholes.get(parent) ?? (isField ? holders.get(parent) : undefined))
    return owner ? ownerOf(owner) : part
  }
  return [...groupBy(parts, ownerOf)].map(([owner, own]) => {
    const linesOn = (side: Side): number[] => own.flatMap((part) => part.lines[side]).sort((a, b) => a - b)
    return own.length === 1 ? owner : { ...owner, lines: { old: linesOn('old'), new: linesOn('new') } }
  })
}

function snippetsOf(parts: readonly Part[], differences: ReadonlyMap<Part, Difference[]>): Snippet[] {
  const snippets: Snippet[] = []
  let room = MOST_SNIPPET_LINES
  // What is wholly gone needs no reading, new tests are told by their titles, and a prototype repeats its definition.
  const isWorthShowing = (part: Part, index: number): boolean => {
    if (part.file.status === 'deleted' || (part.old && !part.new) || (isCase(part) && !part.old)) return false
    const isDeclaration = part.new !== undefined && !part.new.body && part.new.members.length === 0
    return index === 0 || !(isDeclaration || (part.kind === 'other' && part.file.status === 'added'))
  }
  for (const part of parts.filter(isWorthShowing)) {
    const snippet = snippetOf(
      part,
      snippets.length === 0 ? room : Math.min(room, MOST_SNIPPET_LINES / 2),
      differences.get(part),
    )
    if (
      !snippet ||
      snippets.some((each) => editIn(each) === editIn(snippet)) ||
      (snippets.length > 0 && !part.old && snippet.lines.at(-1)?.kind === 'skipped')
    )
      continue
    snippets.push(snippet)
    room -= snippet.lines.length
  }
  return snippets.slice(0, MOST.snippets)
}

function isSwap(part: Part): boolean {
  return (
    sizeOf(part) <= MOST.swappedImportLines && vocabularyOf(part).lost.size > 0 && vocabularyOf(part).gained.size > 0
  )
}

function editIn({ lines }: Snippet): string {
  return unique(
    lines.flatMap((line) => (line.kind === 'added' || line.kind === 'removed' ? line.text.trim() : [])),
  ).join()
}
