import type { Syntax } from '../../../code/syntax.ts'
import { UNKNOWN } from '../../facts.ts'
import { plural, singular } from '../reading/inflection.ts'
import { argumentOf, callsOf, type Invocation, invocationsAmong, isTrue, siteOf } from '../reading/invocations.ts'
import { isString, literalOf, literalsOf } from '../reading/literals.ts'
import { inEachPass } from '../reading/loops.ts'
import { showing } from '../reading/outline.ts'
import { quoted } from '../reading/quoting.ts'
import type { Values } from '../reading/values.ts'
import { resourceActions } from './blocks.ts'
import { type FoundRoute, type Framework, joined, VERBS, withoutLastSlash } from './framework.ts'
import { railsAction } from './rails-controllers.ts'

interface Scope {
  /** What stands before a route that is declared here. */
  path: string
  /** The same without the resources around it, which is where shallow members go. */
  shallowPath: string
  /** The folder of its controllers. */
  module: string
  controller?: string
  guards: string[]
  isShallow: boolean
  /** The paths of the resource whose block this is. */
  resource?: { collection: string; member: string }
  /** Set in a `member` or a `collection` block, and in that of a singular resource. */
  isOnResource?: boolean
  needsFormat?: boolean
  depth: number
}

const DEEPEST_SCOPE = 16
const MOST_CALLS = 20_000

export const rails: Framework = {
  name: 'Rails',
  family: 'ruby',
  sign: /\.routes\.draw\b/,
  handles: /\.routes\.draw\b|^ {0,20}class [\w:]{1,100}Controller\b/m,
  wiring: { words: ['draw', 'api_only', 'resources'], text: /\.routes\.draw\b|\.api_only\b|^ {0,20}resources :/m },
  read: (files, values) =>
    invocationsAmong(showing(files, rails.sign), 'draw').flatMap((call) =>
      call.block ? new RouteFile(call.node.source.path, values).read(call) : [],
    ),
}

class RouteFile {
  readonly #values: Values
  /** The folder that holds `config` and `app`. */
  readonly #home: string
  readonly #isApiOnly: boolean
  readonly #concerns = new Map<string, Syntax | undefined>()
  #calls = 0

  constructor(path: string, values: Values) {
    this.#values = values
    this.#home = path.replace(/(^|(?<=\/))config\/.*/, '')
    const settings = values.workspace.file(`${this.#home}config/application.rb`)?.root.source.text ?? ''
    this.#isApiOnly = /^ {0,20}config\.api_only = true/m.test(settings)
  }

  read({ receiver, block }: Invocation): FoundRoute[] {
    // Whoever uses an engine decides where it is mounted.
    const path = receiver?.text.includes('Engine') ? UNKNOWN : ''
    return this.#inBlock(block, { path, shallowPath: path, module: '', guards: [], isShallow: false, depth: 0 })
  }

