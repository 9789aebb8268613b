import { unique } from '../../../base/collections.ts'
import type { Definition } from '../../../code/catalog.ts'
import { isType } from '../../../code/symbols.ts'
import type { Syntax } from '../../../code/syntax.ts'
import { failuresIn } from '../../failures.ts'
import { argumentOf, type Invocation, invocationAt, invocationsIn, marksOf } from '../reading/invocations.ts'
import { itemsOf, literalsOf } from '../reading/literals.ts'
import { importsFrom } from '../reading/outline.ts'
import { quoted } from '../reading/quoting.ts'
import type { Values } from '../reading/values.ts'
import { ACCESS, type Framework, nameOfGuard, VERBS } from './framework.ts'
import { inlineHandler } from './handlers.ts'
import type { Middleware } from './router-graph.ts'
import { routerRoutes, type RouterTable, type Step } from './routers.ts'

const DECLARES = `${VERBS.join('|')}|route|api_route|websocket`
/** Decorators that declare, describe, cache or exempt, and turn no request away. */
const NO_GUARD = new RegExp(
  `^(${DECLARES}|(static|class)method|wraps|expect|marshal_\\w+|param|api_view|action|atomic|require_(GET|POST|http_methods)|\\w*(schema(_view)?|docs?|responses?|cached?|cache_\\w+|_exempt|_not_required)|(renderer|parser)_classes)$`,
)

const FLASK: RouterTable = {
  make: (call, values, routers) => {
    if (namesOfClass(call, values).includes('Flask')) return { kind: 'application' }
    const file = values.fileOf(call.node)
    if (!file) return undefined
    if (call.name === 'Blueprint' && importsFrom(file, /^flask/))
      return { kind: 'part', prefix: values.text(argumentOf(call, 'url_prefix')) }
    if (!importsFrom(file, /^flask_rest/)) return undefined
    if (call.name === 'Api')
      return { kind: 'part', base: routers.at(call.arguments[0]), prefix: values.text(argumentOf(call, 'prefix')) }
    return call.name === 'Namespace'
      ? { kind: 'part', prefix: values.text(argumentOf(call, 'path', 'name', 0)) }
      : undefined
  },
  unseen: /^(Flask|Blueprint)$/,
  calls: new RegExp(`^(${VERBS.join('|')}|route|add_url_rule|add_resource|add_namespace|register_blueprint)$`),
  hooks: { names: ['before_request', 'url_value_preprocessor'], read: requestHook },
  isPlausible: (call) => call.name.includes('_') || isDecorator(call),
  keepsLastSlash: true,
  read: (call, { values, routers }) => {
    if (call.name === 'register_blueprint' || call.name === 'add_namespace') {
      const prefix = argumentOf(call, 'url_prefix', 'path', 1)
      return [
        { child: routers.at(call.arguments[0]), prefix: values.text(prefix), guards: [], replacesPrefix: !!prefix },
      ]
    }
    if (call.name === 'add_resource') {
      const [resource, ...paths] = call.arguments
      const type = values.definitionOf(resource)
      return type ? paths.flatMap((each) => methodSteps(type, values.text(each), values)) : []
    }
    const path = values.text(argumentOf(call, 'rule', 0))
    const view = argumentOf(call, 'view_func', 2)
    const asView = invocationAt(view && values.origin(view))
    const type = asView?.name === 'as_view' ? values.definitionOf(asView.receiver) : undefined
    if (type) return methodSteps(type, path, values)
    const handler = isDecorator(call) ? decorated(call, values) : values.definitionOf(view)
    if (handler && isType(handler.symbol)) return methodSteps(handler, path, values)
    if (!handler && !view) return []
    // A decorator above the route's wraps the function only after it has been registered.
    const guards = decoratorGuards(handler, isDecorator(call) ? call.node : undefined)
    return [{ methods: methodsOf(call, values), path, handler, guards }]
  },
}

const FAST_API: RouterTable = {
  make: (call, values) => {
    const names = namesOfClass(call, values)
    const kind = names.includes('FastAPI') ? 'application' : names.includes('APIRouter') ? 'part' : undefined
    if (!kind) return undefined
    // A subclass may hand its base a prefix or dependencies of its own.
    const own = ownClassOf(call, values)
    const handed = (own ? values.ancestry(own) : []).flatMap(({ symbol }) => {
      const body = symbol.members.find(({ isConstructor }) => isConstructor)?.body
      return body ? invocationsIn(body, '__init__') : []
    })
    const prefixes = [...handed.map((each) => argumentOf(each, 'prefix')), argumentOf(call, 'prefix')]
    const guards = [call, ...handed].flatMap((each) => dependenciesIn(argumentOf(each, 'dependencies')))
    return {
      kind,
      prefix: values.text(prefixes.find((each) => each && each.text !== 'prefix') ?? prefixes.at(-1)),
      middleware: [{ guards }],
    }
  },
  unseen: /^(FastAPI|APIRouter)$/,
  calls: new RegExp(`^(${DECLARES}|add_api_route|include_router|mount)$`),
  isPlausible: (call) => /^(add_|include_|mount)/.test(call.name) || isDecorator(call),
  keepsLastSlash: true,
  read: (call, { values, routers }) => {
    const listed = dependenciesIn(argumentOf(call, 'dependencies'))
    const [first, second] = [argumentOf(call, 'path', 'router', 0), argumentOf(call, 'app', 'endpoint', 1)]
    if (call.name === 'include_router')
      return [{ child: routers.at(first), prefix: values.text(argumentOf(call, 'prefix')), guards: listed }]
    if (call.name === 'mount') return [{ child: routers.at(second), prefix: values.text(first), guards: [] }]
    const handler = isDecorator(call) ? decorated(call, values) : values.definitionOf(second)
    // Most of what a handler's parameters depend on is only handed in, and guards nothing.
    const given = (handler ? dependenciesOf(handler, values) : []).filter(
      (name) => ACCESS.test(name) || /current_\w*user|api_?key|token/i.test(name),
    )
    const guards = [...listed, ...given, ...decoratorGuards(handler, isDecorator(call) ? call.node : undefined)]
    return [{ methods: methodsOf(call, values), path: values.text(first), handler, guards }]
  },
}

