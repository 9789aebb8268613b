import { plainText } from '../../../base/prose.ts'
import { excerpt } from '../../../change/behavior/excerpt.ts'
import { looksSecret } from '../../../change/files/secrets.ts'
import type { Syntax } from '../../../code/syntax.ts'
import type { Invocation } from './invocations.ts'
import { contentOf, oneLine, stringsWithin } from './literals.ts'

const LONGEST_QUOTE = 72
const LONGEST_JUDGED = 500
/** Enough to hold the name that a string is given. */
const NAME_REACH = 40

/** Code on one line. It ends before the first string that may be a secret. */
export function quoted(node: Syntax, most = LONGEST_QUOTE): string {
  const secret = stringsWithin(node).find(isSecret)
  if (!secret) return plainText(excerpt(node, most))
  const before = node.text.slice(0, secret.start - node.start)
  const callee = /^[^(]+\(/.exec(before)?.[0]
  return callee ? `${oneLine(callee, most - 2)}…)` : oneLine(`${before}…`, most)
}

/** A rule as it is written, without the message that it fails with. */
export function ruleOf({ name, arguments: given, options }: Invocation): string {
  const plain = given.filter(({ type }) => type !== 'object').map((each) => quoted(each, 40))
  const named = [...options]
    .filter(([key]) => !/message/i.test(key))
    .map(([key, value]) => `${key}=${quoted(value, 40)}`)
  const all = [...plain, ...named]
  return all.length > 0 ? `${name}(${all.join(', ')})` : name
}

function isSecret(string: Syntax): boolean {
  const before = string.source.text.slice(Math.max(0, string.start - NAME_REACH), string.start)
  const name = /(\w+)["']? ?(?:=>|[:=]=?) ?$/.exec(before)?.[1]
  const content = contentOf(string).slice(0, LONGEST_JUDGED)
  return content !== '' && looksSecret(content, name === undefined ? [] : [name])
}
