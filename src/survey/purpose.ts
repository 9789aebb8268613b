import { cached } from '../base/collections.ts'
import type { Prose } from '../base/prose.ts'
import { looksSecret } from '../change/files/secrets.ts'
import { firstSentence } from '../change/why/doc-comments.ts'
import type { Definition } from '../code/catalog.ts'
import { type CodeSymbol, docOf } from '../code/symbols.ts'
import { wordsOf } from '../code/words.ts'

/** Elixir's sigil, the colon of Sphinx's `#:`, and a heading in RDoc. */
const MARKS = /^~[sS](?=")|^( {0,40}#)(?::| =+ .*)/gm
/** A sentence that runs into a list, as "Flow: 1." does. */
const OPENS_LIST = /: (?:1[.)](?: |$)|[-*•] )/
/** Where a sentence can be cut and stay whole. A comma or an "and" may stand inside its object. */
const AFTERTHOUGHT = /;| \(|,? (?:so|which|by|using|based on) /g
const DANGLING = /(?:ly|ed| (?:of|to|for|with|in|on|an?|the|is|and|or))$/
const LONGEST_HEADLINE = 70
const FILLER = /^(?:an?|the|this|its?|of|for|to|by|with|is|new|given|method|function)$/

const purposes = new WeakMap<CodeSymbol, Prose | undefined>()

/** What the authors say that it is for: the first sentence of its doc comment. */
export function purposeOf({ symbol }: Pick<Definition, 'symbol'>): Prose | undefined {
  return cached(purposes, symbol, () => {
    const sentence = firstSentence((docOf(symbol) ?? '').replace(MARKS, '$1'))
    return sentence === undefined || OPENS_LIST.test(sentence) || looksSecret(sentence) ? undefined : sentence
  })
}

/** As much of a purpose as fits a title: all of it, or its main clause and an ellipsis. */
export function headlineOf(purpose: Prose): Prose | undefined {
  if (purpose.length <= LONGEST_HEADLINE) return purpose
  const clause = [...purpose.matchAll(AFTERTHOUGHT)]
    .map(({ index }) => purpose.slice(0, index))
    .find((text) => text.split(' ').length > 3 && text.split('`').length % 2 === 1 && !DANGLING.test(text))
  return clause !== undefined && clause.length <= LONGEST_HEADLINE ? `${clause}…` : undefined
}

/** A name and the words of its doc comment. They are always a quotation, since a comment may be out of date. */
export function withQuotation(label: Prose, { symbol, file }: Definition, purpose: Prose): Prose {
  const words = purpose.replace(/\.$/, '')
  const { shortName } = symbol
  // Go's comments begin with the name.
  const readsOn = words.startsWith(file.language.family === 'go' ? `${shortName} ` : `${shortName} is `)
  return readsOn ? `${label} “${words.slice(shortName.length + 1)}”` : `${label}: “${words}”`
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
