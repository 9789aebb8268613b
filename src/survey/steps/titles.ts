import { only, unique } from '../../base/collections.ts'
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
  const verbs = unique(told.flatMap((each, index) => verbFor(each, index === 0)))
  const kept = verbs.filter(
    (verb) =>
      !(/^(update|use)$/.test(verb) && verbs.some((other) => /^(build|prepare)$/.test(other))) &&
      !(verb === 'use' && verbs.length > (/^(fetch|get)$/.test(verbs[0] ?? '') ? 2 : 1)),
  )
  return say(
    'act',
    series(kept.map((verb) => ({ verb: kept.length === 1 && verb === 'use' ? 'work with' : verb }))),
    scope.noun(entity),
  )
}

function verbFor({ role, defines, callee, phrase }: Operation, isFirst: boolean): string {
  if (role === 'guard' || role === 'check' || role === 'shortcut') return 'check'
  if (role === 'return') return 'return'
  if (role === 'save' || /^(save|persist|insert!?$)/i.test(callee ?? '')) return 'save'
  if (defines && isFirst)
    return role === 'build'
      ? 'build'
      : role === 'fetch'
        ? spoken(phrase).startsWith('fetch ')
          ? 'fetch'
          : 'get'
        : 'prepare'
  return defines ||
    /^(set|add|remove)$/.test(role) ||
    (role === 'block' && /, (add|set) /.test(spoken(phrase))) ||
    /^(set|update)/i.test(callee ?? '')
    ? 'update'
    : 'use'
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
  if (entity !== undefined) return { title: say('choose', scope.noun(entity)), entity }
  const isResult =
    bodies.every((body) => /^(return|fail)$/.test(only(body)?.role ?? '')) &&
    lasts.some(({ role }) => role === 'return')
  return isResult ? { title: say('choose', say('result')) } : undefined
}
