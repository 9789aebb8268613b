import type { Prose } from '../base/prose.ts'
import { looksSecret } from '../change/files/secrets.ts'
import { firstSentence } from '../change/why/doc-comments.ts'
import type { Definition } from '../code/catalog.ts'
import { docOf } from '../code/symbols.ts'

/** What the authors say that it is for: the first sentence of its doc comment. */
export function purposeOf({ symbol }: Pick<Definition, 'symbol'>): Prose | undefined {
  const sentence = firstSentence(docOf(symbol) ?? '')
  return sentence === undefined || looksSecret(sentence) ? undefined : sentence
}
