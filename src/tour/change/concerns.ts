import { groupBy, maxBy, unique } from '../../base/collections.ts'
import { code, count, list, type Prose } from '../../base/prose.ts'
import type { Analysis } from '../../change/analysis.ts'
import type { Difference } from '../../change/behavior/difference.ts'
import { changeOf, isTestPart, type Part, symbolOf } from '../../change/parts.ts'
import { changedLine } from '../../change/pieces.ts'
import type { Use } from '../../change/uses.ts'
import { namesIn, vocabularyOf } from '../../change/vocabulary.ts'
import { accepts, type Reference } from '../../code/references.ts'
import { stopId } from '../assemble.ts'
import type { StopDraft } from '../draft.ts'
import { touches } from '../ranges.ts'
import { type Concern, MOST_CONCERNS, type Span } from '../tour.ts'
import { isCase } from './part-traits.ts'
import { changesOf, lineAt } from './spans.ts'
import { fileNameOf, nameOf } from './wording.ts'

/** Something to look at closely, about the stop that holds `part`. */
interface Alarm {
  part: Part
  text: Prose
  evidence: Span
}

const CHECKING = /check|valid|assert|ensure|verify|require|guard/i
/** A shorter name may recur by chance: in a check that is kept, in a new check, or in a deleted test. */
const SHORTEST_NAME = { kept: 3, checked: 6, tested: 5 }
/** In lines. A file that grows by more may hold what a deleted test did. */
const SLIGHT_GROWTH = 2

/** The gravest first. Those of `drafts` themselves come last. */
export function concernsOf(
  analysis: Analysis,
  differences: ReadonlyMap<Part, readonly Difference[]>,
  drafts: readonly StopDraft[],
): Concern[] {
  const holderOf = (part: Part): StopDraft | undefined => {
    const [{ path, side, start = 0 } = { path: '' }] = changesOf([part])
    const holds = (span: Span): boolean => span.path === path && span.side === side && touches(span, start)
    return drafts.find(({ changes }) => changes.some(holds)) ?? drafts[0]
  }
  const alarms = alarmsOf(analysis, differences).slice(0, MOST_CONCERNS)
  return [
    ...alarms.map(({ part, ...alarm }) => ({ ...alarm, stop: stopId(holderOf(part)?.key ?? '') })),
    ...drafts.flatMap(({ concerns = [], key }) => concerns.map((concern) => ({ ...concern, stop: stopId(key) }))),
  ].slice(0, MOST_CONCERNS)
}

/** A false alarm costs more than a miss, so each rule stays silent where it could be wrong. */
function alarmsOf(analysis: Analysis, differences: ReadonlyMap<Part, readonly Difference[]>): Alarm[] {
  const parts = [...analysis.working, ...analysis.repeats.flatMap((repeat) => repeat.parts)]
  return [
    ...orphanAlarms(analysis),
    ...[...groupBy(analysis.uses.filter(isLeftBehind), ({ target }) => target)].flatMap(([part, own]) =>
      leftBehind(part, own),
    ),
    ...[...differences].flatMap(([part, own]) => lostChecks(part, own, analysis)),
    ...skippedTests(parts),
    ...deletedTests(analysis.working),
  ]
}

function placeOf({ file, node }: Reference): Span {
  return { path: file.path, side: 'new', start: node.line, end: node.line }
}

function userOf({ holder, file }: Reference): Prose {
  return holder ? code(holder.name) : fileNameOf(file)
}

function orphanAlarms({ orphans }: Analysis): Alarm[] {
  return [...groupBy(orphans, ({ part }) => part)].flatMap(([part, own]) => {
    const { reference } = maxBy(own, (each) => Number(!each.reference.isImport)) ?? {}
    if (!reference) return []
    const others = asDo(unique(own.map((each) => each.reference.file)).length - 1, 'other file')
    const use = part.new ? 'uses the old one' : 'uses it'
    const text = `${code(part.old?.name ?? '')} ${fateOf(part)}, and ${userOf(reference)} still ${use}${others}.`
    return { part, text, evidence: placeOf(reference) }
  })
}

function fateOf(part: Part): Prose {
  if (changeOf(part) === 'renamed') return `is now ${nameOf(part)}`
  return part.new ? `moves to ${fileNameOf(part.file)}` : 'is removed'
}

/** ", as do 2 other files", or nothing for none. */
function asDo(amount: number, noun: string): Prose {
  return amount > 0 ? `, as ${amount === 1 ? 'does' : 'do'} ${count(amount, noun)}` : ''
}

/** A call outside the diff that fitted the old parameters, and does not fit the new. */
function isLeftBehind({ target, reference: { call }, isUpdated, inferred }: Use): boolean {
  const { old, new: now } = target
  if (!call || !old || !now || isUpdated || inferred || old.clauses.length + now.clauses.length > 2) return false
  // Where overloads or implicit defaults exist, another definition may take the call.
  const hasNamesake = target.file.code.new?.symbols.some((each) => each !== now && each.name === now.name)
  return (
    !hasNamesake &&
    !now.nodes.some((each) => each.hasError) &&
    !/\.[cm]?jsx?$/.test(now.path) &&
    accepts(old, call) &&
    !accepts(now, call)
  )
}

