import { looksSecret } from '../../change/files/secrets.ts'
import { splitName } from './names.ts'
import type { Form } from './phrase.ts'
import type { Scope } from './scope.ts'
import { type CallTerm, familyOf, lastName, type Term, termsIn } from './term.ts'
import { verbOf } from './verbs.ts'

const QUESTION = /^(is|are|was|has|have|can|should|needs|exists?|any|some|every|all)$/

/** Words that make a name a phrase, and no noun. */
export const JOINT = /^(by|to|into|from|for|with|in|on|at|as|of|and|or|if|unless|when|not)$/

/** A form and its opposite. */
export type Pair = readonly [Form, Form]
export const EQUALS: Pair = ['equals', 'differs']
export const CONTAINS: Pair = ['contains', 'lacks']
export const FOUND: Pair = ['found', 'notFound']
export const HOLDS: Pair = ['holds', 'holdsNot']
export const IS: Pair = ['is', 'isNot']
export const EMPTY: Pair = ['empty', 'notEmpty']
export const OF_TYPE: Pair = ['ofType', 'notOfType']
/** Tests of one thing against another, by the words of their names. */
export const RELATIONS: [RegExp, Pair][] = [
  [/^(includes?|contains?( key)?|has( key| own( property)?|attr)?|key|member|get value)$/, CONTAINS],
  [/^(starts? ?with|has prefix)$/, ['starts', 'startsNot']],
  [/^(ends? ?with|has suffix)$/, ['ends', 'endsNot']],
  [/^(equals?( ignore case| fold)?|eql|eq)$/, EQUALS],
  [/^(matches|is match|test|match string)$/, ['matches', 'matchesNot']],
  [/^(isinstance|is a|kind of|instance of)$/, OF_TYPE],
]
export const TRANSACTION = /transaction|atomic|\btransact\b|\b(in|with|run) tx\b/
const LOGGER = /^_?(l|s?log|logger|logging|console|tracing|trace|logrus)$/i
const LEVEL = /^(log)?(debug|info|information|warn|warning|error|exception|trace|verbose|log|print)(f|ln)?$/i
const PLUMBING = /^(ctx|context|cancellationToken|ct|_)$/

/** Whether the term is plainly true or false. */
export function isCondition(term: Term): boolean {
  if (term.kind === 'operation') {
    if (term.operator === '||') return isCondition(term.left) && isCondition(term.right)
    // A script's `a && b` gives b.
    if (term.operator === '&&' && /^(javascript|python|ruby|elixir)$/.test(familyOf(term)))
      return isCondition(term.right) || /^(is|has|can)[A-Z_]/.test(lastName(term.right))
    return /^([<>=!]=|[<>]|[=!]~|&&|is|is not|in|not in)$/.test(term.operator)
  }
  if (term.kind !== 'call' || term.isNew || term.name === 'Some') return term.kind === 'not'
  const words = calleeWords(term)
  if (term.name === 'getValue' || term.name === 'GetValue' || term.name === 'get_value') return false
  // Active Record's way to load a relation.
  if (term.name === 'includes' && familyOf(term) === 'ruby') return false
  if (/^(all|any|some|every)$/.test(words[0] ?? '')) return words.length === 1 && term.given.at(-1)?.kind === 'function'
  return (
    term.name.endsWith('?') ||
    QUESTION.test(words[0] ?? '') ||
    words.at(-1) === 'exists' ||
    RELATIONS.some(([name]) => name.test(words.join(' ')))
  )
}

export function isErrorName(term: Term | undefined): boolean {
  return term?.kind === 'name' && /^(e|ex|exc|err|error|exception|\w+Err)$/.test(term.name)
}

/** Whether the pattern is that of a success or of a failure, as `{:ok, user}` and `Err(e)` are. */
export function outcomeIn(term: Term): 'ok' | 'error' | undefined {
  const tag = term.kind === 'tuple' ? term.items[0] : term
  const name = tag?.kind === 'symbol' || (tag?.kind === 'call' && !tag.on && familyOf(tag) === 'rust') ? tag.name : ''
  return /^ok$/i.test(name) ? 'ok' : /^(error|Err)$/.test(name) ? 'error' : undefined
}

