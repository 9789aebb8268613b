import type { Call, Declaration, Import, Language, Parameter, SymbolKind } from '../language.ts'
import type { Syntax } from '../syntax.ts'
import {
  assignment,
  callTo,
  compound,
  each,
  enclosing,
  expression,
  fields,
  inNamespace,
  isAlone,
  isCallable,
  jump,
  other,
  partsAfter,
  sharesNamespace,
  simple,
} from './common.ts'

function declared(node: Syntax, kind: SymbolKind): Declaration {
  return {
    kind,
    name: node.field('name'),
    modifiers: node.parts.flatMap((part) => (part.type.endsWith('_modifier') ? part.text : [])),
    decorators: node.field('attributes')?.parts,
  }
}

function parameterOf(node: Syntax): Parameter {
  const name = node.field('name')?.text.replace(/^&/, '') ?? ''
  const isRest = node.type === 'variadic_parameter'
  return { node, name, type: node.field('type'), default: node.field('default_value'), isRest }
}

function functionOf(node: Syntax): Declaration {
  const declaration = declared(node, 'function')
  const [name = '', body] = [declaration.name?.text, node.field('body')]
  const isMarked =
    declaration.decorators?.some(({ text }) => /[[\\ ]Test[,\]]/.test(text)) ||
    (node.previous?.isComment && /@test\b/.test(node.previous.text))
  const isTest = node.type === 'method_declaration' && (/^test(?![a-z])/.test(name) || isMarked === true)
  return {
    ...declaration,
    parameters: node.field('parameters')?.parts.map(parameterOf),
    type: node.field('return_type'),
    body,
    isConstructor: name === '__construct',
    isTest,
    isSkipped: isTest && /^(\$this->|self::|static::)markTest(Skipped|Incomplete)\(/.test(body?.parts[0]?.text ?? ''),
  }
}

function typeOf(kind: SymbolKind): (node: Syntax) => Declaration {
  return (node) => {
    const traits = node.field('body')?.childrenOf('use_declaration') ?? []
    const clauses = [...node.childrenOf('base_clause', 'class_interface_clause'), ...traits]
    return {
      ...declared(node, kind),
      supertypes: clauses.flatMap((clause) => clause.childrenOf('name', 'qualified_name')),
    }
  }
}

function elementOf(kind: SymbolKind): (node: Syntax) => Declaration {
  return (node) => ({
    ...(node.parent && isAlone(node) ? { ...declared(node.parent, kind), extent: node.parent } : { kind }),
    name: (node.field('name') ?? node).child('name'),
    type: node.parent?.field('type'),
    body: partsAfter(node, '=')[0],
  })
}

function importsOf(node: Syntax): Import[] {
  const prefix = node.child('namespace_name')?.text
  return (node.field('body') ?? node).childrenOf('namespace_use_clause').map((clause) => {
    const path = [prefix, clause.parts[0]?.text].join('\\').split('\\').filter(Boolean)
    const name = path.pop()
    return { specifier: path.join('\\'), name, local: clause.field('alias')?.text ?? name }
  })
}

function argumentsOf(node: Syntax): Pick<Call, 'arguments' | 'isOpen'> {
  const given = node.child('arguments')?.parts ?? []
  return { arguments: given, isOpen: given.some(({ text }) => text.startsWith('...')) }
}

export const php: Language = {
  family: 'php',
  grammar: 'php',
  extensions: ['.php'],
  interpreters: ['php'],
  identifiers: ['name', 'variable_name'],
  blocks: ['program', 'compound_statement', 'colon_block', 'switch_block', 'match_block', 'else_clause'],
  strings: ['string', 'encapsed_string', 'heredoc', 'nowdoc', 'shell_command_expression', 'text'],
  declarations: {
    ...each(['function_definition', 'method_declaration'], functionOf),
    ...each(['class_declaration', 'trait_declaration'], typeOf('class')),
    interface_declaration: typeOf('interface'),
    enum_declaration: typeOf('enum'),
    enum_case: (node) => ({ ...declared(node, 'constant'), body: node.field('value') }),
    const_element: elementOf('constant'),
    property_element: elementOf('field'),
  },
  imports: {
    namespace_use_declaration: importsOf,
    expression_statement: (node) => {
      const path = /^(require|include)_/.test(node.parts[0]?.type ?? '') ? node.parts[0]?.parts[0] : undefined
      return path && [{ specifier: /["']([^"']*)["']\)?$/.exec(path.text)?.[1] ?? path.text }]
    },
  },
  statements: {
    expression_statement: expression,
    ...each(
      ['assignment_expression', 'augmented_assignment_expression', 'reference_assignment_expression'],
      assignment,
    ),
    ...each(['if_statement', 'else_if_clause'], (node) => ({
      ...compound('if')(node),
      otherwise: node.fields('alternative'),
    })),
    ...each(['switch_statement', 'match_expression'], compound('switch')),
    case_statement: (node) => ({ kind: 'case', subject: node.field('value'), body: node.parts.slice(1) }),
    default_statement: enclosing('case'),
    ...each(
      ['match_conditional_expression', 'match_default_expression'],
      compound('case', 'conditional_expressions', 'return_expression'),
    ),
    foreach_statement: (node) => ({
      kind: 'for',
      subject: node.parts[0],
      target: node.parts[1],
      body: node.parts.slice(2),
    }),
    ...each(['for_statement', 'while_statement', 'do_statement'], compound('while')),
    try_statement: enclosing('try'),
    catch_clause: (node) => ({ ...compound('catch', 'type')(node), ...fields({ target: 'name', type: 'type' })(node) }),
    finally_clause: enclosing('finally'),
    return_statement: simple('return'),
    throw_expression: simple('throw'),
    ...each(['break_statement', 'continue_statement', 'goto_statement'], jump),
    function_definition: other,
    ...each(['global_declaration', 'function_static_declaration', 'named_label_statement'], other),
  },
  calls: {
    function_call_expression: (node) => callTo(node.field('function'), [], argumentsOf(node)),
    ...each(['member_call_expression', 'nullsafe_member_call_expression', 'scoped_call_expression'], (node) => ({
      ...argumentsOf(node),
      name: node.field('name'),
      receiver: node.parts[0],
    })),
    object_creation_expression: (node) => callTo(node.parts[0], [], { ...argumentsOf(node), kind: 'new' }),
  },
  members: {
    ...each(
      ['member_access_expression', 'nullsafe_member_access_expression'],
      fields({ receiver: 'object', name: 'name' }),
    ),
    class_constant_access_expression: (node) => ({ receiver: node.parts[0], name: node.parts[1] }),
    scoped_property_access_expression: (node) => ({ receiver: node.parts[0], name: node.parts[1]?.child('name') }),
    qualified_name: (node) => ({
      receiver: node.child('namespace_name') ?? node.children[0],
      name: node.child('name'),
    }),
  },
  entries: {
    array_element_initializer: (node) => node.child('=>') && { key: node.parts[0], value: node.parts[1] },
    argument: (node) => node.field('name') && { key: node.field('name'), value: node.parts.at(-1) },
  },
  closures: each(
    ['anonymous_function', 'arrow_function', 'method_declaration'],
    fields({ parameters: 'parameters', body: 'body' }),
  ),
  variables: { simple_parameter: fields({ target: 'name', type: 'type' }) },
  assignmentDeclares: true,
  canMean: ({ node, call }, symbol) =>
    (node.parent?.type !== 'variable_name' || node.parent.previous?.type === '::') &&
    isCallable(symbol) === (call !== undefined && call.kind !== 'new'),
  declaringWords: ['class', 'interface', 'trait'],
  superword: /^parent$/,
  rebindsSelf: ['anonymous_class'],
  separator: '\\',
  self: ['$this', 'self', 'static'],
  namespaceOf: (root) => root.child('namespace_definition')?.field('name')?.text,
  locates: inNamespace,
  sees: (from, target) => target.namespace === undefined || sharesNamespace(from, target),
}
