import { isDefined } from '../../../base/collections.ts'
import { read } from '../../../code/language.ts'
import type { SourceFile } from '../../../code/source-file.ts'
import type { CodeSymbol } from '../../../code/symbols.ts'
import type { Syntax } from '../../../code/syntax.ts'
import type { Site } from '../../facts.ts'
import { literalOf, unqualified } from './literals.ts'

/** A call, a decorator or an annotation, read the same way in every language. */
export interface Invocation {
  node: Syntax
  name: string
  receiver?: Syntax
  /** Those with no keyword. */
  arguments: Syntax[]
  /** Keyword arguments, and the entries of an object that is passed. */
  options: Map<string, Syntax>
  /** The statements of a trailing `do` block. */
  block?: Syntax
}

/** The name of a call, or a test of it. */
type Wanted = string | RegExp | ((name: string) => boolean)

const WORD = /[A-Za-z_]\w*/g
/** How far above a name its call may be. */
const CALL_REACH = 4
const ARGUMENT_WRAPPERS = ['argument', 'value_argument', 'attribute_argument']
const OPTION_HOLDERS = ['object', 'hash', 'keywords']

export function invocationAt(node: Syntax | undefined): Invocation | undefined {
  const call = node && read(node.source.language.calls, node)
  if (!node || !call?.name) return undefined
  const block = node.child('do_block', 'block')
  return {
    node,
    name: call.name.text,
    receiver: call.receiver,
    ...splitArguments(call.arguments),
    block: block?.field('body') ?? block,
  }
}

/** In the order in which their names stand. The text is scanned, so that the rest of the tree is never built. */
export function invocationsIn(within: Syntax, wanted: Wanted): Invocation[] {
  if (typeof wanted === 'string')
    return within.text.includes(wanted) ? invocationsIn(within, (name) => name === wanted) : []
  const isWanted = wanted instanceof RegExp ? (name: string): boolean => wanted.test(name) : wanted
  const found: Invocation[] = []
  for (const { 0: word, index } of within.text.matchAll(WORD)) {
    if (!isWanted(word)) continue
    const leaf = within.leafAt(within.start + index)
    let node: Syntax | undefined = leaf
    for (let level = 0; node && level <= CALL_REACH; level++, node = node.parent) {
      if (read(node.source.language.calls, node)?.name !== leaf) continue
      const invocation = invocationAt(node)
      if (invocation && leaf.text.startsWith(word)) found.push(invocation)
      break
    }
  }
  return found
}

export function invocationsAmong(files: readonly SourceFile[], wanted: Wanted): Invocation[] {
  return files.flatMap(({ root }) => invocationsIn(root, wanted))
}

/** The calls that a block makes as statements, those under an `if` included. */
export function callsOf(block: Syntax | undefined): Invocation[] {
  return (block?.parts ?? []).flatMap((node) => {
    const { statements, blocks } = node.source.language
    const shape = read(statements, node)
    const branches = [...(shape?.body ?? []), ...(shape?.otherwise ?? [])]
    if (branches.length === 0) return blocks.includes(node.type) ? callsOf(node) : (invocationAt(node) ?? [])
    return branches.flatMap((branch) => invocationAt(branch) ?? callsOf(branch))
  })
}

/** The calls that are made on the result of `node`, the nearest first. */
export function chainedAfter(node: Syntax): Invocation[] {
  const next = [node.parent, node.parent?.parent].map(invocationAt).find((call) => call?.receiver === node)
  return next ? [next, ...chainedAfter(next.node)] : []
}

/** The calls that lead up to `node`, itself included, the first first. */
export function chainOf(node: Syntax | undefined): Invocation[] {
  const call = invocationAt(node)
  return call ? [...chainOf(call.receiver), call] : []
}

/** The whole chain that the call at `node` is part of. */
export function chainAround(node: Syntax): Invocation[] {
  return [...chainOf(node), ...chainedAfter(node)]
}

/** The parts of a function that is written in place. */
export function closureAt(node: Syntax): { parameters?: Syntax; body?: Syntax } | undefined {
  return read(node.source.language.closures, node)
}

/** The decorators, annotations or attributes of a symbol. */
export function marksOf(symbol: CodeSymbol | undefined): Invocation[] {
  return symbol?.kind === 'route' ? [] : (symbol?.decorators ?? []).flatMap(marksAt)
}

export function markNamed(symbol: CodeSymbol | undefined, name: RegExp): Invocation | undefined {
  return marksOf(symbol).find((mark) => name.test(mark.name))
}

/** Those that are written inside a parameter. */
export function marksWithin(parameter: Syntax): Invocation[] {
  const kotlin = parameter.previous?.type === 'parameter_modifiers' ? [parameter.previous] : []
  return [...kotlin, ...parameter.parts].flatMap(marksAt)
}

function marksAt(node: Syntax): Invocation[] {
  if (/^(attribute_(list|group)|(parameter_)?modifiers)$/.test(node.type)) return node.parts.flatMap(marksAt)
  if (!/^(decorator|(marker_)?annotation|attribute)$/.test(node.type)) return []
  const inner = node.parts.find(({ type }) => type !== 'use_site_target')
  const call = invocationAt(inner)
  if (call) return [call]
  const receiver = inner && read(node.source.language.members, inner)?.receiver
  const list = node.child('annotation_argument_list', 'attribute_argument_list', 'arguments')
  const name = unqualified(inner?.text.split(/[<(]/, 1)[0] ?? '')
  return [{ node, name: name.replace(/(?<=.)Attribute$/, ''), receiver, ...splitArguments(list?.parts ?? []) }]
}

/** The value of the first of these keywords that is given, where a number stands for a position. */
export function argumentOf(call: Invocation | undefined, ...keys: (string | number)[]): Syntax | undefined {
  return keys.map((key) => (typeof key === 'number' ? call?.arguments[key] : call?.options.get(key))).find(isDefined)
}

/** Whether the keyword is spelled out as true. */
export function isTrue(call: Invocation | undefined, key: string): boolean {
  return /^[tT]rue$/.test(call?.options.get(key)?.text ?? '')
}

export function isFalse(call: Invocation | undefined, key: string): boolean {
  return /^[fF]alse$/.test(call?.options.get(key)?.text ?? '')
}

/** The entries of an object, a hash, a dictionary or a keyword list. */
export function entriesOf(node: Syntax | undefined): Map<string, Syntax> {
  return splitArguments(node?.parts ?? []).options
}

export function siteOf({ source, line }: Syntax): Site {
  return { path: source.path, line }
}

function splitArguments(given: readonly Syntax[]): Pick<Invocation, 'arguments' | 'options'> {
  const [plain, options] = [[] as Syntax[], new Map<string, Syntax>()]
  for (const node of given) {
    const { key, value } = entryAt(node) ?? {}
    if (key && value) options.set(literalOf(key) ?? key.text.replace(/: ?\s*$/, ''), value)
    else if (node.type !== 'keywords') plain.push((ARGUMENT_WRAPPERS.includes(node.type) && node.parts.at(-1)) || node)
    if (OPTION_HOLDERS.includes(node.type)) for (const [name, inner] of entriesOf(node)) options.set(name, inner)
  }
  return { arguments: plain, options }
}

function entryAt(node: Syntax): { key?: Syntax; value?: Syntax } | undefined {
  const { entries } = node.source.language
  if (node.type === 'shorthand_property_identifier') return { key: node, value: node }
  if (node.type !== 'attribute_argument') return read(entries, node)
  const [first, second] = node.parts
  return second ? { key: first, value: second } : first && read(entries, first)
}
