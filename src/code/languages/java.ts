import { only } from '../../base/collections.ts'
import type { Declaration, Language, Parameter, StatementShape, SymbolKind } from '../language.ts'
import type { Syntax } from '../syntax.ts'
import {
  assignment,
  callTo,
  compound,
  conditional,
  each,
  enclosing,
  expression,
  fields,
  forEach,
  isAlone,
  isCallable,
  isTooWide,
  jump,
  other,
  simple,
  unparenthesized,
} from './common.ts'
import { importOf, jvm, modifiersOf } from './jvm.ts'

function parametersOf(list: Syntax | undefined): Parameter[] {
  return (list?.childrenOf('formal_parameter', 'spread_parameter') ?? []).map((node) => ({
    node,
    name: (node.child('variable_declarator') ?? node).field('name')?.text ?? '',
    type: node.field('type') ?? node.parts.at(-2),
    isRest: node.type === 'spread_parameter',
  }))
}

function methodOf(node: Syntax): Declaration {
  const [name, marks] = [node.field('name'), modifiersOf(node)]
  const isOldStyleTest =
    name?.text.startsWith('test') && node.parent?.parent?.field('superclass')?.text.endsWith('TestCase')
  return {
    ...marks,
    kind: 'function',
    name,
    parameters: node.field('parameters') && parametersOf(node.field('parameters')),
    type: node.field('type'),
    body: node.field('body'),
    isConstructor: node.type.includes('constructor'),
    isTest: marks.isTest || isOldStyleTest,
  }
}

function typeOf(kind: SymbolKind): (node: Syntax) => Declaration {
  return (node) => {
    const clauses = node.childrenOf('superclass', 'super_interfaces', 'extends_interfaces')
    const supertypes = clauses.flatMap((clause) => (clause.child('type_list') ?? clause).parts)
    return { ...modifiersOf(node), kind, name: node.field('name'), supertypes, isTest: false }
  }
}

function fieldOf(node: Syntax): Declaration | undefined {
  const { parent } = node
  if (parent?.type !== 'field_declaration' && parent?.type !== 'constant_declaration') return undefined
  if (isTooWide(parent)) return undefined
  const marks = modifiersOf(parent)
  const isConstant =
    parent.type !== 'field_declaration' || ['static', 'final'].every((word) => marks.modifiers?.includes(word))
  return {
    ...(isAlone(node) ? { ...marks, extent: parent } : { modifiers: marks.modifiers }),
    kind: isConstant ? 'constant' : 'field',
    name: node.field('name'),
    type: parent.field('type'),
    body: node.field('value'),
  }
}

function caseOf(node: Syntax): StatementShape {
  const label = node.child('switch_label')
  const subject = label?.parts.length ? (only(label.parts) ?? label) : undefined
  return { kind: 'case', subject, body: node.parts.filter((part) => part.type !== 'switch_label') }
}

function firstAndLast(node: Syntax): { receiver?: Syntax; name?: Syntax } {
  return { receiver: node.parts[0], name: node.children.at(-1) }
}

export const java: Language = {
  ...jvm,
  grammar: 'java',
  extensions: ['.java'],
  identifiers: ['identifier', 'type_identifier'],
  blocks: ['program', 'block', 'constructor_body', 'switch_block'],
  strings: ['string_literal', 'character_literal'],
  declarations: {
    ...each(['method_declaration', 'annotation_type_element_declaration'], methodOf),
    ...each(['constructor_declaration', 'compact_constructor_declaration'], methodOf),
    ...each(['class_declaration', 'record_declaration'], typeOf('class')),
    ...each(['interface_declaration', 'annotation_type_declaration'], typeOf('interface')),
    enum_declaration: typeOf('enum'),
    enum_constant: (node) => ({
      kind: 'constant',
      name: node.field('name'),
      body: node.field('arguments'),
      hasMembers: node.field('body') !== undefined,
    }),
    variable_declarator: fieldOf,
    // The components of a record.
    formal_parameter: (node) => ({ kind: 'field', name: node.field('name'), type: node.field('type') }),
    block: (node) => {
      const isStatic = node.parent?.type === 'static_initializer'
      const title = isStatic ? 'static' : 'init'
      return { kind: 'function', name: undefined, title, extent: isStatic ? node.parent : node, body: node }
    },
  },
  imports: { import_declaration: importOf },
  statements: {
    expression_statement: expression,
    assignment_expression: assignment,
    local_variable_declaration: (node) => {
      const declarator = only(node.fields('declarator'))
      if (!declarator) return other()
      return { kind: 'assign', type: node.field('type'), ...fields({ target: 'name', subject: 'value' })(declarator) }
    },
    if_statement: conditional,
    switch_expression: compound('switch'),
    ...each(['switch_block_statement_group', 'switch_rule'], caseOf),
    enhanced_for_statement: forEach('name', 'value'),
    ...each(['for_statement', 'while_statement', 'do_statement'], compound('while')),
    try_statement: enclosing('try'),
    try_with_resources_statement: (node) => {
      const [resources, ...body] = node.parts
      return { kind: body.length > 1 ? 'try' : 'with', subject: only(resources?.parts ?? []) ?? resources, body }
    },
    catch_clause: (node) => ({
      kind: 'catch',
      subject: node.parts[0]?.child('catch_type'),
      target: node.parts[0]?.field('name'),
      body: node.fields('body'),
    }),
    finally_clause: enclosing('finally'),
    synchronized_statement: (node) => ({
      kind: 'lock',
      subject: unparenthesized(node.parts[0]),
      body: node.fields('body'),
    }),
    labeled_statement: (node) => ({ kind: 'other', body: node.parts.slice(1) }),
    return_statement: simple('return'),
    throw_statement: simple('throw'),
    assert_statement: simple('assert'),
    ...each(['break_statement', 'continue_statement'], jump),
    ...each(['class_declaration', 'record_declaration', 'yield_statement'], other),
  },
  calls: {
    method_invocation: (node) => ({
      name: node.field('name'),
      receiver: node.field('object'),
      arguments: node.field('arguments')?.parts ?? [],
    }),
    object_creation_expression: (node) => {
      const type = node.field('type')
      const named = type?.type === 'generic_type' ? type.parts[0] : type
      return callTo(named, node.field('arguments')?.parts ?? [], { kind: 'new' })
    },
  },
  members: {
    field_access: fields({ receiver: 'object', name: 'field' }),
    ...each(['scoped_type_identifier', 'scoped_identifier', 'method_reference'], firstAndLast),
  },
  entries: { element_value_pair: fields({ key: 'key', value: 'value' }) },
  closures: each(['lambda_expression', 'method_declaration'], fields({ parameters: 'parameters', body: 'body' })),
  callsSkipVariables: true,
  canMean: ({ node, call }, symbol) => isCallable(symbol) === (call !== undefined || node.previous?.type === '::'),
  variables: {
    ...each(['formal_parameter', 'resource'], fields({ target: 'name', type: 'type', value: 'value' })),
    variable_declarator: (node) => ({
      target: node.field('name'),
      type: node.parent?.field('type'),
      value: node.field('value'),
    }),
    instanceof_expression: fields({ target: 'name', type: 'right' }),
    type_pattern: (node) => ({ target: node.parts[1], type: node.parts[0] }),
  },
}
