import { printable } from '../../base/printable.ts'
import { shorten } from '../../base/prose.ts'
import { isVague } from './arguments.ts'
import { ACRONYM, inWords, singular } from './names.ts'
import { formOf, type Phrase, say, spoken } from './phrase.ts'
import { isClock, isNamespace, keyName } from './recognize.ts'
import { named, type Scope } from './scope.ts'
import { lastName, rootOf, type Term } from './term.ts'

const LONGEST_TEXT = 70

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
  const holder = lastName(of)
  if (/^(length|size|count|len)$/i.test(name) && of.kind !== 'self') return lengthValue(of, name, scope)
  if (/^(utc)?now$/i.test(name)) return isClock(of) ? say('now') : quoted(`${holder} ${name}`)
  if (/^(env|environ)$/.test(holder) && /^[A-Z_\d]+$/.test(name)) return say('variable', quoted(name))
  if (of.kind === 'self' && scope.hasVariable(name)) return say('owned', scope.self(), words)
  if (of.kind === 'self' || isNamespace(of)) return named(words)
  if (/^\d+$/.test(name)) return say('part', scope.value(of))
  if (/^_?(opts|options|kwargs)$/i.test(holder)) return say('option', say('quoted', words))
  if (/^_?(settings|config|cfg|conf)$/i.test(holder)) return say('setting', say('quoted', words))
  // A constant: `Status.PAID`.
  if (/^[A-Z][A-Z_\d]{2,}$/.test(name) && !ACRONYM.test(words) && !holder.startsWith('req')) return say('quoted', words)
  if (of.kind === 'name' && /^[A-Z]/.test(holder) && /^[A-Z]/.test(name))
    return /(Status|Type|Kind|Mode|State|Level|Code|Action)s?$/.test(holder) ? say('quoted', words) : named(words)
  // What wraps a value is not worth a word: `form.email.data`.
  if (/^(data|value|current)$/i.test(name) && of.kind === 'member' && of.of.kind === 'name' && /form/i.test(of.of.name))
    return scope.value(of)
  const owner = of.kind === 'member' && !/^(length|size)$/.test(holder) ? named(inWords(holder)) : scope.value(of)
  const said = spoken(owner)
  if (said === `the ${words}`) return named(words)
  if (formOf(named(words)) === 'quoted') return say('of', named(words), owner)
  if (/^the( \w+){1,3}$|^\w$/.test(said) && !/ (of|for|by) /.test(said)) return say('owned', owner, words)
  if (of.kind === 'call' && (isVague(owner) || !scope.isLocal(rootOf(of) ?? ''))) return say('of', named(words), owner)
  const root = rootOf(of)
  if (root !== undefined && scope.isLocal(root)) return say('in', named(words), scope.noun(root))
  return named(words)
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
  if (
    name !== undefined &&
    (of.kind === 'self' ||
      formOf(holder) === 'quoted' ||
      (/^[A-Z_\d]+$/.test(name) && !/^(config|settings)$/.test(lastName(of))) ||
      /^(params|query|args|headers?|form|GET|POST|cookies)$/i.test(lastName(of)))
  )
    return say('in', quoted(name), holder)
  if (name !== undefined)
    return /^(length|size|count)$/.test(name) ? say('owned', holder, name) : memberValue(of, name, scope)
  const written = key.node.text
  if (written === '0') return say('first', holder)
  if (written === '1') return say('second', holder)
  if (written === '-1') return say('last', holder)
  if (key.kind === 'number') return say('item', holder, scope.value(key))
  const isCounter = key.kind === 'name' && /^(index|\w)$/.test(scope.words(key.name))
  if (!isCounter && /^(name|member|text)$/.test(key.kind)) return say('entry', holder, scope.value(key))
  const words = inWords(lastName(of))
  return written === 'i' && of.kind !== 'call' && words.length > 3 && singular(words) !== words
    ? say('this', singular(words))
    : say('anEntry', holder)
}

/** Calls a loop's or a callback's variable after the collection that it runs over. */
export function learnItem(variable: string | undefined, source: Term, scope: Scope): void {
  const words = source.kind === 'call' && source.given.length > 0 ? '' : inWords(lastName(source).replace(/^get/i, ''))
  if (variable !== undefined && !/^[ijk]$/.test(variable))
    scope.learn(variable, singular(words) === words ? 'item' : singular(words))
}
