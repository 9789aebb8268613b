import { cached, sum, unique } from '../../base/collections.ts'
import type { Definition } from '../../code/catalog.ts'
import type { Reference } from '../../code/references.ts'
import { type Statement, statementsOf } from '../../code/statements.ts'
import type { CodeSymbol } from '../../code/symbols.ts'
import { wordsOf } from '../../code/words.ts'
import { isEffect, isFailure } from './off-path.ts'
import { isProperty, type Passing, type ProcessGraph } from './process-graph.ts'
import { allStatementsOf, isBranching, isCall, isInBranch, referencesInBody, statementsAround } from './site.ts'
import { outwardEffectsIn, writesIn } from './writes.ts'

/** How many calls deep a function's substance is counted, and what each level is worth beside the one above. */
const REACH = { levels: 6, share: 0.75, callees: 3 }
const WRITE_REACH = 1
/** What a call is worth, as a share of its callee's substance. */
const SHARE = {
  inHandler: 0.1,
  inFailure: 0.1,
  inEarlyExit: 0.45,
  inCondition: 0.6,
  eachBranch: 0.75,
  asResult: 1.5,
  asEffect: 1.5,
  mereMention: 0.6,
  calledBack: 1.8,
  guess: 0.8,
  construction: 0.4,
  question: 0.35,
  inHelpers: 0.5,
  doing: 1.8,
  reporting: 0.4,
  persisting: 2.5,
  preparing: 0.45,
  gettingOrSetting: 0.45,
}
const LOGGING = /^(log|logf|logger|logging|debug|debugf|trace|tracing|warn|warning|info|verbose|metrics?|telemetry)$/
const QUESTION = /^(is|has|can|should|to|as|assert|ensure|require|clone|copy|equals|len|size|free|close|dispose)$/
const DOING = /^(run|execute|exec|handle|dispatch|process|serve|call|invoke|perform|route|apply|submit|start|do)$/
const PREPARING =
  /^(new|init|initialize|setup|startup|prepare|config|configure|options?|opts|args|argv|arguments|flags?|help|usage|version|defaults?|colou?r)$/
