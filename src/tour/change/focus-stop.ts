import { groupBy, sum, unique } from '../../base/collections.ts'
import type { Analysis } from '../../change/analysis.ts'
import { type Difference, WEIGHT } from '../../change/behavior/difference.ts'
import { mainSteps } from '../../change/behavior/steps.ts'
import type { Differences } from '../../change/differences.ts'
import { isTestPart, type Part, sizeOf, symbolOf } from '../../change/parts.ts'
import { reindentedLines } from '../../change/reindented.ts'
import { vocabularyOf } from '../../change/vocabulary.ts'
import { isRunnable } from '../../code/symbols.ts'
import type { Side } from '../../repository/diff.ts'
import type { StopDraft } from '../draft.ts'
import type { Behavior, Procedure, Snippet } from '../tour.ts'
import type { Group } from './group.ts'
import { isCase } from './place-tests.ts'
import { docQuoteOf, type Reasons } from './reasons.ts'
import { snippetOf } from './snippet.ts'
import { changesOf, fileLocationsOf, lineAt, locationsOf, symbolsOf } from './spans.ts'
import { headingOf } from './titles.ts'
import { callersOf, reachingTests, testNotesOf } from './users.ts'
import { type Topic, weightOf } from './weight.ts'

const MOST = { behaviors: 5, comparedParts: 12, linkedParts: 6, snippets: 3, snippetLines: 30, purpose: 110 }
/** A new function is told in steps where those say it all, or where it is longer than this. */
const LONGEST_SHOWN_FUNCTION = 26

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
  const { lead, parts, tests, strays } = group
  const ownTests = tests.filter(
    (part) => !strays.has(part) || (part.file.status === 'added' && part.file.role === 'test'),
  )
  const { analysis, topic, reasons } = context
  const ranked = unique([lead, ...parts.toSorted((a, b) => weightOf([b]) - weightOf([a]))])
  const own = new Set(parts)
  const uses = analysis.uses.filter(({ target }) => own.has(target))

  const differences = new Map(ranked.slice(0, MOST.comparedParts).map((part) => [part, context.differences.of(part)]))

  // Imports that only come or go follow from the code; one that replaces another is news.
  const isTelling = (part: Part): boolean =>
    part === lead || part.kind !== 'imports' || (!isTestPart(part) && isSwap(part))
  const telling = withMembers(ranked.filter(isTelling))
  const linked = telling.slice(0, MOST.linkedParts)
  // A test is linked with its title, under the stop's tests.
  const named = linked.filter((part) => !isTestPart(part))
  const procedures = ranked.slice(0, MOST.linkedParts).flatMap(procedureOf).slice(0, 2)
  const isToldInSteps = (part: Part): boolean => procedures.some(({ name }) => name === part.new?.name)
  const shown = linked.filter((part) => !isToldInSteps(part))
  // Beside the steps of a new function, a lone field would pass for its code.
  const snippets = snippetsOf(
    shown.filter((part) => !isToldInSteps(lead) || part.old || (part.new && isRunnable(part.new))),
    differences,
  )
  const sizeOn = (side: Side): number => sum(parts, (part) => part.lines[side].length - reindentedLines(part))
  const purpose = lead.old || group === context.start ? undefined : docQuoteOf(lead)?.text
  return {
    key: `${lead.file.path} ${symbolOf(lead)?.fullName ?? ''}`,
    kind: 'focus',
    ...headingOf(group, {
      differences: differences.get(lead) ?? [],
      topic,
      newNames: analysis.uses.flatMap(
        ({ from, target }) => (from === lead && !target.old && target.new?.shortName) || [],
      ),
      purpose: purpose && purpose.length <= MOST.purpose ? purpose : undefined,
      isOdd: analysis.odd.has(lead),
      isFirstOfFile: context.groups.find((each) => each.lead.file === lead.file) === group,
    }),
    changes: changesOf([...parts, ...tests]),
    size: { added: sizeOn('new'), removed: sizeOn('old') },
    symbols: symbolsOf([...ranked, ...tests]),
    locations: [
      ...named.flatMap(locationsOf),
      ...(isTestPart(lead)
        ? []
        : fileLocationsOf(ranked.filter(({ file }) => !named.some((part) => part.file === file)))),
    ],
    why: isTestPart(lead)
      ? undefined
      : reasons.forStop(
          group,
          analysis.working.every((part) => part.file !== lead.file || own.has(part)),
        ),
    snippets:
      snippets.length + procedures.length > 0
        ? snippets
        : snippetsOf(
            ranked.filter(
              (part) => part.kind === 'imports' && vocabularyOf(part).gained.has(lead.old?.shortName ?? ''),
            ),
            differences,
          ),
    behaviors: behaviorsOf(differences),
    procedures,
    tests: [
      ...testNotesOf(isTestPart(lead) ? parts : ownTests),
      ...(ownTests.length > 0 ? [] : reachingTests(uses, lead)),
    ],
    callers: callersOf(uses, lead),
  }
}

