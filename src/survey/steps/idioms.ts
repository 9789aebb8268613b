import { isPlain, isVague, withRest } from './arguments.ts'
import { inWords } from './names.ts'
import { entryValue, quoted } from './nouns.ts'
import { acting, type Action } from './operation.ts'
import { act, say } from './phrase.ts'
import { isStore } from './queries.ts'
import { isLogging } from './recognize.ts'
import type { Scope } from './scope.ts'
import { shellAction } from './shell.ts'
import { allTerms, type CallTerm, familyOf, lastName, rootOf } from './term.ts'
import { webAction } from './web.ts'

const PRINTING = /^(e?print(f|ln)?!?|Print(f|ln)?|puts|s?echo|pp|perror|[fF]print(f|ln)?|fputs|WriteLine|write(ln)?!)$/
const PRINTER = /^(fmt|IO|out|err|Console|std|click|typer)$/

/** Calls that most programs have, and whose names alone would mislead. */
export function idiomOf(call: CallTerm, scope: Scope): Action | undefined {
  if (familyOf(call) === 'bash') return shellAction(call, scope)
  return (
    inheriting(call, scope) ??
    printing(call, scope) ??
    running(call, scope) ??
    waiting(call, scope) ??
    libraryAction(call, scope) ??
    webAction(call, scope)
  )
}

function inheriting({ name, on }: CallTerm, scope: Scope): Action | undefined {
  const isOnParent = /^(super(\(.*\))?|base|parent)$/.test(on?.node.text ?? '') && !scope.isParameter(lastName(on))
  if (name !== 'super' && !(isOnParent && name === scope.symbol?.shortName)) return undefined
  return acting(say(scope.symbol?.isConstructor ? 'parentConstructor' : 'inherited'))
}

function printing(call: CallTerm, scope: Scope): Action | undefined {
  const { node, name, on, given } = call
  const isLog = isLogging(call)
  const isPrint =
    PRINTING.test(node.type === 'macro_invocation' ? name.replace(/!?$/, '!') : name) &&
    (!on || PRINTER.test(lastName(on)))
  if (!isLog && !isPrint) return undefined
  const text = given.find((term) => allTerms(term).some(({ kind }) => kind === 'text'))
  const shown =
    text?.kind === 'text' && text.items.length === 0
      ? { ...text, items: given.slice(given.indexOf(text) + 1) }
      : (text ?? given.at(-1))
  const what = shown ? scope.value(shown) : say(isLog ? 'message' : 'lineBreak')
  return { phrase: act(isLog ? 'log' : 'print', isVague(what) ? say('message') : what), role: 'log' }
}

/** Ends this program, or runs another or a command object. */
function running({ node, name, on, given }: CallTerm, scope: Scope): Action | undefined {
  const [first] = given
  if (/^exit$/i.test(name) && first?.kind === 'number') return acting(say('exitWith', first.text))
  if (name === 'exit' && !first && /^(sys|process)$/.test(lastName(on))) return acting(act('end', say('program')))
  if (
    /^(check_(call|output)|Popen)$/.test(name) ||
    (on?.kind === 'name' && /^(subprocess\.(run|call)|os\.system)\(/.test(node.text))
  )
    return acting(withRest(act('run', say('the', 'command')), first?.kind === 'text' ? [first] : [], scope, 'act'))
  if (/^(call|perform|run|execute)!?$/.test(name) && on?.kind === 'name' && /^[A-Z][a-z]/.test(on.name))
    return acting(withRest(act('run', quoted(inWords(on.name))), given, scope))
  return undefined
}

/** For tasks, a time or an event. */
function waiting({ name, on, given }: CallTerm, scope: Scope): Action | undefined {
  const [first, second] = given
  if (/^(all|allSettled|WhenAll|gather)$/.test(name) && /^(Promise|Task|asyncio)$/.test(lastName(on))) {
    const awaited = given.flatMap((term) => (term.kind === 'list' ? term.items : term))
    const what = awaited.every((term) => isPlain(term, scope)) ? scope.values(awaited) : say('all', 'tasks')
    return acting(say('for', { verb: 'wait' }, what))
  }
  if (/^(sleep|Sleep|delay|Delay)$/.test(name) && first) return acting(say('for', { verb: 'wait' }, scope.value(first)))
  if (!/^(on|once|addEventListener|addListener)$/.test(name) || !on || first?.kind !== 'text' || !second)
    return undefined
  const listening = say('for', { verb: 'listen' }, scope.value(first))
  return { phrase: say('on', listening, scope.value(on)), role: 'act', entity: rootOf(on) }
}

function libraryAction({ name, on, given: [key, value] }: CallTerm, scope: Scope): Action | undefined {
  if (name === 'setdefault' && on && key && value)
    return {
      phrase: say('default', entryValue(on, key, scope), scope.value(value)),
      role: 'change',
      entity: rootOf(on),
    }
  if (/^use(Layout)?Effect$/.test(name)) return acting(say('effect'))
  if (/^x?[mc]alloc$/.test(name)) return acting(say('memory'))
  return /^begin(tx)?$/i.test(name) && isStore(on) ? acting(act('begin', say('the', 'transaction'))) : undefined
}
