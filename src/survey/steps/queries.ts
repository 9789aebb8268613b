import { only, unique } from '../../base/collections.ts'
import { plural } from '../frameworks/reading/inflection.ts'
import { inWords, singular, splitName } from './names.ts'
import { type Phrase, say, series } from './phrase.ts'
import type { Scope } from './scope.ts'
import { allTerms, type CallTerm, chainOf, familyOf, lastName, type Term } from './term.ts'

/** Words by which a name says that it keeps or serves data, and not which data. */
const STORE =
  /^(repo|repository|repositories|dao|store|storage|db|database|prisma|objects|service|session|model|collection|manager|knex|em|context|queryset|query|orm)$/
const LOOKUP =
  /^(find|get|fetch|load|lookup|query|select|retrieve|where|filter|first|single|one|all|scalars?|exists|count)$/
const FILLER =
  /^(one|many|all|first|unique|single|async|or|fail|throw|default|null|none|404|and|row|rows|raw|object|builder|context|scalars?|where|filter|query|select)$/
const WRITE =
  /^(create|update|delete|destroy|save|insert|remove|upsert|add|set|exec|execute|push|commit|then|append|increment)$/
const QUERY = /^(find(_by|By|One|All|Many).*|where|all|first|last|query|find|(First|Single)(OrDefault)?Async|Where)!?$/
const VAGUE_RESULT = /^(result|data|row|item|value|existing|found|response|.)s?$/
const NO_KEY = /^(select|include|relations|order ?by|order|take|skip|limit|offset|data|cancellation token|context|ctx)$/

interface Lookup {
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
  if (term?.kind === 'call' && term.given.length === 0 && familyOf(term) === 'ruby')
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
  const all = links.flatMap(({ name }) => splitName(name))
  if (call.isNew || all.some((word) => WRITE.test(word)) || /^(count|sum|any)$/.test(firstWord(call))) return undefined
  const start = (familyOf(call) === 'ruby' ? linkOnRelation(links) : undefined) ?? links[0] ?? call
  const holder = links.find(({ on }) => isStore(on))?.on ?? (isOnModel(start, links) ? start.on : undefined)
  const asking = links.filter((link) => LOOKUP.test(firstWord(link)))
  const isNamedSo =
    /^(find|get|fetch|load|lookup)$/.test(firstWord(call)) && (all.includes('by') || all.includes('404'))
  const isOneCall = links.length === 1 && (isNamedSo || (holder && all.includes('by')))
  if (!isOneCall && !(holder && asking.length > 0)) return undefined

  const main = asking.find(({ given }) => given.length > 0) ?? asking[0] ?? start
  const words = splitName(main.name).filter((word, index) => index > 0 || !LOOKUP.test(word))
  const by = words.includes('by') ? words.indexOf('by') : words.length
  const own = words.slice(0, by).filter((word) => !FILLER.test(word))
  const variable = target && !VAGUE_RESULT.test(target) ? target : undefined
  const called = variable?.replace(/ by .*|^optional /, '')
  const stored = storedIn(holder) ?? typeGivenTo(links) ?? (holder ? undefined : storedIn(start.on))
  const isAlike = stored === undefined || called?.split(' ').map(singular).join(' ').includes(stored)
  const owner = !start.on && scope.symbol?.owner ? inWords(scope.symbol.owner) : 'record'
  const entity = own.length > 0 ? inWords(own) : ((isAlike ? called : undefined) ?? stored ?? owner)

  const keys = keysOf(words.slice(by + 1), unique([main, ...asking]), scope).filter((key) => key !== entity)
  const isMany =
    (called === undefined || singular(called) !== called) &&
    all.some((word) => /^(all|many|scalars)$/.test(word)) &&
    singular(entity) === entity
  const what = isMany ? plural(entity) : entity
  const insists =
    call.failsIf === 'whenMissing' ||
    /or (fail|throw|404)|else throw/.test(all.join(' ')) ||
    links.some(({ name }) => name.endsWith('!'))
  return { what: keys.length > 0 ? say('by', what, series(keys, 'and', 3)) : what, entity, insists }
}

function firstWord({ name }: CallTerm): string {
  return splitName(name)[0] ?? ''
}

/** `where` in Active Record's `user.orders.where(…)`. */
function linkOnRelation(links: readonly CallTerm[]): CallTerm | undefined {
  return links.find((link, index) => {
    const before = links[index - 1]
    return before?.given.length === 0 && before.name !== 'all' && /^(find|where)/.test(firstWord(link))
  })
}

/** Whether the chain queries a model's class, Entity Framework's `context.Orders` or an Active Record relation. */
function isOnModel(start: CallTerm, links: readonly CallTerm[]): boolean {
  if (!links.some(({ name, given }) => QUERY.test(name) && (given[0]?.kind !== 'function' || /^[A-Z]/.test(name))))
    return false
  const path = pathOf(start.on)
  return (
    /^(?!(Enum|Promise|List|Array|Stream)$)[A-Z][a-z]/.test(only(path) ?? '') ||
    /^_?(db)?context\.[A-Z]/i.test(path.join('.')) ||
    (familyOf(start) === 'ruby' && /^(find|where)/.test(start.name) && start.given[0]?.kind !== 'function')
  )
}

/** `user` in `session.get(User, id)`. */
function typeGivenTo(links: readonly CallTerm[]): string | undefined {
  const terms = links.flatMap(({ given }) => given).flatMap(allTerms)
  const type = terms.find((term) => term.kind === 'name' && /^[A-Z][a-z]/.test(term.name))
  return type && inWords(lastName(type))
}

/** The fields that the name gives after “by”, or else those that the arguments of `filters` select by. */
function keysOf(afterBy: readonly string[], filters: readonly CallTerm[], scope: Scope): string[] {
  const spelled = afterBy.join(' ').replace(/ (or (fail|throw|404|null)|async)$/, '')
  const keys = spelled
    ? spelled.split(' and ').map((key) => inWords(key))
    : filters.flatMap(({ given }) => given).flatMap((term) => keysIn(term, scope))
  return unique(keys.map((key) => key.replace(/ i?(exact|contains)$/, ''))).filter((key) => !NO_KEY.test(key))
}

/** What the arguments of a `where` select by. */
export function criteriaIn(filters: readonly Term[], scope: Scope): Phrase {
  const keys = unique(filters.flatMap((term) => keysIn(term, scope)))
  return keys.length > 0 ? series(keys) : say('condition')
}

/** The fields by which an argument selects. */
function keysIn(term: Term, scope: Scope): string[] {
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
      if (term.key?.kind === 'symbol') return [inWords(term.key.name)]
      return term.key?.kind === 'text' && !term.key.isSecret ? [inWords(term.key.text)] : []
    case 'call':
      if (/^(eq|ne|gte?|lte?|like)$/.test(term.name))
        return inner(term.given[0]?.kind === 'member' ? { ...term.given[0], kind: 'name' } : term.given[0])
      if (/^(select|where|filter)/.test(term.name)) return chainOf(term).flatMap((link) => link.given.flatMap(inner))
      return /^get./i.test(term.name) && term.given.length === 0 ? [inWords(term.name.slice(3))] : []
    default:
      return []
  }
}
