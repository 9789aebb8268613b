import { unique } from '../../base/collections.ts'
import { isBland } from './names.ts'
import { type Form, formOf, hasForm, type Phrase, say, series, spoken } from './phrase.ts'
import { isNamespace, telling } from './recognize.ts'
import { MOST_LISTED, type Scope } from './scope.ts'
import { lastName, type Term, termsIn } from './term.ts'

const LONGEST_NOUN = 40
const LONGEST_ARGUMENTS = 64
const VAGUE = /^(value|valueFrom|resultOf|outcome|function|text|textFrom|whether|choice)$/

/** Whether a phrase only says that there is a value, or needs a clause to say which. */
export function isVague(phrase: Phrase): boolean {
  return hasForm(phrase, VAGUE)
}

/** Whether a value can stand inside a sentence about something else, and leave it readable. */
export function isPlain(term: Term, scope: Scope): boolean {
  const phrase = scope.value(term)
  if (formOf(phrase) === 'quoted') return true
  return (
    !isVague(phrase) &&
    !/^(operation|record|tuple|flag|nothing|comprehension)$/.test(term.kind) &&
    spoken(phrase).length <= LONGEST_NOUN
  )
}

/** Names the arguments where they are few and plain, and the phrase does not name them yet. Else only a leading text. */
export function withRest(phrase: Phrase, given: readonly Term[], scope: Scope, joint: Form = 'with'): Phrase {
  const said = ` ${spoken(phrase)} `
  const all = telling(
    given.flatMap((term) => (term.kind === 'record' ? term.items : term)),
    scope,
  ).filter((term) => !/^(flag|self|function)$/.test((term.kind === 'entry' ? term.of : term).kind))
  const says = (term: Term): string => spoken(scope.value(term)).replace(/^the /, '')
  const left = all.filter(
    (term) =>
      isPlain(term, scope) &&
      !said.includes(` ${says(term)} `) &&
      !/^(options|arguments|an empty \w+|[a-z]{1,2})$/.test(says(term).replace(/^id$/, 'key')) &&
      (term.kind !== 'number' || all.length === 1),
  )
  const fits = all.length <= MOST_LISTED && spoken(scope.values(left)).length <= LONGEST_ARGUMENTS
  const shown = fits ? left : left.filter(({ kind }) => kind === 'text').slice(0, 1)
  return shown.length > 0 ? say(joint, phrase, scope.values(shown)) : phrase
}

/** The variables and fields that go into a value. Nothing where there are none, or too many to tell anything. */
export function sourcesOf(term: Term, scope: Scope, except = ''): Phrase | undefined {
  const leaves = (each: Term): Term[] => {
    if (/^(store|db|repo|repository)$/i.test(lastName(each)) && each.kind !== 'call') return []
    if (each.kind === 'name') return isNamespace(each) || scope.isGlobal(each) || /^[A-Z]/.test(each.name) ? [] : [each]
    if (each.kind === 'member' && each.of.kind === 'name' && /^[A-Z]/.test(each.of.name)) return []
    if (each.kind === 'member' && /^(name|self|member)$/.test(each.of.kind)) return isPlain(each, scope) ? [each] : []
    return telling(termsIn(each), scope).flatMap(leaves)
  }
  const phrases = unique(
    leaves(term).map((leaf) => scope.value(leaf)),
    (phrase) => spoken(phrase),
  ).filter((phrase) => spoken(phrase) !== except && !isBland(spoken(phrase)))
  return phrases.length > 0 && phrases.length <= MOST_LISTED && spoken(series(phrases)).length <= LONGEST_ARGUMENTS
    ? series(phrases)
    : undefined
}
