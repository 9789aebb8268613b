import { withRest } from './arguments.ts'
import { inWords } from './names.ts'
import type { Action } from './operation.ts'
import { act, type Phrase, say } from './phrase.ts'
import { criteriaIn } from './queries.ts'
import { keyName, telling } from './recognize.ts'
import type { Scope } from './scope.ts'
import { type CallTerm, chainOf, lastName, operandsOf, type Term } from './term.ts'

const MOST_READ = 400
const ROLES = { fetch: 'fetch', insert: 'save', update: 'change', delete: 'remove' } as const
type Verb = keyof typeof ROLES
const RUNS_SQL = /^(exec|query|fetch|select|get|(batch_?)?update|insert|delete|run$|sql$)/i
const STATEMENTS: [RegExp, Verb][] = [
  [/^select\b[^()]*?\bfrom "?([\w.]+)(?![\w.…])/i, 'fetch'],
  [/^insert into "?([\w.]+)"? ?(\(|values|select|set|default|…|$)/i, 'insert'],
  [/^update (?!only )"?([\w.]+)"?( (as )?\w+)? set\b/i, 'update'],
  [/^delete from "?([\w.]+)"?( (as )?\w+)??( where\b| using\b| …|;|$)/i, 'delete'],
]
/** A query builder's verb, and the later link which shows that the verb was given a table. */
const BUILDERS: [RegExp, sequel: RegExp, Verb][] = [
  [/^insert(Into|_into)?$/, /^values$/, 'insert'],
  [/^update(Table)?$/, /^(set|values)$/, 'update'],
  [/^delete(From)?$/, /^where$/, 'delete'],
]

/** A call that runs SQL, told by its verb and its table. */
export function sqlAction(call: CallTerm, scope: Scope): Action | undefined {
  return writtenAction(call, scope) ?? builtAction(call, scope)
}

/** The SQL is written in place, or in a variable before it. */
function writtenAction(call: CallTerm, scope: Scope): Action | undefined {
  const link = chainOf(call).find(({ name }) => RUNS_SQL.test(name))
  const written = link?.given.find((term) => textOf(term, scope) !== undefined)
  if (!link || !written) return undefined
  const sql = (textOf(written, scope) ?? '').slice(0, MOST_READ).trim().replace(/\s+/g, ' ')
  // `label.update("Delete from cart")` is given a sentence.
  if (/^[A-Z][a-z]/.test(sql) && !/^(exec|query)/i.test(link.name)) return undefined
  for (const [pattern, verb] of STATEMENTS) {
    const table = pattern.exec(sql)?.[1]
    if (table === undefined) continue
    const values = telling(link.given, scope)
      .filter((term) => term !== written)
      .flatMap((term) => (term.kind === 'tuple' || term.kind === 'list' ? term.items : term))
      .filter(({ node }) => !node.parent?.text.startsWith('&'))
    return { phrase: withRest(onTable(verb, table), values, scope), role: ROLES[verb] }
  }
  return undefined
}

function textOf(term: Term, scope: Scope): string | undefined {
  const pieces = operandsOf((term.kind === 'name' && scope.assigned.get(term.name)) || term, '+')
  return pieces[0]?.kind === 'text'
    ? pieces.map((each) => (each.kind === 'text' ? each.text : '…')).join('')
    : undefined
}

/** `db.insert(tasks).values(task)`. */
function builtAction(call: CallTerm, scope: Scope): Action | undefined {
  const [first, ...later] = chainOf(call)
  const [subject, other] = first?.given ?? []
  // A model's `update` is given a filter or the values.
  if (!first || !subject || other || /^[A-Z][a-z]/.test(lastName(first.on))) return undefined
  const table = subject.kind === 'name' || subject.kind === 'member' ? subject.name : keyName(subject)
  const verb = BUILDERS.find(
    ([name, sequel]) => name.test(first.name) && later.some((link) => sequel.test(link.name)),
  )?.[2]
  if (!verb || table === undefined) return undefined
  const givenTo = (name: RegExp): Term[] => later.flatMap((link) => (name.test(link.name) ? link.given : []))
  const filters = givenTo(/^(and|or)?where$/i)
  const rows = onTable(verb, table)
  const narrowed = filters.length > 0 ? say('by', rows, criteriaIn(filters, scope)) : rows
  return { phrase: withRest(narrowed, givenTo(/^(set|values)$/), scope), role: ROLES[verb] }
}

function onTable(verb: Verb, table: string): Phrase {
  return say(
    verb === 'insert' ? 'into' : verb === 'update' ? 'in' : 'from',
    act(verb, say('rows')),
    say('table', inWords(table).replace(/ table$/, '')),
  )
}
