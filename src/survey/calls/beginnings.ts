import { unique } from '../../base/collections.ts'
import { code, list, type Prose } from '../../base/prose.ts'
import type { Definition } from '../../code/catalog.ts'
import type { Reference } from '../../code/references.ts'
import { closureAround } from '../../code/scope.ts'
import { type CodeSymbol, isRunnable } from '../../code/symbols.ts'
import type { Mentions } from './call-graph.ts'
import { takerOf } from './callbacks.ts'
import { expressionOf } from './site.ts'

/** Why a path may begin at a function. */
export interface Entry {
  /** From the surest beginning to a mere place to stop climbing. */
  kind: 'declared' | 'uncalled' | 'untraced' | 'midway'
  text: Prose
}

const MOST_NAMED_CALLERS = 2
/** Decorators and attributes by which frameworks register a handler. */
const HANDLER_MARK =
  /^(?:@|#?\[)(?:[\w.]+\.)?(?:route|get|post|put|patch|delete|websocket|command|task|Get|Post|Put|Patch|Delete|GET|POST|PUT|DELETE|Route|\w+Mapping|Http(?:Get|Post|Put|Patch|Delete)|\w+Listener|Scheduled)\b/
/** Properties and functions that are given one. */
const HANDLER_TAKER = /^(?:RunE|handler|HandleFunc|Map(?:Get|Post|Put|Patch|Delete)|addEventListener|registerCommand)$/

/** `lead` is the function's reference to the next one on the path. */
export function entryAt({ symbol }: Definition, mentions: Mentions | undefined, lead?: Reference): Entry {
  const name = code(symbol.name)
  const start = (kind: Entry['kind'], words: Prose): Entry => ({ kind, text: `We start in ${name}${words}.` })
  const pickUp = (kind: Entry['kind'], words: Prose): Entry => ({
    kind,
    text: `We pick up the path in ${name}${words}.`,
  })
  if (symbol.kind === 'route') return start('declared', ', the handler of that route')
  const mark = symbol.decorators.find(({ text }) => HANDLER_MARK.test(text))
  if (mark) return start('declared', `, a handler marked ${code(mark.text)}`)
  const handed = lead && (lead.call ? closureAround(lead.node) : expressionOf(lead))
  const taker = handed && takerOf(handed)
  if (taker && HANDLER_TAKER.test(taker))
    return start('declared', `, which gives ${code(taker)} a function to run later`)

  if (!mentions) return pickUp('midway', '')
  const callers = unique(mentions.links.map(({ from }) => code(from.symbol.name)))
  if (callers.length > 0) return pickUp('midway', `, which is reached from ${list(callers, MOST_NAMED_CALLERS)}`)
  const isStatic = symbol.kind === 'function' || symbol.modifiers?.includes('static')
  if (/^[mM]ain$/.test(symbol.shortName) && isStatic) return start('declared', ", a program's entry point")
  const [loose] = mentions.loose
  if (loose && isRunnable(symbol)) {
    const place = code(`${loose.file.path}:${loose.node.line}`, Infinity)
    const holder = loose.holder && loose.holder.name !== 'default' ? code(loose.holder.name) : 'top-level code'
    return start('uncalled', `, which ${holder} ${loose.call ? 'calls' : 'names'} at ${place}`)
  }
  return mentions.isDoubtful || !isRunnable(symbol) || isCalledUnseen(symbol)
    ? pickUp('untraced', ', whose callers could not be traced for sure')
    : start('uncalled', ': no call to it was found, tests and examples aside')
}

/** The language calls `__exit__`, and a supertype's users call an override, with no mention of either. */
function isCalledUnseen({ shortName, modifiers = [], decorators }: CodeSymbol): boolean {
  const words = [...modifiers, ...decorators.map(({ text }) => text)]
  return shortName.startsWith('__') || words.some((word) => /^@?(override|impl)\b/i.test(word))
}
