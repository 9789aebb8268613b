import { only, unique } from '../../../base/collections.ts'
import type { Definition } from '../../../code/catalog.ts'
import { isType } from '../../../code/symbols.ts'
import type { Syntax } from '../../../code/syntax.ts'
import { argumentOf, entriesOf, invocationAt, isTrue, markNamed, marksOf } from '../reading/invocations.ts'
import { itemsOf, literalOf, literalsOf, unqualified } from '../reading/literals.ts'
import { quoted } from '../reading/quoting.ts'
import type { Values } from '../reading/values.ts'
import { ACCESS, type FoundRoute, VERBS } from './framework.ts'
import { decoratorGuards } from './python.ts'

type View = Pick<FoundRoute, 'method' | 'guards' | 'handler'>

const UPDATES = /^(UpdateModelMixin|\w*Update\w*APIView|ModelViewSet)$/
/** The REST framework's actions, and the base classes that bring each. */
const ACTIONS = [
  { name: 'list', method: 'GET', isDetail: false, from: /^(List(ModelMixin|\w*APIView)|\w*ModelViewSet)$/ },
  { name: 'create', method: 'POST', isDetail: false, from: /^(CreateModelMixin|(List)?CreateAPIView|ModelViewSet)$/ },
  { name: 'retrieve', method: 'GET', isDetail: true, from: /^(Retrieve(ModelMixin|\w*APIView)|\w*ModelViewSet)$/ },
  { name: 'update', method: 'PUT', isDetail: true, from: UPDATES },
  { name: 'partial_update', method: 'PATCH', isDetail: true, from: UPDATES },
  { name: 'destroy', method: 'DELETE', isDetail: true, from: /^(DestroyModelMixin|\w*DestroyAPIView|ModelViewSet)$/ },
]
/** Django's own generic views. */
const GENERIC = [
  {
    method: 'GET',
    from: /^(Template|List|Detail|Form|Create|Update|Delete|Login|Password\w+|Redirect|\w*Archive\w*)View$/,
  },
  { method: 'POST', from: /^(Form|Create|Update|Delete|Login|Logout|Password(Change|Reset|ResetConfirm))View$/ },
]

/** What answers each method, for the second argument of `path`. */
export function viewsAt(node: Syntax, values: Values, depth = 0): View[] {
  const call = invocationAt(node)
  if (call && call.name !== 'as_view') {
    const inner = call.arguments[0] && depth < 4 ? viewsAt(call.arguments[0], values, depth + 1) : []
    const made = values.definitionOf(node)
    const wrapper = ACCESS.test(call.name) && !call.name.endsWith('exempt') ? [call.name] : []
    return inner.length > 0
      ? inner.map((view) => ({ ...view, guards: [...wrapper, ...view.guards] }))
      : [{ method: 'ANY', guards: [], handler: made && isType(made.symbol) ? made : undefined }]
  }
  const found = values.definitionOf(call ? call.receiver : node)
  if (found && isType(found.symbol)) return classViews(found, entriesOf(call?.arguments[0]), values)
  if (found?.symbol.kind !== 'function') {
    const origin = values.origin(node)
    return origin === node || depth >= 4 ? [{ method: 'ANY', guards: [] }] : viewsAt(origin, values, depth + 1)
  }
  return functionViews(found, values)
}

function functionViews(handler: Definition, values: Values): View[] {
  const marks = marksOf(handler.symbol)
  const methods = marks.flatMap(({ name, arguments: [first] }) => {
    if (name === 'api_view' || name === 'require_http_methods') return first ? literalsOf(first) : ['GET']
    return /^require_(GET|POST)$/.exec(name)?.[1] ?? []
  })
  const names = marks.map(({ name }) => name)
  const takesDefault = names.includes('api_view') && !names.includes('permission_classes')
  const defaults = takesDefault ? namesIn(defaultPermissions(values)) : []
  const guards = [...defaults, ...decoratorGuards(handler)].filter(restricts)
  return (methods.length > 0 ? methods : ['ANY']).map((method) => ({ method: method.toUpperCase(), guards, handler }))
}

