import { HIDDEN, hiderOf, secretsIn } from '../../../../base/secrets.ts'

export const SECRET_NAME = /pass(word|wd|phrase)?\b|pwd|secret|token|credential|api.?key|private.?key|cookie|signature/i

/** A log holds values, not code: whatever follows such a name is one, however plain it looks. */
const NAMED_VALUES = [
  /(?:pass(?:word|wd|phrase)?|pwd|secret|(?:secret|account|access|api|private)[_ -]?key|[_-]token|\btoken(?=["'=])|session(?:_?id)?(?==)|\bsig(?:nature)?(?==)|\bkey(?==))\\?["']? ?(?:=>|[:=]) ?(?:\\?["']([^"'\\]{1,300})|([^\s"'&;,)}]{1,300}))/gi,
  /\b(?:authorization|cookie|x-[a-z-]{0,30}(?:key|token))["']? ?[:=] ?["']?(?:(?:Bearer|Basic|Token) )?([^"'\n]{4,500})/gi,
  /\b(?:Bearer|--password|--token|IDENTIFIED BY) ["']?([\w.+/=~-]{6,500})/g,
  /:\/\/[^\s/@:]{0,100}:([^\s/]{1,200})@/g,
  /(?<![\w:/])[\w.-]{1,60}:([^\s:@]{1,100})@(?:tcp|unix)\(/g,
  /-----BEGIN [A-Z ]{0,30}PRIVATE KEY-----(.{1,1000})/g,
]
/** What a validator says of a password is no password. */
const WORDING =
  /^(is|must|should|cannot|can|was|not|required|invalid|missing|expected|null|nil|none|undefined|true|false|yes|no)\b|^\[|^\*+$/i
/** A shorter one is hidden only beside its name, since it may be a common word. */
const SHORTEST_RECURRING = 6
const MOST_SECRETS = 2000

/** Hides what looks like a secret in a text, and what any line of the log shows to be one. */
export function logHider(lines: readonly string[]): (text: string) => string {
  const named = lines.flatMap(valuesIn).filter((value) => value.length >= SHORTEST_RECURRING)
  const recurring = named.slice(-MOST_SECRETS)
  return (text) => {
    const hidden = NAMED_VALUES.reduce(
      (rest, pattern) =>
        rest.replace(pattern, (whole: string, ...groups: unknown[]) => {
          const value = groups.find((group) => typeof group === 'string') ?? ''
          const at = whole.lastIndexOf(value)
          return WORDING.test(value) ? whole : whole.slice(0, at) + HIDDEN + whole.slice(at + value.length)
        }),
      text,
    )
    return hiderOf([...recurring, ...secretsIn(hidden)].filter((secret) => !secret.includes(HIDDEN)))(hidden)
  }
}

function valuesIn(line: string): string[] {
  return NAMED_VALUES.flatMap((pattern) => [...line.matchAll(pattern)])
    .map(([, quoted, bare]) => quoted ?? bare ?? '')
    .filter((value) => !WORDING.test(value))
}
