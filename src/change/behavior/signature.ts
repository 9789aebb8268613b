import { mapPair } from '../../base/collections.ts'
import { capitalized, code, codeList, list, type Prose, uncapitalized } from '../../base/prose.ts'
import type { Parameter } from '../../code/language.ts'
import type { CodeSymbol } from '../../code/symbols.ts'
import type { Syntax } from '../../code/syntax.ts'
import { keyOf } from '../../code/tokens.ts'
import { namesIn } from '../vocabulary.ts'
import { type Difference, WEIGHT } from './difference.ts'
import { contrast, excerpt } from './excerpt.ts'

interface Wording extends Pick<Difference, 'before' | 'after' | 'lostCheck'> {
  /** For a title, where `after` is absent or may be too long. */
  brief?: Prose
  weight: number
  /** Where that is not the line of the name. */
  line?: number
}

const GUARDING = /auth|login|permission|guard|csrf|secured|roles?_?(allowed|required)|valid/i
const MINOR = WEIGHT.value + 0.4

/** Differences in parameters, type, modifiers, decorators and supertypes. */
export function compareSignatures(old: CodeSymbol, now: CodeSymbol): Difference[] {
  const isSingle = old.clauses.length === 1 && now.clauses.length === 1
  // In C++, `override` implies `virtual`.
  const isOverride = /\)[\s\w]*\b(override|final)\b/.test(now.clauses[0]?.node.text.split('{')[0] ?? '')
  const words = ({ modifiers = [] }: CodeSymbol): Prose[] =>
    modifiers
      .filter((word) => !(isOverride && word === 'virtual'))
      .map((word) => (word === 'export' ? 'exported' : code(word)))
  const [oldGuards, newGuards] = [old, now].map(({ decorators }) =>
    decorators.filter(({ text }) => GUARDING.test(text.replace(/\(.*/s, ''))),
  )
  const lostCheck = newGuards?.length === 0 ? oldGuards?.[0]?.text : undefined
  const wordings: Wording[] = [
    ...(isSingle ? compareParameters(old, now) : []),
    ...compareTypes(old, now),
    ...(old.kind === now.kind || now.parameters
      ? []
      : [{ before: `Was declared as ${kindOf(old)}`, after: `Is declared as ${kindOf(now)}`, weight: WEIGHT.call }]),
    ...compareSets(
      words(old),
      words(now),
      ['Was', 'Is now', 'is no longer'],
      isPrivate(old) === isPrivate(now) ? WEIGHT.call : WEIGHT.condition,
    ),
    ...compareSets(
      excerpts(old.decorators),
      excerpts(now.decorators),
      ['Was marked', 'Is marked', 'is no longer marked'],
      WEIGHT.signature,
    ).map((wording) => ({
      ...wording,
      lostCheck,
      line: (wording.after ? firstOnly(now, old) : firstOnly(old, now))?.line,
    })),
    ...compareSets(
      excerpts(old.supertypes),
      excerpts(now.supertypes),
      now.kind === 'type'
        ? ['Stood for', 'Stands for', 'no longer stands for']
        : ['Derived from', 'Now derives from', 'no longer derives from'],
      WEIGHT.signature,
    ),
  ]
  return wordings.map(({ brief, ...wording }) => {
    const { nameNode, start, body, end } = wording.after ? now : old
    const line = wording.line ?? nameNode?.line ?? start
    const headlines = brief?.includes(' instead of ') ? [brief, wording.after] : [wording.after, brief]
    return {
      ...wording,
      headlines: headlines.flatMap((text) => (text ? uncapitalized(text) : [])),
      side: wording.after ? 'new' : 'old',
      line,
      endLine: Math.max(line, body?.line ?? end),
      isSignature: true,
    }
  })
}

/** Kotlin's `object` counts as a class everywhere else. */
function kindOf({ kind, nodes }: CodeSymbol): string {
  return nodes[0]?.type === 'object_declaration' ? 'object' : kind
}

function isPrivate({ modifiers = [] }: CodeSymbol): boolean {
  return modifiers.includes('private')
}

function firstOnly(own: CodeSymbol, other: CodeSymbol): Syntax | undefined {
  return own.decorators.find((node) => !other.decorators.some((each) => keyOf(each) === keyOf(node)))
}

function excerpts(nodes: Syntax[] = []): Prose[] {
  return nodes.map((node) => excerpt(node))
}