function classViews(type: Definition, actions: Map<string, Syntax>, values: Values): View[] {
  const bases = baseNamesOf(type, values)
  const has = ({ from }: { from: RegExp }): boolean => bases.some((base) => from.test(base))
  const views = VERBS.flatMap((verb): View[] => {
    const method = verb.toUpperCase()
    const action = literalOf(actions.get(verb)) ?? ACTIONS.find((each) => each.method === method && has(each))?.name
    const own = values.member(type, verb)
    const isAnswered =
      actions.size > 0
        ? actions.has(verb)
        : own || action || GENERIC.some((each) => each.method === method && has(each))
    const handler = own ?? (action === undefined ? undefined : values.member(type, action))
    return isAnswered ? [{ method, handler: handler ?? type, guards: guardsOf(type, handler, values) }] : []
  })
  const allowed = allowedBy(type, values)
  return views.length > 0
    ? views.filter(allowed)
    : [{ method: 'ANY', handler: type, guards: guardsOf(type, undefined, values) }]
}

/** `suffix` follows the prefix that the view set is registered under. */
export function viewSetActions(type: Definition, values: Values): (View & { suffix: string })[] {
  const bases = baseNamesOf(type, values)
  const setting = (name: string): string | undefined => literalOf(values.member(type, name)?.symbol.body)
  const key = `<${setting('lookup_url_kwarg') ?? setting('lookup_field') ?? 'pk'}>`
  const standard = ACTIONS.flatMap(({ name, method, isDetail, from }) => {
    const handler = values.member(type, name)
    if (!handler && !bases.some((base) => from.test(base))) return []
    return { method, suffix: isDetail ? key : '', handler: handler ?? type, guards: guardsOf(type, handler, values) }
  })
  const extra = unique(values.membersOf(type), ({ symbol }) => symbol.shortName).flatMap((handler) => {
    const mark = markNamed(handler.symbol, /^(action|(detail|list)_route)$/)
    if (!mark) return []
    const isDetail = mark.name === 'detail_route' || isTrue(mark, 'detail')
    const name = values.text(argumentOf(mark, 'url_path')) || handler.symbol.shortName
    const methods = literalsOf(argumentOf(mark, 'methods', 0))
    const guards = guardsOf(type, handler, values, argumentOf(mark, 'permission_classes'))
    return (methods.length > 0 ? methods : ['get']).map((method) => ({
      method: method.toUpperCase(),
      suffix: isDetail ? `${key}/${name}` : name,
      handler,
      guards,
    }))
  })
  return [...standard, ...extra].filter(allowedBy(type, values))
}

function allowedBy(type: Definition, values: Values): (view: View) => boolean {
  const allowed = literalsOf(values.member(type, 'http_method_names')?.symbol.body)
  return ({ method }) => allowed.length === 0 || allowed.includes(method.toLowerCase())
}

/** Those of the REST framework's settings, unless two files of settings disagree. */
function defaultPermissions(values: Values): Syntax | undefined {
  const given = values.workspace
    .named('REST_FRAMEWORK')
    .flatMap(({ symbol }) => entriesOf(symbol.body).get('DEFAULT_PERMISSION_CLASSES') ?? [])
  return only(unique(given, (each) => namesIn(each).join()))
}

function namesIn(classes: Syntax | undefined): string[] {
  return itemsOf(classes).map((each) => literalOf(each)?.split('.').at(-1) ?? quoted(each, 60))
}

function restricts(guard: string): boolean {
  return !guard.endsWith('AllowAny')
}

/** A view that overrides `get_permissions` has the declared ones only where that method falls back on them. */
function permissionsOf(type: Definition, values: Values, own: Syntax | undefined): string[] {
  const isApi = baseNamesOf(type, values).some((base) => /APIView$|ViewSet$/.test(base))
  const declared = own ?? values.member(type, 'permission_classes')?.symbol.body
  const classes = namesIn(declared ?? (isApi ? defaultPermissions(values) : undefined)).filter(restricts)
  const chooser = values.member(type, 'get_permissions')?.symbol.body?.text
  if (chooser === undefined) return classes
  const fallsBack = /\bsuper\(/.test(chooser) && classes.length > 0
  return fallsBack ? classes.map((name) => `${name} unless get_permissions() differs`) : ['get_permissions()']
}

function baseNamesOf(type: Definition, values: Values): string[] {
  return values.basesOf(type).map(({ text }) => unqualified(text))
}

function guardsOf(type: Definition, handler: Definition | undefined, values: Values, permissions?: Syntax): string[] {
  const mixins = baseNamesOf(type, values).filter((base) => /(Required|PassesTest)Mixin$/.test(base))
  const decorators = [type, values.member(type, 'dispatch'), handler].flatMap((each) => decoratorGuards(each))
  return [...mixins, ...permissionsOf(type, values, permissions), ...decorators]
}
