import { capitalized, type Prose } from '../../../base/prose.ts'
import type { Definition } from '../../../code/catalog.ts'
import { wordsOf } from '../../../code/words.ts'
import { purposeOf } from '../../../survey/purpose.ts'

const FILLER = new Set(['a', 'an', 'the', 'of', 'for', 'this', 'is', 'function', 'method', 'class', 'struct', 'type'])

/** Its purpose, for where its name stands just before: without that name, and nothing if it only spells the name out. */
export function aboutOf(definition: Pick<Definition, 'symbol'>): Prose | undefined {
  const { name, shortName } = definition.symbol
  const purpose = purposeOf(definition)
  if (purpose === undefined) return undefined
  const known = new Set(wordsOf(name).flatMap((word) => [word, `${word}s`]))
  if (wordsOf(purpose).every((word) => known.has(word) || FILLER.has(word)) && /^[ -~]*$/.test(purpose))
    return undefined
  const [first = '', second = '', ...rest] = purpose.split(' ')
  // In "Render the page" the name is the sentence's verb, and must stay.
  const isSubject = first.replaceAll('`', '') === shortName && /^(?:[a-z]*[^s]s|will|can|[A-Z][a-z]*)$/.test(second)
  const isVerb =
    wordsOf(shortName).length === 1 && definition.symbol.parameters && !definition.symbol.path.endsWith('.go')
  if (!isSubject || isVerb || rest.length === 0) return purpose
  return capitalized((second === 'is' ? rest : [second, ...rest]).join(' '))
}