function compareTypes(old: CodeSymbol, now: CodeSymbol): Wording[] {
  if (!now.type || keyOf(old.type) === keyOf(now.type)) return []
  const noun = now.parameters ? 'the return type' : 'the type'
  const bareType = (text: Prose): Prose => text.replace(/^(`+)(:|->) /, '$1')
  if (!old.type) return [{ after: `Declares ${noun} ${bareType(excerpt(now.type))}`, weight: MINOR }]
  const [was, is] = [declaredType(old), declaredType(now)].every(Boolean)
    ? [old, now].map((each) => code(declaredType(each) ?? ''))
    : (contrast(old.type, now.type)?.map(bareType) ?? [])
  return was && was !== is
    ? [
        {
          before: `Had ${noun} ${was}`,
          after: `Has ${noun} ${is}`,
          weight: isRespelled(old.type, now.type) ? WEIGHT.detail : WEIGHT.result,
          line: now.type.line,
        },
      ]
    : []
}

/** Where a type stands before the name, C's qualifiers and pointers around it are part of it. */
function declaredType({ type, nameNode }: CodeSymbol): string | undefined {
  if (!type || !nameNode || type.end > nameNode.start) return undefined
  let first = type
  while (first.previous?.type === 'type_qualifier') first = first.previous
  const marks = /^(?:[\s*&]|const\b|volatile\b)*/.exec(type.source.text.slice(type.end, nameNode.start))?.[0] ?? ''
  return (type.source.text.slice(first.start, type.end) + marks).replace(/\s+/g, ' ').trim()
}

/** `std::string` for `string`. */
function isRespelled(old: Syntax, now: Syntax): boolean {
  const [before, after] = [old, now].map(({ text }) => text.replace(/\w+(::|\.|\\)|\s/g, ''))
  const qualifiers = ({ text }: Syntax): number => text.split(/::|\.|\\/).length
  return before === after && qualifiers(old) !== qualifiers(now)
}

function compareSets(
  before: Prose[],
  after: Prose[],
  [was, is, isNot]: [string, string, string],
  weight: number,
): Wording[] {
  const [lost, gained] = [
    before.filter((item) => !after.includes(item)),
    after.filter((item) => !before.includes(item)),
  ].map((items) => list(items, 3))
  if (!gained) return lost ? [{ before: `${was} ${lost}`, brief: `${isNot} ${lost}`, weight }] : []
  const name = /^`+ ?(@\w+)/.exec(gained)?.[1]
  const brief = name && !lost ? `${is} ${code(name)}` : undefined
  // A message that was cut short is better left to the snippet.
  const isCut = brief !== undefined && gained.includes('…')
  return [{ ...(lost && { before: `${was} ${lost}` }), after: isCut ? brief : `${is} ${gained}`, brief, weight }]
}

function compareParameters({ parameters: before = [] }: CodeSymbol, { parameters: after = [] }: CodeSymbol): Wording[] {
  const lost = before.filter(({ name }) => !after.some((each) => each.name === name))
  const gained = after.filter(({ name }) => !before.some((each) => each.name === name))
  const edited = after.flatMap((now) => {
    const old = before.find((each) => each.name === now.name)
    return old ? compareParameter(old, now) : []
  })
  const [old, now] = [lost[0], gained[0]]
  if (old && now && lost.length + gained.length === 2) return [...compareParameter(old, now), ...edited]
  const [was, is] = [lost, gained].map((own) =>
    list(
      own.map(({ node }) => excerpt(node, 50)),
      3,
    ),
  )
  const [wasNamed, isNamed] = [lost, gained].map((own) =>
    list(
      own.map(({ name }) => code(name)),
      3,
    ),
  )
  const weight = WEIGHT.signature
  if (was && is)
    return [
      { before: `Took ${was}`, after: `Takes ${is}`, brief: `takes ${isNamed}`, weight, line: now?.node.line },
      ...edited,
    ]
  if (was)
    return [
      { before: `Also took ${was}`, brief: `no longer takes ${wasNamed}`, weight, line: old?.node.line },
      ...edited,
    ]
  if (is) {
    const verb = before.length > 0 ? 'also takes' : 'now takes'
    return [
      { after: capitalized(`${verb} ${is}`), brief: `${verb} ${isNamed}`, weight, line: now?.node.line },
      ...edited,
    ]
  }
  const [oldOrder, newOrder] = [before, after].map((own) => code(own.map(({ name }) => name).join(', ')))
  return oldOrder === newOrder
    ? edited
    : [{ before: `Took ${oldOrder}`, after: `Takes ${newOrder}`, weight }, ...edited]
}

function compareParameter(old: Parameter, now: Parameter): Wording[] {
  const [oldKeys, newKeys] = mapPair([old, now], ({ node }) => namesIn(/^\{[^{}]*\}/.exec(node.text)?.[0] ?? ''))
  const gained = codeList(
    newKeys.filter((key) => !oldKeys.includes(key)),
    3,
  )
  if (gained && oldKeys.length > 0 && oldKeys.every((key) => newKeys.includes(key)))
    return [{ after: `Also takes ${gained} in its options`, weight: WEIGHT.signature, line: now.node.line }]
  const [was, is] = (keyOf(old.node) !== keyOf(now.node) && contrast(old.node, now.node)) || []
  if (!was) return []
  const weight = weightOfEdit(old, now)
  return [
    {
      before: `Took ${was}`,
      after: `Takes ${is}`,
      brief: `takes ${is} instead of ${was}`,
      weight,
      line: now.node.line,
    },
  ]
}

function weightOfEdit(old: Parameter, now: Parameter): number {
  if (keyOf(old.default) !== keyOf(now.default)) return WEIGHT.signature
  if (old.name === now.name && isRespelled(old.node, now.node)) return WEIGHT.detail
  const isSameType = keyOf(old.type) === keyOf(now.type)
  if (old.name !== now.name && isSameType) return WEIGHT.value
  return isSameType || !old.type ? MINOR : WEIGHT.result + 0.1
}