  #inBlock(block: Syntax | undefined, scope: Scope): FoundRoute[] {
    if (scope.depth > DEEPEST_SCOPE) return []
    return callsOf(block).flatMap((call) =>
      ++this.#calls > MOST_CALLS
        ? []
        : inEachPass(call.node, this.#values, () =>
            this.#inCall(call, { ...scope, needsFormat: needsFormat(call, scope), depth: scope.depth + 1 }),
          ),
    )
  }

  #inCall(call: Invocation, scope: Scope): FoundRoute[] {
    const { name, block } = call
    const text = (...keys: (string | number)[]): string => this.#values.text(argumentOf(call, ...keys))
    if (call.receiver) return this.#inBlock(block, scope)
    if (name === 'mount') return [this.#mount(call, scope)]
    if ([...VERBS, 'match', 'root'].includes(name)) return this.#single(call, scope)
    if (name === 'resources' || name === 'resource')
      return call.arguments.flatMap((each) => this.#resource(call, this.#values.text(each), scope))
    if (name === 'member' || name === 'collection')
      return this.#inBlock(block, { ...scope, path: scope.resource?.[name] ?? UNKNOWN, isOnResource: true })
    if (name === 'concerns') return this.#inConcerns(call.arguments.flatMap(literalsOf), scope)
    if (name === 'draw')
      return this.#inBlock(this.#values.workspace.file(`${this.#home}config/routes/${text(0)}.rb`)?.root, scope)
    if (name === 'concern') {
      this.#concerns.set(text(0), block)
      return []
    }
    const isScope = name === 'scope' || name === 'namespace' || name === 'with_options'
    const constraint = argumentOf(call, 'constraints')
    const path = isScope && argumentOf(call, 'path', 0)?.type !== 'nil' ? text('path', 0) : ''
    const guard =
      /^(authenticated?|constraints)$/.test(name) && call.options.size === 0
        ? [[name, ...call.arguments.map((each) => quoted(each, 50))].join(' ')]
        : []
    return this.#inBlock(block, {
      ...scope,
      path: joined(scope.path, path),
      shallowPath: joined(scope.shallowPath, path),
      module: [scope.module, name === 'namespace' ? text('module', 0) : text('module')].filter(Boolean).join('/'),
      controller: (name === 'controller' ? text(0) : text('controller')) || scope.controller,
      guards: [...scope.guards, ...guard, ...(constraint?.type === 'call' ? [quoted(constraint, 50)] : [])],
      isShallow: scope.isShallow || name === 'shallow' || isTrue(call, 'shallow'),
    })
  }

  #inConcerns(names: string[], scope: Scope): FoundRoute[] {
    return names.flatMap((name) => this.#inBlock(this.#concerns.get(name), scope))
  }

  #resource(call: Invocation, name: string, outer: Scope): FoundRoute[] {
    const text = (key: string, otherwise: string): string =>
      call.options.has(key) ? this.#values.text(call.options.get(key)) : otherwise
    const isSingular = call.name === 'resource'
    const isShallow = outer.isShallow || isTrue(call, 'shallow')
    const [step, key] = [text('path', name), text('param', 'id')]
    const collection = joined(outer.path, step)
    const items = isShallow && !isSingular ? joined(outer.shallowPath, step) : collection
    const member = isSingular ? collection : joined(items, `:${key}`)
    const scope: Scope = {
      ...outer,
      path: isSingular ? collection : joined(items, `:${singular(name)}_${key}`),
      module: [outer.module, text('module', '')].filter(Boolean).join('/'),
      controller: text('controller', isSingular ? plural(name) : name),
      isShallow,
      isOnResource: isSingular,
      resource: { collection, member },
    }
    const own = resourceActions(call.options, isSingular, 'destroy')
      .filter(({ suffix }) => !suffix || !this.#isApiOnly || call.options.has('only'))
      .map(({ action, method, isMember, suffix }) =>
        this.#route(call, method, joined(isMember ? member : collection, suffix), action, scope),
      )
    return [
      ...own,
      ...this.#inBlock(call.block, scope),
      ...this.#inConcerns(literalsOf(argumentOf(call, 'concerns')), scope),
    ]
  }

  /** `mount Engine => '/a'` or `mount Engine, at: '/a'`. */
  #mount(call: Invocation, { path, guards }: Scope): FoundRoute {
    const at = this.#values.text(argumentOf(call, 'at') ?? leadingPair(call)?.field('value'))
    return { ...siteOf(call.node), method: 'ANY', url: withoutLastSlash(joined(path, at)), guards }
  }

  /** `get 'a', to: 'b#c'`, `get 'a' => 'b#c'`, `get :c, on: :member` or `root 'b#c'`. */
  #single(call: Invocation, scope: Scope): FoundRoute[] {
    const { name } = call
    const text = (given: Syntax | undefined): string => this.#values.text(given)
    const [first, pair] = [call.arguments[0], leadingPair(call)]
    const key = name === 'root' ? undefined : (first ?? pair?.field('key'))
    const to = argumentOf(call, 'to') ?? (name === 'root' ? first : pair?.field('value'))
    const written = text(key)
    const [, named, namedAction] = /^(.*)#(\w+)$/.exec(to && isString(to) ? text(to) : '') ?? []
    const impliedAction = to ? literalOf(to) : written.split('/').at(-1)?.replaceAll('-', '_')
    const action = namedAction || text(argumentOf(call, 'action')) || impliedAction || ''
    const implied = to ? undefined : /^\/?([\w/]+)\/\w+$/.exec(written)?.[1]
    const controller = named || text(argumentOf(call, 'controller')) || scope.controller || implied
    const on = literalOf(argumentOf(call, 'on'))
    const base = on === 'member' || on === 'collection' ? (scope.resource?.[on] ?? UNKNOWN) : scope.path
    const via = literalsOf(argumentOf(call, 'via')).map((verb) => (verb === 'all' ? 'ANY' : verb.toUpperCase()))
    const methods = name === 'match' ? via : [name === 'root' ? 'GET' : name.toUpperCase()]
    // An action that every resource has adds nothing to the path.
    const isStandard = (on ?? scope.isOnResource) && /^:(index|create|new|show|update|destroy)$/.test(key?.text ?? '')
    const url = joined(base, call.options.has('path') ? text(call.options.get('path')) : isStandard ? '' : written)
    return (methods.length > 0 ? methods : ['ANY']).map((method) =>
      this.#route(call, method, url, action, { ...scope, controller }),
    )
  }

  #route({ node }: Invocation, method: string, url: string, action: string, scope: Scope): FoundRoute {
    const { module, controller, guards } = scope
    const name = controller?.startsWith('/') ? controller.slice(1) : [module, controller].filter(Boolean).join('/')
    const found =
      controller && action
        ? railsAction(`${this.#home}app/controllers/${name}_controller.rb`, action, this.#values)
        : { guards: [] }
    return {
      ...siteOf(node),
      method,
      url: withOptionalSteps(url) + (scope.needsFormat ? '.:format' : ''),
      ...found,
      guards: [...guards, ...found.guards],
    }
  }
}

function needsFormat({ options }: Invocation, scope: Scope): boolean | undefined {
  return options.has('format') ? options.get('format')?.text === 'true' : scope.needsFormat
}

/** `'a' => 'b'`, where no argument stands before it. */
function leadingPair({ node, arguments: given }: Invocation): Syntax | undefined {
  return given.length > 0 ? undefined : node.field('arguments')?.parts[0]
}

/** Rails puts the slash of an optional step inside its brackets, `/a(/:b)`, unless the path begins so: `/(:b)`. */
function withOptionalSteps(url: string): string {
  const inside = url.replace(/\/\(\/?/g, '(/').replace(/^(?=\()/, '/')
  return withoutLastSlash(inside.replace('/(/', '/('))
}
