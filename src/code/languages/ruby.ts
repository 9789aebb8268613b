import type { Call, Declaration, Import, Language, Parameter, StatementShape, SymbolKind } from '../language.ts'
import type { Syntax } from '../syntax.ts'
import {
  assignment,
  callTo,
  compound,
  conditional,
  each,
  enclosing,
  fields,
  jump,
  other,
  sectionOf,
  unquoted,
  withoutSemicolon,
} from './common.ts'

const VISIBILITY = ['public', 'protected', 'private', 'module_function']
const TEST_CALL = /^([xf]?)(it|test|specify|scenario|example|(describe|context|feature|shared_examples(?:_for)?))$/
const ROUTE_METHODS = ['get', 'post', 'put', 'patch', 'delete', 'head', 'options']

function argumentsOf(node: Syntax): Syntax[] {
  return node.field('arguments')?.parts ?? []
}

/** The name of a call with no receiver. */
function commandOf(node: Syntax | undefined): string {
  return (node?.type === 'call' && !node.field('receiver') ? node.field('method')?.text : undefined) ?? ''
}

function parameterOf(node: Syntax): Parameter {
  const [isRest, isOptional] = [/splat|forward/.test(node.type), node.type === 'block_parameter']
  return { node, name: (node.field('name') ?? node).text, default: node.field('value'), isRest, isOptional }
}

function beginsWithSkip(body: Syntax | undefined): boolean {
  const first = body?.parts[0]
  return ['skip', 'pending', 'omit'].includes(first?.type === 'identifier' ? first.text : commandOf(first))
}

function methodOf(node: Syntax): Declaration {
  const [name, body, wrapper] = [node.field('name'), node.field('body'), node.parent?.parent]
  const isWrapped = node.parent?.type === 'argument_list'
  const isSingleton = node.type === 'singleton_method'
  const isTest = name?.text.startsWith('test_')
  const visibility = isWrapped ? [commandOf(wrapper)] : isSingleton ? [] : sectionOf(node, VISIBILITY)
  return {
    kind: 'function',
    name,
    extent: isWrapped ? wrapper : node,
    parameters: node.field('parameters')?.parts.map(parameterOf) ?? [],
    body,
    modifiers: [...visibility, ...(isSingleton || wrapper?.type === 'singleton_class' ? ['static'] : [])],
    isConstructor: name?.text === 'initialize',
    isTest,
    isSkipped: isTest && beginsWithSkip(body),
  }
}

function typeOf(kind: SymbolKind): (node: Syntax) => Declaration {
  return (node) => {
    const name = node.field('name')
    const mixins = node.field('body')?.parts.filter((part) => /^(include|prepend|extend)$/.test(commandOf(part))) ?? []
    const supertypes = [...(node.field('superclass')?.parts ?? []), ...mixins.flatMap(argumentsOf)]
    return { kind, name: name?.field('name') ?? name, owner: name?.field('scope')?.text, supertypes }
  }
}

