import { groupBy, isDefined, maxBy, unique } from '../../base/collections.ts'
import { code, count } from '../../base/prose.ts'
import { compareBehavior, mainSteps } from '../../change/behavior/compare.ts'
import { type Difference, WEIGHT } from '../../change/behavior/difference.ts'
import { type Part, sizeOf, symbolOf } from '../../change/parts.ts'
import { isTestPart, type Use } from '../../change/uses.ts'
import { accepts } from '../../code/references.ts'
import { isRunnable, isTestCase } from '../../code/symbols.ts'
import type { Side } from '../../repository/diff.ts'
import type { StopDraft } from '../draft.ts'
import type { Behavior, Caller, Procedure, Snippet, TestNote } from '../tour.ts'
import { type Group, weightOf } from './groups.ts'
import { snippetOf } from './snippet.ts'
import { changesOf, fileLocationsOf, lineAt, locationsOf, symbolsOf } from './spans.ts'
import { nameOf, subtitleOf, titleOf } from './titles.ts'

const MOST = {
  behaviors: 6,
  comparedParts: 12,
  linkedParts: 6,
  snippets: 3,
  snippetLines: 30,
  exampleLines: 10,
}
/** A new function longer than this is told in steps rather than shown. */
const LONGEST_SHOWN_FUNCTION = 16

export function planCodeStop(group: Group, allUses: readonly Use[]): StopDraft {
  const { lead, parts, tests, mechanical } = group
  const ranked = unique([lead, ...parts.toSorted((a, b) => weightOf([b]) - weightOf([a]))])
  const key = mechanical
    ? JSON.stringify(mechanical === 'cosmetic' || mechanical.substitutions)
    : `${lead.file.path} ${symbolOf(lead)?.fullName ?? ''}`
  const own = new Set(parts)
  const uses = allUses.filter(({ target, from }) => own.has(target) && !(from && own.has(from)))
  const common = {
    concerns: uses.flatMap(leftBehind).slice(0, 2),
    key,
    changes: changesOf([...parts, ...tests]),
    symbols: symbolsOf([...ranked, ...tests]),
    subtitle: subtitleOf(group),
  }
  if (mechanical) {
    const example = maxBy(parts, (part) => -Math.abs(sizeOf(part) - 2))
    const snippets = [example && snippetOf(example, MOST.exampleLines)].filter(isDefined)
    return { ...common, kind: 'mechanical', title: titleOf(group, []), locations: fileLocationsOf(parts), snippets }
  }

  const compared = ranked.slice(0, MOST.comparedParts).filter((part) => !isTestPart(part))
  const differences = new Map(
    compared.map((part) => [part, part.old && part.new ? compareBehavior(part.old, part.new) : []]),
  )

  const telling = withMembers(ranked.filter((part) => part === lead || part.kind !== 'imports'))
  const linked = telling.slice(0, MOST.linkedParts)
  // A test is linked with its title, under the stop's tests.
  const named = linked.filter((part) => !isTestPart(part))
  const procedures = ranked.slice(0, MOST.linkedParts).flatMap(procedureOf).slice(0, 2)
  return {
    ...common,
    kind: 'focus',
    title: titleOf(group, differences.get(lead) ?? []),
    locations: [
      ...named.flatMap(locationsOf),
      ...fileLocationsOf(ranked.filter(({ file }) => !named.some((part) => part.file === file))),
    ],
    snippets: snippetsOf(linked.filter((part) => !procedures.some(({ name }) => name === part.new?.name))),
    behaviors: behaviorsOf(differences),
    procedures,
    tests: [...testNotesOf(isTestPart(lead) ? parts : tests), ...(tests.length > 0 ? [] : reachingTests(uses))],
    callers: callersOf(uses),
  }
}

/** A type that is wholly new or gone is shown as one piece, with its members' lines. */
function withMembers(parts: readonly Part[]): Part[] {
  const wholes = new Map(parts.filter((part) => !(part.old && part.new)).map((part) => [symbolOf(part), part]))
  const ownerOf = (part: Part): Part => {
    const parent = symbolOf(part)?.parent
    const owner = parent && wholes.get(parent)
    return owner ? ownerOf(owner) : part
  }
  return [...groupBy(parts, ownerOf)].map(([owner, own]) => {
    const linesOn = (side: Side): number[] => own.flatMap((part) => part.lines[side]).sort((a, b) => a - b)
    return { ...owner, lines: { old: linesOn('old'), new: linesOn('new') } }
  })
}

