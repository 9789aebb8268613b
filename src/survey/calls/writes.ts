import { wordsOf } from '../../code/words.ts'
import type { Definition } from '../../code/catalog.ts'
import type { SideEffect } from '../facts.ts'
import { sideEffectsIn } from '../side-effects.ts'

const WRITING = /^(save|create|insert|update|upsert|delete|destroy|remove|commit|add|persist|merge|write|flush)$/
/** These take a lock or build a query, whatever verb they hold. */
const ONLY_PREPARES = /for_?update|^(create|add)_?(\w*query|select|(order|group)_?by|statement)(_?builder)?$/i
const WRITING_SQL = /\b(INSERT\s+INTO|UPDATE\s+\S{1,80}\s+SET|DELETE\s+FROM)\b/i

/** The calls by which a function changes a database. One that is given its SQL in a variable goes by the function's. */
export function writesIn(definition: Definition): SideEffect[] {
  const uses = sideEffectsIn(definition).filter(({ kind }) => kind === 'database')
  const body = definition.symbol.body?.text ?? ''
  const onlyWrites = uses.length > 0 && WRITING_SQL.test(body) && (uses.length === 1 || !/\bSELECT\s/.test(body))
  return uses.filter(({ text }) => {
    const names = text.slice(0, 400).match(/\w{1,60}(?=!?\(|!?$)/g) ?? []
    const words = names.filter((name) => !ONLY_PREPARES.test(name)).flatMap((name) => wordsOf(name))
    return onlyWrites || WRITING_SQL.test(text) || words.some((word) => WRITING.test(word))
  })
}

/** Whether it leaves the process. */
export function isOutward({ kind }: SideEffect): boolean {
  return kind !== 'log' && kind !== 'state'
}