/** A test, a group of tests, a route or a `let`: a call with a block. */
function registration(node: Syntax): Declaration | undefined {
  const [block, method] = [node.field('block'), node.field('method')]
  if (!block || !method || !/^(RSpec)?$/.test(node.field('receiver')?.text ?? '')) return undefined
  const [[first, ...rest], body] = [argumentsOf(node), block.field('body')]
  const [, prefix, word, suite] = TEST_CALL.exec(method.text) ?? []
  const title = unquoted(first)
  if (word) {
    const isSkipped = prefix === 'x' || rest.some(({ text }) => /^(:skip$|skip: (true|["']))/.test(text))
    const shared = { name: first ?? method, title: title ?? body?.text.split('\n', 1)[0] }
    if (suite) return { ...shared, kind: 'suite', isSkipped }
    return { ...shared, kind: 'test', body, isSkipped: isSkipped || beginsWithSkip(body) }
  }
  if (/^(let!?|subject|define_method)$/.test(method.text) && first?.type === 'simple_symbol') {
    return { kind: 'function', name: first, title: first.text.slice(1), body }
  }
  if (!ROUTE_METHODS.includes(method.text) || !title?.startsWith('/')) return undefined
  const parameters = block.field('parameters')?.parts.map(parameterOf)
  return { kind: 'route', name: first, title: `${method.text.toUpperCase()} ${title}`, parameters, body }
}

function attributeOf(node: Syntax): Declaration | undefined {
  const call = node.parent?.parent
  if (!/^attr_(reader|writer|accessor)$/.test(commandOf(call))) return undefined
  return { kind: 'field', name: node, title: node.text.slice(1), extent: node.parent?.parts.length === 1 ? call : node }
}

function importOf(node: Syntax): Import[] | undefined {
  const command = commandOf(node)
  const path = /^require(_relative)?$/.test(command) ? argumentsOf(node)[0] : undefined
  return path && [{ specifier: `${command === 'require' ? '' : './'}${unquoted(path)}`, name: '*' }]
}

function callOf(node: Syntax): Call {
  const given = argumentsOf(node).filter(({ type }) => type !== 'block_argument')
  // Keywords may arrive as one hash.
  const isOpen = given.some(({ type }) => /splat|forward|pair/.test(type))
  const [name, receiver] = [node.field('method'), node.field('receiver')]
  const isCreation = name?.text === 'new' && (receiver?.type === 'constant' || receiver?.type === 'scope_resolution')
  if (isCreation) return callTo(receiver, given, { kind: 'new', isOpen })
  return { name, receiver, arguments: given, isOpen }
}

function builtinOf(node: Syntax): StatementShape | undefined {
  if (/^(raise|fail)$/.test(commandOf(node))) return { kind: 'throw', subject: argumentsOf(node)[0] }
  const block = node.field('block')
  if (!block || node.field('method')?.text !== 'synchronize') return undefined
  return { kind: 'lock', subject: node.field('receiver'), body: [block.field('body')] }
}

function guarded(node: Syntax): StatementShape | undefined {
  return node.child('rescue', 'ensure') && enclosing('try')(node)
}

export const ruby: Language = {
  family: 'ruby',
  grammar: 'ruby',
  extensions: ['.rb', '.rake', '.ru'],
  interpreters: ['ruby'],
  identifiers: ['identifier', 'constant'],
  blocks: ['program', 'body_statement', 'block_body', 'then', 'else', 'do', 'begin'],
  strings: ['string', 'heredoc_body', 'regex', 'delimited_symbol', 'subshell', 'character'],
  directive: /^#[ *-]{0,9}(frozen_string_literal|(en)?coding|shareable_constant_value):/,
  normalize: (token) => {
    const isPlainQuote = token.text === "'" && token.parent?.type === 'string' && !/[\\#]/.test(token.parent.text)
    return isPlainQuote ? '"' : withoutSemicolon(token)
  },
  returnsLastValue: true,
  declarations: {
    ...each(['method', 'singleton_method'], methodOf),
    class: typeOf('class'),
    module: typeOf('module'),
    call: registration,
    simple_symbol: attributeOf,
    assignment: (node) => {
      const name = node.field('left')
      return name?.type === 'constant' ? { kind: 'constant', name, body: node.field('right') } : undefined
    },
  },
  imports: { call: importOf },
  statements: {
    ...each(['assignment', 'operator_assignment'], assignment),
    call: builtinOf,
    identifier: (node) => (node.text === 'raise' ? { kind: 'throw' } : undefined),
    ...each(['if', 'elsif'], conditional),
    unless: (node) => ({ ...conditional(node), kind: 'unless' }),
    if_modifier: compound('if'),
    unless_modifier: compound('unless'),
    ...each(['case', 'case_match'], (node) => {
      const subject = node.field('value')
      return { kind: 'switch', subject, body: node.parts.filter((part) => part !== subject) }
    }),
    ...each(['when', 'in_clause'], compound('case', 'pattern')),
    else: (node) => (node.parent?.type.startsWith('case') ? enclosing('case')(node) : undefined),
    for: (node) => ({
      kind: 'for',
      target: node.field('pattern'),
      subject: node.field('value')?.parts[0],
      body: node.fields('body'),
    }),
    ...each(['while', 'while_modifier'], compound('while')),
    // No subject, since the loop runs while its condition does not hold.
    ...each(['until', 'until_modifier'], (node) => ({ kind: 'while', body: node.fields('body') })),
    ...each(['begin', 'body_statement'], guarded),
    rescue: (node) => ({ ...compound('catch', 'exceptions')(node), target: node.field('variable')?.parts[0] }),
    ensure: enclosing('finally'),
    return: (node) => ({
      kind: 'return',
      subject: node.parts[0]?.parts.length === 1 ? node.parts[0].parts[0] : node.parts[0],
    }),
    ...each(['break', 'next', 'redo', 'retry'], jump),
    ...each(['heredoc_body', 'class', 'module'], other),
    ...each(['method', 'singleton_method'], (node) => ({ kind: 'assign', target: node.field('name'), subject: node })),
  },
  calls: { call: callOf },
  members: {
    call: fields({ receiver: 'receiver', name: 'method' }),
    scope_resolution: fields({ receiver: 'scope', name: 'name' }),
  },
  entries: { pair: fields({ key: 'key', value: 'value' }) },
  closures: each(
    ['block', 'do_block', 'method', 'singleton_method'],
    fields({ parameters: 'parameters', body: 'body' }),
  ),
  variables: {
    lambda: fields({ target: 'parameters' }),
    in_clause: fields({ target: 'pattern' }),
  },
  self: ['self'],
  implicitSelf: true,
  assignmentDeclares: true,
  callsWithoutParentheses: true,
  hasUnseenNames: true,
  callsSkipVariables: true,
  declaringWords: ['class', 'module'],
  // `a.b = 1` calls `b=`.
  canMean: ({ node }, symbol) =>
    symbol.kind === 'field' || node.parent?.parent?.type !== 'assignment' || node.parent.index > 0 || node.index === 0,
  rebindsSelf: ['class', 'module', 'singleton_class', 'method'],
  locates: () => undefined,
  // Whatever any file has loaded is there for all.
  sees: () => true,
}
