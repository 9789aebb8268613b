import * as inflection from '../frameworks/reading/inflection.ts'

const MOST_WORDS = 8
/** Plurals that `pluralize` cuts too short. */
const ENDS_IN_E = /(cookie|cache)s$/i
const SPELLED_OUT = tableOf(
  `req:request res:response resp:response ctx:context cfg:config conf:config opts:options opt:option msg:message
    err:error ex:error exc:error e:error db:database tx:transaction txn:transaction conn:connection buf:buffer
    len:length idx:index i:index num:number str:string val:value args:arguments arg:argument params:parameters
    param:parameter attrs:attributes attr:attribute cb:callback fn:function func:function dir:directory src:source
    dst:destination dest:destination tmp:temporary cmd:command env:environment pos:position prev:previous cur:current
    curr:current ptr:pointer obj:object qty:quantity amt:amount addr:address repo:repository pwd:password
    kwargs:options rv:result ret:result retval:result cls:class elem:element el:element doc:document pkg:package
    ch:character cnt:count dto:data usr:user acct:account fd:file_descriptor pk:primary_key it:item sz:size mem:memory sep:separator alg:algorithm
    cmds:commands msgs:messages errs:errors dirs:directories vals:values seg:segment segs:segments img:image
    expr:expression stmt:statement meth:method clazz:class klass:class fmt:format ext:extension prop:property
    props:properties abs:absolute exe:executable qb:query qs:query evt:event btn:button desc:description
    argv:arguments regexp:pattern regex:pattern vec:list dict:dictionary col:column uid:user_id tz:time_zone`,
)
export const ACRONYM = /\b(url|uri|https|http|json|html|xml|sql|api|jwt|css|csv|dns|io|ip|uuid|ssl|tls|tty|yaml)(s?)\b/
const PLAIN_TYPE =
  /^(u?int\d*|[uif]\d+|[iu]size|long|short|float\d*|double|bool(ean)?|char|byte|str(ing)?|number|any|var|auto|void|object|unknown|s?size_t|u?int\d+_t|\w)$/i

/** Reads `key:value` pairs, in which an underscore is a space. */
export function tableOf(pairs: string): Map<string, string> {
  return new Map(pairs.split(/\s+/).map((pair) => pair.replaceAll('_', ' ').split(':') as [string, string]))
}

/** The words of a name, with digits kept and with no sigil. */
export function splitName(name: string): string[] {
  const words =
    name
      .slice(0, 200)
      .replace(/^(?:[msg]_(?=[a-zA-Z]{2})|k(?=[A-Z][a-z]))/, '')
      .match(
        /(?:\p{Lu}{2,}s(?!\p{Ll})|\p{Lu}+(?!\p{Ll})|\p{Lu}?\p{Ll}+)(?:\d+(?:\p{Ll}(?!\p{Ll}))?)?|[\p{Lo}\p{M}]+|\d+/gu,
      ) ?? []
  return words.map((word) => word.toLowerCase())
}

/** Those words as they are written, with no abbreviation spelled out. */
export function spelling(name: string): string {
  return splitName(name).join(' ')
}

export function inWords(name: string | readonly string[]): string {
  const words = typeof name === 'string' ? splitName(name) : name
  const spelled = words.map(
    (word) => (word.length > 1 || words.length === 1 ? SPELLED_OUT.get(word) : undefined) ?? word,
  )
  return spelled.slice(0, MOST_WORDS).join(' ') || 'value'
}

/** Only a word that ends as a plural does is changed, since `data` and `redis` are none. */
export function singular(words: string): string {
  if (!/[^siu]s$/.test(words)) return words
  return ENDS_IN_E.test(words) ? words.slice(0, -1) : inflection.singular(words)
}

/** The last name in a type that is no wrapper of another: `Order` in `*shop.Order`. */
export function typeInWords(type: string): string | undefined {
  const name = /(\w+)[\s*&?]*$/.exec(
    type
      .slice(0, 200)
      .replace(/\.Interface$/, '')
      .replace(/<.*| ?\| ?(null|undefined|None)\b/gs, ''),
  )?.[1]
  if (name === undefined || PLAIN_TYPE.test(name) || type.includes('[')) return undefined
  return inWords(name.replace(/^I(?=[A-Z][a-z])|^T_|_t$|(?<=.)Interface$/g, ''))
}

export function isCryptic(name: string): boolean {
  return name.length === 1 || (name.length === 2 && !SPELLED_OUT.has(name) && !/^(id|ok|ip|to|os)$/.test(name))
}

/** Whether a name says no more than that it holds something. */
export function isBland(words: string): boolean {
  return words.length <= 2 || /^(result|value|temporary|temp|data|item|object|out|output|ok)$/.test(words)
}