/** A package or a module that only says where a name lives. */
export function isNamespace(term: Term): boolean {
  // Erlang's modules are atoms.
  if (term.kind === 'symbol') return familyOf(term) === 'elixir' && term.node.parent?.type === 'dot'
  if (term.kind !== 'name')
    return term.kind === 'member' && isNamespace(term.of) && /^(path|fs|mem|cmp)$/.test(term.name)
  const isGoPackage =
    familyOf(term) === 'go' &&
    /^(fmt|http|strings|strconv|bytes|errors|io|filepath|slices|maps|sort|time|net)$/.test(term.name)
  return (
    isGoPackage ||
    /^(std|os|sys|Math|math|Number|Object|Objects|Array|Arrays|Collections|Enum|Map|List|Keyword|Kernel|String|string|\w*[uU]tils?|helpers?|crate|copy|_)$/.test(
      term.name,
    )
  )
}

/** Whether its `now` or `today` is the time. On anything else, as in `flash.now`, the word may mean anything. */
export function isClock(term: Term | undefined): boolean {
  return (
    !term ||
    /time|date|clock|zone|calendar|instant|carbon|chrono|moment|dayjs|arrow|pendulum|performance|temporal|^(utc|local|dt|tz|system)$/i.test(
      lastName(term),
    )
  )
}

/** The name that a literal key spells. */
export function keyName(key: Term | undefined): string | undefined {
  if (key?.kind === 'symbol') return key.name
  return key?.kind === 'text' && /^[a-z_][\w.-]{0,40}$/i.test(key.text) && !looksSecret(key.text) ? key.text : undefined
}

/** What a call is about, whether it is written `a.f(b)` or `f(a, b)`. */
export function subjectOf({ on, given, isPiped }: CallTerm): { subject?: Term; rest: Term[] } {
  return on && !isPiped && !isNamespace(on) ? { subject: on, rest: given } : { subject: given[0], rest: given.slice(1) }
}

export function isLogging({ name, on, given, node }: CallTerm): boolean {
  const isLevel = /^(debug|info|verbose)$/i.test(name) && given[0]?.kind === 'text'
  return on
    ? isLevel || (LOGGER.test(lastName(on)) && LEVEL.test(name.replace(/!$/, '')))
    : /^(log|(debug|info|warn|trace|error)!)$/.test(name) ||
        (node.source.language.family === 'c' && /^(Error|Warning|Info)$/.test(name) && given[0]?.kind === 'text')
}

/** A call that does not come back. */
export function isFatal(term: Term): boolean {
  if (term.kind !== 'call') return false
  if (/^(exit|Exit)$/.test(term.name)) return /^[1-9]|FAILURE/.test(term.given[0]?.node.text ?? '')
  return /^Fatal(f|ln)?$/.test(term.name) || (!term.on && /^(abort|die|(panic|bail|unreachable)!?)$/.test(term.name))
}

/** The arguments that a reader would want named. */
export function telling(given: readonly Term[], scope: Scope): Term[] {
  const isPlumbing = (name: string): boolean =>
    PLUMBING.test(name) || (name.length === 1 && /^(response writer|request)$/.test(scope.words(name)))
  return given.filter(
    (term) =>
      !(term.kind === 'name' && isPlumbing(term.name)) &&
      term.kind !== 'nothing' &&
      !/^context\.(Background|TODO)\(|^CancellationToken\./.test(term.node.text),
  )
}

/** The words of a callee's name, less what says nothing of the work: `Async`, or the prefix of a C library. */
export function calleeWords({ name, node }: CallTerm): string[] {
  // Python and C run a question's words together: `isupper`.
  const words = splitName(name.replace(/^is(?=(upper|lower|digit|alpha|alnum|space|dir|file|abs|numeric)$)/, 'is_'))
  const [first = '', second] = words
  const isPrefix =
    node.source.language.family === 'c' &&
    /^[a-z]{2,3}_/.test(name) &&
    !verbOf(first) &&
    !QUESTION.test(first) &&
    !/^(new|to|max|min|num)$/.test(first)
  const start = second !== undefined && (isPrefix || /^(do|try|maybe)$/.test(first)) ? 1 : 0
  const { family } = node.source.language
  if (family === 'go' && words.length === 2 && second === 'context' && verbOf(first)?.manner === 'act') return [first]
  // Windows ends a name with the kind of its text.
  if (family === 'c' && /[a-z][AW]$/.test(name)) return words.slice(0, -1)
  if (/^(filter|flat)_?[mM]ap$/.test(name)) return ['transform']
  const filler = family === 'python' ? /^(async|impl)$/ : /^(async|sync|impl)$/
  return words.slice(start).filter((word, index) => index === 0 || !filler.test(word))
}

/** The arguments of a call, and what it is called on unless that is a module. */
export function inputsOf(call: CallTerm, scope: Scope): Term[] {
  return termsIn(call).filter((term) => !isNamespace(term) && !scope.isGlobal(term))
}
