import { maxBy, unique } from '../../../../base/collections.ts'
import { code, list, type Prose } from '../../../../base/prose.ts'
import type { Definition } from '../../../../code/catalog.ts'
import { flatten, statementsOf } from '../../../../code/statements.ts'
import type { SideEffect } from '../../../../survey/facts.ts'
import { failuresIn } from '../../../../survey/failures.ts'
import { purposeOf } from '../../../../survey/purpose.ts'
import { sideEffectsIn } from '../../../../survey/side-effects.ts'
import type { Ground } from '../ground.ts'
import { lengthOf, nameOf, nameWith } from '../visits.ts'
import { weightiestCalls } from './mechanism.ts'
import { EFFECT_WORDS, isOutward, isWrite } from './remarks.ts'

const CLAUSE_END = /[,;(]| (?:and|by|so|which|that) /
/** A verb and its object, which can stand alone. */
const WHOLE_CLAUSE =
  /^(?!If|Given|When|Returns?|This|The|An? |Called)\p{Lu}\p{Ll}+ \S+ .{3,50}(?<! (?:of|to|for|with|in|on|a|the|is))$/u
const SHORTEST_HELPER = 6

/** What a function does, where no short doc comment says. `onward` are the calls that the tour follows. */
export async function titleOf(ground: Ground, definition: Definition, onward: Definition[] = []): Promise<Prose> {
  const name = nameOf(definition)
  const clause = purposeOf(definition)?.split(CLAUSE_END, 1)[0]?.trim() ?? ''
  if (WHOLE_CLAUSE.test(clause) && clause.split('`').length % 2 === 1) return nameWith(definition, clause)
  const brief = (other: Definition): Prose =>
    other.symbol.owner === definition.symbol.owner || onward.length > 1 ? code(other.symbol.shortName) : nameOf(other)
  const effects = sideEffectsIn(definition).filter(isOutward)
  const calls = (await weightiestCalls(ground, definition)).flatMap(({ to, inferred }) =>
    inferred || lengthOf(to) < SHORTEST_HELPER ? [] : to,
  )
  const helper = maxBy(calls, lengthOf)
  const deed =
    deedOf(
      definition,
      effects.filter(({ kind }) => kind !== 'file' || onward.length === 0),
    ) ??
    (onward.length > 0 ? `hands over to ${list(unique(onward.map(brief)), 2)}` : undefined) ??
    shapeOf(definition) ??
    (helper && `works with ${brief(helper)}`)
  const hasChecks = failuresIn(definition).some(({ when, isPassedOn }) => when && !isPassedOn)
  return deed ? `${name} ${hasChecks ? 'makes its checks and ' : ''}${deed}` : `Inside ${name}`
}

/** The loop or the choice that takes up most of a function. */
function shapeOf({ symbol }: Definition): Prose | undefined {
  const large = flatten(statementsOf(symbol)).filter(
    ({ node }) => node.endLine - node.line >= (symbol.end - symbol.start) / 3,
  )
  const choice = large.find(({ kind, children }) => kind === 'switch' && children.length > 3)
  const subject = (choice ?? large.find(({ kind }) => kind === 'for'))?.subject?.text.replace(/^\((.*)\)$/s, '$1')
  if (subject === undefined || !/^[\w.#@&>-]{2,30}(?:\(\))?$/.test(subject)) return undefined
  return choice ? `picks among ${choice.children.length} cases of ${code(subject)}` : `goes through ${code(subject)}`
}

function deedOf({ symbol }: Definition, effects: SideEffect[]): Prose | undefined {
  const queries = effects.filter(({ kind }) => kind === 'database')
  const writes = queries.filter(isWrite)
  // A transaction may commit after it has only read.
  if (writes.some(({ text }) => !/commit/i.test(text))) return 'writes to the database'
  if (queries.length > 0)
    return writes.length > 0 ||
      /^(?:save|create|update|delete|store|set)/i.test(symbol.shortName) ||
      queries.some(({ text }) => /\.exec/i.test(text))
      ? EFFECT_WORDS.database
      : 'asks the database'
  const effect = effects.find(({ kind }) => kind !== 'file') ?? effects[0]
  return effect && EFFECT_WORDS[effect.kind]
}
