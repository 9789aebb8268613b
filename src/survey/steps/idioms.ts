import { isPlain, isVague, withRest } from './arguments.ts'
import { inWords, splitName } from './names.ts'
import { entryValue, quoted } from './nouns.ts'
import type { Action } from './operation.ts'
import { type Phrase, say, series } from './phrase.ts'
import { isStore } from './queries.ts'
import { isErrorName, isLogging } from './recognize.ts'
import { MOST_LISTED, type Scope } from './scope.ts'
import { shellAction } from './shell.ts'
import { allTerms, type CallTerm, chainOf, lastName, rootOf, type Term } from './term.ts'

const HTTP_CLIENT = /^_?(requests|axios|httpx?|httpClient|HTTPoison|Req|Faraday)$/
const PRINTING = /^(e?print(f|ln)?!?|Print(f|ln)?|puts|s?echo|pp|perror|[fF]print(f|ln)?|fputs|WriteLine|write(ln)?!)$/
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

/** Calls that most programs have, and whose names alone would mislead. */
export function idiomOf(call: CallTerm, scope: Scope): Action | undefined {
  const { name, on, given } = call
  if (call.node.source.language.family === 'bash') return shellAction(call, scope)
  if (
    name === 'super' ||
    (/^(super(\(.*\))?|base|parent)$/.test(on?.node.text ?? '') &&
      !scope.isParameter(lastName(on)) &&
      name === scope.symbol?.shortName)
  )
    return { phrase: say(scope.symbol?.isConstructor ? 'parentConstructor' : 'inherited'), role: 'act' }
  if (
    isLogging(call) ||
    (PRINTING.test(call.node.type === 'macro_invocation' ? name.replace(/!?$/, '!') : name) &&
      (!on || /^(fmt|IO|out|err|Console|std|click|typer)$/.test(lastName(on))))
  ) {
    const text = given.find((term) => allTerms(term).some(({ kind }) => kind === 'text'))
    const shown =
      text?.kind === 'text' && text.items.length === 0
        ? { ...text, items: given.slice(given.indexOf(text) + 1) }
        : (text ?? given.at(-1))
    const what = shown ? scope.value(shown) : say(isLogging(call) ? 'message' : 'lineBreak')
    return {
      phrase: say('act', { verb: isLogging(call) ? 'log' : 'print' }, isVague(what) ? say('message') : what),
      role: 'log',
    }
  }
  if (/^exit$/i.test(name) && given[0]?.kind === 'number')
    return { phrase: say('exitWith', given[0].text), role: 'act' }
  if (name === 'exit' && given.length === 0 && /^(sys|process)$/.test(lastName(on)))
    return { phrase: say('act', { verb: 'end' }, say('program')), role: 'act' }
  // Go's helpers take the writer first and the body last.
  const body =
    /^(write|respond|render)?(json|html|xml)$/i.test(name) && lastName(given[0]) === 'w' ? given.at(-1) : undefined
  if (body && given.length > 1 && isPlain(body, scope))
    return { phrase: say('respond', scope.value(body)), role: 'respond' }
  if (name === 'setdefault' && on && given[0] && given[1])
    return {
      phrase: say('default', entryValue(on, given[0], scope), scope.value(given[1])),
      role: 'change',
      entity: rootOf(on),
    }
  if (/^use(Layout)?Effect$/.test(name)) return { phrase: say('effect'), role: 'act' }
  if (name === 'next' && !on && scope.isParameter('next'))
    return { phrase: say(isErrorName(given[0]) || given[0]?.kind === 'call' ? 'passError' : 'passOn'), role: 'respond' }
  if (
    /^(check_(call|output)|Popen)$/.test(name) ||
    (/^(subprocess\.(run|call)|os\.system)\(/.test(call.node.text) && on?.kind === 'name')
  )
    return {
      phrase: withRest(
        say('act', { verb: 'run' }, say('the', 'command')),
        given.slice(0, 1).filter(({ kind }) => kind === 'text'),
        scope,
        'act',
      ),
      role: 'act',
    }
  if (/^([mc]|x[mc])alloc$/.test(name)) return { phrase: say('memory'), role: 'act' }
  if (/^(all|allSettled|WhenAll|gather)$/.test(name) && /^(Promise|Task|asyncio)$/.test(lastName(on))) {
    const awaited = given.flatMap((term) => (term.kind === 'list' ? term.items : term))
    const what = awaited.every((term) => isPlain(term, scope)) ? scope.values(awaited) : say('all', 'tasks')
    return { phrase: say('for', { verb: 'wait' }, what), role: 'act' }
  }
  const route = chainOf(call)[0]?.name === 'redirect' && on?.kind === 'call' ? chainOf(call)[1]?.given[0] : undefined
  if (route) return { phrase: say('to', { verb: 'redirect' }, scope.value(route)), role: 'respond' }
  const view = /^(render(_template|Template)?|[vV]iew)$/.test(name)
    ? given.find(({ kind }) => kind === 'text' || kind === 'symbol')
    : undefined
  if (view) {
    const shown = say('act', { verb: 'render' }, scope.value(view))
    const status = statusIn(call)
    const data = given.slice(given.indexOf(view) + 1).filter((term) => statusOfTerm(term) === undefined)
    return {
      phrase: status ? say('with', shown, say('status', String(status))) : withRest(shown, data, scope),
      role: 'respond',
    }
  }
  const isScript = call.node.source.language.family === 'javascript'
  const method =
    name === 'fetch' && !on && isScript
      ? given[1]
        ? /\bmethod: ['"](\w+)/.exec(given[1].node.text)?.[1]
        : 'get'
      : HTTP_CLIENT.test(lastName(on)) && /^(get|post|put|patch|delete)(async)?$/i.exec(name)?.[1]
  if (given[0] && (method || (name === 'fetch' && !on && isScript))) {
    const request = say('act', { verb: 'send' }, say('request', method ? method.toUpperCase() : 'web'))
    return { phrase: say('to', request, scope.value(given[0])), role: 'act' }
  }
  if (/^(call|perform|run|execute)!?$/.test(name) && on?.kind === 'name' && /^[A-Z][a-z]/.test(on.name)) {
    const run = say('act', { verb: 'run' }, quoted(inWords(on.name)))
    return { phrase: withRest(run, given, scope), role: 'act' }
  }
  const [path, handler] = [given[0], given.at(-1)]
  if (
    path?.kind === 'text' &&
    /^([A-Z]+ )?\//.test(path.text) &&
    handler &&
    handler !== path &&
    /^(get|post|put|patch|delete|all|handle(func)?)$/i.test(name) &&
    /^(app|\w*[rR]outer|mux|server|r)$/.test(rootOf(call) ?? '')
  )
    return {
      phrase: say(
        'route',
        quoted(/^handle/i.test(name) ? path.text : `${name.toUpperCase()} ${path.text}`),
        scope.value(handler),
      ),
      role: 'add',
      entity: rootOf(call),
    }
  if (name === 'listen' && given[0]?.kind === 'number' && call.node.source.language.family === 'javascript')
    return { phrase: say('on', { verb: 'listen' }, say('port', given[0].text)), role: 'act' }
  if (/^(on|once|addEventListener|addListener)$/.test(name) && on && given[0]?.kind === 'text' && given[1])
    return {
      phrase: say('on', say('for', { verb: 'listen' }, scope.value(given[0])), scope.value(on)),
      role: 'act',
      entity: rootOf(on),
    }
  if (/^begin(tx)?$/i.test(name) && isStore(on))
    return { phrase: say('act', { verb: 'begin' }, say('the', 'transaction')), role: 'act' }
  if (/^(sleep|Sleep|delay|Delay)$/.test(name) && given[0])
    return { phrase: say('for', { verb: 'wait' }, scope.value(given[0])), role: 'act' }
  if (/^(html|http)?redirect(_to)?$/i.test(name) && given[0])
    return {
      phrase: say(
        'to',
        { verb: 'redirect' },
        scope.value(
          given.findLast((term) => term.kind !== 'number' && term.kind !== 'entry' && !/Status/.test(lastName(term))) ??
            given[0],
        ),
      ),
      role: 'respond',
    }
  return responseOf(call, scope)
}

function responseOf(call: CallTerm, scope: Scope): Action | undefined {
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
  const status = statusIn(call)
  const isNamed =
    status !== undefined &&
    /^(|res|response|reply|c|ctx|json|html|http)$/.test(root) &&
    (links.length === 1 || links[0]?.name === 'response') &&
    STATUSES.has(
      splitName(call.name)
        .join(' ')
        .replace(/^(json|html) /, ''),
    ) &&
    call.node.source.language.family !== 'rust'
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
  const parts: Phrase[] = [...(status ? [say('status', String(status))] : []), ...body.map((term) => scope.value(term))]
  return {
    phrase: say('respond', parts.length > 0 ? series(parts, 'and', MOST_LISTED + 1) : say('nothing')),
    role: 'respond',
  }
}

function statusOfTerm(term: Term): number | undefined {
  if (term.kind === 'entry') return term.name.startsWith('status') ? statusOfTerm(term.of) : undefined
  if (term.kind === 'number') return /^[2-5]\d\d$/.test(term.text) ? Number(term.text) : undefined
  const isConstant = term.kind === 'symbol' || (term.kind === 'member' && /status/i.test(term.node.text))
  const name = isConstant
    ? splitName(term.name)
        .join(' ')
        .replace(/^(status|http) /, '')
    : ''
  return STATUSES.get(name) ?? (/^[2-5]\d\d /.test(name) ? Number(name.slice(0, 3)) : undefined)
}

/** The HTTP status that a call names, by its own name or by an argument. */
export function statusIn(call: CallTerm): number | undefined {
  const found = chainOf(call).flatMap((link) => [
    STATUSES.get(
      splitName(link.name)
        .join(' ')
        .replace(/^(json|html) /, ''),
    ),
    ...link.given.map(statusOfTerm),
  ])
  return found.find((status) => status !== undefined)
}
