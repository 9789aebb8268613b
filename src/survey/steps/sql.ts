import { withRest } from './arguments.ts'
import { inWords } from './names.ts'
import type { Action } from './operation.ts'
import { say } from './phrase.ts'
import { telling } from './recognize.ts'
import type { Scope } from './scope.ts'
import { type CallTerm, chainOf } from './term.ts'

const MOST_READ = 400
const STATEMENTS: [RegExp, verb: string, role: Action['role']][] = [
  [/^select\b[^()]*?\bfrom "?([\w.]+)/i, 'fetch', 'fetch'],
  [/^insert into "?([\w.]+)/i, 'insert', 'save'],
  [/^update "?([\w.]+)"? /i, 'update', 'change'],
  [/^delete from "?([\w.]+)/i, 'delete', 'remove'],
]

/** A call that runs SQL, written in place or in a variable before it, told by its verb and its table. */
export function sqlAction(call: CallTerm, scope: Scope): Action | undefined {
  const link = chainOf(call).find(({ name }) => /^(exec|query|fetch|select|get)/i.test(name))
  const written = link?.given
    .map((term) => (term.kind === 'name' ? scope.assigned.get(term.name) : term))
    .find((term) => term?.kind === 'text')
  if (!link || written?.kind !== 'text') return undefined
  const sql = written.text.slice(0, MOST_READ).trim().replace(/\s+/g, ' ')
  for (const [pattern, verb, role] of STATEMENTS) {
    const table = pattern.exec(sql)?.[1]
    if (table === undefined) continue
    const rows = say(
      verb === 'insert' ? 'into' : verb === 'update' ? 'in' : 'from',
      say('act', { verb }, say('rows')),
      say('table', inWords(table)),
    )
    const values = telling(link.given, scope)
      .filter((term) => (term.kind === 'name' ? scope.assigned.get(term.name) : term) !== written)
      .flatMap((term) => (term.kind === 'tuple' || term.kind === 'list' ? term.items : term))
    return {
      phrase: withRest(
        rows,
        values.filter(({ node }) => !node.parent?.text.startsWith('&')),
        scope,
      ),
      role,
    }
  }
  return undefined
}
