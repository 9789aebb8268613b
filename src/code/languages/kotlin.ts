import type { Call, Declaration, Language, Parameter, StatementShape } from '../language.ts'
import type { Syntax } from '../syntax.ts'
import { assignment, callTo, each, enclosing, isCallable, jump, other, partsAfter, withoutSemicolon } from './common.ts'
import { importOf, jvm, modifiersOf } from './jvm.ts'

/** The grammar names few fields, so most parts are found by the token before them. */
function after(node: Syntax | undefined, token: string): Syntax | undefined {
  return node && partsAfter(node, token)[0]
}

function parametersOf(list: Syntax | undefined): Parameter[] {
  return (list?.childrenOf('parameter', 'class_parameter') ?? []).map((node) => ({
    node,
    name: node.child('identifier')?.text ?? '',
    type: after(node, ':'),
    default: node.next?.type === '=' ? node.next.next : after(node, '='),
    isRest: /\bvararg\b/.test((node.child('modifiers') ?? node.previous)?.text ?? ''),
  }))
}

/** An extension at the top of a file is named after the type that it extends. */
function extensionOf(node: Syntax): Pick<Declaration, 'extended' | 'owner'> {
  const extended = node.child('.')?.previous
  const type = extended?.type === 'nullable_type' ? extended.parts[0] : extended
  const owner = node.parent?.type === 'source_file' ? type?.childrenOf('identifier').at(-1)?.text : undefined
  return { extended, owner }
}

function declared(node: Syntax): Omit<Declaration, 'kind' | 'name'> {
  const marks = modifiersOf(node)
  return {
    ...marks,
    ...extensionOf(node),
    isFileLocal: node.parent?.type === 'source_file' && marks.modifiers?.includes('private'),
  }
}

function functionOf(node: Syntax): Declaration {
  const name = node.field('name')
  return {
    ...declared(node),
    kind: 'function',
    name,
    title: name?.text.startsWith('`') ? name.text.slice(1, -1) : undefined,
    parameters: parametersOf(node.child('function_value_parameters')),
    type: after(node, ':'),
    body: node.child('function_body')?.parts[0],
  }
}

function constructorOf(node: Syntax): Declaration {
  const parameters = parametersOf(node.child('class_parameters', 'function_value_parameters'))
  const body = node.child('block')
  return {
    ...modifiersOf(node),
    kind: 'function',
    name: undefined,
    title: 'constructor',
    parameters,
    body,
    isConstructor: true,
  }
}

function classOf(node: Syntax): Declaration {
  const marks = declared(node)
  const supertypes = node.child('delegation_specifiers')?.parts.flatMap((part) => {
    return part.child('user_type') ?? part.parts[0]?.child('user_type') ?? []
  })
  const kind = node.child('interface') ? 'interface' : marks.modifiers?.includes('enum') ? 'enum' : 'class'
  return { ...marks, kind, name: node.field('name'), supertypes }
}

function variableOf(node: Syntax): StatementShape {
  const variable = node.child('variable_declaration')
  return {
    kind: 'assign',
    target: variable?.child('identifier') ?? node.child('multi_variable_declaration'),
    type: after(variable, ':'),
    subject: after(node, '=') ?? node.child('property_delegate')?.parts[0],
  }
}

function propertyOf(node: Syntax): Declaration {
  const { target: name, type, subject } = variableOf(node)
  const getter = node.child('getter')?.child('function_body')?.parts[0]
  const marks = declared(node)
  const isTop = node.parent?.type === 'source_file'
  const isConstant = marks.modifiers?.includes('const') || (isTop && node.child('val'))
  const kind = getter ? 'function' : isConstant ? 'constant' : isTop ? 'variable' : 'field'
  return { ...marks, kind, name, type, body: getter ?? subject }
}

/** `f(a) { … }` is parsed as a call of `f(a)`, and read as one call with two arguments. */
function callOf(node: Syntax): Call | undefined {
  const isFollowed = (call: Syntax | undefined): boolean =>
    call?.type === 'call_expression' && call.next?.type === 'annotated_lambda' && !call.child('annotated_lambda')
  if (isFollowed(node)) return undefined
  const head = isFollowed(node.parts[0]) ? node.parts[0] : node
  const given = [...(head?.child('value_arguments')?.parts ?? []), ...node.childrenOf('annotated_lambda')]
  let callee = head?.parts[0]
  // The grammar binds `!f(x)` as `(!f)(x)`.
  while (callee?.type === 'unary_expression' && !callee.children[0]?.isNamed) callee = callee.parts[0]
  return callTo(callee, given, { isOpen: given.some((argument) => argument.child('spread_expression')) })
}

