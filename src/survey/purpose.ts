import type { Prose } from '../base/prose.ts'
import { looksSecret } from '../change/files/secrets.ts'
import { firstSentence } from '../change/why/doc-comments.ts'
import type { Definition } from '../code/catalog.ts'
import { docOf } from '../code/symbols.ts'
import { wordsOf } from '../code/words.ts'

/** Elixir's sigil, the colon of Sphinx's `#:`, and a heading in RDoc. */
const MARKS = /^~[sS](?=")|^( {0,40}#)(?::| =+ .*)/gm
const FILLER = /^(?:an?|the|this|its?|of|for|to|by|with|is|new|given|method|function)$/

/** What the authors say that it is for: the first sentence of its doc comment. */
export function purposeOf({ symbol }: Pick<Definition, 'symbol'>): Prose | undefined {
  const sentence = firstSentence((docOf(symbol) ?? '').replace(MARKS, '$1'))
  return sentence === undefined || looksSecret(sentence) ? undefined : sentence
}

/** Its purpose, unless that only spells out its name, as "Get user by id" does for `getUserById`. */
export function tellingPurposeOf(definition: Pick<Definition, 'symbol'>): Prose | undefined {
  const purpose = purposeOf(definition)
  const own = wordsOf(definition.symbol.name)
  const isNew = (word: string): boolean =>
    !FILLER.test(word) &&
    !own.some((each) => each === word || (each.length > 2 && word.startsWith(each.replace(/e?s?$/, ''))))
  return purpose !== undefined && wordsOf(purpose).some(isNew) ? purpose : undefined
}
