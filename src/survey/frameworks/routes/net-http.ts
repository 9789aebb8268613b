import { read } from '../../../code/language.ts'
import type { Syntax } from '../../../code/syntax.ts'
import { UNKNOWN } from '../../facts.ts'
import { invocationAt } from '../reading/invocations.ts'
import { oneLine } from '../reading/literals.ts'
import { ACCESS, type Framework } from './framework.ts'
import { handlingOf } from './handlers.ts'
import type { Router } from './router-graph.ts'
import { routerRoutes, type RouterTable, type Step, type Tools } from './routers.ts'

interface Wrapped {
  child: Router | undefined
  prefix: string
  guards: string[]
}

const MOST_LAYERS = 100

const TABLE: RouterTable = {
  make: ({ name }) => (name === 'NewServeMux' ? { kind: 'either' } : undefined),
  // A mux is matched against the whole path, unless `StripPrefix` is seen to stand before it.
  unseen: /^http$|^\*?http\.ServeMux$/,
  unseenKind: 'either',
  calls: /^Handle(Func)?$/,
  keepsLastSlash: true,
  read: ({ arguments: [pattern, given] }, tools): Step[] => {
    if (!given) return []
    const [, method = 'ANY', path = UNKNOWN] = /^(?:([A-Z]+) +)?[\w.-]*([/…].*)$/.exec(tools.values.text(pattern)) ?? []
    const wrapped = muxIn(given, tools, new Set())
    if (wrapped?.child) return [{ ...wrapped, guards: wrapped.guards.filter((name) => ACCESS.test(name)) }]
    const { handler, guards } = handlingOf(given, `${method} ${path}`, tools.values)
    const isLost = wrapped && !/FileServer/.test(given.text)
    return [{ methods: [method], path: path.replace(/\{\$\}$/, ''), handler, guards }, ...(isLost ? [wrapped] : [])]
  },
}

export const netHttp: Framework = {
  name: 'net/http',
  family: 'go',
  sign: /"net\/http"/,
  handles: /\bhttp\.(ResponseWriter|NewServeMux|ServeMux|HandleFunc)\b/,
  wiring: {
    words: ['HandleFunc', 'Handle', 'NewServeMux', 'StripPrefix'],
    text: /\.(HandleFunc|Handle|NewServeMux|StripPrefix)\(/,
  },
  read: (files, values) => routerRoutes(TABLE, files, values),
}

/** The mux inside layers of middleware and of functions that return them. With no `child`, only a prefix was found. */
function muxIn(expression: Syntax, tools: Tools, seen: Set<Syntax>): Wrapped | undefined {
  const { values, routers } = tools
  if (seen.size > MOST_LAYERS || seen.has(expression)) return undefined
  seen.add(expression)
  const assigned = expression.type === 'identifier' ? values.assignedTo(expression) : []
  const node = values.origin(expression)
  const { calls, members } = node.source.language
  const inner = (candidates: Syntax[]): Wrapped | undefined => {
    for (const candidate of candidates) {
      const found = muxIn(candidate, tools, seen)
      if (found) return found
    }
    return undefined
  }
  if (assigned.length > 1) return inner(assigned.slice(0, 3))
  const member = read(members, node)
  if (member?.name?.text === 'ServeHTTP' && member.receiver) return inner([member.receiver])
  const [call, given] = [invocationAt(node), read(calls, node)?.arguments]
  if (!given || call?.name === 'NewServeMux') {
    const child = routers.at(node)
    return child && { child, prefix: '', guards: [] }
  }
  const wrapped = inner(given.slice(-2))
  if (call?.name === 'StripPrefix')
    return {
      child: wrapped?.child,
      guards: wrapped?.guards ?? [],
      prefix: values.text(given[0]) + (wrapped?.prefix ?? ''),
    }
  if (!wrapped) return inner(values.resultsOf(node).slice(-2))
  return { ...wrapped, guards: [oneLine(node.field('function')?.text ?? ''), ...wrapped.guards] }
}
