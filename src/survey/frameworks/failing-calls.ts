import { createRequire } from 'node:module'
import type { Prose } from '../../base/prose.ts'
import { conditionExcerpt, excerpt } from '../../change/behavior/excerpt.ts'
import type { Syntax } from '../../code/syntax.ts'
import { wordsOf } from '../../code/words.ts'
import { argumentOf, closureAt, type Invocation, invocationAt } from './reading/invocations.ts'
import { oneLine } from './reading/literals.ts'

interface FailingCall {
  error: string
  when?: Prose
  isPassedOn?: boolean
  /** Where its message is, if not anywhere in the call. */
  words?: Syntax
}

/** Frameworks' own names for a status. */
const OTHER_PHRASES = { unprocessablecontent: '422', validationproblem: '400', servererror: '500' }
let errorStatuses: Map<string, string> | undefined

/** Calls that answer a request with the status that one of their arguments gives. */
const RESPONDS =
  /^(abort|halt|head|error|status|sendStatus|code|render|json|jsonify|text|put_status|send_resp|resp|WriteHeader|Error|JSON|AbortWithStatus(JSON)?|StatusCode|sendError|withStatus|(Json|JSON|Http)?Response|ResponseEntity|respond)$/
const HELPS_RESPOND = /^([sS]end|[wW]rite|[rR]espond|[rR]ender|[aA]bort|[fF]ail|[eE]rror|json|JSON)/
/** Those that are named after their status. */
const NAMED_RESPONSE = /^(?:HttpResponse|JSON|HTML|XML)?(\w+?)(?:Result)?$/
const RESPONDERS = /^((Typed)?Results|ResponseEntity|response|json|html|c|ctx)$/
const ENDS_PROCESS =
  /^((process|sys|os|System|Environment|Kernel|std::process|std)\W{1,2})?(_?exit|Exit|exitProcess|die|abort)$/
const FATAL = /^(Fatal(f|ln)?|Panic(f|ln)?|FailFast|errx?|[a-z_]{0,20}(fatal|die))$/
const CHECKS_CONDITION = /^(checkArgument|checkState|invariant|assert|ensure)$/
const CHECKS_PRESENCE = /^(requireNonNull|checkNotNull|ThrowIfNull\w*)$/
const UNWRAPS = /^(orElseThrow|expect|ok_or(_else)?|(with_)?context)$/
const FINDS_OR_404 = /^(\w+_or_404|(find|first)OrFail)$/

