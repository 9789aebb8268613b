import type { Rules } from '../language.ts'
import type { Syntax } from '../syntax.ts'

/** One rule for several types of node. */
export function each<Reading>(types: string[], rule: (node: Syntax) => Reading | undefined): Rules<Reading> {
  return Object.fromEntries(types.map((type) => [type, rule]))
}

export function unparenthesized(node: Syntax | undefined): Syntax | undefined {
  const isWrapped = node?.type.startsWith('parenthesized') && node.parts.length === 1
  return isWrapped ? unparenthesized(node?.parts[0]) : node
}

/** A string literal's text, without its quotes. */
export function unquoted(node: Syntax | undefined): string | undefined {
  return node?.text.replace(/^\w*(["'`]+)(.*)\1$/s, '$2')
}

/** Those of `words` that are children of `node`. */
export function keywordsIn(node: Syntax | undefined, words: string[]): string[] {
  return (
    node?.children.flatMap((child) => (child.end - child.start < 20 && words.includes(child.text) ? child.text : [])) ??
    []
  )
}

/** Whether `path` is `suffix`, or ends with it after a slash. */
export function endsWithPath(path: string, suffix: string): boolean {
  return path === suffix || path.endsWith(`/${suffix}`)
}

/** A semicolon that ends a statement, in a language where a line break would do. */
export function isOptionalSemicolon(token: Syntax): boolean {
  return token.type === ';' && !/^(for|empty)/.test(token.parent?.type ?? '')
}
