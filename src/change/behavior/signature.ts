import { code, list, uncapitalized } from '../../base/prose.ts'
import type { CodeSymbol } from '../../code/symbols.ts'
import type { Syntax } from '../../code/syntax.ts'
import { keyOf } from '../../code/tokens.ts'
import { type Difference, WEIGHT } from './difference.ts'
import { contrast, excerpt } from './excerpt.ts'

type Wording = Pick<Difference, 'before' | 'after' | 'headline'>

/** Differences in parameters, type, modifiers, decorators and supertypes. */
export function compareSignatures(old: CodeSymbol, now: CodeSymbol): Difference[] {
  const line = now.nameNode?.line ?? now.start
  const isSingle = old.clauses.length === 1 && now.clauses.length === 1
  const [oldType, newType] =
    (old.type && now.type && keyOf(old.type) !== keyOf(now.type) && contrast(old.type, now.type)) || []
  const typed = now.parameters ? ['Had the return type', 'Has the return type'] : ['Had the type', 'Has the type']
  const wordings: Wording[] = [
    ...(isSingle ? compareParameters(old, now) : []),
    ...(oldType ? [{ before: `${typed[0]} ${oldType}`, after: `${typed[1]} ${newType}` }] : []),
    ...compareSets(
      old.modifiers?.map((word) => code(word)),
      now.modifiers?.map((word) => code(word)),
      ['Was', 'Is', 'is no longer'],
    ),
    ...compareSets(excerpts(old.decorators), excerpts(now.decorators), [
      'Was marked',
      'Is marked',
      'is no longer marked',
    ]),
    ...compareSets(excerpts(old.supertypes), excerpts(now.supertypes), [
      'Derived from',
      'Derives from',
      'no longer derives from',
    ]),
  ]
  return wordings.map((wording) => ({
    ...wording,
    side: 'new',
    line,
    weight: wording.after?.startsWith('Is ') ? WEIGHT.call : WEIGHT.signature,
  }))
}

function excerpts(nodes: Syntax[] = []): string[] {
  return nodes.map((node) => excerpt(node))
}

function compareSets(
  before: string[] = [],
  after: string[] = [],
  [was, is, isNot]: [string, string, string],
): Wording[] {
  const lost = list(
    before.filter((item) => !after.includes(item)),
    3,
  )
  const gained = list(
    after.filter((item) => !before.includes(item)),
    3,
  )
  if (!lost)
    return gained
      ? [
          {
            after: `${is} ${gained}`,
            headline: uncapitalized(`${is} ${gained.replace(/^`+ ?(@\w+) .*… ?`+$/s, '`$1`')}`),
          },
        ]
      : []
  return [
    gained
      ? { before: `${was} ${lost}`, after: `${is} ${gained}` }
      : { before: `${was} ${lost}`, headline: `${isNot} ${lost}` },
  ]
}

function compareParameters({ parameters: before = [] }: CodeSymbol, { parameters: after = [] }: CodeSymbol): Wording[] {
  const lost = before.filter(({ name }) => !after.some((each) => each.name === name))
  const gained = after.filter(({ name }) => !before.some((each) => each.name === name))
  const edited = after.flatMap(({ name, node }): Wording[] => {
    const old = before.find((each) => each.name === name)?.node
    const [was, is] = (old && keyOf(old) !== keyOf(node) && contrast(old, node)) || []
    return was ? [{ before: `Took ${was}`, after: `Takes ${is}` }] : []
  })
  const [was, is] = [lost, gained].map((parameters) =>
    list(
      parameters.map(({ node }) => excerpt(node, 50)),
      3,
    ),
  )
  if (was && is) {
    const [oldNode, newNode] = [lost[0]?.node, gained[0]?.node]
    const [cutWas = was, cutIs = is] =
      (lost.length + gained.length === 2 && oldNode && newNode && contrast(oldNode, newNode)) || []
    return cutWas === cutIs ? edited : [{ before: `Took ${cutWas}`, after: `Takes ${cutIs}` }, ...edited]
  }
  if (was) return [{ before: `Also took ${was}`, headline: `no longer takes ${was}` }, ...edited]
  return is ? [{ after: `${before.length > 0 ? 'Also takes' : 'Takes'} ${is}` }, ...edited] : edited
}
