import { unique } from '../../base/collections.ts'
import { inWords, singular, splitName } from './names.ts'
import { type Phrase, say, series } from './phrase.ts'
import type { Scope } from './scope.ts'
import { allTerms, type CallTerm, chainOf, lastName, type Term } from './term.ts'

/** Words by which a name says that it keeps or serves data, and not which data. */
const STORE =
  /^(repo|repository|repositories|dao|store|storage|db|database|prisma|objects|service|session|model|collection|manager|knex|em|context|queryset|query|orm)$/
const LOOKUP =
  /^(find|get|fetch|load|lookup|query|select|retrieve|where|filter|first|single|one|all|scalars?|exists|count)$/
const FILLER =
  /^(one|many|all|first|unique|single|async|or|fail|throw|default|null|none|404|and|row|rows|raw|object|builder|context|scalars?|where|filter|query|select)$/
const WRITE =
  /^(create|update|delete|destroy|save|insert|remove|upsert|add|set|exec|execute|push|commit|then|append|increment)$/
const NO_KEY = /^(select|include|relations|order ?by|order|take|skip|limit|offset|data|cancellation token|context|ctx)$/

export interface Lookup {
  /** Such as "customer by email". */
  what: Phrase
  entity: string
  /** Whether the call itself fails where nothing is found. */
  insists: boolean
}

export function isStore(term: Term | undefined): boolean {
  return (
    pathOf(term).some(
      (name) => STORE.test(splitName(name).at(-1) ?? '') && !/^(session|model|query)$|(?<!db_?)context$/i.test(name),
    ) || /db\.session$|^query\.\w+$/.test(pathOf(term).join('.'))
  )
}

function pathOf(term: Term | undefined): string[] {
  if (term?.kind === 'call' && term.given.length === 0 && term.node.source.language.family === 'ruby')
    return [...pathOf(term.on), term.name]
  if (term?.kind === 'member') return [...pathOf(term.of), term.name]
  return term?.kind === 'name' ? [term.name] : []
}

/** The kind of thing that a store holds: `user` for `userRepository`, `prisma.user` and `User.objects`. */
export function storedIn(term: Term | undefined): string | undefined {
  const named = pathOf(term).map((name) => splitName(name).filter((word) => !STORE.test(word)))
  const words = named.findLast((each) => each.join('').length > 2)
  return words && singular(inWords(words))
}

