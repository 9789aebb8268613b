import { allOperations, type Operation, titled } from './operation.ts'
import { type Phrase, say } from './phrase.ts'
import type { Scope } from './scope.ts'
import { titleOf, verbFor } from './titles.ts'

const MOST_GROUPED = 60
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

function leading(rest: readonly Operation[], test: (each: Operation, index: number) => unknown): Operation[] {
  const end = rest.findIndex((each, index) => !test(each, index))
  return rest.slice(0, end < 0 ? undefined : end)
}

function isShort({ children }: Operation): boolean {
  return children.length <= 2 && children.every((child) => child.children.length === 0 && !child.isQualified)
}

const guards: Rule = (rest, scope, isLeading) => {
  const run = leading(rest, (each) => /^(guard|check|shortcut)$/.test(each.role) && !each.defines && isShort(each))
  if (!isLeading || run.every(({ role }) => role === 'shortcut')) return undefined
  const readsInput =
    !scope.symbol || run.some(({ uses }) => uses.some((name) => scope.isParameter(name) || scope.inputs.has(name)))
  return { run, title: say(readsInput ? 'validateInput' : 'preconditions') }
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
  if (entity === undefined || !first) return undefined
  const run = leading(rest, (each, index) => {
    const isCheck = each.role === 'guard' && each.uses.includes(entity)
    const isFetchDone =
      first.role === 'fetch' && first.defines && index > 0 && !isCheck && rest[index - 1]?.role === 'guard'
    const isUnbuilt = each.role === 'return' && !first.defines
    const isTitled = verbFor(each, index === 0) !== undefined && rest[index - 1]?.role !== 'return'
    return each.children.length === 0 && (each.entity === entity || isCheck) && isTitled && !isFetchDone && !isUnbuilt
  })
  const about = run.map((each) => ({ ...each, entity }))
  return { run, title: titleOf(about, scope) }
}

const RULES = [guards, transaction, oneThing]
