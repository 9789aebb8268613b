import type { SourceFile } from '../../../code/source-file.ts'
import { UNKNOWN } from '../../facts.ts'
import { chainedAfter, type Invocation, marksOf, marksWithin } from '../reading/invocations.ts'
import { itemsOf } from '../reading/literals.ts'
import { someShow } from '../reading/outline.ts'
import { ruleOf } from '../reading/quoting.ts'
import { spellingIn } from './asp-net-spelling.ts'
import { controllerRoutes, type ControllerTable } from './controllers.ts'
import { type Framework, joined, withoutLastSlash } from './framework.ts'
import { handlingOf, titleOf } from './handlers.ts'
import { routerRoutes, type RouterTable } from './routers.ts'

const CONTROLLERS: ControllerTable = {
  isController: (marks, { symbol }) =>
    symbol.shortName.endsWith('Controller') ||
    marks.some(({ name }) => name === 'ApiController') ||
    (symbol.supertypes ?? []).some(({ text }) => /^(\w*Controller|EndpointBase)/.test(text)),
  prefix: 'Route',
  verb: /^Http(Get|Post|Put|Patch|Delete|Head|Options)$/,
  pathKeys: ['template'],
  plainBases: /^((Api|OData)?Controller(Base)?|EndpointBase\w*|With(out)?Request|I[A-Z]\w+)$/,
  guards: guardsAmong,
}

export function guardsAmong(marks: Invocation[]): string[] {
  const isOpen = marks.some(({ name }) => name === 'AllowAnonymous')
  const guarding = isOpen
    ? /^(ValidateAntiForgeryToken|\w+Filter)$/
    : /^(\w*Authorize\w*|ValidateAntiForgeryToken|\w+Filter)$/
  return marks.filter(({ name }) => guarding.test(name)).map(ruleOf)
}

function urlsIn(files: SourceFile[]): NonNullable<ControllerTable['url']> {
  const [byConvention, byPattern] = [
    spellingIn(files, /\bRouteTokenTransformerConvention\(/),
    spellingIn(files, /"[^"\n]{0,80}\{controller:/),
  ]
  return (prefix, path, handler, { symbol, file }) => {
    const template = templateOf(prefix, path)
    const spell = prefix || path ? byConvention : byPattern
    return withoutLastSlash(template)
      .replace(/\[controller\]/gi, spell(symbol.shortName.replace(/Controller$/, ''), file.path))
      .replace(/\[action\]/gi, spell(handler.symbol.shortName.replace(/Async$/, ''), file.path))
      .replace(/\[area\]/gi, UNKNOWN)
  }
}

function templateOf(prefix: string, path: string): string {
  if (/^~?\//.test(path)) return path.replace(/^~/, '')
  // With no template at all, the application's conventions decide.
  return prefix || path ? joined(prefix.replace(/^~/, ''), path) : `${UNKNOWN}/[controller]/[action]`
}

export const aspNetControllers: Framework = {
  name: 'ASP.NET',
  family: 'c-sharp',
  sign: /\[(Http(Get|Post|Put|Patch|Delete)|Route|ApiController)\b/,
  handles: /\[(Http(Get|Post|Put|Patch|Delete)|Route)\b/,
  wiring: {
    words: ['CombineAttributeRouteModel', 'RouteTokenTransformerConvention', 'IOutboundParameterTransformer'],
    text: /RouteModel|Transformer/,
  },
  read: (files, values) => {
    const isRewritten = someShow(files, /CombineAttributeRouteModel/)
    return controllerRoutes({ ...CONTROLLERS, url: urlsIn(files) }, files, values).map((route) =>
      isRewritten ? { ...route, url: joined(UNKNOWN, route.url) } : route,
    )
  },
}

const MAPS = /\.Map(Get|Post|Put|Patch|Delete|Methods)\(/
const GUARDS = /^(Require(Authorization|RateLimiting)|AddEndpointFilter)$/

const MINIMAL: RouterTable = {
  make: ({ name, node }) =>
    /^(Build|Create)$/.test(name) && node.source.text.includes('WebApplication.Create')
      ? { kind: 'application' }
      : undefined,
  groups: /^MapGroup$/,
  chains: /^(With|Require|Add|Allow|Has|Produces|Disable|Exclude|Use)[A-Z]\w*$/,
  unseen: /^(WebApplication|IEndpointRouteBuilder|RouteGroupBuilder)$/,
  callbacks: /^UseEndpoints$/,
  calls: new RegExp(`^Map(Get|Post|Put|Patch|Delete|Methods)$|${GUARDS.source}`),
  read: (call, { values }) => {
    if (GUARDS.test(call.name)) return [{ middleware: { guards: [ruleOf(call)] } }]
    const path = values.text(call.arguments[0])
    const listed = (call.arguments[1]?.child('initializer_expression')?.parts ?? itemsOf(call.arguments[1])).map(
      (each) => values.text(each),
    )
    const methods =
      call.name === 'MapMethods'
        ? listed.map((method) => (/^\w+$/.test(method) ? method : 'ANY'))
        : [call.name.slice(3).toUpperCase()]
    const { handler } = handlingOf(call.arguments.at(-1), titleOf(methods, path), values)
    const after = chainedAfter(call.node)
    const guards = after.filter(({ name }) => GUARDS.test(name) || name === 'AllowAnonymous').map(ruleOf)
    const marks = call.arguments.slice(-1).flatMap(marksWithin).concat(marksOf(handler?.symbol))
    const marked = marks.some(({ name }) => name === 'AllowAnonymous') ? ['AllowAnonymous'] : guardsAmong(marks)
    return [{ methods, path, handler, guards: [...marked, ...guards] }]
  },
}

export const aspNetMinimal: Framework = {
  name: 'ASP.NET',
  family: 'c-sharp',
  sign: MAPS,
  handles: MAPS,
  wiring: {
    words: ['MapGroup', 'WebApplication', 'UseEndpoints'],
    text: /\bMapGroup\(|WebApplication\.Create|UseEndpoints\(/,
  },
  read: (files, values) =>
    routerRoutes(MINIMAL, files, values).map((route) =>
      route.guards.includes('AllowAnonymous')
        ? {
            ...route,
            guards: route.guards.filter((name) => !/^(AllowAnonymous|RequireAuthorization|Authorize)/.test(name)),
          }
        : route,
    ),
}
