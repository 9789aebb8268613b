import type { SourceFile } from '../../../code/source-file.ts'
import type { Syntax } from '../../../code/syntax.ts'
import { UNKNOWN } from '../../facts.ts'
import { argumentOf, type Invocation, invocationAt, invocationsAmong, isFalse, siteOf } from '../reading/invocations.ts'
import { isList } from '../reading/literals.ts'
import { importsIn, showing } from '../reading/outline.ts'
import type { Values } from '../reading/values.ts'
import { viewsAt, viewSetActions } from './django-views.ts'
import { type FoundRoute, type Framework, joined } from './framework.ts'

const PATTERNS = ['path', 're_path', 'url']
const DEEPEST_NESTING = 24
const MOST_VISITS = 20_000

export const django: Framework = {
  name: 'Django',
  family: 'python',
  sign: /^urlpatterns\b/m,
  handles: /^urlpatterns\b|^from (django\.(views|shortcuts|http)|rest_framework)\b/m,
  wiring: {
    words: ['urlpatterns', 'ROOT_URLCONF', 'REST_FRAMEWORK', 'register'],
    text: /^(urlpatterns|ROOT_URLCONF|REST_FRAMEWORK)\b|router\.register\(/m,
  },
  read: (files, values) => new UrlWalk(files, values).routes(),
}

/** Follows `urlpatterns` from the module that the settings name, through each `include`. */
class UrlWalk {
  readonly #files: SourceFile[]
  readonly #values: Values
  readonly #reached = new Set<SourceFile>()
  #registrations?: Invocation[]
  #visits = 0

  constructor(files: SourceFile[], values: Values) {
    this.#files = files
    this.#values = values
  }

  routes(): FoundRoute[] {
    const roots = this.#files.flatMap((file) =>
      file.symbols
        .filter(({ name }) => name === 'ROOT_URLCONF')
        .flatMap(({ body }) => this.#moduleAt(body, file) ?? []),
    )
    const served = roots.flatMap((file) => (this.#reached.has(file) ? [] : this.#inFile(file, '', 0)))
    // Those that include others come first, so that each is told once, with as much of its prefix as there is.
    const includes = ({ root }: SourceFile): number => Number(root.source.text.includes('include('))
    const others = showing(this.#files, django.sign).sort((a, b) => includes(b) - includes(a))
    return [
      ...served,
      ...others.flatMap((file) => (this.#reached.has(file) ? [] : this.#inFile(file, `${UNKNOWN}/`, 0))),
    ]
  }

  #moduleAt(name: Syntax | undefined, from: SourceFile): SourceFile | undefined {
    const specifier = this.#values.text(name)
    const [file, other] = this.#files.filter(({ path }) =>
      `/${path}`.replace(/(\/__init__)?\.py$/, '').endsWith(`/${specifier.replaceAll('.', '/')}`),
    )
    return other ? this.#values.moduleAt(specifier, from) : file
  }

  #inFile(file: SourceFile, prefix: string, depth: number): FoundRoute[] {
    this.#reached.add(file)
    const given: Syntax[] = []
    for (const { index } of file.root.source.text.matchAll(/\burlpatterns(?= ?[+:]?=|:|\.(append|extend|insert)\()/g)) {
      const { parent } = file.root.leafAt(index)
      const value = parent?.field('right') ?? invocationAt(parent?.parent)?.arguments.at(-1)
      if (value) given.push(value)
    }
    // `urlpatterns = [path('site/', include(urlpatterns))]` moves all that came before, unless it is under an `if`.
    const wrapping = given.find(
      ({ text, parent }) => text.includes('include(urlpatterns)') && parent?.parent?.parent === file.root,
    )
    const moved = wrapping ? this.#values.text(invocationAt(wrapping.parts[0])?.arguments[0]) || `${UNKNOWN}/` : ''
    return given.flatMap((value) =>
      this.#inPatterns(value, value.start < (wrapping?.start ?? 0) ? prefix + moved : prefix, depth),
    )
  }

  #inPatterns(node: Syntax, prefix: string, depth: number): FoundRoute[] {
    if (depth > DEEPEST_NESTING || ++this.#visits > MOST_VISITS) return []
    const within = (nodes: Syntax[], before = prefix): FoundRoute[] =>
      nodes.flatMap((each) => this.#inPatterns(each, before, depth + 1))
    if (isList(node) || /^(binary_operator|list_splat|parenthesized_expression)$/.test(node.type))
      return within(node.type === 'tuple' && !invocationAt(node.parts[0]) ? node.parts.slice(0, 1) : node.parts)
    const [call, file] = [invocationAt(node), this.#values.fileOf(node)]
    if (!file) return []
    if (call && PATTERNS.includes(call.name)) return this.#inPattern(call, prefix, depth)
    // `i18n_patterns` puts the reader's language first.
    if (call)
      return call.name === 'static'
        ? []
        : within(call.arguments, call.name === 'i18n_patterns' ? `${prefix}${UNKNOWN}/` : prefix)
    const router = node.field('attribute')?.text === 'urls' ? node.field('object') : undefined
    const registered = router ? this.#inRouter(this.#values.origin(router), prefix) : []
    if (registered.length > 0 || node.text === 'urlpatterns') return registered
    const origin = this.#values.origin(node)
    const module = this.#moduleMeantBy(node, file)
    return module ? this.#inFile(module, prefix, depth + 1) : origin === node ? [] : within([origin])
  }

  /** The module whose patterns `node` stands for: by their name, by its own in a string, or by an import. */
  #moduleMeantBy(node: Syntax, file: SourceFile): SourceFile | undefined {
    const home = this.#values.definitionOf(node)
    if (home?.symbol.name === 'urlpatterns') return home.file
    if (node.type === 'string') return this.#moduleAt(node, file)
    const found = importsIn(file).find(({ local }) => local === node.text)
    const joint = found?.specifier.endsWith('.') ? '' : '.'
    return found && this.#values.moduleAt([found.specifier, found.name].filter(Boolean).join(joint), file)
  }

  #inPattern(call: Invocation, prefix: string, depth: number): FoundRoute[] {
    const written = this.#values.text(argumentOf(call, 'route', 0))
    const url = prefix + (written === UNKNOWN ? `${UNKNOWN}/` : call.name === 'path' ? written : readable(written))
    const view = argumentOf(call, 'view', 1)
    if (!view) return []
    if (invocationAt(view)?.name === 'include' || isList(view)) return this.#inPatterns(view, url, depth + 1)
    const included = view.field('attribute')?.text === 'urls' ? this.#inPatterns(view, url, depth + 1) : []
    return included.length > 0
      ? included
      : viewsAt(view, this.#values).map((each) => ({ ...siteOf(call.node), ...each, url: joined(url) }))
  }

  /** The routers of the REST framework. */
  #inRouter(made: Syntax, prefix: string): FoundRoute[] {
    const router = invocationAt(made)
    const own = this.#values.definitionOf(made)
    const bases = own ? this.#values.basesOf(own) : []
    if (!router || ![router.name, ...bases.map(({ text }) => text)].some((name) => name.endsWith('Router'))) return []
    const slash = isFalse(router, 'trailing_slash') ? '' : '/'
    const before = router.name.startsWith('Nested') ? `${prefix}${UNKNOWN}/` : prefix
    this.#registrations ??= invocationsAmong(showing(this.#files, /\.register\(/), 'register')
    return this.#registrations
      .filter(({ receiver }) => receiver && this.#values.origin(receiver) === made)
      .flatMap((call) => {
        const base = readable(this.#values.text(argumentOf(call, 'prefix', 0)))
        const type = this.#values.definitionOf(argumentOf(call, 'viewset', 1))
        return (type ? viewSetActions(type, this.#values) : []).map(({ suffix, ...action }) => {
          const own = [base, suffix].filter(Boolean).join('/')
          return { ...siteOf(call.node), ...action, url: joined(before + own + (own && slash)) }
        })
      })
  }
}

/** `^books/(?P<id>\d+)/?$` as `books/<id>`. */
function readable(pattern: string): string {
  return pattern
    .replace(/\(\?P<(\w+)>(?:[^()]|\([^()]*\))*\)/g, '<$1>')
    .replace(/^\^|(\/\?)?\$$|\/\?$/g, '')
    .replace(/\\([./-])/g, '$1')
}