/** A call, or a chain of them, that looks something up in a store. `target` is what the code calls the result. */
export function lookupOf(call: CallTerm, scope: Scope, target?: string): Lookup | undefined {
  const links = chainOf(call)
  const verbs = links.map(({ name }) => splitName(name)[0] ?? '')
  const start =
    links.find(
      (_, index) =>
        index > 0 &&
        links[index - 1]?.given.length === 0 &&
        call.node.source.language.family === 'ruby' &&
        /^(find|where)/.test(verbs[index] ?? '') &&
        links[index - 1]?.name !== 'all',
    ) ??
    links[0] ??
    call
  const all = links.flatMap(({ name }) => splitName(name))
  if (call.isNew || all.some((word) => WRITE.test(word))) return undefined
  const isQuery = links.some(
    ({ name, given }) =>
      /^(find(_by|By|One|All|Many).*|where|all|first|last|query|find|(First|Single)(OrDefault)?Async|Where)!?$/.test(
        name,
      ) &&
      (given[0]?.kind !== 'function' || /^[A-Z]/.test(name)),
  )
  const path = pathOf(start.on)
  const isModel =
    isQuery &&
    path.length === 1 &&
    /^[A-Z][a-z]/.test(path[0] ?? '') &&
    !/^(Enum|Promise|List|Array|Stream)$/.test(path[0] ?? '')
  // Entity Framework's `context.Orders`, and Active Record's `user.orders`.
  const isRelation =
    isQuery &&
    (/^_?(db)?context\.[A-Z]/i.test(path.join('.')) ||
      (call.node.source.language.family === 'ruby' &&
        /^(find|where)/.test(start.name) &&
        start.given[0]?.kind !== 'function'))
  const holder = links.find(({ on }) => isStore(on))?.on ?? (isModel || isRelation ? start.on : undefined)
  const isNamedSo =
    links.length === 1 &&
    /^(find|get|fetch|load|lookup)$/.test(verbs[0] ?? '') &&
    (all.includes('by') || all.includes('404'))
  const isBareBy = holder && links.length === 1 && all.includes('by')
  if (!isNamedSo && !isBareBy && !(holder && verbs.some((verb) => LOOKUP.test(verb)))) return undefined
  if (/^(count|sum|any)$/.test(verbs.at(-1) ?? '')) return undefined
  const asking = links.filter((_, index) => LOOKUP.test(verbs[index] ?? ''))
  const main = asking.find(({ given }) => given.length > 0) ?? asking[0] ?? start
  const words = splitName(main.name).filter((word, index) => index > 0 || !LOOKUP.test(word))
  const by = words.indexOf('by')
  const own = (by < 0 ? words : words.slice(0, by)).filter((word) => !FILLER.test(word))
  const given = links.flatMap((link) => link.given)
  const type =
    storedIn(holder) === undefined
      ? given.flatMap(allTerms).find((term) => term.kind === 'name' && /^[A-Z][a-z]/.test(term.name))
      : undefined
  const isVague = !target || /^(result|data|row|item|value|existing|found|response|.)s?$/.test(target)
  const called = isVague ? undefined : target.replace(/ by .*|^optional /, '')
  const stored = (type && inWords(lastName(type))) ?? storedIn(holder ?? start.on)
  const isAlike = stored === undefined || called?.split(' ').map(singular).join(' ').includes(stored)
  const entity =
    own.length > 0
      ? inWords(own)
      : ((isAlike ? called : undefined) ??
        stored ??
        (isVague ? undefined : target) ??
        (!start.on && scope.symbol?.owner ? inWords(scope.symbol.owner) : 'record'))
  const filters = unique([main, ...asking])
  const spelled = words
    .slice(by + 1)
    .join(' ')
    .replace(/ (or (fail|throw|404|null)|async)$/, '')
  const keys =
    by >= 0 && spelled
      ? spelled.split(' and ').map((key) => inWords(key))
      : filters.flatMap((link) => link.given.flatMap((term) => keysIn(term, scope)))
  const shown = unique(keys.map((key) => key.replace(/ i?(exact|contains)$/, ''))).filter(
    (key) => key !== entity && !NO_KEY.test(key),
  )
  const isMany =
    (isVague || (called !== undefined && singular(called) !== called)) &&
    all.some((word) => /^(all|many|scalars)$/.test(word)) &&
    singular(entity) === entity
  const what = isMany ? `${entity.replace(/(?<![aeiou])y$/, 'ie').replace(/(?<=s|x|ch|sh)$/, 'e')}s` : entity
  return {
    what: shown.length > 0 ? say('by', what, series(shown, 'and', 3)) : what,
    entity,
    insists:
      call.failsIf === 'whenMissing' ||
      /or (fail|throw|404|else throw)|else throw/.test(all.join(' ')) ||
      links.some(({ name }) => name.endsWith('!')),
  }
}

/** The fields by which an argument selects. */
export function keysIn(term: Term, scope: Scope): string[] {
  const inner = (each: Term | undefined): string[] => (each ? keysIn(each, scope) : [])
  switch (term.kind) {
    case 'entry':
      return /^(where|filter|and|or)$/i.test(term.name) ? inner(term.of) : [inWords(term.name)]
    case 'record':
    case 'list':
      return term.items.flatMap(inner)
    case 'function':
      return inner(term.result)
    case 'operation':
      return /^(&&|\|\|)$/.test(term.operator) ? [...inner(term.left), ...inner(term.right)] : inner(term.left)
    case 'name':
      return /^[A-Z][a-z]|^query$/.test(term.name) ? [] : [scope.words(term.name)]
    case 'member':
      return [
        /^id$/i.test(term.name) && term.of.kind === 'name' && /^[a-z]\w{3}/.test(term.of.name)
          ? inWords(`${term.of.name} id`)
          : inWords(term.name),
      ]
    case 'index':
      return term.key?.kind === 'symbol'
        ? [inWords(term.key.name)]
        : term.key?.kind === 'text' && !term.key.isSecret
          ? [inWords(term.key.text)]
          : []
    case 'call':
      if (/^(eq|ne|gte?|lte?|like)$/.test(term.name))
        return inner(term.given[0]?.kind === 'member' ? { ...term.given[0], kind: 'name' } : term.given[0])
      if (/^(select|where|filter)/.test(term.name)) return chainOf(term).flatMap((link) => link.given.flatMap(inner))
      return /^get./i.test(term.name) && term.given.length === 0 ? [inWords(term.name.slice(3))] : []
    default:
      return []
  }
}
