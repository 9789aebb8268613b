import { cached, sum, unique } from '../../base/collections.ts'
import type { Definition } from '../../code/catalog.ts'
import { type Reference, referencesIn } from '../../code/references.ts'
import { flatten, type Statement, statementsOf } from '../../code/statements.ts'
import type { CodeSymbol } from '../../code/symbols.ts'
import { wordsOf } from '../../code/words.ts'
import { isEffect, isFailure } from './off-path.ts'
import type { Passing, ProcessGraph } from './process-graph.ts'

/** How many calls deep a function's substance is counted, and what each level is worth beside the one above. */
const REACH = { levels: 4, share: 0.6, callees: 3 }
/** What a call is worth, as a share of its callee's substance. */
const SHARE = {
  inHandler: 0.1,
  inFailure: 0.1,
  inEarlyExit: 0.6,
  inCondition: 0.6,
  eachBranch: 0.85,
  asResult: 1.5,
  asEffect: 1.5,
  mereMention: 0.6,
  guess: 0.8,
  construction: 0.4,
  question: 0.35,
  inHelpers: 0.5,
}
const LOGGING = /^(log|logf|logger|logging|debug|debugf|trace|tracing|warn|warning|info|verbose|metrics?|telemetry)$/
const QUESTION = /^(is|has|can|should|to|as|assert|ensure|require|clone|copy|equals|len|size|free|close|dispose)$/
const HELPERS = /(^|[/_.-])(utils?|utilities|helpers?|strings?|text|compat)[/_.-]|Utils?\.\w+$/i
/** Of calls that leave the repository, those that read or write a store or the network. */
const OUTWARD =
  /^(query|exec|execute|fetch|request|find|select|create|update|delete|remove|upsert|save|insert|commit|write|send|publish)$/

/** Tells the calls that carry a process from those that merely serve it. */
export class Scales {
  readonly #graph: ProcessGraph
  readonly #own = new Map<CodeSymbol, number>()
  readonly #shares = new Map<Passing, number>()
  readonly #substances = Array.from({ length: REACH.levels + 1 }, () => new Map<CodeSymbol, number>())

  constructor(graph: ProcessGraph) {
    this.#graph = graph
  }

  /** About how many statements a reader would miss by passing over the call. */
  weightOf(passing: Passing, levels = REACH.levels): number {
    const share = cached(this.#shares, passing, () => shareOf(passing))
    return share === 0 ? 0 : share * this.substanceOf(passing.to, levels)
  }

  substanceOf(definition: Definition, levels = REACH.levels): number {
    return cached(this.#substances[levels] ?? new Map<CodeSymbol, number>(), definition.symbol, () => {
      const own = cached(this.#own, definition.symbol, () => ownSubstance(definition))
      if (levels === 0) return own
      const weighed = this.#graph
        .onwardFrom(definition)
        .map((passing) => ({ symbol: passing.to.symbol, weight: this.weightOf(passing, levels - 1) }))
        .sort((a, b) => b.weight - a.weight)
      const heaviest = unique(weighed, ({ symbol }) => symbol).slice(0, REACH.callees)
      return own + REACH.share * sum(heaviest.entries(), ([rank, { weight }]) => weight / (rank + 1))
    })
  }
}

/** Length counts for less and less, and a getter's one statement for nothing. */
function ownSubstance({ symbol, file }: Definition): number {
  const calls = symbol.body ? referencesIn(file, symbol.body).filter(({ call }) => call) : []
  const statements = flatten(statementsOf(symbol))
  const work = statements.filter(({ kind, subject }) => kind !== 'assign' || subject?.text.includes('(')).length
  const reachesOut = calls.some(
    (call) => call.receiver && !isLogging(call) && (isEffect(call) || OUTWARD.test(wordsOf(call.name)[0] ?? '')),
  )
  return 2 * Math.sqrt(Math.max(work + calls.length / 2 - 1, 0)) + 3 * Number(reachesOut)
}

function shareOf({ from, to, reference, inferred }: Passing): number {
  if (isLogging(reference)) return 0
  const { node, name, call, file } = reference
  const around = flatten(statementsOf(from.symbol)).filter((statement) => statement.node.contains(node))
  const site = around.at(-1)
  const branches = around.filter(({ parent, branch }) => parent && branch !== 'closure' && isBranching(parent))
  const isMade = call !== undefined || file.language.callsWithoutParentheses === true
  const factors: [applies: unknown, share: number][] = [
    [around.some(({ kind }) => kind === 'catch' || kind === 'finally' || kind === 'defer'), SHARE.inHandler],
    [site?.kind === 'throw' || isFailure(reference) || branches.some(isOnError), SHARE.inFailure],
    [
      site?.kind === 'return' && branches.length > 0 && around[0] !== statementsOf(from.symbol).at(-1),
      SHARE.inEarlyExit,
    ],
    [site?.kind === 'if' || site?.kind === 'unless', SHARE.inCondition],
    [true, SHARE.eachBranch ** branches.length],
    [site?.kind === 'return', SHARE.asResult],
    [isEffect(reference), SHARE.asEffect],
    [!isMade, SHARE.mereMention],
    [inferred, SHARE.guess],
    [to.symbol.isConstructor, SHARE.construction],
    [QUESTION.test(wordsOf(name)[0] ?? '') || name.endsWith('?'), SHARE.question],
    [HELPERS.test(to.file.path) && !HELPERS.test(from.file.path), SHARE.inHelpers],
  ]
  return factors.reduce((product, [applies, share]) => (applies ? product * share : product), 1)
}

function isBranching({ kind }: Statement): boolean {
  return kind === 'if' || kind === 'unless' || kind === 'case'
}

function isOnError({ parent, branch }: Statement): boolean {
  return (
    branch === 'body' && /^\(?(\w*[eE]rr\w* != nil|\{:error\b|Err\()/.test(parent?.subject?.text.slice(0, 80) ?? '')
  )
}

export function isLogging({ name, receiver }: Reference): boolean {
  const owner = wordsOf(receiver?.text.slice(-40) ?? '').at(-1) ?? ''
  return LOGGING.test(wordsOf(name)[0] ?? '') || (LOGGING.test(owner) && owner !== 'info')
}
