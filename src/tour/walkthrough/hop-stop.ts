import { unique } from '../../base/collections.ts'
import { code, list, type Prose, uncapitalized } from '../../base/prose.ts'
import { firstSentence } from '../../change/why/doc-comments.ts'
import type { Definition } from '../../code/catalog.ts'
import { docOf, isRunnable } from '../../code/symbols.ts'
import type { StopDraft } from '../draft.ts'
import type { Link } from './call-graph.ts'
import { procedureOf } from './hop-steps.ts'

const LONGEST_TITLED_DOC = 70
const MOST_TITLED_CALLEES = 2

/** The stop for an unchanged function. `onward` are its links to the steps that follow, and `inward` the one to it. */
export function planHop(definition: Definition, onward: readonly Link[], inward: Link | undefined): StopDraft {
  const { path, name, fullName, kind, start, end, suffix, parameters = [] } = definition.symbol
  const doc = firstSentence(docOf(definition.symbol) ?? '')
  const summary = onward.length === 0 ? summaryIn(doc, definition) : undefined
  const leads = onward.map(({ reference }) => reference)
  return {
    // Overloads share a name, and their parameters outlast a shift of lines.
    key: `hop ${path} ${fullName} ${parameters.map(({ node }) => node.text).join()}`,
    kind: 'context',
    title: `${code(name)} ${summary ?? onwardWords(onward) ?? `does its part for ${code(inward?.from.symbol.name ?? name)}`}`,
    changes: [],
    locations: [{ path, side: 'new', start, end, symbol: name }],
    symbols: [{ path, name, kind, start, end, change: 'unchanged', ...(suffix && { label: name + suffix }) }],
    ...(doc && !summary && { why: { text: doc, source: 'its doc comment' } }),
    procedures: [procedureOf(definition, leads)],
  }
}

/** A short doc comment that begins with a verb, or with the name and a verb, reads on from the name. */
function summaryIn(doc: Prose | undefined, { symbol }: Definition): Prose | undefined {
  const words = doc?.replace(/\.$/, '').split(' ') ?? []
  const summary = words.slice(Number(words[0] === symbol.shortName)).join(' ')
  const isVerbFirst = /^(?!this |as |its |always )[a-z]+[^su\W]s /i.test(summary)
  return isVerbFirst && summary.length <= LONGEST_TITLED_DOC ? uncapitalized(summary) : undefined
}

function onwardWords(onward: readonly Link[]): Prose | undefined {
  const [first] = onward
  if (!first) return undefined
  const verb = verbOf(first)
  if (first.to.symbol.name === first.from.symbol.name) return `${verb} another form of itself`
  const alike = onward.filter((link) => verbOf(link) === verb).map(({ to }) => code(to.symbol.name))
  return `${verb} ${list(unique(alike), MOST_TITLED_CALLEES)}`
}

function verbOf({ reference: { call }, to }: Link): Prose {
  if (call) return call.kind === 'render' ? 'renders' : 'calls'
  return isRunnable(to.symbol) ? 'refers to' : 'uses'
}
