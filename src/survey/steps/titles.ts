import { only, unique } from '../../base/collections.ts'
import { isBland } from './names.ts'
import { allOperations, type Operation } from './operation.ts'
import { type Phrase, say, series, spoken } from './phrase.ts'
import type { Scope } from './scope.ts'

const CREATES = /^(create|insert|new|add|build|register)/i
const UPDATES = /^(update|merge|modify|set|save|patch|increment)/i

/** What a run of operations does to the one thing that they are about. Nothing where there is no such thing. */
export function titleOf(run: readonly Operation[], scope: Scope): Phrase | undefined {
  const told = run.filter(({ role }) => role !== 'log')
  const entity = only(unique(told.flatMap((each) => each.entity ?? [])))
  if (entity === undefined) return undefined
  const verbs = unique(told.map((each, index) => verbFor(each, index === 0)))
  const kept = verbs.filter((verb) => verb !== 'update' || !verbs.includes('build'))
  if (
    kept.includes(undefined) ||
    only(kept) === 'update' ||
    isBland(scope.words(entity)) ||
    scope.words(entity) === 'context'
  )
    return undefined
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

/** The title of branches that have one aim: to create or update a thing, or to choose a value. */
export function aimOf(
  arms: readonly Operation[],
  bodies: readonly Operation[][],
  scope: Scope,
): { title: Phrase; entity?: string } | undefined {
  const lasts = bodies.flatMap((body) => body.at(-1) ?? [])
  const has = (body: Operation[], verbs: RegExp): boolean =>
    allOperations(body).some(({ callee }) => verbs.test(callee ?? ''))
  const creating = only(bodies.filter((body) => has(body, CREATES) || body.some(({ role }) => role === 'build')))
  const updates = (body: Operation[]): boolean =>
    body !== creating && (has(body, UPDATES) || body.some((each) => each.role === 'set' && !each.defines))
  const [first] = arms
  if (
    first &&
    bodies.length === 2 &&
    creating &&
    bodies.some(updates) &&
    /\b(found|set|missing|exists?|provided)\b/.test(spoken(first.phrase).split(',')[0] ?? '')
  ) {
    const made = creating.find(({ role }) => role === 'build')?.entity
    const words = [first.uses[0], made].map((name) =>
      scope.words(name ?? '').replace(/^(existing|found|current)( |$)|(^| )(id|exists)$|^value$/g, ''),
    )
    return { title: say('upsert', say('the', words.find(Boolean) ?? 'record')) }
  }
  if (bodies.length < 2 || bodies.some((body) => body.length > 2 || body.some(({ children }) => children.length > 0)))
    return undefined
  const entity = only(unique(lasts.map((last) => (last.defines ? last.entity : undefined))))
  return entity === undefined ? undefined : { title: say('choose', scope.noun(entity)), entity }
}