/** A type that is wholly new or gone is shown as one piece, with its members' lines. */
function withMembers(parts: readonly Part[]): Part[] {
  const wholes = new Map(parts.filter((part) => !(part.old && part.new)).map((part) => [symbolOf(part), part]))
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
  let room = MOST.snippetLines
  // What is wholly gone needs no reading, new tests are told by their titles, and a prototype repeats its definition.
  const isWorthShowing = (part: Part, index: number): boolean => {
    if (part.file.status === 'deleted' || (part.old && !part.new) || (isCase(part) && !part.old)) return false
    const isDeclaration = part.new !== undefined && !part.new.body && part.new.members.length === 0
    return index === 0 || !(isDeclaration || (part.kind === 'other' && part.file.status === 'added'))
  }
  for (const part of parts.filter(isWorthShowing)) {
    const snippet = snippetOf(
      part,
      snippets.length === 0 ? room : Math.min(room, MOST.snippetLines / 2),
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
  return sizeOf(part) <= 6 && vocabularyOf(part).lost.size > 0 && vocabularyOf(part).gained.size > 0
}

function editIn({ lines }: Snippet): string {
  return unique(
    lines.flatMap((line) => (line.kind === 'added' || line.kind === 'removed' ? line.text.trim() : [])),
  ).join()
}

function behaviorsOf(differences: Map<Part, Difference[]>): Behavior[] {
  const [lead] = differences.keys()
  const all = [...differences].flatMap(([part, own]) =>
    own
      .filter(({ before, after }) => before ?? after)
      .sort((a, b) => a.line - b.line)
      .map((difference) => ({ part, ...difference })),
  )
  const least = all.filter(({ weight }) => weight > WEIGHT.value).length > 1 ? WEIGHT.value : WEIGHT.detail
  const telling = unique(
    all.filter(({ weight }) => weight > least),
    ({ gist, before, after }) => gist ?? `${before} ${after}`,
  )
  const rank = ({ part, weight, isSignature }: (typeof all)[number]): number =>
    weight + (part === lead ? 1 + Number(isSignature ?? 0) : 0)
  const chosen = new Set(telling.toSorted((a, b) => rank(b) - rank(a)).slice(0, MOST.behaviors))
  const isShared = [...chosen].some(({ part }) => part !== lead)
  return telling
    .filter((difference) => chosen.has(difference))
    .map(({ part, before, after, side, line }) => ({
      symbol: isShared ? symbolOf(part)?.name : undefined,
      before,
      after,
      at: lineAt(part, side, line),
    }))
}

function procedureOf(part: Part): Procedure[] {
  const symbol = part.new
  if (!symbol || part.old || !isRunnable(symbol) || isTestPart(part)) return []
  const length = symbol.end - (symbol.doc && symbol.doc.line > symbol.start ? symbol.doc.endLine : symbol.start) + 1
  const { steps, more, isWhole } = mainSteps(symbol)
  return steps.length > 1 && (isWhole || length > LONGEST_SHOWN_FUNCTION)
    ? [{ path: part.file.path, name: symbol.name, steps, more }]
    : []
}
