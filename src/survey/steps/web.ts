import { isDefined } from '../../base/collections.ts'
import { isPlain, withRest } from './arguments.ts'
import { spelling } from './names.ts'
import { quoted } from './nouns.ts'
import { acting, type Action } from './operation.ts'
import { act, type Phrase, say, series } from './phrase.ts'
import { isErrorName } from './recognize.ts'
import { MOST_LISTED, type Scope } from './scope.ts'
import { type CallTerm, chainOf, familyOf, lastName, rootOf, type Term } from './term.ts'

const HTTP_CLIENT = /^_?(requests|axios|httpx?|httpClient|HTTPoison|Req|Faraday)$/
const STATUSES = new Map(
  Object.entries({
    ok: 200,
    created: 201,
    'no content': 204,
    'bad request': 400,
    unauthorized: 401,
    forbidden: 403,
    'not found': 404,
    conflict: 409,
    'unprocessable entity': 422,
    'unprocessable content': 422,
    'server error': 500,
    'internal server error': 500,
  }),
)

/** A call that sends a web request, routes one or answers one. */
export function webAction(call: CallTerm, scope: Scope): Action | undefined {
  const answer = answerOf(call, scope)
  if (answer) return { phrase: answer, role: 'respond' }
  const action = requesting(call, scope) ?? routing(call, scope)
  const response = action ? undefined : responseOf(call, scope)
  return response ? { phrase: say('respond', response), role: 'respond' } : action
}

/** A body, a view, a redirect or the next handler. */
function answerOf(call: CallTerm, scope: Scope): Phrase | undefined {
  const { name, on, given } = call
  const [first] = given
  // Go's helpers take the writer first and the body last.
  const body = /^(write|respond|render)?(json|html|xml)$/i.test(name) && lastName(first) === 'w' && given.at(-1)
  if (body && given.length > 1 && isPlain(body, scope)) return say('respond', scope.value(body))
  if (name === 'next' && !on && scope.isParameter('next'))
    return say(isErrorName(first) || first?.kind === 'call' ? 'passError' : 'passOn')
  const place = redirectedTo(call)
  if (place) return say('to', { verb: 'redirect' }, scope.value(place))
  const view =
    /^(render(_template|Template)?|[vV]iew)$/.test(name) &&
    given.find(({ kind }) => kind === 'text' || kind === 'symbol')
  if (!view) return undefined
  const shown = act('render', scope.value(view))
  const status = statusIn(call)
  return status
    ? say('with', shown, say('status', String(status)))
    : withRest(shown, given.slice(given.indexOf(view) + 1), scope)
}

function redirectedTo(call: CallTerm): Term | undefined {
  const { name, on, given } = call
  const [first, second] = on?.kind === 'call' ? chainOf(call) : []
  if (first?.name === 'redirect' && second?.given[0]) return second.given[0]
  if (!/^(html|http)?redirect(_to)?$/i.test(name)) return undefined
  return (
    given.findLast((term) => term.kind !== 'number' && term.kind !== 'entry' && !/Status/.test(lastName(term))) ??
    given[0]
  )
}

function requesting(call: CallTerm, scope: Scope): Action | undefined {
  const [address] = call.given
  const method = address && methodOf(call)
  return method ? acting(say('to', act('send', say('request', method)), scope.value(address))) : undefined
}