/** What a call does, where it ends a function or a request in failure without a `throw`. */
export function failingCall(call: Invocation): FailingCall | undefined {
  const { name, receiver, node, arguments: given } = call
  const [first, second] = given
  const { family } = node.source.language
  const callee = node.text.slice(0, 40).split(/[( !]/, 1)[0] ?? ''
  const status = statusOf(call)
  if (status) return { error: `HTTP ${status}` }
  if (FINDS_OR_404.test(name))
    return { error: 'HTTP 404', when: `when ${excerpt(node, 60)} finds nothing`, words: none(node) }
  if (ENDS_PROCESS.test(callee) && callee.endsWith(name))
    return /^(0|EXIT_SUCCESS)$/.test(first?.text ?? (/exit/i.test(name) ? '0' : ''))
      ? undefined
      : { error: shortCall(call) }
  if (FATAL.test(name) && first && /^(go|c|bash)$/.test(family) && !(family === 'go' && name.startsWith('err')))
    return { error: callee }
  if (first && family === 'javascript' && /^(reject|next|callback|cb|done)$/.test(name)) {
    const made = invocationAt(first)?.name ?? first.text
    return /(^e|[eE]rr(or)?|Exception)$/.test(made)
      ? { error: oneLine(made), isPassedOn: !invocationAt(first) }
      : undefined
  }
  if (first && CHECKS_CONDITION.test(name) && family !== 'rust')
    return { error: name, when: unless(first), words: second ?? none(node) }
  if (first && CHECKS_PRESENCE.test(name))
    return { error: name, when: `when ${excerpt(first, 40)} is missing`, words: second ?? none(node) }
  if (!receiver || !UNWRAPS.test(name) || (family !== 'rust' && name !== 'orElseThrow')) return undefined
  const maker = first && (closureAt(first)?.body ?? first)
  const made =
    maker && /^[\w:]*[A-Z][\w:]*$/.test(maker.text.slice(0, 80))
      ? maker.text.replace(/::new$/, '')
      : invocationAt(maker)?.name
  const verb = name.startsWith('o') ? 'gives nothing' : 'fails'
  const error = made ?? (name === 'expect' ? 'panic' : name)
  return { error, when: `when ${excerpt(receiver, 50)} ${verb}`, words: first ?? none(node) }
}

/** A node with no string in it. */
function none(call: Syntax): Syntax {
  return call.leafAt(call.end - 1)
}

function shortCall({ name, arguments: [first] }: Invocation): string {
  return first && /^\w{1,20}$/.test(first.text) ? `${name}(${first.text})` : name
}

function statusOf(call: Invocation): string | undefined {
  const { name, receiver, node } = call
  // An application's own helper is believed only where the status is spelled out by name.
  const isHelper = HELPS_RESPOND.test(name) && call.arguments.some(({ text }) => text.startsWith('http.Status'))
  const status = isHelper || RESPONDS.test(name) ? statusAmong(call) : undefined
  if (status) return status
  const isReturned = /^(return_statement|arrow_expression_clause|conditional_expression)$/.test(node.parent?.type ?? '')
  const isResponder = receiver
    ? RESPONDERS.test(receiver.text) || (receiver.text === 'http' && name === 'NotFound')
    : name.startsWith('HttpResponse') || (isReturned && node.source.language.family === 'c-sharp')
  if (!isResponder) return undefined
  return name === 'Forbid' ? '403' : statusNamed(NAMED_RESPONSE.exec(name)?.[1]?.toLowerCase() ?? '')
}

/** The error status that a call is given. */
export function statusAmong(call: Invocation | undefined): string | undefined {
  const candidates = [argumentOf(call, 'status', 'status_code'), ...(call?.arguments ?? [])]
  return candidates.map((each) => each && statusIn(each)).find(Boolean)
}

/** "unless `ready`", or "when `closed`" for `!closed`. */
export function unless(condition: Syntax): Prose {
  const [mark, negated, more] = (condition.type === 'value_argument' ? (condition.parts[0] ?? condition) : condition)
    .children
  return negated && !more && /^(!|not)$/.test(mark?.text ?? '')
    ? `when ${conditionExcerpt(negated)}`
    : `unless ${conditionExcerpt(condition)}`
}

/** `404`, `:not_found`, `http.StatusNotFound` and `status.HTTP_404_NOT_FOUND` all say the same. */
function statusIn({ text }: Syntax): string | undefined {
  if (text.length > 60) return undefined
  const [, digits] = /^(?:[\w.]*(?:HTTP_|Status))?([45]\d\d)(?:_?[A-Z]\w*)?$/.exec(text) ?? []
  const [, phrase = ''] = /^(?::|http\.Status|[\w.]*[sS]tatus\w*\.)(\w+)$/.exec(text) ?? []
  return digits ?? statusNamed(wordsOf(phrase).join(''))
}

/** `phrase` is in lower case, with no spaces. Node's table is loaded only now, since most tours need no HTTP. */
function statusNamed(phrase: string): string | undefined {
  if (!errorStatuses) {
    const { STATUS_CODES } = createRequire(import.meta.url)('node:http') as typeof import('node:http')
    const errors = Object.entries(STATUS_CODES).filter(([status]) => Number(status) >= 400)
    const phrases = errors.map(([status, words = '']) => [wordsOf(words).join(''), status] as const)
    errorStatuses = new Map([...phrases, ...Object.entries(OTHER_PHRASES)])
  }
  return errorStatuses.get(phrase)
}