function leftBehind(part: Part, uses: readonly Use[]): Alarm[] {
  const { reference } = maxBy(uses, ({ isTest }) => Number(!isTest)) ?? {}
  if (!reference) return []
  const known = new Set(part.old?.parameters?.map(({ name }) => name))
  const required =
    part.new?.parameters?.filter(
      (each) => !known.has(each.name) && !each.default && !each.isOptional && !each.isRest,
    ) ?? []
  const change =
    required.length > 0
      ? `takes a new required ${list(required.map(({ name }) => code(name)))}`
      : 'takes other parameters now'
  const given = count(reference.call?.arguments.length ?? 0, 'argument')
  const others = asDo(uses.length - 1, 'other call')
  return [
    {
      part,
      text: `${nameOf(part)} ${change}, and ${userOf(reference)} still calls it with ${given}${others}.`,
      evidence: placeOf(reference),
    },
  ]
}

/** A check whose subject the function still has, and that nothing the change adds could stand for. */
function lostChecks(part: Part, differences: readonly Difference[], { working, uses }: Analysis): Alarm[] {
  const checks = differences.filter(({ lostCheck }) => lostCheck !== undefined)
  if (checks.length === 0) return []
  const isReplaced =
    [...vocabularyOf(part).gained].some((name) => CHECKING.test(name)) ||
    uses.some(({ from, isUpdated }) => from === part && isUpdated) ||
    differences.some(
      ({ after, lostCheck }) => after && !lostCheck && /^(Checks|Asserts|Has the|Takes)| when | unless /.test(after),
    )
  const text = part.new?.nodes.map((node) => node.text).join('\n') ?? ''
  const others = working.filter((other) => other !== part && !isTestPart(other))
  const added = others.map((other) => vocabularyOf(other).gained)
  const newChecks = others
    .flatMap(({ file, lines }) => lines.new.map((each) => changedLine(file, 'new', each)))
    .filter((each) => /^\s*(if|unless|assert|require|check)\b/.test(each))
  return (isReplaced ? [] : checks)
    .flatMap(({ lostCheck = '', side, line, isSignature }) => {
      const names = lostCheck.match(/[\p{L}_][\p{L}\p{N}_]*/gu) ?? []
      const hasMoved = added.some(
        (gained) =>
          namesIn(lostCheck).some((name) => gained.has(name)) &&
          names.every((name) => name.length < SHORTEST_NAME.kept || gained.has(name) || text.includes(name)),
      )
      const hasSubject = names.some(
        (name) => !/^(self|this|null|nil|None|not|len)$/.test(name) && new RegExp(`\\b${name}\\b`).test(text),
      )
      const isMadeElsewhere = newChecks.some((check) =>
        names.some((name) => name.length >= SHORTEST_NAME.checked && check.includes(name)),
      )
      if (hasMoved || isMadeElsewhere || text.includes(lostCheck) || !(isSignature || hasSubject)) return []
      const what = isSignature ? `is no longer marked ${code(lostCheck)}` : `loses its check of ${code(lostCheck)}`
      return { part, text: `${nameOf(part)} ${what}.`, evidence: lineAt(part, side, line) }
    })
    .slice(0, 1)
}

/** Such as "The tests `a` and `b` are". */
function theTestsAre(parts: readonly Part[]): Prose {
  const titles = parts.map((part) => code(symbolOf(part)?.shortName ?? ''))
  return parts.length > 1 ? `The tests ${list(titles, 2)} are` : `The test ${list(titles)} is`
}

function skippedTests(parts: readonly Part[]): Alarm[] {
  const skipped = unique(
    parts.filter(({ old, new: now }) => old && !old.isSkipped && now?.isSkipped),
    (part) => part.new,
  )
  return skipped.slice(0, 1).map((part) => ({
    part,
    text: `${theTestsAre(skipped)} now skipped.`,
    evidence: lineAt(part, 'new', part.lines.new[0] ?? part.new?.start ?? 1),
  }))
}

/** Tests that go while the code that they name stays, and that no new test could replace. */
function deletedTests(working: readonly Part[]): Alarm[] {
  const cases = working.filter(isCase)
  if (cases.some((part) => !part.old) || working.some(({ file }) => file.role === 'test' && file.status === 'added'))
    return []
  const source = working.filter((part) => !isTestPart(part))
  if (source.some((part) => part.kind === 'symbol' && !part.new)) return []
  const dropped = new Set(source.flatMap((part) => [...vocabularyOf(part).lost]))
  const grown = new Set(
    working.filter(({ lines }) => lines.new.length > lines.old.length + SLIGHT_GROWTH).map(({ file }) => file),
  )
  const deleted = cases.filter(
    (part) =>
      !part.new &&
      !part.old?.isSkipped &&
      !grown.has(part.file) &&
      ![...vocabularyOf(part).all].some((name) => name.length >= SHORTEST_NAME.tested && dropped.has(name)),
  )
  return deleted.slice(0, 1).map((part) => ({
    part,
    text: `${theTestsAre(deleted)} deleted, and none is added.`,
    evidence: lineAt(part, 'old', part.old?.start ?? 1),
  }))
}
