import { inWords, splitName, typeInWords } from './names.ts'
import { isPlural, type Phrase, say } from './phrase.ts'
import type { Scope } from './scope.ts'
import { type CallTerm, lastName } from './term.ts'

const COLLECTIONS = /^(Array|Linked|Hash|Tree|LinkedHash|Mutable)?(List|Set|Map|Vec|Dictionary)$/

/** What a call makes, if it is a constructor by its form or its name. */
export function builtType({ name, on, isNew, node }: CallTerm, scope: Scope): string | undefined {
  const owner = scope.symbol?.owner ?? 'object'
  const { family } = node.source.language
  const callsTypes = family === 'python' || node.source.path.endsWith('.kt')
  if (callsTypes && !on && /^(set|dict)$/.test(name)) return inWords(name)
  if (isNew || (callsTypes && /^_?[A-Z]\w*[a-z]/.test(name))) {
    if (/^(Self|self|static|__MODULE__)$/.test(name)) return inWords(owner)
    return COLLECTIONS.test(name) ? inWords(splitName(name).slice(-1)) : inWords(name)
  }
  if (/^(new|New|default|with_capacity|builder|Builder)$/.test(name) && on && on.kind !== 'call')
    return inWords(on.kind === 'self' ? owner : lastName(on))
  if (name === 'new' && !on && family === 'go') return typeInWords(node.text.slice(0, -1))
  const isOwnType =
    name === 'cls'
      ? /^[^(]*\(\s*cls\b/.test(scope.symbol?.body?.parent?.text ?? '')
      : name === 'new' && family === 'ruby'
  if (isOwnType && !on) return inWords(owner)
  if (/^\w+_new$/.test(name)) return inWords(name.slice(0, -4))
  if (!/^[nN]ew[A-Z_]/.test(name)) return undefined
  const made = inWords(name.slice(3)).replace(/ (from|with|for|of|in|since)( .*|$)/, '')
  // In `new_entries`, “new” may only say which ones.
  return family !== 'go' && isPlural(made) ? undefined : made
}

/** A type whose name is a phrase is quoted, or “a new cart with items query” would be a cart. */
export function newThing(type: string): Phrase {
  return say('new', / (with|by|for|from|to|in|and) /.test(type) ? say('quoted', type) : type)
}
