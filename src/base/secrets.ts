import { unique } from './collections.ts'
import { escapePattern } from './patterns.ts'

export const HIDDEN = '[hidden]'

const SECRET_FILE = new RegExp(
  [
    /(^|\/)(\.env(rc|[.-][^/]*)?|\.(npm|yarn|net|pypi)rc(\.yml)?|\.(pgpass|htpasswd|git-credentials|dockercfg))$/,
    /(^|\/)(id_(rsa|dsa|ecdsa|ed25519)|kubeconfig|credentials|wp-config\.php)$/,
    /\.(env|pem|key|p8|p12|pfx|ppk|jks|keystore|asc|gpg|tfvars(\.json)?|tfstate)$/,
    /(secret|credential|service.?account)[^/]*\.(json|ya?ml|toml|ini|xml|txt|properties|conf|cfg|enc)$/,
    /(^|\/)\.(ssh|aws|kube|docker|gnupg|secrets)\//,
  ]
    .map(({ source }) => source)
    .join('|'),
  'i',
)

const SECRET_NAME = /(?:pass(?:word|wd|phrase)|pwd|secret|token|credential|(?:api|access|private|secret)[_-]?key)s?/
  .source

const QUOTED = /(?:"[^"\n]{4,200}"|'[^'\n]{4,200}')/.source

/** The first group of each is the secret. A quoted one keeps its quotes, so that a common word is not hidden too. */
const SECRETS = [
  /\b((?:gh[pousr]_|github_pat_|glpat-|xox[a-z]-|[sr]k[-_](?:live|test|ant|proj)|AKIA|AIza|lin_api_|eyJ)[\w.-]{10,})/g,
  /:\/\/[^\s/@:]{0,100}:([^\s/@]{3,200}@)/g,
  /\b(?:Bearer|Basic) ((?=[\w.+/=-]{0,200}\d)[\w.+/=-]{8,})/g,
  new RegExp(`${SECRET_NAME}["'\\]]{0,2}(?:: ?\\w+)? *(?:=>|:=|[:=]=*) *(${QUOTED})`, 'gi'),
  new RegExp(`${SECRET_NAME} *[:=] *((?=\\S{0,200}\\d)[^\\s"'\`(){}<>,;]{6,200})(?![^\\s&])`, 'gi'),
  // What stands in for a variable that is not set.
  new RegExp(`${SECRET_NAME}["'\\])]{0,3} (?:\\|\\||\\?\\?|\\?:|or) (${QUOTED})`, 'gi'),
  /\(["'][A-Z_]{0,60}(?:PASSWORD|SECRET|TOKEN|_KEY)["'], ?(?:default ?= ?)?(["'][^"'\n]{4,200}["'])/g,
]
const KEPT_OF_CUT = 8
/** More than is sent of any one text. */
const LONGEST_SOURCE = 8_000

export function holdsSecrets(path: string): boolean {
  return SECRET_FILE.test(path)
}

/** Hides the secrets of `sources` wherever they recur: a fact may quote a value without its name, or cut short. */
export function secretHider(sources: readonly string[]): (text: string) => string {
  return hiderOf(sources.flatMap(secretsIn))
}

export function hiderOf(found: readonly string[]): (text: string) => string {
  const secrets = unique(found).sort((a, b) => b.length - a.length)
  return (text) => {
    const met = secrets.filter((secret) => text.includes(secret.slice(0, KEPT_OF_CUT)))
    const cut = met.map((secret) => `${escapePattern(secret.slice(0, KEPT_OF_CUT))}[^\`…]{0,200}…`)
    return met.length > 0
      ? text.replace(new RegExp([...met.map(escapePattern), ...cut].join('|'), 'g'), (secret) =>
          secret.endsWith('@') ? `${HIDDEN}@` : HIDDEN,
        )
      : text
  }
}

export function withoutSecrets(text: string): string {
  return secretHider([text])(text)
}

export function secretsIn(source: string): string[] {
  const text = source.slice(0, LONGEST_SOURCE)
  const named = SECRETS.flatMap((pattern) => [...text.matchAll(pattern)].map(([, secret = '']) => secret))
  return [...named, ...(text.match(/[\w+/=-]{20,}/g) ?? []).filter(looksRandom)]
}

/** A name such as `encodeUtf8AsBase64` has few runs of digits, and a path or a slug has short parts. */
function looksRandom(word: string): boolean {
  const digitRuns = (part: string): number => part.match(/\d+/g)?.length ?? 0
  if (/[\da-f]{8}(-[\da-f]{4}){3}-/i.test(word)) return true
  const isSpelled = (word.match(/[a-z]{3,}/g) ?? []).join('').length > word.length / 2
  if (word.length >= 32 && !isSpelled && (word.match(/[a-z][A-Z]/g)?.length ?? 0) >= 4) return true
  return word.split(/[/_-]/).some((part) => part.length >= 16 && digitRuns(part) >= 3)
}
