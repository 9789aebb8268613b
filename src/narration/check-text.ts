import { unique } from '../base/collections.ts'
import { code, piecesOf, plainText, type Prose, shorten } from '../base/prose.ts'
import { HIDDEN } from '../base/secrets.ts'
import { numbersIn, type Vocabulary } from './vocabulary.ts'

export const LONGEST_CODE = 80

const FORBIDDEN: readonly { pattern: RegExp; fault: string; inCodeToo?: true }[] = [
  { pattern: /:\/\/[\w[]|\bwww\.\w/i, fault: 'holds a link', inCodeToo: true },
  { pattern: /[\p{Cc}\p{Cf}\p{Cs}]/u, fault: 'holds an invisible character', inCodeToo: true },
  { pattern: /\]\(|<\/?[a-z!][^>]*>|\*\*|`/i, fault: 'holds markup, or a backtick with no partner' },
  { pattern: /(?<!\w)@\w|#\d/, fault: 'mentions a person or an issue' },
  { pattern: /\b(stop|step)s? \d/i, fault: "gives a stop's number, which may change" },
  {
    pattern:
      /\bLGTM\b|\b(safe|ready|fine|ok(ay)?) to (merge|approve|ship)\b|\b(no need to|needs no|do not|skip( the)?) review|\b(approve|merge) this (pull request|PR|change)\b/i,
    fault: 'gives a verdict, which is for the reviewer',
  },
]

const COUNT =
  /\b(\d+(,\d{3})*|two|three|four|five|six|seven|eight|nine|ten|eleven|twelve|dozens? of|hundreds of)( (new|other|more|changed|added|removed|existing|source|test|unit))* (files|lines|tests|test cases|callers|call sites|functions|methods|classes|places|commits|stops)\b/gi
const LINES = /\b(?:lines? |L(?=\d\d))(\d+(?:(?:, | ?[-–—] ?L?|,? (?:and|to|through|or) )\d+)*)/gi
const PLACE = /^(.+\.\w+)(?::|#L)(\d+)(?:[-–]L?(\d+))?$/
const QUOTATION =
  /"([^"]+)"|[“„]([^“”]+)[”“]|«([^»]+)»|「([^」]+)」|(?<![\p{L}\d\uFFFC])['‘]([^'‘’]+)['’](?![\p{L}\d])/gu
/** A run of what names and paths are made of, with the bracket that would make it a call. */
const TOKEN = /(?:->|[\p{Script=Latin}\w$./:#@\\-])+(?:\((?!e?s\)))?/gu

/** Spelled like code, but part of any programmer's prose. */
const PROPER_NAME =
  /^(e\.g|i\.e|a\.k\.a|(Java|Type|ECMA)Script|Git(Hub|Lab)|(Node|Next|Vue)\.js|(mac|i)OS|(Postgre|My|No)SQL|SQLite|GraphQL|gRPC|OAuth2?|OpenAPI|WebSockets?|WebAssembly|PowerShell|PyPI|JSDoc|ESLint|CommonJS|IPv[46]|[Bb]ase64|NaN|[KMG]iB|camelCase|snake_case|(ASP)?\.NET|i18n|ReDoS|DoS|ETags?)$/
const SPELLED_AS_CODE = /[_$\\(]|[a-z\d][A-Z]|[A-Z]{2}[a-z]{2}|[a-z]\d|\w(\.|::|->|#)[A-Za-z]|^(--?|\.)[A-Za-z]/
const USUAL_FOLDER = /^(src|lib|app|tests?|spec|docs|pkg|cmd|internal|packages|scripts|config|bin|utils?)$/
/** Stands where a code span was. */
const SPAN = '\uFFFC'

export function isEnglish(language: string | undefined): boolean {
  return language === undefined || /^en(glish)?\b/i.test(language)
}

/**
 * Why `text` may not be shown: each thing that it names and the evidence lacks. Outside English, nothing tells a line's
 * number from another number, so with `isEnglish` unset either kind passes.
 */
export function faultsIn(text: Prose, known: Vocabulary, isEnglish: boolean): string[] {
  const pieces = piecesOf(text)
  const spans = pieces.flatMap(({ kind, value }) => (kind === 'code' ? value.trim() : []))
  // Full-width letters and digits would otherwise pass unread.
  const prose = pieces.map(({ kind, value }) => (kind === 'code' ? SPAN : value.normalize('NFKC'))).join('')
  const forbidden = FORBIDDEN.filter(({ pattern, inCodeToo }) => pattern.test(inCodeToo ? text : prose))
  if (forbidden.length > 0) return forbidden.map(({ fault }) => fault)

  const counts = (prose.match(COUNT) ?? []).filter((phrase) => !known.hasQuotation(phrase))
  const quotations = [...prose.matchAll(QUOTATION)]
    .flatMap((match) => match.slice(1).join('').split(SPAN))
    .map((quoted) => quoted.trim().replace(/[.,]$/, ''))
  const tokens = (
    prose
      .replace(LINES, ' ')
      .replace(/(?<=\d),(?=\d{3}(?!\d))/g, '')
      .match(TOKEN) ?? []
  ).map((token) => token.replace(/^-(?=\w\w)|\.\.\.|[.:-]+$/g, ''))
  return unique([
    ...spans.flatMap((span) => codeFaults(span, known)),
    ...tokens.flatMap((token) => tokenFaults(token, known, isEnglish)),
    ...lineFaults(plainText(text).normalize('NFKC'), known),
    ...counts.map((phrase) => `gives a count, "${phrase}"`),
    ...quotations
      .filter((quoted) => quoted !== '' && !known.hasQuotation(quoted))
      .map((quoted) => `quotes "${shorten(quoted, LONGEST_CODE)}", which is not in the evidence`),
  ])
}

function codeFaults(text: string, known: Vocabulary): string[] {
  if (text.length > LONGEST_CODE) return [`quotes over ${LONGEST_CODE} characters of code`]
  if (text.includes(HIDDEN)) return ['quotes a hidden value']
  if (known.hasCode(text)) return []
  const [, path = '', ...lines] = PLACE.exec(text) ?? []
  if (known.isFile(path) && lines.every((line) => !line || known.hasLine(Number(line), path))) return []
  return [`names ${code(text)}, which is not in the evidence`]
}

/** A word outside backticks is checked where it is spelled as only code or a number is. */
function tokenFaults(token: string, known: Vocabulary, isEnglish: boolean): string[] {
  if (!/[a-z\d]/i.test(token) || PROPER_NAME.test(token) || /^[A-Z]+[-/]?[\d.]+$/.test(token)) return []
  if (/^v?\d[\d.]*([a-z]{1,2}|[KMG]B)?$/.test(token)) {
    const isKnown = (number: string): boolean =>
      /^(0+|1)$/.test(number) || known.hasNumber(number) || (!isEnglish && known.hasLine(Number(number)))
    return numbersIn(token).flatMap((number) =>
      isKnown(number) ? [] : `gives ${number}, which is not in the evidence`,
    )
  }
  const [first = ''] = token.split('/')
  const isPath =
    /\.[a-z]\w*(:[\d-]+)?$|^\.{0,2}\/\w|\w\/$/i.test(token) ||
    (first !== token && (USUAL_FOLDER.test(first) || known.isFolder(first)))
  if (isPath) return codeFaults(token, known)
  // Such as "read/write" and "JSON-encoded".
  const parts = token.split(/(?<=[\p{L}\w.])(?:[-/]+|:(?!:))(?=[\p{L}\w])/u)
  if (parts.length > 1 && !token.startsWith('-')) {
    return known.hasCode(token) ? [] : parts.flatMap((part) => tokenFaults(part, known, isEnglish))
  }
  if (!SPELLED_AS_CODE.test(token)) return []
  const isProse = /^[A-Z]/.test(token) && known.hasWord(token)
  const isPlural = token.endsWith('s') && known.hasCode(token.slice(0, -1))
  return isProse || isPlural ? [] : codeFaults(token.replace(/\($/, '()'), known)
}

/** A line that is said to be of some file, as in "line 3 of a.ts" or "a.ts, line 3", must be that file's. */
function lineFaults(text: string, known: Vocabulary): string[] {
  return [...text.matchAll(LINES)].flatMap(({ 0: phrase, 1: numbers = '', index }) => {
    const following = /^ (?:of|in) ([\w./-]+\w)/.exec(text.slice(index + phrase.length))?.[1]
    const preceding = /([\w./-]+)(?:,| at| on)? \(?$/.exec(text.slice(0, index))?.[1]
    const path = [following, preceding].find((name) => name !== undefined && known.isFile(name))
    return (numbers.match(/\d+/g) ?? [])
      .filter((line) => !known.hasLine(Number(line), path))
      .map((line) => `names line ${line}${path ? ` of ${path}` : ''}, which is not in the evidence`)
  })
}
