import { cached } from '../../base/collections.ts'
import type { CodeSymbol } from '../../code/symbols.ts'
import { wordsOf } from '../../code/words.ts'
import type { Definition } from '../../code/catalog.ts'
import type { SideEffect } from '../facts.ts'
import { sideEffectsIn } from '../side-effects.ts'

const VERBS = 'save|create|insert|update|upsert|delete|destroy|remove|commit|add|persist|merge|write|flush'
const WRITING = new RegExp(`^(${VERBS})$`)
const MAY_WRITE = new RegExp(VERBS, 'i')
/** These take a lock or build a query, whatever verb they hold. */
const ONLY_PREPARES = /for_?update|^(create|add)_?(\w*query|select|(order|group)_?by|statement)(_?builder)?$/i
const WRITING_SQL = /\b(INSERT\s+INTO|UPDATE\s+\S{1,80}\s+SET|DELETE\s+FROM)\b/i

const outward = new WeakMap<CodeSymbol, SideEffect[]>()

/** The calls by which a function leaves the process. The answer is kept, so ask only once the sources are parsed. */
export function outwardEffectsIn(definition: Definition): readonly SideEffect[] {
  return cached(outward, definition.symbol, () =>
    sideEffectsIn(definition).filter(({ kind }) => kind !== 'log' && kind !== 'state'),
  )
}

/** The calls by which a function changes a database. One that is given its SQL in a variable goes by the function's. */
export function writesIn(definition: Definition): SideEffect[] {
  // Most functions need not be read into statements.
  if (!definition.symbol.nodes.some(({ text }) => MAY_WRITE.test(text))) return []
  const uses = sideEffectsIn(definition).filter(({ kind }) => kind === 'database')
  const body = definition.symbol.body?.text ?? ''
  const onlyWrites = uses.length > 0 && WRITING_SQL.test(body) && (uses.length === 1 || !/\bSELECT\s/.test(body))
  return uses.filter(({ text }) => {
    const names = text.slice(0, 400).match(/\w{1,60}(?=!?\(|!?$)/g) ?? []
    const words = names.filter((name) => !ONLY_PREPARES.test(name)).flatMap((name) => wordsOf(name))
    return onlyWrites || WRITING_SQL.test(text) || words.some((word) => WRITING.test(word))
  })
}
