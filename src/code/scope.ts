import { read } from './language.ts'
import { flatten, statementsOf } from './statements.ts'
import { type CodeSymbol, isRunnable } from './symbols.ts'
import type { Syntax } from './syntax.ts'

/** What is known of a variable: its declared type, or the value that it was first given. */
export interface Binding {
  type?: Syntax
  value?: Syntax
}

const cache = new WeakMap<CodeSymbol, Map<string, Binding>>()

/**
 * The parameters and variables of a function and of the closures in it, and what it assigns to, such as `this.store`.
 * Blocks are not told apart, so a name that is declared twice with different types has none.
 */
export function bindingsOf(symbol: CodeSymbol): Map<string, Binding> {
  const bindings = cache.get(symbol) ?? readBindings(symbol)
  cache.set(symbol, bindings)
  return bindings
}

function readBindings(symbol: CodeSymbol): Map<string, Binding> {
  const bindings = new Map<string, Binding>()
  const bind = (name: string, binding: Binding): void => {
    const known = bindings.get(name)
    if (!known) bindings.set(name, binding)
    else if (binding.type && binding.type.text !== known.type?.text) bindings.set(name, {})
  }
  const bindPattern = (pattern: Syntax | undefined): void => {
    for (const name of namesIn(pattern)) bind(name, {})
  }
  for (const { parameters = [] } of symbol.clauses) {
    for (const { name, type, node } of parameters) {
      bind(name, { type })
      bindPattern(node)
    }
  }
  for (const { target, type, subject, kind } of flatten(statementsOf(symbol))) {
    if (!target || (!isRunnable(symbol) && target === symbol.nameNode)) continue
    bind(target.text, { type, value: kind === 'assign' ? subject : undefined })
    bindPattern(target)
  }
  symbol.body?.walk((node) => bindPattern(read(node.source.language.closures, node)?.parameters))
  return bindings
}

/** The names that a pattern or a parameter list declares: not those of its types, defaults or receivers. */
function namesIn(pattern: Syntax | undefined): string[] {
  if (!pattern) return []
  const { language } = pattern.source
  if (language.identifiers.includes(pattern.type)) return /^\p{Lu}/u.test(pattern.text) ? [] : [pattern.text]
  if (read(language.members, pattern) || /subscript|index|access/.test(pattern.type)) return []
  const isDefaulted = pattern.children.some((child) => child.type === '=')
  const skipped = [pattern.field('type'), isDefaulted ? pattern.parts.at(-1) : undefined]
  return pattern.parts.filter((part) => !skipped.includes(part)).flatMap(namesIn)
}
