import type { Prose } from '../base/prose.ts'
import { looksSecret } from '../change/files/secrets.ts'
import { firstSentence } from '../change/why/doc-comments.ts'
import type { Definition } from '../code/catalog.ts'
import { docOf } from '../code/symbols.ts'

/** Elixir's sigil, the colon of Sphinx's `#:`, and a heading in RDoc. */
const MARKS = /^~[sS](?=")|^( {0,40}#)(?::| =+ .*)/gm

/** What the authors say that it is for: the first sentence of its doc comment. */
export function purposeOf({ symbol }: Pick<Definition, 'symbol'>): Prose | undefined {
  const sentence = firstSentence((docOf(symbol) ?? '').replace(MARKS, '$1'))
  return sentence === undefined || looksSecret(sentence) ? undefined : sentence
}
