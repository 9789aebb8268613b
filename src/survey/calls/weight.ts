import { cached, sum, unique } from '../../base/collections.ts'
import type { Definition } from '../../code/catalog.ts'
import { type Reference, referencesIn } from '../../code/references.ts'
import { flatten, type Statement, statementsOf } from '../../code/statements.ts'
import type { CodeSymbol } from '../../code/symbols.ts'
import { wordsOf } from '../../code/words.ts'
import { sideEffectsIn } from '../side-effects.ts'
import { isEffect, isFailure } from './off-path.ts'
import type { Passing, ProcessGraph } from './process-graph.ts'

/** How many calls deep a function's substance is counted, and what each level is worth beside the one above. */
const REACH = { levels: 6, share: 0.75, callees: 3 }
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
  doing: 1.8,
  preparing: 0.45,
  gettingOrSetting: 0.6,
}
const LOGGING = /^(log|logf|logger|logging|debug|debugf|trace|tracing|warn|warning|info|verbose|metrics?|telemetry)$/
const QUESTION = /^(is|has|can|should|to|as|assert|ensure|require|clone|copy|equals|len|size|free|close|dispose)$/
const DOING = /^(run|execute|exec|handle|dispatch|process|serve|call|invoke|perform|route|apply|submit|start|do)$/
const PREPARING =
  /^(new|init|initialize|setup|config|configure|options?|opts|args|flags?|help|usage|version|defaults?|colou?r)$/
const HELPERS = /(^|[/_.-])(utils?|utilities|helpers?|strings?|text|compat)[/_.-]|Utils?\.\w+$/i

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
    // What makes a call stand out among its siblings does not add to its caller's substance.
    const counted = levels === REACH.levels ? share : Math.min(share, 1)
    return counted === 0 ? 0 : counted * this.substanceOf(passing.to, levels)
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
      return own + REACH.share * sum(heaviest.entries(), ([rank, { weight }]) => weight / 3 ** rank)
    })
  }
}

/** Length counts for less and less, and a getter's one statement for nothing. */
function ownSubstance(definition: Definition): number {
  const statements = flatten(statementsOf(definition.symbol))
  const work = statements.filter(({ kind, subject }) => kind !== 'assign' || subject?.text.includes('(')).length
  return 2 * Math.sqrt(Math.max(work + callsIn(definition).length / 2 - 1, 0)) + 4 * Number(reachesOut(definition))
}

function callsIn({ symbol, file }: Definition): Reference[] {
  return symbol.body ? referencesIn(file, symbol.body).filter(({ call }) => call) : []
}

const reaching = new WeakMap<CodeSymbol, boolean>()

function reachesOut(definition: Definition): boolean {
  const reaches =
    reaching.get(definition.symbol) ??
    (sideEffectsIn(definition).some(({ kind }) => kind !== 'log' && kind !== 'state') ||
      callsIn(definition).some((call) => call.receiver && isEffect(call) && !isLogging(call)))
  reaching.set(definition.symbol, reaches)
  return reaches
}

function shareOf({ from, to, reference, inferred }: Passing): number {
  if (isLogging(reference)) return 0
  const { node, name, call, file } = reference
  const around = flatten(statementsOf(from.symbol)).filter((statement) => statement.node.contains(node))
  const site = around.at(-1)
  const words = wordsOf(name)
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
    [QUESTION.test(words[0] ?? '') || name.endsWith('?'), SHARE.question],
    [words.some((word) => DOING.test(word)), SHARE.doing],
    [words.some((word) => PREPARING.test(word)) && !to.symbol.isConstructor, SHARE.preparing],
    [/^[gs]et$/.test(words[0] ?? '') && !reachesOut(to), SHARE.gettingOrSetting],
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
