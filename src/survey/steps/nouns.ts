import { printable } from '../../base/printable.ts'
import { shorten } from '../../base/prose.ts'
import { inWords, singular } from './names.ts'
import { type Phrase, say, spoken } from './phrase.ts'
import { isNamespace, keyName } from './recognize.ts'
import type { Scope } from './scope.ts'
import { lastName, type Term } from './term.ts'

const LONGEST_TEXT = 60

export function quoted(text: string): Phrase {
  return say(
    'quoted',
    shorten(
      printable(text.replace(/\\([nrt\\'"])/g, (_, sign: string) => (/\w/.test(sign) ? ' ' : sign)))
        .replaceAll('`', "'")
        .replace(/ +/g, ' ')
        .trim(),
      LONGEST_TEXT,
    ),
  )
}

export function memberValue(of: Term, name: string, scope: Scope): Phrase {
  const words = inWords(name)
  if (/^(length|size|count|len)$/i.test(name) && of.kind !== 'self') return lengthValue(of, name, scope)
  if (/^(utc)?now$/i.test(name)) return say('now')
  if (/^(env|environ)$/.test(lastName(of)) && /^[A-Z_\d]+$/.test(name)) return say('variable', quoted(name))
  if (of.kind === 'self' || isNamespace(of)) return say('the', words)
  // A constant of a type: `Status.PAID`.
  if (of.kind === 'name' && /^[A-Z]/.test(of.name) && /^[A-Z]/.test(name))
    return say('the', `${words} ${inWords(of.name)}`)
  if (of.kind === 'member' && of.of.kind === 'name' && !isNamespace(of.of))
    return say('owned', say('the', `${scope.words(of.of.name)} ${inWords(of.name)}`), words)
  const owner = scope.value(of)
  return /^the [\w ]{1,30}$|^\w$/.test(spoken(owner)) && !/ of /.test(spoken(owner))
    ? say('owned', owner, words)
    : say('of', say('the', words), owner)
}

/** `word` is what the code asks for: a length, a size or a count. */
export function lengthValue(of: Term, word: string, scope: Scope): Phrase {
  if (of.kind === 'name' && /[^su]s$/.test(of.name)) return say('numberOf', scope.words(of.name))
  return /^(count|size)$/i.test(word)
    ? say('of', say('the', word.toLowerCase()), scope.value(of))
    : say('lengthOf', scope.value(of))
}

export function entryValue(of: Term, key: Term | undefined, scope: Scope): Phrase {
  const holder = scope.value(of)
  if (!key) return holder
  const name = keyName(key)
  if (name !== undefined && /^(_?ENV|environ|env)$/.test(lastName(of)) && /^[A-Z_\d]+$/.test(name))
    return say('variable', quoted(name))
  if (name !== undefined)
    return /^(length|size|count)$/.test(name) ? say('owned', holder, name) : memberValue(of, name, scope)
  const written = key.node.text
  if (written === '0') return say('first', holder)
  if (written === '-1') return say('last', holder)
  return say(key.kind === 'number' ? 'item' : 'entry', holder, scope.value(key))
}

/** Calls a loop's or a callback's variable after the collection that it runs over. */
export function learnItem(variable: string | undefined, source: Term, scope: Scope): void {
  const words = source.kind === 'call' && source.given.length > 0 ? '' : inWords(lastName(source).replace(/^get/i, ''))
  if (variable !== undefined && !/^[ijk]$/.test(variable))
    scope.learn(variable, singular(words) === words ? 'item' : singular(words))
}
