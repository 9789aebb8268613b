import { FORMS } from './forms.ts'
import { thaiVerb } from './verbs.ts'

const STEP_LANGUAGES = ['en', 'th'] as const
export type StepLanguage = (typeof STEP_LANGUAGES)[number]

export type Form = keyof typeof FORMS

/** What is to be said, in no language yet. A string is the code's own words, which every language keeps. */
export type Phrase = string | { form: Form; parts: Phrase[] } | { verb: string }

const SLOT = /(\{\d[~^]?\}|\[[\w' ]*\|[\w']*\])/
const THAI = /\p{sc=Thai}/u
const DOUBLES_LAST_LETTER = /^([^aeiou]*[aeiou][^aeiouwxy]|.*(mit|set|format|map|wrap|begin|cancel|marshal|pin|zip))$/

export function say(form: Form, ...parts: Phrase[]): Phrase {
  return { form, parts }
}

export function act(verb: string, object: Phrase): Phrase {
  return say('act', { verb }, object)
}

export function errorIf(reason: Form): Phrase {
  return say('errorIf', say(reason))
}

/** "a, b and c", or "a, b and 3 more". */
export function series(items: readonly Phrase[], form: 'and' | 'or' | 'andThen' = 'and', most = Infinity): Phrase {
  const shown = items.length > most + 1 ? [...items.slice(0, most), say('more', String(items.length - most))] : items
  const [first = '', ...rest] = shown
  return rest.reduce((left, right, index) => say(index === rest.length - 1 ? form : 'comma', left, right), first)
}

export function spoken(phrase: Phrase, language: StepLanguage = 'en'): string {
  if (typeof phrase === 'string') return phrase
  if ('verb' in phrase) return language === 'en' ? phrase.verb : thaiVerb(phrase.verb)
  const parts = phrase.parts.map((part) => spoken(part, language))
  const pieces = FORMS[phrase.form][STEP_LANGUAGES.indexOf(language)]?.split(SLOT) ?? []
  const filled = pieces.map((piece, index) => {
    if (index % 2 === 0) return piece
    if (piece.startsWith('['))
      return (
        piece.slice(1, -1).split('|')[Number(formOf(phrase.parts[0] ?? '') === 'and' || isPlural(parts[0] ?? ''))] ?? ''
      )
    const part = parts[Number(piece[1])] ?? ''
    if (piece.includes('^')) return part.replace(/^[a-z]+/, participle)
    return piece.includes('~') ? part.replace(/^[a-z]+/, gerund) : part
  })
  if (language === 'en') return filled.join('')
  // Thai parts clauses with a space, where English has a comma or nothing.
  const [first = ''] = parts
  const isClause = /^(and|or|comma)$/.test(phrase.form) && first.includes(' ') && THAI.test(first.at(-1) ?? '')
  const pause = (piece: string, index: number): string =>
    isClause && index === 2 ? piece.replace(/^(, )?/, ' ') : piece
  return filled.map(pause).reduce(joinedInThai, '')
}

/** Thai has no spaces between its own words, but has them around foreign ones. */
function joinedInThai(left: string, right: string): string {
  // “Return” ends with the word that “the value of” begins with.
  if (left.endsWith('คืนค่า') && right.startsWith('ค่า')) return left + right.slice('ค่า'.length)
  const [end = ' ', start = ' '] = [left.at(-1), right[0]]
  const needsSpace = !(THAI.test(end) && THAI.test(start)) && !/[ (“]/.test(end) && !/[ ),”:]/.test(start)
  return left + (needsSpace ? ' ' : '') + right
}

export function isPlural(noun: string): boolean {
  if (noun.startsWith('“')) return false
  const [head = ''] = noun
    .replace(/^the (number|length|size|count) .*/, '')
    .split(/ (?:of|from|by|for|with|in|at|as|to|where|without|plus|minus|times) /)
  return (
    /([^suai'”]s|children|people)$/.test(head) &&
    !/\b(https|has|os|news|dns|tls|js|cors|dbms|aws|css|ms|millis|series)$/.test(head)
  )
}

function gerund(verb: string): string {
  if (DOUBLES_LAST_LETTER.test(verb)) return `${verb}${verb.at(-1)}ing`
  return `${verb.replace(/(?<=[^e])e$/, '')}ing`
}

function participle(verb: string): string {
  return /^(split|reset|cast)$/.test(verb)
    ? verb
    : gerund(verb)
        .replace(/(?<![aeiou])ying$/, 'iing')
        .replace(/ing$/, 'ed')
}

/** Whether the phrase is, or holds, one of `forms`. */
export function hasForm(phrase: Phrase, forms: RegExp): boolean {
  return forms.test(formOf(phrase) ?? '') || partsOf(phrase).some((part) => hasForm(part, forms))
}

export function formOf(phrase: Phrase): Form | undefined {
  return typeof phrase === 'object' && 'form' in phrase ? phrase.form : undefined
}

export function partsOf(phrase: Phrase): Phrase[] {
  return typeof phrase === 'object' && 'parts' in phrase ? phrase.parts : []
}
