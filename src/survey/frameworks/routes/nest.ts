import { folderPrefixOf } from '../../../base/paths.ts'
import type { SourceFile } from '../../../code/source-file.ts'
import type { Syntax } from '../../../code/syntax.ts'
import { UNKNOWN } from '../../facts.ts'
import {
  argumentOf,
  chainOf,
  entriesOf,
  type Invocation,
  invocationAt,
  invocationsAmong,
  markNamed,
  marksOf,
} from '../reading/invocations.ts'
import { isString, itemsOf, unqualified } from '../reading/literals.ts'
import { someShow } from '../reading/outline.ts'
import { quoted } from '../reading/quoting.ts'
import type { Values } from '../reading/values.ts'
import { controllerRoutes, type ControllerTable } from './controllers.ts'
import { type FoundRoute, type Framework, joined, withoutLastSlash } from './framework.ts'
import { coveredBy } from './router-graph.ts'

const TABLE: ControllerTable = {
  isController: (marks) => marks.some(({ name }) => name === 'Controller'),
  prefix: 'Controller',
  verb: /^(Get|Post|Put|Patch|Delete|Head|Options|All)$/,
  pathKeys: ['path'],
  guards: (marks) =>
    marks.flatMap(({ name, node, arguments: given }) => {
      if (name === 'UseGuards') return given.map((guard) => quoted(guard))
      return /^(Roles?|Auth\w*|\w*Permissions?|Throttle)$/.test(name) ? [quoted(node)] : []
    }),
}

export const nest: Framework = {
  name: 'NestJS',
  family: 'javascript',
  sign: /["']@nestjs\//,
  handles: /^@Controller\(/m,
  wiring: {
    words: ['setGlobalPrefix', 'enableVersioning', 'forRoutes', 'RouterModule', 'useGlobalGuards', 'APP_GUARD'],
    text: /@nestjs\//,
  },
  read: (files, values) => {
    const prefixes = invocationsAmong(files, 'setGlobalPrefix')
    const [versioning] = invocationsAmong(files, 'enableVersioning')
    const applied = invocationsAmong(files, 'forRoutes')
    const everywhere = globalGuards(files)
    const isRerouted = someShow(files, /RouterModule\.register\(/)
    return controllerRoutes(TABLE, files, values).map((route) => {
      const middleware = applied
        .filter((call) => applies(call, route, values))
        .flatMap(({ node }) => chainOf(node)[0]?.arguments ?? [])
      const prefix = [
        globalPrefix(prefixes, route, values),
        version(versioning, route, values),
        isRerouted ? UNKNOWN : '',
      ]
      return {
        ...route,
        url: withoutLastSlash(joined(...prefix, route.url)),
        guards: [...middleware.map((each) => quoted(each)), ...(isOpen(route) ? [] : everywhere), ...route.guards],
      }
    })
  },
}

function globalGuards(files: SourceFile[]): string[] {
  const used = invocationsAmong(files, 'useGlobalGuards').flatMap((call) =>
    call.arguments.map((each) => invocationAt(each)?.name ?? quoted(each)),
  )
  const provided = files.flatMap(({ root }) => [
    ...root.source.text.matchAll(/provide: APP_GUARD,\s{0,40}useClass: (\w+)/g),
  ])
  return [...used, ...provided.flatMap(([, name]) => name ?? [])]
}

/** An application's own mark, by which its global guards let anyone pass. */
function isOpen({ handler }: FoundRoute): boolean {
  return [handler?.symbol, handler?.symbol.parent]
    .flatMap(marksOf)
    .some(({ name }) => /Public|Skip|Anonymous|Unprotected|NoAuth/.test(name))
}

/** Several applications in one repository may each have their own. */
function globalPrefix(calls: Invocation[], route: FoundRoute, values: Values): string {
  const isAbove = ({ node }: Invocation): boolean => route.path.startsWith(folderPrefixOf(node.source.path))
  const [call, other] = calls.filter(isAbove)
  if (!call || other) return calls.length > 0 ? UNKNOWN : ''
  const isExcluded = itemsOf(argumentOf(call, 'exclude')).some((item) => matches(item, route, values, false))
  return isExcluded ? '' : values.text(call.arguments[0])
}

function version(call: Invocation | undefined, { handler }: FoundRoute, values: Values): string {
  if (!call || !(argumentOf(call, 'type')?.text ?? 'URI').endsWith('URI')) return ''
  const given =
    argumentOf(markNamed(handler?.symbol, /^Version$/), 0) ??
    argumentOf(markNamed(handler?.symbol.parent, /^Controller$/), 'version') ??
    argumentOf(call, 'defaultVersion')
  if (!given || given.text === 'VERSION_NEUTRAL') return ''
  return (call.options.has('prefix') ? values.text(argumentOf(call, 'prefix')) : 'v') + values.text(given)
}

/** `consumer.apply(Middleware).exclude(…).forRoutes(…)`. */
function applies(call: Invocation, route: FoundRoute, values: Values): boolean {
  const excluded = chainOf(call.node)
    .filter(({ name }) => name === 'exclude')
    .flatMap((each) => each.arguments)
  const isMatch = (target: Syntax): boolean => matches(target, route, values, isString(target))
  return call.arguments.some(isMatch) && !excluded.some((target) => matches(target, route, values, false))
}

/** A target is a controller, a path, or a path with a method. */
function matches(target: Syntax, { url, method, handler }: FoundRoute, values: Values, isPrefix: boolean): boolean {
  if (target.type === 'identifier') return target.text === handler?.symbol.owner
  const entries = entriesOf(target)
  const wanted = unqualified(entries.get('method')?.text ?? 'ALL')
  if (wanted !== 'ALL' && wanted !== method) return false
  return coveredBy(values.text(entries.get('path') ?? target), isPrefix)?.(url) ?? true
}