/** The standard functions that stand for statements. */
function builtinOf(node: Syntax): StatementShape | undefined {
  const call = callOf(node)
  const [name, first] = [call?.name?.text ?? '', call?.arguments[0]]
  const lambda = node.child('annotated_lambda')?.child('lambda_literal')
  const body = lambda?.parts.filter((part) => part.type !== 'lambda_parameters')
  if (call?.receiver) {
    const kind = name === 'withLock' ? 'lock' : name === 'use' ? 'with' : undefined
    return kind && lambda && { kind, subject: call.receiver, target: lambda.child('lambda_parameters'), body }
  }
  if (name === 'synchronized' && lambda) return { kind: 'lock', subject: first, body }
  if (name === 'error') return { kind: 'throw', subject: first }
  return ['require', 'check', 'assert'].includes(name) ? { kind: 'assert', subject: first } : undefined
}

export const kotlin: Language = {
  ...jvm,
  grammar: 'kotlin',
  extensions: ['.kt', '.kts'],
  // The grammar takes a variable named `final` for the modifier.
  disguise: (text) => text.replace(/\bfinal\b(?![ \t]+[a-z@])/g, 'fina_'),
  identifiers: ['identifier'],
  blocks: ['source_file', 'block', 'lambda_literal'],
  strings: ['string_literal', 'multiline_string_literal', 'character_literal'],
  normalize: withoutSemicolon,
  declarations: {
    function_declaration: functionOf,
    ...each(['primary_constructor', 'secondary_constructor'], constructorOf),
    anonymous_initializer: (node) => ({ kind: 'function', name: node.child('init'), body: node.child('block') }),
    ...each(['class_declaration', 'object_declaration'], classOf),
    type_alias: (node) => ({
      ...declared(node),
      kind: 'type',
      name: node.field('type'),
      supertypes: partsAfter(node, '='),
    }),
    property_declaration: (node) => (node.parent?.type === 'lambda_literal' ? undefined : propertyOf(node)),
    enum_entry: (node) => ({
      kind: 'constant',
      name: node.child('identifier'),
      body: node.child('value_arguments'),
      hasMembers: node.child('class_body') !== undefined,
    }),
  },
  imports: { import: importOf },
  statements: {
    assignment,
    property_declaration: variableOf,
    function_declaration: (node) => ({ kind: 'assign', target: node.field('name'), subject: node }),
    call_expression: builtinOf,
    if_expression: (node) => {
      const otherwise = after(node, 'else')
      const body = partsAfter(node, ')').filter((part) => part !== otherwise)
      return { kind: 'if', subject: node.field('condition'), body, otherwise: [otherwise] }
    },
    when_expression: (node) => ({
      kind: 'switch',
      subject: node.child('when_subject')?.parts.at(-1),
      body: node.childrenOf('when_entry'),
    }),
    when_entry: (node) => ({ kind: 'case', subject: node.field('condition'), body: partsAfter(node, '->') }),
    for_statement: (node) => ({
      ...variableOf(node),
      kind: 'for',
      subject: after(node, 'in'),
      body: partsAfter(node, ')'),
    }),
    ...each(['while_statement', 'do_while_statement'], (node) => {
      const subject = node.field('condition')
      return { kind: 'while', subject, body: node.parts.filter((part) => part !== subject && part.type !== 'label') }
    }),
    try_expression: enclosing('try'),
    catch_block: (node) => ({
      kind: 'catch',
      target: node.child('identifier'),
      subject: after(node, ':'),
      body: [node.child('block')],
    }),
    finally_block: enclosing('finally'),
    return_expression: (node) => ({ kind: 'return', subject: node.parts.find((part) => part !== node.field('label')) }),
    throw_expression: (node) => ({ kind: 'throw', subject: node.parts[0] }),
    ...each(['identifier', 'labeled_expression'], (node) =>
      /^(break|continue)\b/.test(node.text) ? jump() : undefined,
    ),
    class_declaration: other,
  },
  calls: {
    call_expression: callOf,
    constructor_invocation: (node) =>
      callTo(node.parts[0], node.child('value_arguments')?.parts ?? [], { kind: 'new' }),
    infix_expression: (node) => ({ receiver: node.parts[0], name: node.parts[1], arguments: node.parts.slice(2) }),
  },
  members: {
    navigation_expression: (node) => ({ receiver: node.parts[0], name: node.parts.at(-1) }),
    user_type: (node) => {
      const names = node.childrenOf('identifier')
      return { receiver: names.at(-2), name: names.at(-1) }
    },
  },
  entries: { value_argument: (node) => node.child('=') && { key: node.parts[0], value: node.parts[1] } },
  closures: {
    lambda_literal: (node) => ({ parameters: node.child('lambda_parameters'), body: node }),
    ...each(['function_declaration', 'anonymous_function'], (node) => ({
      parameters: node.child('function_value_parameters'),
      body: node.child('function_body')?.parts[0],
    })),
  },
  canMean: ({ node, call }, symbol) =>
    call ? symbol.kind !== 'field' : !isCallable(symbol) || node.previous?.type === '::',
  variables: each(['variable_declaration', 'parameter'], (node) => ({
    target: node.child('identifier'),
    type: after(node, ':'),
    value: node.next?.type === '=' ? node.next.next : undefined,
  })),
}
