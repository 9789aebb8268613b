import { unique } from '../../../../base/collections.ts'
import { code, list, type Prose } from '../../../../base/prose.ts'
import type { Definition } from '../../../../code/catalog.ts'
import { isRunnable, isType } from '../../../../code/symbols.ts'
import { wordsOf } from '../../../../code/words.ts'
import { allStatementsOf } from '../../../../survey/calls/site.ts'
import { outwardEffectsIn, writesIn } from '../../../../survey/calls/writes.ts'
import type { Passing } from '../../../../survey/calls/process-graph.ts'
import type { SideEffect } from '../../../../survey/facts.ts'
import { scalesOf } from '../../../../survey/story.ts'
import type { Ground } from '../ground.ts'
import { lengthOf, nameOf } from '../visits.ts'
import { circumstanceOf, subjectOf } from './call-site.ts'
import { type Deed, deedOf, inOneClause } from './deeds.ts'
import { weightiestCalls } from './mechanism.ts'
import { EFFECT_WORDS, ownFailuresIn } from './remarks.ts'
import { rarityOf, SIDE_ROAD } from './turns.ts'

const SHORTEST_HELPER = 6
/** A call of less is made only now and then, and would misname its caller. */
const LEAST_SHARE = 0.5
const MOST_DEEDS = 3
const LONGEST_CLAUSE = 72

/** What a function does, where no short doc comment says. `onward` are the calls that the tour follows. */
export async function titleOf(ground: Ground, definition: Definition, onward: Definition[] = []): Promise<Prose> {
  const name = nameOf(definition)
  const effects = outwardEffectsIn(definition).filter(({ kind }) => kind !== 'event')
  const effect = effectOf(definition, effects)
  // Nearly everything touches files.
  const isMarked = effects.some(({ kind }) => kind !== 'file')
  const deeds = await deedsIn(ground, definition, onward, isMarked ? 1 : MOST_DEEDS)
  const clauses = [
    ...(deeds.length > 0 ? [inOneClause(deeds)] : []),
    ...(effect && (isMarked || deeds.length === 0) ? [effect] : []),
  ]
  const told =
    clauses.length > 0 ? list(clauses) : (shapeOf(definition) ?? resultOf(ground, definition) ?? refusalsOf(definition))
  return told ? `${name} ${told}` : `Inside ${name}`
}

/** What the names of its weightiest calls say, in the order of the code. Those that the tour follows have first claim. */
async function deedsIn(ground: Ground, definition: Definition, onward: Definition[], most: number): Promise<Deed[]> {
  const scales = await scalesOf(ground.codebase)
  const own = deedOf(definition)
  const isFollowed = ({ to }: Passing): boolean => onward.some(({ symbol }) => symbol === to.symbol)
  const told = (await weightiestCalls(ground, definition, onward)).flatMap((passing) => {
    const { to, inferred, through } = passing
    const deed = deedOf(to, passing.reference.call)
    const isMinor =
      lengthOf(to) < SHORTEST_HELPER ||
      rarityOf(ground, to) < 1 ||
      SIDE_ROAD.test(wordsOf(to.symbol.shortName).join(' ')) ||
      circumstanceOf(passing)?.startsWith('if')
    const isEcho = deed?.verb === own?.verb && deed?.object === own?.object
    return deed &&
      !isEcho &&
      deed.object !== ground.project.name?.toLowerCase() &&
      scales.shareOf(passing) >= LEAST_SHARE &&
      (!inferred || through) &&
      (isFollowed(passing) || !isMinor)
      ? { passing, deed }
      : []
  })
  // To name only the lesser calls would misname it.
  if (onward.length > 0 && !told.some(({ passing }) => isFollowed(passing))) return []
  const ranked = told.toSorted(
    (a, b) =>
      Number(isFollowed(b.passing)) - Number(isFollowed(a.passing)) || lengthOf(b.passing.to) - lengthOf(a.passing.to),
  )
  const kept = unique(ranked, ({ deed }) => `${deed.verb} ${deed.object}`).slice(0, most)
  const deeds = told.filter((each) => kept.includes(each)).map(({ deed }) => deed)
  return most > 1 && inOneClause(deeds).length > LONGEST_CLAUSE ? deedsIn(ground, definition, onward, most - 1) : deeds
}

/** Its declared result, where that is one of the project's own types. */
function resultOf({ codebase }: Ground, { symbol }: Definition): Prose | undefined {
  const [, name = ''] = /^(?:: ?)?(?:(?:Promise|Task)<)?\*?(\p{Lu}\w+)>?$/u.exec(symbol.type?.text ?? '') ?? []
  const isOwn = name !== symbol.owner && codebase.workspace.named(name).some((each) => isType(each.symbol))
  return isOwn && isRunnable(symbol) ? `returns ${/^[AEIO]/.test(name) ? 'an' : 'a'} ${code(name)}` : undefined
}

/** The errors that it raises itself. */
function refusalsOf(definition: Definition): Prose | undefined {
  const errors = ownFailuresIn(definition).flatMap(({ error, when }) =>
    when && /^\p{Lu}\w{3,}(?:Error|Exception)$/u.test(error) ? code(error) : [],
  )
  return errors.length > 0 ? `can fail with ${list(unique(errors), 2)}` : undefined
}

/** The loop or the choice that takes up most of a function. */
function shapeOf({ symbol }: Definition): Prose | undefined {
  const large = allStatementsOf(symbol).filter(
    ({ node }) => node.endLine - node.line >= (symbol.end - symbol.start) / 3,
  )
  const choice = large.find(({ kind, children }) => kind === 'switch' && children.length > 3)
  const head = choice ?? large.find(({ kind }) => kind === 'for')
  const subject = head && subjectOf(head)?.replace(/^&/, '')
  if (subject === undefined || !/^[\w.#@&>-]{2,30}(?:\(\))?$/.test(subject)) return undefined
  return choice ? `picks among ${choice.children.length} cases of ${code(subject)}` : `goes through ${code(subject)}`
}

function effectOf(definition: Definition, effects: SideEffect[]): Prose | undefined {
  const { symbol } = definition
  const queries = effects.filter(({ kind }) => kind === 'database')
  const writes = queries.length > 0 ? writesIn(definition) : []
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
