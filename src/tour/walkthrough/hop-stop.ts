import { unique } from '../../base/collections.ts'
import { code, list, type Prose, uncapitalized } from '../../base/prose.ts'
import { excerpt } from '../../change/behavior/excerpt.ts'
import { phraseOf, present } from '../../change/behavior/phrases.ts'
import { firstSentence } from '../../change/why/doc-comments.ts'
import { quotable } from '../../change/why/sentences.ts'
import { flatten, statementsOf } from '../../code/statements.ts'
import { type CodeSymbol, docOf, isRunnable } from '../../code/symbols.ts'
import type { Link } from '../../survey/calls/call-graph.ts'
import type { StopDraft } from '../draft.ts'
import { procedureOf } from './hop-steps.ts'

const LONGEST_TITLE_WORDS = 70
const MOST_TITLED_CALLEES = 2

/** The stop for an unchanged function. `onward` are its links to the steps that follow, and `inward` the one to it. */
export function planHop(symbol: CodeSymbol, onward: readonly Link[], inward: Link | undefined): StopDraft {
  const { path, name, fullName, kind, start, end, suffix, parameters = [] } = symbol
  const doc = quotable(firstSentence(docOf(symbol) ?? '') ?? '')
  const summary = onward.length === 0 ? summaryIn(doc, symbol) : undefined
  const leads = onward.map(({ reference }) => reference)
  return {
    // Overloads share a name, and their parameters outlast a shift of lines.
    key: `hop ${path} ${fullName} ${parameters.map(({ node }) => node.text).join()}`,
    kind: 'context',
    title: [labelOf(symbol), summary ?? onwardWords(onward) ?? (inward && outcomeWords(inward))].join(' '),
    changes: [],
    locations: [{ path, side: 'new', start, end, symbol: name }],
    symbols: [{ path, name, kind, start, end, change: 'unchanged', ...(suffix && { label: name + suffix }) }],
    ...(doc && !summary && { why: { text: doc, source: 'its doc comment' } }),
    procedures: [procedureOf(symbol, leads)],
  }
}

function labelOf({ name, suffix = '' }: CodeSymbol): Prose {
  return code(name + suffix)
}

/** A short doc comment that begins with a verb, or with the name and a verb, reads on from the name. */
function summaryIn(doc: Prose | undefined, { shortName }: CodeSymbol): Prose | undefined {
  const words = doc?.split(' ') ?? []
  const summary = words.slice(Number(words[0] === shortName)).join(' ')
  const isVerbFirst = /^(?!this |as |its |always )[a-z]+[^su\W]s /i.test(summary)
  return isVerbFirst && summary.length <= LONGEST_TITLE_WORDS ? uncapitalized(summary) : undefined
}

function onwardWords(onward: readonly Link[]): Prose | undefined {
  const [first] = onward
  if (!first) return undefined
  const verb = verbOf(first)
  const callees = onward
    .filter((link) => verbOf(link) === verb)
    .map(({ from, to }) => (labelOf(to.symbol) === labelOf(from.symbol) ? 'its namesake' : labelOf(to.symbol)))
  return `${verb} ${list(unique(callees), MOST_TITLED_CALLEES)}`
}

function verbOf({ reference: { call }, to }: Link): Prose {
  if (call) return call.kind === 'render' ? 'renders' : 'calls'
  return isRunnable(to.symbol) ? 'refers to' : 'uses'
}

/** The last function on a path is known by what its caller takes from it, or else by its own last call. */
function outcomeWords({ from, to, reference }: Link): Prose {
  const site = flatten(statementsOf(from.symbol)).findLast(({ node }) => node.contains(reference.node))
  if (site?.kind === 'assign' && site.target && site.subject?.text === reference.call?.node.text) {
    return `supplies ${excerpt(site.target, LONGEST_TITLE_WORDS)}`
  }
  const calls = statementsOf(to.symbol)
    .flatMap((statement) => (statement.kind === 'try' ? statement.children : statement))
    .filter(({ subject }) => subject?.text.includes('('))
  const last = calls.findLast(({ kind }) => kind === 'do') ?? calls.findLast(({ kind }) => kind === 'return')
  const phrase = last && phraseOf(last)
  return phrase ? uncapitalized(present(phrase)) : `is called by ${labelOf(from.symbol)}`
}
