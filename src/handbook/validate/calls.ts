import type { List, ListItem, Nodes } from 'mdast'
import { isDefined, maxBy } from '../../base/collections.ts'
import { code, INFERENCE } from '../../base/prose.ts'
import type { Definition } from '../../code/catalog.ts'
import { type Reference, referencesIn } from '../../code/references.ts'
import { ProcessGraph } from '../../survey/calls/process-graph.ts'
import { type Page, replacement, wordsIn } from '../markdown.ts'
import {
  type Check,
  type Citation,
  citationOf,
  definitionOf,
  type Fault,
  type Ground,
  markedAsGuess,
  relinking,
  REMOVED,
} from './check.ts'

/** An item of a numbered list that begins with a symbol and cites a line: "the caller reaches this symbol here". */
interface Claim {
  item: ListItem
  callee: Definition
  line: Citation
}

interface Mention {
  reference: Reference
  isSure: boolean
}

/** The caller really mentions each callee, at the cited line and in the listed order. A doubtful one is marked so. */
export const checkCalls: Check = async (page, ground) => {
  const lists = page.all('list').filter(({ ordered }) => ordered)
  return (await Promise.all(lists.map((list) => checkList(list, page, ground)))).flat()
}

async function checkList(list: List, page: Page, ground: Ground): Promise<(Fault | undefined)[]> {
  const claims = (await Promise.all(list.children.map((item) => claimOf(item, ground)))).filter(isDefined)
  if (claims.length === 0) return []
  const caller = await definitionOf(firstSymbolIn(page.before(list), ground), ground)
  if (!caller) return [{ found: 'A list of calls names no caller', remedy: REMOVED, edit: page.removal(list) }]

  const graph = await ProcessGraph.of(ground.codebase)
  const placed: { item: ListItem; reference: Reference }[] = []
  const faults = claims.map(({ item, callee, line }): Fault | undefined => {
    const [from, to] = [code(caller.symbol.name), code(callee.symbol.name)]
    const cited = line.place.start ?? 0
    const distanceOf = ({ reference }: Mention): number => Math.abs(reference.node.line - cited)
    const mention = maxBy(mentionsOf(callee, caller, graph), (each) => Number(each.isSure) / 2 - distanceOf(each))
    if (!mention) return { found: `${from} does not call ${to}`, remedy: REMOVED, edit: page.removal(item) }
    const { reference, isSure } = mention
    if (distanceOf(mention) > 0 || line.place.path !== caller.file.path) {
      const edit = relinking(page, line.node, ground.links.line(caller.file.path, reference.node.line))
      return {
        found: `${from} does not call ${to} at line ${cited}`,
        remedy: `It now cites line ${reference.node.line}`,
        edit,
      }
    }
    placed.push({ item, reference })
    if (isSure || wordsIn(item.children[0] ?? item).includes(INFERENCE)) return undefined
    return markedAsGuess(`Only its name says that ${from} calls ${to}`, line.node)
  })
  const fault = placed.length === list.children.length ? orderFault(list, placed, caller, page) : undefined
  return fault ? [...faults, fault] : faults
}

async function claimOf(item: ListItem, ground: Ground): Promise<Claim | undefined> {
  const [first] = item.children
  const parts = first?.type === 'paragraph' ? first.children : []
  const callee = await definitionOf(citationOf(parts[0], ground), ground)
  const line = parts.map((part) => citationOf(part, ground)).find((each) => each?.kind === 'line')
  return callee && line && { item, callee, line }
}

function firstSymbolIn(node: Nodes | undefined, ground: Ground): Citation | undefined {
  const parts = node?.type === 'paragraph' ? node.children : []
  return parts.map((part) => citationOf(part, ground)).find((each) => each?.kind === 'symbol')
}

/** Those that resolve to it, also through an interface, and those that only spell its name. */
function mentionsOf({ symbol }: Definition, caller: Definition, graph: ProcessGraph): Mention[] {
  const name = (symbol.isConstructor && symbol.owner) || symbol.shortName
  const resolved = graph.onwardFrom(caller).filter(({ to }) => to.symbol === symbol)
  const named = caller.symbol.nodes.flatMap((node) => referencesIn(caller.file, node))
  return [
    ...resolved.map(({ reference, inferred }) => ({ reference, isSure: !inferred })),
    ...named.filter((each) => each.name === name).map((reference) => ({ reference, isSure: false })),
  ]
}

/** A call that holds another may come before it, as with a callback, or after it, as with an argument. */
function orderFault(
  list: List,
  calls: { item: ListItem; reference: Reference }[],
  caller: Definition,
  page: Page,
): Fault | undefined {
  const spans = calls.map(({ item, reference }) => ({ item, span: reference.call?.node ?? reference.node }))
  const isOrdered = spans.every(({ span }, index) =>
    spans.slice(0, index).every((early) => early.span.line <= span.endLine),
  )
  if (isOrdered) return undefined
  const indent = ' '.repeat((list.position?.start.column ?? 1) - 1)
  const items = spans
    .toSorted((a, b) => a.span.end - b.span.end)
    .map(({ item }, index) => renumbered(page.sourceOf(item), index + 1))
  return {
    found: `The calls of ${code(caller.symbol.name)} are not in the order of its code`,
    remedy: 'They were put in order',
    edit: replacement(list, items.join(`\n${indent}`)),
  }
}

/** What is nested in an item moves with the width of its number. */
function renumbered(item: string, number: number): string {
  const old = /^\d*/.exec(item)?.[0] ?? ''
  const indent = (digits: string): string => `\n${' '.repeat(digits.length)}`
  return number + item.slice(old.length).replaceAll(indent(old), indent(String(number)))
}
