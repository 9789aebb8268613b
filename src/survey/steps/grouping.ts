import { unique } from '../../base/collections.ts'
import { allOperations, type Operation, titled } from './operation.ts'
import { type Phrase, say, series } from './phrase.ts'
import type { Scope } from './scope.ts'
import { titleOf } from './titles.ts'

const BEGINS = /^(begin(_?(tx|transaction))?|start_?transaction)(async)?$/i
const COMMITS = /^commit(_?transaction)?(async)?$/i

/** The operations from `rest[0]` on that make one step, and its title. */
type Rule = (
  rest: readonly Operation[],
  scope: Scope,
  isLeading: boolean,
) => { run: Operation[]; title?: Phrase } | undefined

/** Consecutive operations about one concern or one thing become one step. */
export function grouped(operations: readonly Operation[], scope: Scope): Operation[] {
  const steps: Operation[] = []
  for (let at = 0; at < operations.length;) {
    const rest = operations.slice(at, at + MOST_GROUPED)
    const isLeading = operations
      .slice(0, Math.min(at, MOST_GROUPED))
      .every(({ role }) => role === 'log' || role === 'set' || role === 'fetch')
    const found = RULES.map((rule) => rule(rest, scope, isLeading)).find((each) => each?.title && each.run.length > 1)
    steps.push(...(found?.title ? titled(found.title, found.run) : rest.slice(0, 1)))
    at += found?.run.length ?? 1
  }
  return steps
}

const MOST_GROUPED = 60

function leading(rest: readonly Operation[], test: (each: Operation, index: number) => unknown): Operation[] {
  const end = rest.findIndex((each, index) => !test(each, index))
  return rest.slice(0, end < 0 ? undefined : end)
}

function isShort({ children }: Operation): boolean {
  return children.length <= 2 && children.every((child) => child.children.length === 0 && !child.isQualified)
}

function nounsOf(run: readonly Operation[], scope: Scope): Phrase {
  return say(
    'the',
    series(unique(run.flatMap(({ entity }) => (entity === undefined ? [] : scope.words(entity)))), 'and', 3),
  )
}

const guards: Rule = (rest, scope, isLeading) => {
  const run = leading(rest, (each) => /^(guard|check|shortcut)$/.test(each.role) && !each.defines && isShort(each))
  if (run.every(({ role }) => role === 'shortcut')) return { run, title: say('specialCases') }
  const readsInput =
    !scope.symbol || run.some(({ uses }) => uses.some((name) => scope.isParameter(name) || scope.inputs.has(name)))
  if (isLeading) return { run, title: say(readsInput ? 'validateInput' : 'preconditions') }
  return { run, title: run.some(({ entity }) => entity) ? say('checks', nounsOf(run, scope)) : say('preconditions') }
}

const transaction: Rule = (rest) => {
  if (!BEGINS.test(rest[0]?.callee ?? '')) return undefined
  const end = rest.findLastIndex((each) => allOperations([each]).some(({ callee }) => COMMITS.test(callee ?? '')))
  return { run: rest.slice(0, end + 1), title: say('runTransaction') }
}

/** A thing is fetched or built, and then checked, filled in, saved or returned. */
const oneThing: Rule = (rest, scope) => {
  const [first] = rest
  const entity = first?.entity
  if (entity === undefined || !first || entity === scope.symbol?.receiver) return undefined
  const run = leading(rest, (each, index) => {
    const isCheck =
      /^(guard|shortcut)$/.test(each.role) &&
      each.uses.includes(entity) &&
      !rest.slice(0, index).some(({ role }) => role === 'return')
    const isFetchDone =
      first.role === 'fetch' && first.defines && index > 0 && !isCheck && rest[index - 1]?.role === 'guard'
    const isUnbuilt = each.role === 'return' && !first.defines
    return isShort(each) && (each.entity === entity || isCheck) && !isFetchDone && !isUnbuilt
  })
  const next = rest[run.length]
  const isWrapped =
    first.defines && first.role === 'build' && next?.role === 'return' && next.uses.includes(entity) && !next.callee
  if (isWrapped && run.every(({ role }) => role !== 'return' && role !== 'save'))
    return { run: [...run, next], title: say('act', series([{ verb: 'build' }, { verb: 'return' }]), say('result')) }
  return {
    run,
    title: titleOf(
      run.map((each) => ({ ...each, entity })),
      scope,
    ),
  }
}

/** A constructor's fields, several reads of one thing, or the variables that a function starts with. */
const settings: Rule = (rest, scope, isLeading) => {
  const plain = leading(rest, (each, index) => {
    const next = rest[index + 1]
    const isContinued =
      next &&
      !next.defines &&
      (next.entity === each.entity || (next.role === 'guard' && next.uses.includes(each.entity ?? '')))
    return each.defines && !each.isQualified && each.children.length === 0 && !isContinued
  })

  if (scope.symbol?.isConstructor) return { run: plain, title: say('act', { verb: 'set up' }, scope.self()) }
  const source = plain[0]?.uses[0]
  const reads = leading(
    plain,
    ({ role, uses, entity }) => /^(fetch|set)$/.test(role) && uses[0] === source && !scope.fetched.has(entity ?? ''),
  )
  if (source !== undefined && scope.isLocal(source) && reads.length > 1)
    return { run: reads, title: say('take', nounsOf(reads, scope), scope.noun(source)) }
  const run = leading(plain, ({ role, callee }) => role === 'set' && !callee)
  return run.length > 2
    ? { run, title: isLeading ? say('startingValues') : say('act', { verb: 'set' }, nounsOf(run, scope)) }
    : undefined
}

const messages: Rule = (rest) => {
  const run = leading(rest, ({ role }) => role === 'log')
  return { run, title: say('report') }
}

const RULES = [guards, transaction, oneThing, settings, messages]
