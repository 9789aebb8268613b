import { groupBy, isDefined, unique } from '../../base/collections.ts'
import type { Analysis } from '../../change/analysis.ts'
import { compareBehavior, mainSteps } from '../../change/behavior/compare.ts'
import { type Difference, WEIGHT } from '../../change/behavior/difference.ts'
import { isTestPart, type Part, symbolOf } from '../../change/parts.ts'
import type { Use } from '../../change/uses.ts'
import { isRunnable, isTestCase } from '../../code/symbols.ts'
import type { Syntax } from '../../code/syntax.ts'
import { type Side, SIDES } from '../../repository/diff.ts'
import type { StopDraft } from '../draft.ts'
import type { Behavior, Caller, Procedure, Snippet, TestNote } from '../tour.ts'
import type { Group } from './groups.ts'
import { isCase } from './place-tests.ts'
import { docQuoteOf, type Reasons } from './reasons.ts'
import { snippetOf } from './snippet.ts'
import { changesOf, fileLocationsOf, lineAt, locationsOf, symbolsOf } from './spans.ts'
import { headingOf } from './titles.ts'
import { type Topic, weightOf } from './weight.ts'

const MOST = { behaviors: 5, comparedParts: 12, linkedParts: 6, snippets: 3, snippetLines: 30, purpose: 110 }
/** A new function longer than this is told in steps rather than shown. */
const LONGEST_SHOWN_FUNCTION = 18

export interface Context {
  analysis: Analysis
  topic: Topic
  reasons: Reasons
  start?: Group
  /** Filled in as stops are planned. */
  differences: Map<Part, Difference[]>
}

export function planFocusStop(group: Group, context: Context): StopDraft {
  const { lead, parts, tests, echoes } = group
  const { analysis, topic, reasons } = context
  const ranked = unique([lead, ...parts.toSorted((a, b) => weightOf([b]) - weightOf([a]))])
  const own = new Set(parts)
  const uses = analysis.uses.filter(({ target }) => own.has(target))

  const differences = new Map(ranked.slice(0, MOST.comparedParts).map((part) => [part, differencesIn(part, analysis)]))
  for (const [part, found] of differences) context.differences.set(part, found)
  for (const echo of echoes) differences.delete(echo)

  const telling = withMembers(ranked.filter((part) => part === lead || part.kind !== 'imports'))
  const linked = telling.slice(0, MOST.linkedParts)
  // A test is linked with its title, under the stop's tests.
  const named = linked.filter((part) => !isTestPart(part))
  const procedures = ranked.slice(0, MOST.linkedParts).flatMap(procedureOf).slice(0, 2)
  const shown = linked.filter(
    (part) => !echoes.includes(part) && !procedures.some(({ name }) => name === part.new?.name),
  )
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
    }),
    changes: changesOf([...parts, ...tests]),
    symbols: symbolsOf([...ranked, ...tests]),
    locations: [
      ...named.flatMap(locationsOf),
      ...(isTestPart(lead)
        ? []
        : fileLocationsOf(ranked.filter(({ file }) => !named.some((part) => part.file === file)))),
    ],
    why: isTestPart(lead) ? undefined : reasons.forStop(group),
    snippets: snippetsOf(shown, differences),
    behaviors: behaviorsOf(differences),
    procedures,
    tests: [...testNotesOf(isTestPart(lead) ? parts : tests), ...(tests.length > 0 ? [] : reachingTests(uses, lead))],
    callers: callersOf(uses, lead),
  }
}

function differencesIn(part: Part, { uses }: Analysis): Difference[] {
  if (!part.old || !part.new || isTestPart(part) || SIDES.some((side) => isMisread(part, side))) return []
  const helpers = uses.flatMap(
    ({ from, target, isUpdated }) => (from === part && isUpdated && !target.old && target.new) || [],
  )
  const hasErrors = [...part.old.nodes, ...part.new.nodes].some((node) => node.hasError)
  const isOwn = ({ side, line, endLine }: Difference): boolean =>
    (!part.isPartial && !hasErrors) || part.lines[side].some((each) => line <= each && each <= endLine)
  return compareBehavior(part.old, part.new, unique(helpers).filter(isRunnable)).filter(isOwn)
}

/** Whether a changed line is one that the grammar could not read, of which nothing may be claimed. */
function isMisread(part: Part, side: Side): boolean {
  const isFaulty = (node: Syntax): boolean => {
    if (!node.hasError || !part.lines[side].some((line) => node.line - 1 <= line && line <= node.endLine + 1))
      return false
    return node.type === 'ERROR' || !node.children.some((child) => child.hasError) || node.children.some(isFaulty)
  }
  return part[side]?.nodes.some(isFaulty) ?? false
}

/** A type that is wholly new or gone is shown as one piece, with its members' lines. */
function withMembers(parts: readonly Part[]): Part[] {
  const wholes = new Map(parts.filter((part) => !(part.old && part.new)).map((part) => [symbolOf(part), part]))
  const ownerOf = (part: Part): Part => {
    const parent = symbolOf(part)?.parent
    const owner = parent && !part.oldFile && wholes.get(parent)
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
    if (!snippet || (snippets.length > 0 && snippet.lines.at(-1)?.kind === 'skipped')) continue
    snippets.push(snippet)
    room -= snippet.lines.length
  }
  return snippets.slice(0, MOST.snippets)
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
  if (length <= LONGEST_SHOWN_FUNCTION) return []
  const { steps, more } = mainSteps(symbol)
  return steps.length > 1 ? [{ path: part.file.path, name: symbol.name, steps, more }] : []
}

function testNotesOf(tests: readonly Part[]): TestNote[] {
  return [...groupBy(tests, (part) => part.file).values()].flatMap((own) => {
    const cases = own.filter(isCase)
    const verbOf = (part: Part): TestNote['verb'] => {
      const isWhole = cases.length > 0
      if (isWhole ? !part.old : part.file.status === 'added') return 'adds'
      return (isWhole ? !part.new : part.file.status === 'deleted') ? 'removes' : 'changes'
    }
    return [...groupBy(cases.length > 0 ? cases : own, verbOf)].flatMap(([verb, parts]) => {
      const titles = parts.filter(isCase).map((part) => symbolOf(part)?.shortName)
      return fileLocationsOf(parts)
        .slice(0, 1)
        .map((at) => ({ verb, titles: titles.filter(isDefined), at }))
    })
  })
}

function reachingTests(uses: readonly Use[], lead: Part): TestNote[] {
  const tests = uses.filter(
    ({ target, isTest, inferred, reference: { holder } }) =>
      target === lead && isTest && !inferred && holder && isTestCase(holder),
  )
  return [...groupBy(tests, ({ reference }) => reference.file.path)].slice(0, 2).map(([path, own]) => {
    const line = own[0]?.reference.node.line
    const titles = unique(own.map(({ reference }) => reference.holder?.shortName).filter(isDefined))
    return { verb: 'reaches', titles, at: { path, side: 'new', start: line, end: line } }
  })
}

/** Of the lead alone, since the title names no other. */
function callersOf(uses: readonly Use[], lead: Part): Caller[] {
  const calls = uses.filter(({ isTest, reference, target }) => target === lead && !isTest && reference.call)
  return (lead.old && isRunnable(lead.old) ? calls : []).map(
    ({ reference: { file, holder, node }, isUpdated, inferred }) => ({
      path: file.path,
      name: holder?.name ?? file.path,
      line: node.line,
      updated: isUpdated,
      inferred,
    }),
  )
}
