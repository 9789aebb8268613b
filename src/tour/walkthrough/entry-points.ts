import { unique } from '../../base/collections.ts'
import { code, list, type Prose } from '../../base/prose.ts'
import type { Definition } from '../../code/catalog.ts'
import { isRunnable } from '../../code/symbols.ts'
import type { Mentions } from './call-graph.ts'

/** Why a path may begin at a function. */
export interface Entry {
  /** From the surest beginning to a mere place to stop climbing. */
  kind: 'declared' | 'uncalled' | 'untraced' | 'midway'
  text: Prose
}

const MOST_NAMED_CALLERS = 2
/** Decorators and attributes by which frameworks register a handler. */
const REGISTRATION =
  /^(?:@|#?\[)(?:[\w.]+\.)?(?:route|get|post|put|patch|delete|websocket|command|task|Get|Post|Put|Patch|Delete|GET|POST|PUT|DELETE|Route|\w+Mapping|Http(?:Get|Post|Put|Patch|Delete)|\w+Listener|Scheduled)\b/

export function entryAt({ symbol }: Definition, mentions: Mentions | undefined): Entry {
  const name = code(symbol.name)
  const declared = (text: Prose): Entry => ({ kind: 'declared', text })
  if (symbol.kind === 'route') return declared(`We start in the handler of the route ${name}.`)
  const mark = symbol.decorators.find(({ text }) => REGISTRATION.test(text))
  if (mark) return declared(`We start in ${name}, a handler marked ${code(mark.text)}.`)
  const callers = unique(mentions?.links.map(({ from }) => code(from.symbol.name)) ?? [])
  if (!mentions || callers.length > 0) {
    const named = callers.length > 0 ? `, which is reached from ${list(callers, MOST_NAMED_CALLERS)}` : ''
    return { kind: 'midway', text: `We pick up the path in ${name}${named}.` }
  }
  const isStatic = symbol.kind === 'function' || symbol.modifiers?.includes('static')
  if (/^[mM]ain$/.test(symbol.shortName) && isStatic) return declared(`We start in ${name}, a program's entry point.`)
  const [loose] = mentions.loose
  if (loose) {
    const place = code(`${loose.file.path}:${loose.node.line}`, Infinity)
    const holder = loose.holder ? code(loose.holder.name) : 'top-level code'
    return {
      kind: 'uncalled',
      text: `We start in ${name}, which ${holder} ${loose.call ? 'calls' : 'names'} at ${place}.`,
    }
  }
  return mentions.isDoubtful || !isRunnable(symbol)
    ? { kind: 'untraced', text: `We pick up the path in ${name}, whose callers could not be traced for sure.` }
    : { kind: 'uncalled', text: `We start in ${name}: no call to it was found, tests and examples aside.` }
}
