import { groupBy, maxBy } from '../../../../base/collections.ts'
import type { Definition } from '../../../../code/catalog.ts'
import { wordsOf } from '../../../../code/words.ts'
import { type Passing, ProcessGraph } from '../../../../survey/calls/process-graph.ts'
import { productOf } from '../../../../survey/calls/weight.ts'
import { outwardEffectsIn, writesIn } from '../../../../survey/calls/writes.ts'
import { singular } from '../../../../survey/steps/names.ts'
import { verbOf } from '../../../../survey/steps/verbs.ts'
import { scalesOf } from '../../../../survey/story.ts'
import type { Ground } from '../ground.ts'
import { lengthOf } from '../visits.ts'
import { leapsFrom, PASSES_ON } from './leaps.ts'

/** A call that the path may take, with about how many statements lie behind it, and what they mean to the story. */
export interface Turn {
  passing: Passing
  substance: number
  worth: number
}

/** Where a story is going. */
export interface Course {
  /** The words of the request or command that it follows. */
  subject: string
  /** Multiplies the worth of a call. */
  favor: (callee: Definition) => number
}

const SHARE = { kinship: 0.8, onSubject: 1.6, sideRoad: 0.3, repeated: 0.4, wildGuess: 0.5 }
/** To weigh a call means to read all that it calls, so only the most promising are. */
const WEIGHED = { most: 10, leastShare: 0.15 }
/** Twice the code behind a call does not make it twice as central. */
export const BULK = 0.75
/** How a call is made counts for less than what lies behind it, since real work often stands under a condition. */
const MANNER = 0.6
/** What more files name, or one function calls more often, is a tool of the story and no part of it. */
const MOST = { users: 3, fileUsers: 8, calls: 3, implementations: 2, links: 3 }
/** A call into a file that many others use is less often a step, though the core of a project is such a file too. */
const TOOLBOX = 0.3
const SENDS = /\w\.(?:post|put|patch|save|insert)\(|\bawait \w+\.create\(/
const LONGEST_SENDER = 15
const OUTCOME_SUBSTANCE = 6
/** What a program does around its work, or in place of it. */
export const SIDE_ROAD =
  /\b(?:hooks?|plugins?|cleanup|teardown|reset|restore|cache[ds]?|preview|completions?|legacy|deprecated|missing|daemon|updates|upgrade|survey|confirm)\b|^(?:use|list|show|dump) /

/** The calls of the last function on `way`, each callee once, the worthiest first. */
export async function turnsFrom(ground: Ground, way: readonly Definition[], course: Course): Promise<Turn[]> {
  const from = way.at(-1)
  if (!from) return []
  const [calls, scales] = await Promise.all([ProcessGraph.of(ground.codebase), scalesOf(ground.codebase)])
  const subject = new Set(nounsOf(course.subject))
  const wanted = wordsOf(`${course.subject} ${from.symbol.shortName}`)
  const all = [...calls.onwardFrom(from), ...(await leapsFrom(ground, from, way))]
  const shares = [...groupBy(all, ({ to }) => to.symbol).values()].flatMap((own) => {
    const passing = maxBy(own, (each) => scales.shareOf(each))
    if (!passing) return []
    const { to, through, inferred } = passing
    const [manner, kinship] = [scales.shareOf(passing), kinshipOf(to, from)]
    const isOnSubject = nounsOf(to.symbol.shortName).some((word) => subject.has(word))
    const aside = SIDE_ROAD.exec(wordsOf(to.symbol.shortName).join(' '))?.[0].trim()
    const isOwnHook = aside === 'use' && (isOnSubject || kinship > 0)
    const isSideRoad = aside !== undefined && !wanted.includes(aside) && !isOwnHook
    const share = productOf([
      [true, Math.max(manner ** MANNER, manner) * course.favor(to) * rarityOf(ground, to)],
      [true, 1 + SHARE.kinship * kinship ** 2],
      [to.file !== from.file, Math.min(1, MOST.fileUsers / ground.graph.usersOf(to.file.path).length) ** TOOLBOX],
      [own.length > MOST.calls, SHARE.repeated],
      [isOnSubject, SHARE.onSubject],
      [isSideRoad, SHARE.sideRoad],
      [inferred && through && calls.dispatchOf(through).implementations.length > MOST.implementations, SHARE.wildGuess],
    ])
    return share < WEIGHED.leastShare
      ? []
      : { passing, share, isSideRoad, promise: share * Math.log2(8 + lengthOf(to)) }
  })
  const turns: (Turn & { isSideRoad: boolean })[] = []
  for (const { passing, share, isSideRoad } of shares.sort((a, b) => b.promise - a.promise).slice(0, WEIGHED.most)) {
    const substance = await substanceOf(ground, [...way, passing.to])
    turns.push({ passing, substance, isSideRoad, worth: share * substance ** BULK })
  }
  // What sounds like a side road is taken only where it outweighs every other, as in a library of caches.
  return turns.sort((a, b) => b.worth - a.worth).filter(({ isSideRoad }, rank) => rank === 0 || !isSideRoad)
}

/** Whether the work leaves the process here. A short function may do so through a client that no rule knows. */
export function isOutcome(definition: Definition): boolean {
  return (
    outwardEffectsIn(definition).some(({ kind }) => kind === 'network') ||
    writesIn(definition).length > 0 ||
    (lengthOf(definition) <= LONGEST_SENDER && SENDS.test(definition.symbol.body?.text ?? ''))
  )
}

/** 1 for a function of few users, and less for one that serves everybody. */
export function rarityOf({ graph }: Ground, callee: Definition): number {
  return Math.min(1, MOST.users / graph.usersOf(callee).length) ** 0.75
}

/** That of the last function on `way`, with what a chain of handlers is guessed to lead to. */
async function substanceOf(ground: Ground, way: readonly Definition[], links = MOST.links): Promise<number> {
  const last = way.at(-1)
  if (!last) return 0
  const own = Math.max((await scalesOf(ground.codebase)).substanceOf(last), isOutcome(last) ? OUTCOME_SUBSTANCE : 0)
  const [leap] = links > 0 && PASSES_ON.test(last.symbol.shortName) ? await leapsFrom(ground, last, way) : []
  return leap ? own + (await substanceOf(ground, [...way, leap.to], links - 1)) : own
}

/** The share of the callee's words that its caller has too, as `dispatch_request` has in `full_dispatch_request`. */
function kinshipOf(callee: Definition, caller: Definition): number {
  const [words, theirs] = [callee, caller].map(({ symbol }) => wordsOf(symbol.shortName).map(singular))
  return words?.length ? words.filter((word) => theirs?.includes(word)).length / words.length : 0
}

function nounsOf(text: string): string[] {
  return wordsOf(text)
    .filter((word) => word.length > 3 && !verbOf(word))
    .map(singular)
}
