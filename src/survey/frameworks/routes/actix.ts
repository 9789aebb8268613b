import { groupBy, isDefined } from '../../../base/collections.ts'
import type { Definition } from '../../../code/catalog.ts'
import type { SourceFile } from '../../../code/source-file.ts'
import type { Syntax } from '../../../code/syntax.ts'
import { UNKNOWN } from '../../facts.ts'
import {
  chainAround,
  chainedAfter,
  chainOf,
  type Invocation,
  invocationAt,
  invocationsAmong,
  siteOf,
} from '../reading/invocations.ts'
import { showing } from '../reading/outline.ts'
import type { Values } from '../reading/values.ts'
import { decidesAccess, type FoundRoute, type Framework, joined, VERBS } from './framework.ts'
import { guardName } from './handlers.ts'
import type { Placement } from './router-graph.ts'

const ATTRIBUTE = new RegExp(`^#\\[(?:actix_web::)?(${VERBS.join('|')})\\(\\s*"([^"]*)"`)
const DEEPEST_SCOPE = 8

export const actix: Framework = {
  name: 'Actix',
  family: 'rust',
  sign: /\bactix_web::/,
  handles: /\bactix_web::/,
  wiring: { words: ['service', 'configure'], text: /\.(service|configure)\(/ },
  read: routesIn,
}

function routesIn(files: SourceFile[], values: Values): FoundRoute[] {
  const calls = invocationsAmong(files, /^(to|service|configure)$/)
  const holders = groupBy(
    calls.filter(({ name }) => name !== 'to'),
    ({ arguments: [given] }) => functionAt(given, values)?.symbol,
  )
  /** A function that is handed over in two places has no one prefix. */
  const placeOfFunction = (handed: Definition | undefined, depth: number): Placement => {
    const [holder, other] = (handed && holders.get(handed.symbol)) ?? []
    return holder && !other && depth < DEEPEST_SCOPE ? placeOf(holder, depth + 1) : { url: UNKNOWN, guards: [] }
  }
  const placeOf = (call: Invocation, depth: number): Placement => {
    const chain = chainAround(call.node)
    const [head = call] = chain
    const guards = chain
      .filter(({ name }) => name === 'wrap')
      .flatMap(({ arguments: given }) => given.flatMap(guardName))
    if (head.receiver?.text === 'App') return { url: '', guards: guards.filter(decidesAccess) }
    const whole = chain.at(-1)?.node ?? call.node
    const holder = holderOf(whole)
    // A scope in a variable is not followed.
    const isLocal =
      whole.parent?.type === 'let_declaration' ||
      (head.receiver?.type === 'identifier' && values.origin(head.receiver) !== head.receiver)
    const outer = holder
      ? placeOf(holder, depth)
      : placeOfFunction(isLocal ? undefined : values.holderOf(call.node), depth)
    const prefix = /^(scope|resource)$/.test(head.name) ? values.text(head.arguments[0]) : ''
    return { url: joined(outer.url, prefix), guards: [...outer.guards, ...guards] }
  }
  const routeAt = (node: Syntax, verb: string, place: Placement, path: string, handler?: Definition): FoundRoute => ({
    ...siteOf(node),
    method: verb.toUpperCase(),
    url: joined(place.url, path),
    guards: place.guards,
    handler,
  })
  const marked = showing(files, actix.sign).flatMap((file) =>
    file.symbols.flatMap((symbol) =>
      symbol.decorators.map((mark) => {
        const [, verb, path = ''] = ATTRIBUTE.exec(mark.text) ?? []
        return verb ? routeAt(mark, verb, placeOfFunction({ symbol, file }, 0), path, { symbol, file }) : undefined
      }),
    ),
  )
  const chained = calls.map(({ name, node, arguments: [given] }) => {
    const verb = chainOf(node)[0]?.name ?? ''
    const route = name === 'to' && VERBS.includes(verb) ? holderOf(chainedAfter(node).at(-1)?.node ?? node) : undefined
    const path = route?.arguments[1] ? values.text(route.arguments[0]) : ''
    return route?.name === 'route' ? routeAt(node, verb, placeOf(route, 0), path, functionAt(given, values)) : undefined
  })
  return [...marked, ...chained].filter(isDefined)
}

/** The call that is given `node`. */
function holderOf({ parent }: Syntax): Invocation | undefined {
  return parent?.type === 'arguments' ? invocationAt(parent.parent) : undefined
}

function functionAt(node: Syntax | undefined, values: Values): Definition | undefined {
  const found = values.definitionOf(node?.type === 'scoped_identifier' ? node.field('name') : node)
  return found?.symbol.parameters ? found : undefined
}
