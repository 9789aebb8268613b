import { groupBy, only, unique } from '../../../base/collections.ts'
import { child, entriesOf, itemsOf, scalar, type Tree, treeOf } from '../../../change/files/tree.ts'
import type { Definition } from '../../../code/catalog.ts'
import { isRunnable } from '../../../code/symbols.ts'
import { type Route, UNKNOWN } from '../../facts.ts'
import { marksOf } from '../reading/invocations.ts'
import type { Values } from '../reading/values.ts'
import { joined, VERBS } from './framework.ts'
import { springGuards } from './spring.ts'

export const OPENAPI = 'OpenAPI'
export const OPENAPI_FILE = /(?:api|swagger)[^/]{0,40}\.(?:ya?ml|json)$/i
/** A service or a client of the API has functions of the same names. */
const ANSWERS = /controller|handler|delegate|Resource(?:Impl)?\./i

/** The operations whose `operationId` names one handler. A document that only describes `known` routes gives none. */
export function openApiRoutes(path: string, text: string, known: readonly Route[], values: Values): Route[] {
  const document = /\boperationId\b/.test(text) ? treeOf(path, text) : undefined
  if (!child(document, 'openapi') && !child(document, 'swagger')) return []
  const base = baseOf(document)
  const lines = groupBy(
    [...text.split('\n').entries()],
    ([, line]) => /\boperationId["']? ?: ?["']?([\w.]+)/.exec(line)?.[1],
  )
  const routes = entriesOf(child(document, 'paths')).flatMap(([url, item]) =>
    VERBS.flatMap((verb) => {
      const operation = child(item, verb)
      const id = scalar(child(operation, 'operationId'))
      const handler = id && handlerNamed(id, values)
      if (!handler) return []
      const hasOwnServer = child(item, 'servers') ?? child(operation, 'servers')
      return {
        path,
        line: (lines.get(id)?.[0]?.[0] ?? 0) + 1,
        method: verb.toUpperCase(),
        url: joined(hasOwnServer ? UNKNOWN : base, url),
        guards: unique(springGuards([handler.symbol.parent, handler.symbol].flatMap(marksOf))),
        handler,
        framework: OPENAPI,
      }
    }),
  )
  const routed = new Set(known.map(({ handler }) => handler?.symbol))
  return routes.some(({ handler }) => routed.has(handler.symbol)) ? [] : routes.sort((a, b) => a.line - b.line)
}

function handlerNamed(id: string, { workspace, files }: Values): Definition | undefined {
  return only(
    workspace
      .named(id)
      .filter(
        ({ symbol, file }) => isRunnable(symbol) && symbol.body && ANSWERS.test(file.path) && files.includes(file),
      ),
  )
}

/** What all its servers put before a path. */
function baseOf(document: Tree | undefined): string {
  const paths = itemsOf(child(document, 'servers')).map((server) =>
    (scalar(child(server, 'url')) ?? UNKNOWN).replace(/^(?:\w+:)?\/\/[^/]*/, '').replace(/\/$/, ''),
  )
  const base = scalar(child(document, 'basePath')) ?? only(unique(paths))
  return base === undefined || base.includes('{') ? UNKNOWN : base
}