/** “web” where a request is sent by a method that is not written there. */
function methodOf(call: CallTerm): string | undefined {
  const {
    name,
    on,
    given: [, options],
  } = call
  if (name === 'fetch' && !on && familyOf(call) === 'javascript')
    return options ? (/\bmethod: ['"](\w+)/.exec(options.node.text)?.[1]?.toUpperCase() ?? 'web') : 'GET'
  return HTTP_CLIENT.test(lastName(on))
    ? /^(get|post|put|patch|delete)(async)?$/i.exec(name)?.[1]?.toUpperCase()
    : undefined
}

function routing(call: CallTerm, scope: Scope): Action | undefined {
  const { name } = call
  const [first, ...rest] = call.given
  if (name === 'listen' && first?.kind === 'number' && familyOf(call) === 'javascript')
    return acting(say('on', { verb: 'listen' }, say('port', first.text)))
  const [router, handler] = [rootOf(call), rest.at(-1)]
  const isRoute =
    /^(get|post|put|patch|delete|all|handle(func)?)$/i.test(name) &&
    /^(app|\w*[rR]outer|mux|server|r)$/.test(router ?? '')
  if (!isRoute || !handler || first?.kind !== 'text' || !/^([A-Z]+ )?\//.test(first.text)) return undefined
  const route = quoted(/^handle/i.test(name) ? first.text : `${name.toUpperCase()} ${first.text}`)
  return { phrase: say('route', route, scope.value(handler)), role: 'add', entity: router }
}

/** The status and the body of a response that the call makes. */
function responseOf(call: CallTerm, scope: Scope): Phrase | undefined {
  const links = chainOf(call)
  const root = rootOf(call) ?? ''
  const isOnResponse =
    /^(res|response|reply|c|ctx)$/.test(root) &&
    (scope.isParameter(root) || root === 'res') &&
    links[0]?.on?.kind === 'name'
  const isSent =
    isOnResponse &&
    /^(json|send|sendStatus|end|text|html|body)$/i.test(call.name) &&
    call.given.length + links.length > 1
  const isRendered =
    /^(render|head)$/.test(call.name) && !call.on && (call.given[0]?.kind === 'entry' || call.name === 'head')
  const isBuilt =
    /^(ResponseEntity|Results|TypedResults)$/.test(root) ||
    (/^(jsonify|(Json|JSON)?Response)$/.test(call.name) && !call.isNew && !call.on)
  const isNamed =
    /^(|res|response|reply|c|ctx|json|html|http)$/.test(root) &&
    (links.length === 1 || links[0]?.name === 'response') &&
    statusNamedBy(call) !== undefined &&
    familyOf(call) !== 'rust'
  if (!isSent && !isRendered && !isBuilt && !isNamed) return undefined
  const body = links
    .flatMap(({ given }) => given)
    .filter(
      (term) =>
        statusOfTerm(term) === undefined &&
        term.kind !== 'nothing' &&
        !(isNamed && term.kind === 'name' && /^[wr]$/.test(term.name)),
    )
    .map((term) => (term.kind === 'entry' && term.name === 'json' ? term.of : term))
    .flatMap((term) => (term.kind === 'record' ? term.items : term))
  const status = statusIn(call)
  const parts: Phrase[] = [...(status ? [say('status', String(status))] : []), ...body.map((term) => scope.value(term))]
  return parts.length > 0 ? series(parts, 'and', MOST_LISTED + 1) : say('nothing')
}

function statusOfTerm(term: Term): number | undefined {
  if (term.kind === 'entry') return term.name.startsWith('status') ? statusOfTerm(term.of) : undefined
  if (term.kind === 'number') return /^[2-5]\d\d$/.test(term.text) ? Number(term.text) : undefined
  const isConstant = term.kind === 'symbol' || (term.kind === 'member' && /status/i.test(term.node.text))
  const name = isConstant ? spelling(term.name).replace(/^(status|http) /, '') : ''
  return STATUSES.get(name) ?? (/^[2-5]\d\d /.test(name) ? Number(name.slice(0, 3)) : undefined)
}

/** The HTTP status that a call names, by its own name or by an argument. */
export function statusIn(call: CallTerm): number | undefined {
  return chainOf(call)
    .flatMap((link) => [statusNamedBy(link), ...link.given.map(statusOfTerm)])
    .find(isDefined)
}

function statusNamedBy({ name }: CallTerm): number | undefined {
  return STATUSES.get(spelling(name).replace(/^(json|html) /, ''))
}
