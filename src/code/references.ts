import { cached, isDefined } from '../base/collections.ts'
import { escapePattern } from '../base/patterns.ts'
import { type Call, type Mention, read } from './language.ts'
import type { SourceFile } from './source-file.ts'
import { clauseAt, type CodeSymbol } from './symbols.ts'
import type { Syntax } from './syntax.ts'
import { stepsOf } from './type-text.ts'

/** One mention of a name in code. */
export interface Reference extends Mention {
  file: SourceFile
  name: string
  receiver?: Syntax
  call?: Call & { node: Syntax }
  /** The symbol that holds it. */
  holder?: CodeSymbol
  isImport: boolean
}

/** How far above a name its call may be: `a.b<T>()` has a member and a generic between them. */
const CALL_REACH = 4

interface Scan {
  words: Set<string>
  pattern?: RegExp
}

/** One set of names is sought in many files. */
const scans = new WeakMap<ReadonlySet<string>, Scan>()

/** Mentions of `names`, also under a name that an import gives one. The text is scanned, so the tree is barely read. */
export function referencesTo(file: SourceFile, names: ReadonlySet<string>): Reference[] {
  // An Elixir module is one token with dots in it, and an alias names it by its last word.
  const plain = cached(scans, names, () => scanFor([...names].map((name) => stepsOf(name).at(-1))))
  const aliases = file.imports
    .flatMap(({ imports }) => imports)
    .filter(({ name, specifier, local }) => names.has(name ?? specifier) && local && !plain.words.has(local))
  const { words, pattern } =
    aliases.length > 0 ? scanFor([...plain.words, ...aliases.map(({ local }) => local)]) : plain
  const references: Reference[] = []
  const { text } = file.root.source
  for (const { 0: word, index } of pattern ? text.matchAll(pattern) : []) {
    const spellings = /[?!]$/.test(word) ? [word, word.slice(0, -1)] : [word]
    // JavaScript's private names begin with it.
    if (text[index - 1] === '#') spellings.push(...spellings.map((spelling) => `#${spelling}`))
    if (!spellings.some((spelling) => words.has(spelling))) continue
    const reference = referenceAt(file, file.root.leafAt(index))
    if (reference && spellings.includes(stepsOf(reference.name).at(-1) ?? '')) references.push(reference)
  }
  return references
}

function scanFor(wanted: readonly (string | undefined)[]): Scan {
  const words = new Set(wanted.filter(isDefined))
  const stems = [...words].map((word) => escapePattern(word.replace(/^#|[?!]$/g, '')))
  return {
    words,
    pattern: words.size > 0 ? new RegExp(`(?<![\\w$])(?:${stems.join('|')})(?![\\w$])[?!]?`, 'g') : undefined,
  }
}

/** Every mention under `node`. */
export function referencesIn(file: SourceFile, node: Syntax): Reference[] {
  const references: Reference[] = []
  node.walk((inner) => {
    const reference = referenceAt(file, inner)
    if (reference) references.push(reference)
  })
  return references
}

/** Nothing where `node` is no name, or is the name of a declaration or of a property. */
export function referenceAt(file: SourceFile, node: Syntax): Reference | undefined {
  const { language } = file
  if (!language.identifiers.includes(node.type) || node.closest((around) => around.isComment)) return undefined
  const holder = file.symbolAt(node)
  if (holder && (clauseAt(holder, node)?.name ?? holder.nameNode) === node) return undefined
  const entry = node.parent && read(language.entries, node.parent)
  if (entry?.key === node && entry.value !== node) return undefined
  const isImport = node.closest((around) => read(language.imports, around)) !== undefined
  let receiver: Syntax | undefined
  let arity: number | undefined
  let call: Reference['call']
  let around: Syntax | undefined = node
  for (let level = 0; around && !call && level <= CALL_REACH; level++, around = around.parent) {
    const member = read(language.members, around)
    if (member?.name === node) [receiver, arity] = [member.receiver ?? receiver, member.arity]
    const found = read(language.calls, around)
    if (found?.name === node) call = { ...found, node: around }
  }
  return { file, node, name: node.text, holder, isImport, receiver: call?.receiver ?? receiver, arity, call }
}

/** Whether a function with these parameters can take the call's arguments. */
export function accepts(
  symbol: Pick<CodeSymbol, 'parameters' | 'owner' | 'takesReceiver' | 'fewestArguments'>,
  call: Call,
): boolean {
  const { parameters, owner, takesReceiver, fewestArguments } = symbol
  if (!parameters || call.isOpen || call.kind === 'render') return true
  const required = parameters.filter((parameter) => !parameter.default && !parameter.isOptional && !parameter.isRest)
  const through = takesReceiver ? stepsOf(call.receiver?.text ?? '').at(-1) : undefined
  const given = call.arguments.length - Number(through !== undefined && (through === owner || through === 'Self'))
  return (
    given >= (fewestArguments ?? required.length) &&
    (given <= parameters.length || parameters.some((parameter) => parameter.isRest))
  )
}