const REPORTING = /^(progress|spinner|status|bugreport|diagnostics?|stats)$/
/** How Go, Elixir and Rust ask whether a call has failed. */
const ERROR_TEST = /^\(?(\w*[eE]rr\w* != nil|\{:error\b|Err\()/
const HELPERS = /(^|[/_.-])(utils?|utilities|helpers?|strings?|text|compat)[/_.-]|Utils?\.\w+$/i

/** Tells the calls that carry a process from those that merely serve it. */
export class Scales {
  readonly #graph: ProcessGraph
  readonly #own = new Map<CodeSymbol, number>()
  readonly #writers = new Map<CodeSymbol, boolean>()
  readonly #promises = new Map<CodeSymbol, Passing[]>()
  readonly #shares = new Map<Passing, number>()
  readonly #substances = Array.from({ length: REACH.levels + 1 }, () => new Map<CodeSymbol, number>())

  constructor(graph: ProcessGraph) {
    this.#graph = graph
  }

  /** About how many statements a reader would miss by passing over the call. */
  weightOf(passing: Passing, levels = REACH.levels): number {
    // What makes a call stand out among its siblings does not add to its caller's substance.
    const share = levels === REACH.levels ? this.shareOf(passing) : Math.min(this.#plainShareOf(passing), 1)
    return share === 0 ? 0 : share * this.substanceOf(passing.to, levels)
  }

  /** Below 1 for a call that is made only sometimes, or only serves the others. */
  shareOf(passing: Passing): number {
    const share = this.#plainShareOf(passing)
    return share > 0 && this.#persists(passing.to, WRITE_REACH) ? share * SHARE.persisting : share
  }

  #plainShareOf(passing: Passing): number {
    return cached(this.#shares, passing, () => shareOf(passing))
  }

  #persists(definition: Definition, levels: number): boolean {
    return (
      cached(this.#writers, definition.symbol, () => writesIn(definition).length > 0) ||
      (levels > 0 &&
        this.#graph.onwardFrom(definition).some((each) => each.reference.call && this.#persists(each.to, levels - 1)))
    )
  }

  /** To follow every call would read the whole program. */
  #promising({ symbol, file }: Definition): Passing[] {
    const promiseOf = (passing: Passing): number =>
      Math.min(this.#plainShareOf(passing), 1) * Math.sqrt(4 + passing.to.symbol.end - passing.to.symbol.start)
    return cached(this.#promises, symbol, () =>
      unique(
        this.#graph
          .onwardFrom({ symbol, file })
          .map((passing) => ({ passing, promise: promiseOf(passing) }))
          .sort((a, b) => b.promise - a.promise),
        ({ passing }) => passing.to.symbol,
      )
        .slice(0, REACH.callees)
        .map(({ passing }) => passing),
    )
  }

  substanceOf(definition: Definition, levels = REACH.levels): number {
    return cached(this.#substances[levels] ?? new Map<CodeSymbol, number>(), definition.symbol, () => {
      const own = cached(this.#own, definition.symbol, () => ownSubstance(definition))
      if (levels === 0) return own
      const weights = this.#promising(definition).map((passing) => this.weightOf(passing, levels - 1))
      return own + REACH.share * sum(weights.sort((a, b) => b - a).entries(), ([rank, weight]) => weight / 3 ** rank)
    })
  }
}

/** Length counts for less and less, and a getter's one statement for nothing. */
function ownSubstance(definition: Definition): number {
  const statements = allStatementsOf(definition.symbol)
  if (statements.length === 1 && /^[\w.@$>-]*$/.test(statements[0]?.subject?.text ?? '(')) return 0
  const work = statements.filter(({ kind, subject }) => kind !== 'assign' || subject?.text.includes('(')).length
  return 2 * Math.sqrt(Math.max(work + callsIn(definition).length / 2 - 1, 0)) + 4 * Number(reachesOut(definition))
}

function callsIn(definition: Definition): Reference[] {
  return referencesInBody(definition).filter(({ call }) => call)
}

function reachesOut(definition: Definition): boolean {
  return (
    callsIn(definition).some((call) => call.receiver && isEffect(call) && !isLogging(call)) ||
    outwardEffectsIn(definition).length > 0
  )
}

function shareOf({ from, to, reference, inferred, isHook, event, runBy }: Passing): number {
  if (isLogging(reference) || (!reference.call && isProperty(to.symbol))) return 0
  if (isHook ?? event) return SHARE.asEffect
  const { node, name } = reference
  const around = statementsAround(node, from.symbol)
  const site = around.at(-1)
  const words = wordsOf(name)
  const branches = around.filter(isInBranch)
  const choice = around.filter(isBranching).findLast(({ kind }) => kind === 'case')?.parent
  const cases = choice?.children.filter(({ kind }) => kind === 'case').length ?? 0
  const isPreparing = words.some((word) => PREPARING.test(word))
  const isEarlyExit =
    site?.kind === 'return' && !site.isImplicit && branches.length > 0 && around[0] !== statementsOf(from.symbol).at(-1)
  return productOf([
    [around.some(({ kind }) => kind === 'catch' || kind === 'finally' || kind === 'defer'), SHARE.inHandler],
    [
      site?.kind === 'throw' || (isFailure(reference) && !words.includes('with')) || branches.some(isOnError),
      SHARE.inFailure,
    ],
    [isEarlyExit, SHARE.inEarlyExit],
    [site?.kind === 'if' || site?.kind === 'unless', SHARE.inCondition],
    [true, SHARE.eachBranch ** branches.length],
    [site?.kind === 'return' && branches.length === 0 && !to.symbol.isConstructor, SHARE.asResult],
    [cases > 2, Math.sqrt(2 / cases)],
    [isEffect(reference), SHARE.asEffect],
    [!isCall(reference) && !runBy, SHARE.mereMention],
    [runBy, SHARE.calledBack],
    [inferred, SHARE.guess],
    [to.symbol.isConstructor === true || from.symbol.isConstructor, SHARE.construction],
    [QUESTION.test(words[0] ?? '') || name.endsWith('?'), SHARE.question],
    [isDoing(name) && !isPreparing, SHARE.doing],
    [isPreparing && !to.symbol.isConstructor, SHARE.preparing],
    [/^(try )?[gs]et\b/.test(words.join(' ')) && !reachesOut(to), SHARE.gettingOrSetting],
    [isReporting(to) && !isReporting(from), SHARE.reporting],
    [HELPERS.test(to.file.path) && !HELPERS.test(from.file.path), SHARE.inHelpers],
  ])
}

/** Multiplies the shares that apply. */
export function productOf(factors: readonly [applies: unknown, share: number][]): number {
  return factors.reduce((product, [applies, share]) => (applies ? product * share : product), 1)
}

function isReporting({ symbol }: Definition): boolean {
  return wordsOf(symbol.name).some((word) => REPORTING.test(word))
}

function isOnError({ parent }: Statement): boolean {
  return ERROR_TEST.test(parent?.subject?.text.slice(0, 80) ?? '')
}

export function isLogging({ name, receiver }: Reference): boolean {
  const owner = wordsOf(receiver?.text.slice(-40) ?? '').at(-1) ?? ''
  return LOGGING.test(wordsOf(name)[0] ?? '') || (LOGGING.test(owner) && owner !== 'info')
}

/** Whether the name is one that the main line of a program tends to have. */
export function isDoing(name: string): boolean {
  return wordsOf(name).some((word) => DOING.test(word))
}
