import { cached } from '../../../base/collections.ts'
import type { SourceFile } from '../../../code/source-file.ts'
import type { Syntax } from '../../../code/syntax.ts'
import { UNKNOWN } from '../../facts.ts'
import {
  argumentOf,
  callsOf,
  type Invocation,
  invocationAt,
  invocationsAmong,
  invocationsIn,
  siteOf,
} from '../reading/invocations.ts'
import { isString, itemsOf } from '../reading/literals.ts'
import { inEachPass } from '../reading/loops.ts'
import { quoted } from '../reading/quoting.ts'
import type { Values } from '../reading/values.ts'
import { ACCESS, type FoundRoute, type Framework, joined, MOST_MIDDLEWARE, VERBS } from './framework.ts'
import { inlineHandler } from './handlers.ts'
import { coveredBy } from './router-graph.ts'

export const sinatra: Framework = {
  name: 'Sinatra',
  family: 'ruby',
  sign: /require ["']sinatra|< (::)?Sinatra::/,
  handles: /^ {0,20}(get|post|put|patch|delete)[ (]["']\/.{0,200}( do|\{)/m,
  wiring: {
    words: ['sinatra', 'Sinatra', 'URLMap', 'run', 'mount'],
    text: /require ["']sinatra|< Sinatra::|URLMap|^ {0,20}(run|mount) [A-Z]/m,
  },
  read: (files, values) => {
    const mounts = files.flatMap((file) => mountsIn(file, values))
    return invocationsAmong(files, (name) => VERBS.includes(name))
      .filter(declaresRoute)
      .flatMap((call) => inEachPass(call.node, values, () => routesAt(call, mounts, values)))
  },
}

const filters = new WeakMap<Syntax, Invocation[]>()

interface Mounted {
  /** The last word of the application's class. */
  name: string
  prefix: string
}

/** Inside a method, only an extension's `app.get` does. */
function declaresRoute({ node, block, receiver, arguments: [path] }: Invocation): boolean {
  if (!block || !path) return false
  return receiver ? receiver.text === 'app' : !node.closest(({ type }) => type.endsWith('method'))
}

/** `map '/admin' do run Admin end`, and Rails' `mount Admin => '/admin'`. */
function mountsIn({ root }: SourceFile, values: Values): Mounted[] {
  const nameOf = (node: Syntax | undefined): string =>
    (invocationAt(node)?.name ?? node?.text ?? '').split('::').at(-1) ?? ''
  return invocationsIn(root, /^(run|mount|URLMap)$/).flatMap((call) => {
    const pair = call.node.field('arguments')?.child('pair')
    if (call.name === 'URLMap')
      return [...call.options].map(([prefix, application]) => ({
        name: nameOf(application),
        prefix: prefix.startsWith('/') ? prefix : UNKNOWN,
      }))
    if (call.receiver) return []
    if (call.name === 'mount')
      return { name: nameOf(call.arguments[0] ?? pair?.field('key')), prefix: values.text(pair?.field('value')) }
    return { name: nameOf(call.arguments[0]), prefix: prefixOf(call.node, 'map', values) }
  })
}

function routesAt(call: Invocation, mounts: Mounted[], values: Values): FoundRoute[] {
  const { node, name } = call
  const type = node
    .closest((around) => around.type === 'class')
    ?.field('name')
    ?.text.split('::')
    .at(-1)
  const mounted = mounts.filter((each) => each.name === type).map(({ prefix }) => prefix)
  // An extension's routes go wherever it is registered.
  const [base = call.receiver ? UNKNOWN : ''] = mounted.length > 1 && mounted.includes('') ? [''] : mounted
  const namespace = prefixOf(node, 'namespace', values)
  return itemsOf(call.arguments[0]).flatMap((given) => {
    const written =
      given.type === 'regex' ? `${/^(?:%r.|\/)\^?([\w/-]*)/.exec(given.text)?.[1] ?? ''}${UNKNOWN}` : values.text(given)
    if (written !== '' && !/^[/*…]/.test(written) && given.type !== 'regex' && !namespace) return []
    const [method, local] = [name.toUpperCase(), joined(namespace + written.replace(/\/\?$/, ''))]
    const closure = node.field('block')
    const conditions = [...call.options]
      .filter(([key]) => ACCESS.test(key))
      .map(([key, value]) => `${key}: ${quoted(value, 40)}`)
    const handler = closure && inlineHandler(closure, `${method} ${written}`, values)
    return {
      ...siteOf(node),
      method,
      url: joined(base, local),
      guards: [...filtersOf(node, local, values), ...conditions],
      handler,
    }
  })
}

/** The first arguments of the calls of this name that stand around `node`, joined. */
function prefixOf(node: Syntax, name: string, values: Values): string {
  const around = node.closest((each) => invocationAt(each)?.name === name)
  return around ? prefixOf(around, name, values) + values.text(argumentOf(invocationAt(around), 0)) : ''
}

/** What the `before` blocks around a route call, where that seems to decide who may pass. */
function filtersOf(node: Syntax, url: string, values: Values): string[] {
  const block = node.closest(({ type }) => type === 'body_statement' || type === 'program')
  if (!block) return []
  const all = cached(filters, block, () =>
    callsOf(block)
      .filter(({ name }) => name === 'before')
      .slice(0, MOST_MIDDLEWARE),
  )
  const covers = ({ node: filter, arguments: [pattern] }: Invocation): boolean => {
    if (!pattern || !isString(pattern)) return !pattern
    return coveredBy(prefixOf(filter, 'namespace', values) + values.text(pattern), false)?.(url) ?? true
  }
  const own = all
    .filter(covers)
    .flatMap((filter) => filter.block?.parts ?? [])
    .flatMap((part) => (part.type === 'identifier' ? part.text : (invocationAt(part)?.name ?? [])))
  return [...filtersOf(block, url, values), ...own.filter((name) => ACCESS.test(name))]
}
