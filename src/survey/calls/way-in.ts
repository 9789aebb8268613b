import { posix } from 'node:path'
import { cached, maxBy, unique } from '../../base/collections.ts'
import type { Definition } from '../../code/catalog.ts'
import { docOf } from '../../code/symbols.ts'
import type { CallGraph, Link } from './call-graph.ts'
import { type Entry, entryAt } from './beginnings.ts'
import type { Passing } from './process-graph.ts'
import { statementsAround } from './site.ts'

/** `focus` code has a step of its own already. `barred` code changed but has none, so it can be no unchanged hop. */
export type Standing = 'focus' | 'unchanged' | 'barred'

export interface WayIn {
  /** From the outermost caller inwards. */
  links: Link[]
  /** Absent where the way branches off one that is known already. */
  entry?: Entry
}

interface Scored extends WayIn {
  score: number
}

/** How far up the search goes, how many functions it looks up on a level, and how many callers of each it follows. */
const SEARCH = { levels: 6, width: 16, callers: 4 }
/** In hops: how much longer a way may be, for the sake of where it begins. */
export const WORTH = { known: 10, declared: 9, uncalled: 6.5, untraced: 5, midway: 1.5 }
/** Also in hops: what makes a caller a less likely way than a plain call from nearby. */
const DETOUR = { aside: 3, inErrorHandler: 1.5, mereMention: 0.3, eachBranch: 0.1, otherFolder: 0.1 }
/** Programs that serve the project rather than its users. */
const TOOLING = /(^|[/_-])(scripts?|tools?|hack|gen|perftest)[/_.-]/

/** Chooses, of all the chains of callers above a function, the one that a newcomer should read. */
export class WayFinder {
  readonly #costs = new Map<Link, number>()
  readonly #graph: CallGraph
  readonly #standingOf: (definition: Definition) => Standing

  constructor(graph: CallGraph, standingOf: (definition: Definition) => Standing) {
    this.#graph = graph
    this.#standingOf = standingOf
  }

  /** One search a level serves all the targets. The most important comes first. */
  async explore(targets: readonly Definition[]): Promise<void> {
    let level = targets
    for (let height = 0; height < SEARCH.levels && level.length > 0; height++) {
      await this.#graph.findMentions(level)
      // Every function's likeliest caller comes before any function's second.
      const ranked = level.flatMap((each) => this.#likeliestLinks(each).map(({ from }, rank) => ({ from, rank })))
      const callers = ranked.sort((a, b) => a.rank - b.rank).map(({ from }) => from)
      level = unique(callers, ({ symbol }) => symbol)
        .filter((caller) => !this.#graph.mentionsOf(caller))
        .slice(0, SEARCH.width)
    }
  }

  /** The best way to `target` through at most `room` unchanged functions. */
  wayTo(target: Definition, room: number, isKnown: (definition: Definition) => boolean): WayIn {
    const climb = (top: Definition, links: Link[], left: number, cost: number): Scored => {
      if (links.length > 0 && isKnown(top)) return { links, score: WORTH.known - cost }
      const entry = entryAt(top, this.#graph.mentionsOf(top), links[0]?.reference)
      // To stop at changed code that has callers is the last resort.
      const isCutShort = entry.kind === 'midway' && this.#standingOf(top) === 'focus'
      const here = { links, entry, score: (isCutShort ? -WORTH.known : WORTH[entry.kind]) - cost }
      const above = (entry.kind === 'declared' || links.length === SEARCH.levels ? [] : this.#likeliestLinks(top))
        .filter(({ from }) => !links.some(({ to }) => to.symbol === from.symbol))
        .flatMap((link) => {
          const hops = Number(this.#standingOf(link.from) === 'unchanged' && !isKnown(link.from))
          return hops > left ? [] : climb(link.from, [link, ...links], left - hops, cost + this.#costOf(link))
        })
      return maxBy([here, ...above], ({ score }) => score) ?? here
    }
    return climb(target, [], room, 0)
  }

  #likeliestLinks(callee: Definition): Link[] {
    return (this.#graph.mentionsOf(callee)?.links ?? [])
      .filter(({ from }) => this.#standingOf(from) !== 'barred')
      .sort((a, b) => this.#costOf(a) - this.#costOf(b))
      .slice(0, SEARCH.callers)
  }

  /** Changed code is on the way that the author meant. */
  #costOf(link: Link): number {
    return cached(this.#costs, link, () => (this.#standingOf(link.from) === 'focus' ? -1 : 1 + detourOf(link)))
  }
}

export function detourOf({ from, to, reference, runBy }: Link & Pick<Passing, 'runBy'>): number {
  const around = statementsAround(reference.node, from.symbol)
  const isAside =
    isDeprecated(from) ||
    from.symbol.modifiers?.includes('macro') ||
    (TOOLING.test(from.file.path) && !TOOLING.test(to.file.path))
  return (
    DETOUR.aside * Number(isAside) +
    DETOUR.inErrorHandler * Number(around.some(({ kind }) => kind === 'catch')) +
    DETOUR.mereMention * Number(!reference.call && !runBy) +
    DETOUR.eachBranch * Math.max(around.length - 1, 0) +
    DETOUR.otherFolder * Number(posix.dirname(from.file.path) !== posix.dirname(to.file.path))
  )
}

export function isDeprecated({ symbol }: Definition): boolean {
  const notices = [docOf(symbol) ?? '', ...symbol.decorators.map(({ text }) => text)]
  return notices.some((text) => /[@[]deprecated|deprecated:|\[obsolete/i.test(text))
}
