import { maxBy, unique } from '../../../../base/collections.ts'
import type { Definition } from '../../../../code/catalog.ts'
import { accepts, type Reference } from '../../../../code/references.ts'
import { isRunnable } from '../../../../code/symbols.ts'
import { wordsOf } from '../../../../code/words.ts'
import { CallIndex } from '../../../../survey/call-index.ts'
import { isAbstract } from '../../../../survey/calls/dispatch.ts'
import { type Passing, ProcessGraph } from '../../../../survey/calls/process-graph.ts'
import { referencesInBody } from '../../../../survey/calls/site.ts'
import type { Ground } from '../ground.ts'
import { lengthOf } from '../visits.ts'

/** The methods by which a chain of handlers passes its work on. */
export const PASSES_ON = /^(?:handle|run|dispatch|execute|process|invoke)(?:Async)?$/i
/** Of more, no single one is typical. */
const MOST_IMPLEMENTATIONS = 6

/**
 * Guesses where a call goes on when the class of its receiver is chosen at run time: to the fullest of a few
 * implementations, to a class that the receiver is named after, or to one made in a file on the `way` that led here.
 */
export async function leapsFrom(ground: Ground, from: Definition, way: readonly Definition[]): Promise<Passing[]> {
  const { codebase, graph } = ground
  const calls = await ProcessGraph.of(codebase)
  const known = new Set(calls.onwardFrom(from).map(({ reference }) => reference.node))
  const open = referencesInBody(from).filter(
    ({ call, receiver, name, node }) => call && receiver && PASSES_ON.test(name) && !known.has(node),
  )
  const index = await CallIndex.of(codebase)
  const unfollowed = index.someUsesIn(from, ({ call, node }) => call !== undefined && !known.has(node))
  const undecided = unfollowed.flatMap(({ to: through, reference, inferred }) => {
    if (inferred || !isAbstract(through.symbol)) return []
    const all = calls.dispatchOf(through).implementations.filter(({ file }) => graph.isProduct(file.path))
    const to = all.length <= MOST_IMPLEMENTATIONS ? maxBy(all, lengthOf) : undefined
    return to ? [{ from, to, through, reference, inferred: true }] : []
  })
  const named = unique(open, ({ name }) => name).flatMap((reference) => {
    const methods = codebase.workspace.names
      .named(reference.name, from.file)
      .filter(
        ({ symbol, file }) =>
          isRunnable(symbol) &&
          !isAbstract(symbol) &&
          graph.isProduct(file.path) &&
          reference.call &&
          accepts(symbol, reference.call) &&
          !way.some((each) => each.symbol === symbol),
      )
    const namesakes = methods.filter((method) => isNamedAfter(reference, method))
    const likely =
      namesakes.length > 0 ? namesakes : methods.filter((method) => isMadeOn(way, method) || isVariantIn(from, method))
    const to = maxBy(likely, lengthOf)
    return to ? [{ from, to, reference, inferred: true }] : []
  })
  return unique([...undecided, ...named], ({ reference }) => reference.node)
}

function isNamedAfter({ receiver }: Reference, { symbol: { owner } }: Definition): boolean {
  // `Command::parse()` is taken to give a `Command`.
  const name = /\w+(?=(?:::\w+\(\))?$)/.exec(receiver?.text.slice(-80) ?? '')?.[0] ?? ''
  return owner !== undefined && wordsOf(name).join() === wordsOf(owner).join()
}

/** Rust's commands are an enum's variants, each named after the type that it holds: `Command::Add(add) => add.run()`. */
function isVariantIn({ symbol }: Definition, { symbol: { owner } }: Definition): boolean {
  return [...(symbol.body?.text ?? '').matchAll(/::(\w+)\(\w+\) =>/g)].some(([, variant]) => variant === owner)
}

function isMadeOn(way: readonly Definition[], { symbol: { owner } }: Definition): boolean {
  return owner !== undefined && way.some(({ file }) => file.root.source.text.includes(`new ${owner}(`))
}
