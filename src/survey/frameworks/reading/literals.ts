import { isDefined } from '../../../base/collections.ts'
import { shorten } from '../../../base/prose.ts'
import type { Syntax } from '../../../code/syntax.ts'

const SYMBOLS = ['simple_symbol', 'atom', 'hash_key_symbol', 'bare_symbol', 'bare_string']
const LISTS =
  /^(array|list|tuple|set|(symbol|string)_array|element_value_array_initializer|collection_(literal|expression))$/
const HOLES = ['interpolation', 'template_substitution']
const LONGEST_PHRASE = 60

export function isString(node: Syntax): boolean {
  return node.source.language.strings.includes(node.type) && node.type !== 'regex'
}

export function isInString(leaf: Syntax): boolean {
  const { strings } = leaf.source.language
  return strings.includes(leaf.type) || leaf.closest(({ type }) => strings.includes(type)) !== undefined
}

export function isInComment(leaf: Syntax): boolean {
  return leaf.isComment || leaf.closest(({ isComment }) => isComment) !== undefined
}

/** What stands between the quotes of a string, with any interpolation as it is written. */
export function contentOf({ text }: Syntax): string {
  const [opening = '', quote = ''] = /^[\w@$]{0,3}("""|'''|["'`])/.exec(text) ?? []
  return text.endsWith(quote) ? text.slice(opening.length, text.length - quote.length) : text
}

/** The interpolations of a string. */
export function holesIn(node: Syntax): Syntax[] {
  return node.childrenOf(...HOLES)
}

/** The text of a plain string, a symbol or an atom. */
export function literalOf(node: Syntax | undefined): string | undefined {
  if (node && SYMBOLS.includes(node.type)) return node.text.replace(/^:/, '')
  return node && isString(node) && node.type !== 'sigil' && holesIn(node).length === 0 ? contentOf(node) : undefined
}

export function isList(node: Syntax): boolean {
  return LISTS.test(node.type)
}

/** The items of a list. Anything else is a list of one. */
export function itemsOf(node: Syntax | undefined): Syntax[] {
  return node === undefined ? [] : isList(node) ? node.parts : [node]
}

export function literalsOf(node: Syntax | undefined): string[] {
  if (node?.type === 'sigil') return node.child('quoted_content')?.text.trim().split(/\s+/) ?? []
  return itemsOf(node).map(literalOf).filter(isDefined)
}

export function stringsWithin(node: Syntax): Syntax[] {
  const found: Syntax[] = []
  node.walk((inner) => !(isString(inner) && found.push(inner)))
  return found
}

/** `Book` for `shop.models.Book`. */
export function unqualified(name: string): string {
  return name.slice(name.lastIndexOf('.') + 1)
}

export function oneLine(text: string, most = LONGEST_PHRASE): string {
  const flat = text.slice(0, most * 10).replace(/\s+/g, ' ')
  return shorten(flat.replace(/([([]) |,? ([)\]])/g, '$1$2').trim(), most)
}
