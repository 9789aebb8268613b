import { unique } from '../../../base/collections.ts'
import { codeList } from '../../../base/prose.ts'
import { isType } from '../../../code/symbols.ts'
import { wordsOf } from '../../../code/words.ts'
import { type Route, routeLabel } from '../../../survey/facts.ts'
import { invocationsIn } from '../../../survey/frameworks/reading/invocations.ts'
import type { Item } from '../../passage.ts'
import { hazardItem } from './hazards.ts'

const CHECKS_ACCESS =
  /^(?:authori[sz]e|(?:require|ensure|check|assert|verify|must) (?:\w+ ){0,2}(?:auth|authenticated|authori[sz]ed|login|logged in|signed in|admin|staff|permissions?|roles?|access|owner)(?: \w+)?)$/
const OPEN_BY_NATURE = /log_?in|sign_?(?:in|up)|regist|session|token|password|auth|webhook|callback|\/users?\/?$/i
const ACCESS_WORDS =
  /auth|login|permission|jwt|token|secur|role|admin|session|current\w{0,20}user|superuser|staff|bearer/i

/** By its own name, and not by what it is given: `validate(authSchema)` does not. */
export function guardsAccess(guard: string): boolean {
  return ACCESS_WORDS.test(guard.split('(', 1)[0] ?? '')
}

/** The functions that a handler calls itself whose names say that they check access. */
export function checksIn({ handler }: Route): string[] {
  const body = handler && !isType(handler.symbol) ? handler.symbol.body : undefined
  const calls = body ? invocationsIn(body, (name) => CHECKS_ACCESS.test(wordsOf(name).join(' '))) : []
  return unique(calls.map(({ name }) => name))
}

/**
 * Routes that change something with no guard, where a neighbor in the same class or file has a guard of access. Farther
 * off, the difference is too often a default of the framework or of a group.
 */
export function unguardedAmong(routes: readonly Route[], all: readonly Route[]): Item | undefined {
  const isGuarded = ({ guards }: Route): boolean => guards.some(guardsAccess)
  const isEverywhere = (guard: string): boolean => all.every(({ guards }) => guards.includes(guard))
  const holderOf = ({ handler }: Route): unknown =>
    handler && (isType(handler.symbol) ? handler.symbol : (handler.symbol.parent ?? handler.file))
  const guarded = new Set(all.filter(isGuarded).map(holderOf))
  const open = routes.filter(
    (route) =>
      /^(?:POST|PUT|PATCH|DELETE)$/.test(route.method) &&
      route.handler !== undefined &&
      guarded.has(holderOf(route)) &&
      !isGuarded(route) &&
      checksIn(route).length === 0 &&
      !route.handler.symbol.nodes.some(({ text }) => ACCESS_WORDS.test(text)) &&
      route.guards.every(isEverywhere) &&
      !OPEN_BY_NATURE.test(route.url),
  )
  const [first] = open
  if (!first) return undefined
  const labels = open.map(routeLabel)
  return hazardItem({
    ...first,
    text: `No guard of access was found on ${codeList(labels, 4)}, though a neighboring route has one; a middleware may still check`,
  })
}