export const flask: Framework = {
  name: 'Flask',
  family: 'python',
  sign: /^(from|import) flask\b/m,
  handles: /^(from|import) flask(_rest\w+)?\b|^@\w{1,40}\.route\(/m,
  wiring: {
    words: [
      'Flask',
      'Blueprint',
      'register_blueprint',
      'add_url_rule',
      'add_resource',
      'add_namespace',
      'before_request',
      'url_value_preprocessor',
    ],
    text: /\b(Flask|Blueprint|register_blueprint|add_url_rule|add_resource|add_namespace)\(|\.(before_request|url_value_preprocessor)\b/,
  },
  read: (files, values) => routerRoutes(FLASK, files, values),
}

export const fastApi: Framework = {
  name: 'FastAPI',
  family: 'python',
  sign: /^(from|import) fastapi\b/m,
  handles: /^(from|import) fastapi\b/m,
  wiring: {
    words: ['FastAPI', 'include_router', 'mount', 'Annotated'],
    text: /\b(FastAPI|include_router|mount)\(|^\w{1,60} = Annotated\[/m,
  },
  read: (files, values) => routerRoutes(FAST_API, files, values),
}

/** The application's own class that a call makes. */
function ownClassOf(call: Invocation, values: Values): Definition | undefined {
  const own = values.definitionOf(call.node)
  return own && isType(own.symbol) ? own : undefined
}

/** The name of what a call makes, and those of its bases. */
function namesOfClass(call: Invocation, values: Values): string[] {
  const own = ownClassOf(call, values)
  return [call.name, ...(own ? values.basesOf(own).map(({ text }) => text) : [])]
}

/** A function that runs before each request guards, if it is itself guarded or can turn one away. */
function requestHook(hook: Definition, mark: string): Middleware {
  const { shortName } = hook.symbol
  const guards = decoratorGuards(hook).filter((name) => !name.endsWith(mark))
  return {
    guards:
      /auth|login|require|verif/i.test(shortName) || failuresIn(hook).length > 0 ? [...guards, shortName] : guards,
    // A preprocessor has nothing to go by in a path with no values.
    covers: mark === 'before_request' ? undefined : (url) => url.includes('<'),
  }
}

function isDecorator({ node }: Invocation): boolean {
  return node.parent?.type === 'decorator'
}

function decorated({ node }: Invocation, values: Values): Definition | undefined {
  const definition = node.parent?.parent?.field('definition')
  return definition?.type === 'function_definition' ? inlineHandler(definition, '', values) : values.holderOf(node)
}

function methodsOf(call: Invocation, values: Values): string[] {
  if (VERBS.includes(call.name)) return [call.name.toUpperCase()]
  const given = argumentOf(call, 'methods')
  const listed = literalsOf(given && values.origin(given)).map((method) => method.toUpperCase())
  return listed.length > 0 ? listed : [given ? 'ANY' : 'GET']
}

/** The decorators of a view that may turn a request away. With `below`, only those under that one. */
export function decoratorGuards(view: Definition | undefined, below?: Syntax): string[] {
  return marksOf(view?.symbol)
    .filter(({ name, node }) => !NO_GUARD.test(name) && (!below || node.start > below.start))
    .flatMap(({ name, node, arguments: [first] }) => {
      if (name === 'method_decorator' || name === 'permission_classes') return itemsOf(first)
      return node.type === 'decorator' ? node.parts : node
    })
    .map((node) => quoted(node, 60))
    .filter((guard) => !NO_GUARD.test(nameOfGuard(guard)))
}

function methodSteps(type: Definition, path: string, values: Values): Step[] {
  const shared = ['decorators', 'method_decorators']
    .flatMap((name) => itemsOf(values.member(type, name)?.symbol.body))
    .map((each) => quoted(each, 60))
  const steps = VERBS.flatMap((verb) => {
    const handler = values.member(type, verb)
    return handler
      ? { methods: [verb.toUpperCase()], path, handler, guards: [...shared, ...decoratorGuards(handler)] }
      : []
  })
  return steps.length > 0
    ? steps
    : [{ methods: ['ANY'], path, handler: values.member(type, 'dispatch_request') ?? type, guards: shared }]
}

function dependenciesIn(node: Syntax | undefined): string[] {
  const calls = node ? invocationsIn(node, /^(Depends|Security)$/) : []
  return calls.flatMap(({ arguments: [first] }) => (first ? quoted(first, 60) : []))
}

/** Those of its parameters and, in a class-based view, of the class's fields. */
function dependenciesOf({ symbol, file }: Definition, values: Values): string[] {
  const fields = (symbol.parent ? values.membersOf({ symbol: symbol.parent, file }) : [])
    .map((member) => member.symbol)
    .filter(({ kind }) => kind === 'field')
  return [
    ...unique(fields, ({ shortName }) => shortName).flatMap(({ body }) => dependenciesIn(body)),
    ...(symbol.parameters ?? []).flatMap(({ node, type }) =>
      dependenciesIn(node).concat(type?.parts[0] ? aliasedDependencies(type.parts[0], values) : []),
    ),
  ]
}

/** `CurrentUser = Annotated[User, Depends(get_current_user)]`. */
function aliasedDependencies(type: Syntax, values: Values): string[] {
  const origin = values.origin(type)
  return origin === type ? [] : dependenciesIn(origin)
}
