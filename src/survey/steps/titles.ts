import { only, unique } from '../../base/collections.ts'
import { isBland } from './names.ts'
import { allOperations, type Operation, titled } from './operation.ts'
import { type Phrase, say, series, spoken } from './phrase.ts'
import type { Scope } from './scope.ts'

const ASKS_PRESENCE = /\b(found|set|missing|exists?|provided)\b/
const CREATES = /^(create|insert|new|add|build|register)/i
const UPDATES = /^(update|merge|modify|set|save|patch|increment)/i

/** What a run of operations does to the one thing that they are about. Nothing where there is no such thing. */
export function titleOf(run: readonly Operation[], scope: Scope): Phrase | undefined {
  const told = run.filter(({ role }) => role !== 'log')
  const entity = only(unique(told.flatMap((each) => each.entity ?? [])))
  if (entity === undefined) return undefined
  const verbs = unique(told.map((each, index) => verbFor(each, index === 0)))
  const kept = verbs.filter((verb) => verb !== 'update' || !verbs.includes('build'))
  const words = scope.words(entity)
  if (kept.includes(undefined) || only(kept) === 'update' || isBland(words) || words === 'context') return undefined
  return say('act', series(kept.flatMap((verb) => (verb ? { verb } : []))), scope.noun(entity))
}

/** Nothing for an operation that no general verb is true of. */
export function verbFor(
  { role, defines, callee, phrase, isQualified }: Operation,
  isFirst: boolean,
): string | undefined {
  if (role === 'guard' || role === 'check') return 'check'
  if (role === 'return') return 'return'
  if (role === 'save' || /^(save|persist|insert!?$)/i.test(callee ?? '')) return 'save'
  if (defines && isFirst && !isQualified) {
    if (role === 'build') return 'build'
    return role === 'fetch' && /^(fetch|look up|load|find) /.test(spoken(phrase)) ? 'fetch' : undefined
  }
  const isUpdate =
    /^(set|add)$/.test(role) ||
    (role === 'block' && /, (add|set) /.test(spoken(phrase))) ||
    /^(set|update)/i.test(callee ?? '')
  return isUpdate ? 'update' : undefined
}

/** Branches under a title, where they have one aim: to create or update a thing, or to choose a value. */
export function underAim(arms: Operation[], bodies: readonly Operation[][], scope: Scope): Operation[] | undefined {
  const upserted = arms[0] && upsertedBy(arms[0], bodies, scope)
  if (upserted) return titled(say('upsert', say('the', upserted)), arms)
  if (bodies.length < 2 || bodies.some((body) => body.length > 2 || body.some(({ children }) => children.length > 0)))
    return undefined
  const lasts = bodies.flatMap((body) => body.at(-1) ?? [])
  const entity = only(unique(lasts.map((last) => (last.defines ? last.entity : undefined))))
  return entity === undefined ? undefined : titled(say('choose', scope.noun(entity)), arms, { entity, defines: true })
}

/** The words for a thing that one of two branches creates and the other updates, as it is there or not. */
function upsertedBy(test: Operation, bodies: readonly Operation[][], scope: Scope): string | undefined {
  if (bodies.length !== 2 || !ASKS_PRESENCE.test(spoken(test.phrase).split(',')[0] ?? '')) return undefined
  const calls = (body: Operation[], verbs: RegExp): boolean =>
    allOperations(body).some(({ callee }) => verbs.test(callee ?? ''))
  const creating = only(bodies.filter((body) => calls(body, CREATES) || body.some(({ role }) => role === 'build')))
  const other = bodies.find((body) => body !== creating) ?? []
  if (!creating || !(calls(other, UPDATES) || other.some((each) => each.role === 'set' && !each.defines)))
    return undefined
  const made = creating.find(({ role }) => role === 'build')?.entity
  const words = [test.uses[0], made].map((name) =>
    scope.words(name ?? '').replace(/^(existing|found|current)( |$)|(^| )(id|exists)$|^value$/g, ''),
  )
  return words.find(Boolean) ?? 'record'
}
