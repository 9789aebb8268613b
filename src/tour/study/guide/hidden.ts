import { HIDDEN } from '../../../base/secrets.ts'
import { looksSecret } from '../../../change/files/secrets.ts'
import { isSwitch } from '../../../survey/frameworks/environment-reads.ts'

const ASSIGNMENT = /([\w.-]{1,80})(["']?(?: ?= ?|: +))("[^"\n]*"|'[^'\n]*'|[^\s;,"']+)|(--[\w-]{1,40})( )([^\s-]\S*)/g
const NO_SECRET = /^["']?([$<{[(%`]|(true|false|null|nil|none)\b|["']?$)/i
const NAMES_NO_SECRET =
  /(url|uri|path|file|dir|host|port|name|type|enabled|expir\w*|ttl|length|timeout|seconds|minutes|hours|days|method|header|algorithm|issuer|audience)$/i

/** Stricter than what every tour gets, since here it is settings and their values that are shown. */
export function withoutSecretValues(line: string): string {
  return line
    .replace(ASSIGNMENT, (whole, ...groups: (string | undefined)[]) => {
      const [name = '', joint = '', value = ''] = groups[0] === undefined ? groups.slice(3) : groups
      const isNamedSo = looksSecret('', [name]) && !NAMES_NO_SECRET.test(name)
      if (isNamedSo && !NO_SECRET.test(value) && !isSwitch(value)) return name + joint + HIDDEN
      return whole.replace(/\b(password|pwd)=[^\s;&"'$]+/gi, `$1=${HIDDEN}`)
    })
    .replace(/(:\/\/[^\s/@:]*:)[^\s/$]+@/g, `$1${HIDDEN}@`)
    .replace(/(\b\w{1,60}:)[^\s/$]{1,100}@(?=(tcp|unix)\()/g, `$1${HIDDEN}@`)
    .replace(/(\$\{\w*(?:PASS|SECRET|TOKEN|KEY)\w*:-?)([^}]+)/g, (whole, start: string, value: string) =>
      isSwitch(value) ? whole : start + HIDDEN,
    )
}
