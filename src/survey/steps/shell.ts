import { looksSecret } from '../../change/files/secrets.ts'
import type { Syntax } from '../../code/syntax.ts'
import { inWords, splitName } from './names.ts'
import { quoted } from './nouns.ts'
import { acting, type Action } from './operation.ts'
import { act, type Form, type Phrase, say, series } from './phrase.ts'
import { readTerm } from './read-term.ts'
import type { Scope } from './scope.ts'
import { type CallTerm, familyOf, type Term } from './term.ts'
import { verbOf } from './verbs.ts'

const COMMANDS = new Map(
  Object.entries({
    echo: 'print',
    printf: 'print',
    cd: 'enter',
    pushd: 'enter',
    mkdir: 'create',
    touch: 'create',
    rm: 'delete',
    cp: 'copy',
    mv: 'move',
    source: 'load',
    '.': 'load',
    cat: 'read',
  }),
)
const TESTS: [RegExp, Form, Form][] = [
  [/^-z$/, 'empty', 'notEmpty'],
  [/^-n$/, 'notEmpty', 'empty'],
  [/^-[efd]$/, 'exists', 'absent'],
  [/^-x$/, 'executable', 'notExecutable'],
]

export function shellAction(call: CallTerm, scope: Scope): Action {
  const program = call.node.field('name')?.text ?? ''
  const operands = call.given.filter(({ node }) => !node.text.startsWith('-'))
  const verb = COMMANDS.get(program)
  const [first, second] = operands
  if (verb && first) {
    const isTransfer = /^(cp|mv)$/.test(program) && second && operands.length === 2
    const phrase = isTransfer
      ? say('to', act(verb, scope.value(first)), scope.value(second))
      : act(verb, scope.values(operands))
    return { phrase, role: verb === 'print' ? 'log' : 'act' }
  }
  if (program === 'exit') return acting(say('stop'))
  const [word = '', ...rest] = /^\w+$/.test(program) ? splitName(program) : []
  const own = rest.length > 0 ? verbOf(word) : undefined
  const head = own ? act(own.verb, say('the', inWords(rest))) : act('run', commandName(call.node))
  const variables = operands.filter(
    ({ node }) => node.text.includes('$') || ((own || program === 'eval') && node.type === 'string'),
  )
  return acting(variables.length > 0 ? say('with', head, scope.values(variables)) : head)
}

/** The program with its subcommand, and never a value: `git commit`. */
function commandName(node: Syntax): Phrase {
  const programs = node.type === 'pipeline' ? node.parts : [node]
  const named = programs.map((each) => {
    const [program = '', next = ''] = each.text
      .slice(0, 200)
      .replace(/^(\w+=\S* +)+/, '')
      .replace(/^command -v /, 'which ')
      .split(/\s+/)
    const name = program.replace(/["'${}]/g, '').replace(/^\w+$/, (word) => word.replaceAll('_', ' '))
    return looksSecret(name)
      ? say('text')
      : quoted(/^[a-z][a-z-]{1,24}$/.test(next) && !looksSecret(next, [name]) ? `${name} ${next}` : name)
  })
  return series(named, 'andThen')
}

export function shellValue(term: Term, scope: Scope): Phrase | undefined {
  if (familyOf(term) !== 'bash') return undefined
  const { type, text, parts } = term.node
  const variable = /^\$?\{?(\w+|[#@*?])\}?$/.exec(text)?.[1]
  if (type === 'word')
    return looksSecret(text, [term.node.parent?.text.slice(0, 200) ?? '']) ? say('text') : quoted(text)
  if (/variable_name|expansion/.test(type) && variable) {
    if (variable === '#') return say('numberOf', say('arguments'))
    if (/^[@*]$/.test(variable)) return say('arguments')
    if (variable === '?') return say('exitStatus')
    return /^\d$/.test(variable) ? say('argument', variable) : scope.noun(variable)
  }
  const [first, second] = parts
  if (type === 'expansion' && first) {
    const value = scope.value(readTerm(first))
    return second && /^\$\{\w+:?[-=]/.test(text)
      ? say('orElse', value, scope.value(readTerm(second)))
      : say('valueFrom', value)
  }
  if (type === 'arithmetic_expansion' && first) return scope.value(readTerm(first))
  if (type === 'command_substitution' && first) return say('outputOf', commandName(first))
  return type === 'command' || type === 'pipeline' ? say('outputOf', commandName(term.node)) : undefined
}

/** A pipeline, or a command whose output goes to a file. */
export function shellStatement(node: Syntax, scope: Scope): Action | undefined {
  if (node.type === 'pipeline') return acting(act('run', commandName(node)))
  const body = node.type === 'redirected_statement' ? node.field('body') : undefined
  const term = body && readTerm(body)
  const action = term?.kind === 'call' ? shellAction(term, scope) : body && shellStatement(body, scope)
  const file = node
    .childrenOf('file_redirect')
    .find(({ text }) => /^>>? *(?![&> ]|\/dev\/)/.test(text))
    ?.parts.at(-1)
  return action && file ? acting(say('into', action.phrase, scope.value(readTerm(file)))) : action
}

export function shellCondition(term: Term, holds: boolean, scope: Scope): Phrase | undefined {
  if (familyOf(term) !== 'bash') return undefined
  const { node } = term
  const [first, second, third] = node.parts
  const inner =
    node.type === 'command' ? first?.child('arithmetic_expansion')?.parts[0] : node.type === 'test_command' && first
  if (inner) return scope.condition(readTerm(inner), holds)
  if (node.type === 'list' && first && second) {
    const operator = node.child('&&') ? '&&' : '||'
    return scope.condition(
      { node: node.children[1] ?? node, kind: 'operation', operator, left: readTerm(first), right: readTerm(second) },
      holds,
    )
  }
  if (first?.type === 'test_operator' && second) {
    const [, yes, no] = TESTS.find(([flag]) => flag.test(first.text)) ?? []
    const value = scope.value(readTerm(second))
    return yes && no
      ? say(holds ? yes : no, value)
      : say(holds ? 'matches' : 'matchesNot', value, quoted(`test ${first.text}`))
  }
  if (term.kind === 'operation' && term.operator === '=' && !third)
    return scope.condition({ ...term, operator: '==' }, holds)
  if (node.type === 'variable_assignment' && first && second)
    return say(holds ? 'succeeds' : 'fails', say('assign', scope.value(readTerm(first)), scope.value(readTerm(second))))
  const action = term.kind === 'call' ? shellAction(term, scope) : shellStatement(node, scope)
  return action && say(holds ? 'succeeds' : 'fails', action.phrase)
}