function snippetsOf(parts: readonly Part[]): Snippet[] {
  const snippets: Snippet[] = []
  let room = MOST.snippetLines
  // What is wholly gone needs no reading, and new tests are told by their titles.
  for (const part of parts.filter((each) => (each.new ?? !each.old) && each.file.status !== 'deleted')) {
    const snippet = isTestPart(part) && !part.old && part.new ? undefined : snippetOf(part, room)
    if (snippet) snippets.push(snippet)
    room -= snippet?.lines.length ?? 0
  }
  return snippets.slice(0, MOST.snippets)
}

function behaviorsOf(differences: Map<Part, Difference[]>): Behavior[] {
  const isShared = [...differences.values()].filter((own) => own.length > 0).length > 1
  const lead = [...differences.keys()][0]
  const all = [...differences].flatMap(([part, own]) =>
    own.toSorted((a, b) => a.line - b.line).map((difference) => ({ part, ...difference })),
  )
  const telling = all.filter(({ weight }) => weight > WEIGHT.detail)
  const chosen = new Set(telling.toSorted((a, b) => b.weight - a.weight).slice(0, MOST.behaviors))
  return telling
    .filter((difference) => chosen.has(difference))
    .map(({ part, before, after, side, line }) => ({
      symbol: isShared || part !== lead ? symbolOf(part)?.name : undefined,
      before,
      after,
      at: lineAt(part, side, line),
    }))
}

function procedureOf(part: Part): Procedure[] {
  const symbol = part.new
  if (!symbol || part.old || !isRunnable(symbol) || isTestPart(part) || sizeOf(part) <= LONGEST_SHOWN_FUNCTION)
    return []
  const { steps, more } = mainSteps(symbol)
  return steps.length > 1 ? [{ path: part.file.path, name: symbol.name, steps, more }] : []
}

function testNotesOf(tests: readonly Part[]): TestNote[] {
  return [...groupBy(tests, (part) => part.file).values()].flatMap((own) => {
    const cases = own.filter((part) => [symbolOf(part)].some((symbol) => symbol && isTestCase(symbol)))
    const verbOf = (part: Part): TestNote['verb'] => {
      const isWhole = cases.length > 0
      if (isWhole ? !part.old : part.file.status === 'added') return 'adds'
      return (isWhole ? !part.new : part.file.status === 'deleted') ? 'removes' : 'changes'
    }
    return [...groupBy(cases.length > 0 ? cases : own, verbOf)].flatMap(([verb, parts]) => {
      const titles = parts
        .filter((part) => cases.includes(part))
        .map((part) => symbolOf(part)?.shortName)
        .filter(isDefined)
      return fileLocationsOf(parts).map((at) => ({ verb, titles, at }))
    })
  })
}

function reachingTests(uses: readonly Use[]): TestNote[] {
  const tests = uses.filter(
    ({ isTest, inferred, reference: { holder } }) => isTest && !inferred && holder && isTestCase(holder),
  )
  return [...groupBy(tests, ({ reference }) => reference.file.path)].slice(0, 2).map(([path, own]) => {
    const line = own[0]?.reference.node.line
    const titles = unique(own.map(({ reference }) => reference.holder?.shortName).filter(isDefined))
    return { verb: 'reaches', titles, at: { path, side: 'new', start: line, end: line } }
  })
}

function callersOf(uses: readonly Use[]): Caller[] {
  const calls = uses.filter(
    ({ isTest, reference, target }) => !isTest && reference.call && target.old && isRunnable(target.old),
  )
  return calls.map(({ reference: { file, holder, node }, isUpdated, inferred }) => ({
    path: file.path,
    name: holder?.name ?? file.path,
    line: node.line,
    updated: isUpdated,
    inferred,
  }))
}

/** A call outside the diff that fitted the old parameters, and does not fit the new. */
function leftBehind({
  target,
  reference: { call, file, holder, node },
  isUpdated,
  inferred,
}: Use): NonNullable<StopDraft['concerns']> {
  const { old, new: now } = target
  if (!call || !old || !now || isUpdated || inferred || old.clauses.length + now.clauses.length > 2) return []
  // Where overloads or implicit defaults exist, another definition may take the call.
  const hasNamesake = target.file.code.new?.symbols.some((each) => each !== now && each.name === now.name)
  const isLenient = /\.[cm]?jsx?$/.test(now.path) || now.nodes.some((each) => each.hasError)
  if (hasNamesake || isLenient || !accepts(old, call) || accepts(now, call)) return []
  const given = count(call.arguments.length, 'argument')
  const text = `${nameOf(target)} takes other parameters now, and ${code(holder?.name ?? file.path)} still calls it with ${given}.`
  return [{ text, evidence: { path: file.path, side: 'new', start: node.line, end: node.line } }]
}
