import { only } from '../../base/collections.ts'
import type { Declaration, Import, Language, Module, Parameter, StatementShape, SymbolKind } from '../language.ts'
import type { Syntax } from '../syntax.ts'
import {
  assignment,
  callTo,
  compound,
  conditional,
  dottedImport,
  each,
  enclosing,
  expression,
  fields,
  forEach,
  isAlone,
  isTooWide,
  jump,
  other,
  partsAfter,
  preprocessed,
  simple,
} from './common.ts'
import { hideBrokenConditionals } from './preprocessor.ts'

const TEST = /^(\w*Fact|\w*Theory|Test|TestCase|TestCaseSource|(Data)?TestMethod)$/
const NAMESPACES = ['namespace_declaration', 'file_scoped_namespace_declaration']

function declared(node: Syntax, kind: SymbolKind): Declaration {
  const decorators = node.childrenOf('attribute_list')
  const attributes = decorators.flatMap((list) => list.childrenOf('attribute'))
  return {
    kind,
    name: node.field('name'),
    modifiers: node.childrenOf('modifier').map(({ text }) => text),
    decorators,
    isTest: kind === 'function' && attributes.some((attribute) => TEST.test(attribute.field('name')?.text ?? '')),
    isSkipped: attributes.some(({ text }) => /^Ignore\b|\bSkip\s*=/.test(text) && !/\bSkip(When|Unless)\b/.test(text)),
  }
}

/** The grammar leaves the words of a `params` parameter loose in the list. */
function parametersOf(list: Syntax | undefined): Parameter[] {
  const rest = list?.field('name')
  const parameters = (list?.childrenOf('parameter') ?? []).map((node) => ({
    node,
    name: node.field('name')?.text ?? '',
    type: node.field('type'),
    default: partsAfter(node, '=')[0],
  }))
  return rest ? [...parameters, { node: rest, name: rest.text, type: list?.field('type'), isRest: true }] : parameters
}

function bodyOf(node: Syntax): Syntax | undefined {
  return node.child('arrow_expression_clause')?.parts[0] ?? node.field('body')
}

function methodOf(node: Syntax): Declaration {
  const parameters = parametersOf(node.field('parameters'))
  const extension = parameters[0]?.node.child('modifier')?.text === 'this' ? parameters.shift() : undefined
  return {
    ...declared(node, 'function'),
    parameters,
    receiver: extension?.name,
    extended: extension?.type,
    takesReceiver: extension !== undefined,
    type: node.field('returns') ?? node.field('type'),
    body: bodyOf(node),
    isConstructor: node.type === 'constructor_declaration',
  }
}

/** A property with code in it is a method, whose statements are its accessors. */
function propertyOf(node: Syntax): Declaration {
  const accessors = node.field('accessors')
  const code = bodyOf(node) ?? (accessors?.parts.some(bodyOf) ? accessors : undefined)
  const name = node.field('name') ?? node.child('this')
  return {
    ...declared(node, code ? 'function' : 'field'),
    name,
    type: node.field('type'),
    body: code ?? node.field('value'),
  }
}

function fieldOf(node: Syntax): Declaration | undefined {
  const field = node.parent?.parent
  if (!field?.type.endsWith('field_declaration') || isTooWide(node.parent ?? node)) return undefined
  const declaration = declared(field, 'field')
  const has = (word: string): boolean => declaration.modifiers?.includes(word) ?? false
  return {
    ...(isAlone(node) ? { ...declaration, extent: field } : { modifiers: declaration.modifiers }),
    kind: has('const') || (has('static') && has('readonly')) ? 'constant' : 'field',
    name: node.field('name'),
    type: node.parent?.field('type'),
    body: partsAfter(node, '=')[0],
  }
}

function typeOf(kind: SymbolKind): (node: Syntax) => Declaration {
  return (node) => {
    const bases = node.child('base_list')?.parts.filter((part) => part.type !== 'argument_list')
    return { ...declared(node, kind), supertypes: bases?.map((base) => base.field('type') ?? base) }
  }
}

function importOf(node: Syntax): Import[] {
  const [path = '', local] = [node.parts.at(-1)?.text, node.field('name')?.text]
  return [local === undefined ? { specifier: path, name: '*' } : dottedImport(path, local)]
}

function variablesOf(node: Syntax): StatementShape {
  const list = node.child('variable_declaration')
  const declarator = only(list?.childrenOf('variable_declarator') ?? [])
  if (!declarator) return other()
  const [target, subject] = [declarator.parts[0], partsAfter(declarator, '=')[0]]
  return { kind: 'assign', target, type: list?.field('type'), subject }
}

/** `List` for `List<int>`. */
function plain(node: Syntax | undefined): Syntax | undefined {
  return node?.type === 'generic_name' ? node.parts[0] : node
}

function namespaceOf(node: Syntax): string | undefined {
  const declaration = node.child(...NAMESPACES) ?? node.child('preproc_if')?.child(...NAMESPACES)
  const body = declaration?.field('body')
  const inner = body && namespaceOf(body)
  return declaration && [declaration.field('name')?.text, inner].filter(Boolean).join('.')
}

/** A namespace may be named from any namespace around the file's own. */
function locates(specifier: string, from: Module, target: Module): 'file' | undefined {
  const whole = `.${target.namespace ?? ''}`
  const isFound =
    whole.endsWith(`.${specifier}`) && `.${from.namespace}.`.startsWith(whole.slice(0, whole.length - specifier.length))
  return isFound ? 'file' : undefined
}

export const cSharp: Language = {
  family: 'c-sharp',
  grammar: 'c-sharp',
  extensions: ['.cs'],
  // The grammar cannot read `*((int*)p)`.
  disguise: (text) => hideBrokenConditionals(text).replace(/(?<=[(=!,] ?)\*(?=\()/g, '-'),
  identifiers: ['identifier', 'implicit_parameter'],
  blocks: ['compilation_unit', 'global_statement', 'block', 'switch_body', 'accessor_list', 'preproc_else'],
  strings: [
    'string_literal',
    'verbatim_string_literal',
    'raw_string_literal',
    'interpolated_string_expression',
    'character_literal',
  ],
  isComment: (node) => node.type === 'comment' || node.type === 'preproc_region' || node.type === 'preproc_endregion',
  declarations: {
    ...each(['method_declaration', 'constructor_declaration'], methodOf),
    // Where a class fails to parse, its methods are left at the top of the file.
    local_function_statement: (node) => (node.closest(({ hasError }) => hasError) ? undefined : methodOf(node)),
    destructor_declaration: (node) => ({ ...methodOf(node), title: `~${node.field('name')?.text}` }),
    ...each(['operator_declaration', 'conversion_operator_declaration'], (node) => ({
      ...methodOf(node),
      title: `operator ${(node.field('operator') ?? node.field('type'))?.text}`,
    })),
    parameter_list: (node) => {
      if (!/^(class|struct|record)_/.test(node.parent?.type ?? '')) return undefined
      const title = node.parent?.field('name')?.text
      return { kind: 'function', name: undefined, title, parameters: parametersOf(node), isConstructor: true }
    },
    ...each(['property_declaration', 'indexer_declaration', 'event_declaration'], propertyOf),
    variable_declarator: fieldOf,
    enum_member_declaration: (node) => ({ ...declared(node, 'constant'), body: node.field('value') }),
    ...each(['class_declaration', 'record_declaration'], typeOf('class')),
    struct_declaration: typeOf('struct'),
    interface_declaration: typeOf('interface'),
    enum_declaration: typeOf('enum'),
    delegate_declaration: typeOf('type'),
  },
  imports: { using_directive: importOf },
  statements: {
    expression_statement: expression,
    assignment_expression: assignment,
    local_declaration_statement: variablesOf,
    local_function_statement: (node) => ({ kind: 'assign', target: node.field('name'), subject: node }),
    accessor_declaration: (node) => ({ kind: 'case', subject: node.field('name'), body: [bodyOf(node)] }),
    if_statement: conditional,
    ...each(['preproc_if', 'preproc_elif'], preprocessed),
    switch_statement: compound('switch', 'value'),
    switch_section: (node) => ({
      kind: 'case',
      filter: node.child('when_clause'),
      subject: node.child('case') && node.parts[0],
      body: partsAfter(node, ':'),
    }),
    switch_expression: (node) => ({ kind: 'switch', subject: node.parts[0], body: node.parts.slice(1) }),
    switch_expression_arm: (node) => ({
      kind: 'case',
      subject: node.parts[0],
      filter: node.child('when_clause'),
      body: partsAfter(node, '=>'),
    }),
    foreach_statement: forEach('left', 'right'),
    ...each(['for_statement', 'while_statement', 'do_statement'], compound('while')),
    try_statement: enclosing('try'),
    catch_clause: (node) => {
      const caught = node.child('catch_declaration')
      const type = caught?.field('type')
      return {
        kind: 'catch',
        subject: type,
        filter: node.child('catch_filter_clause'),
        target: caught?.field('name'),
        type,
        body: node.fields('body'),
      }
    },
    finally_clause: enclosing('finally'),
    using_statement: (node) => ({ kind: 'with', subject: node.parts[0], body: node.fields('body') }),
    lock_statement: (node) => ({ kind: 'lock', subject: node.parts[0], body: node.parts.slice(1) }),
    ...each(['checked_statement', 'unsafe_statement', 'fixed_statement', 'labeled_statement'], (node) => ({
      kind: 'other',
      body: node.parts.slice(-1),
    })),
    return_statement: simple('return'),
    ...each(['throw_statement', 'throw_expression'], simple('throw')),
    yield_statement: (node) => (node.child('break') ? { kind: 'return' } : other()),
    ...each(['break_statement', 'continue_statement', 'goto_statement'], jump),
    preproc_pragma: other,
  },
  calls: {
    invocation_expression: (node) => callTo(plain(node.field('function')), node.field('arguments')?.parts ?? []),
    object_creation_expression: (node) =>
      callTo(plain(node.field('type')), node.field('arguments')?.parts ?? [], { kind: 'new' }),
  },
  members: {
    ...each(['member_access_expression', 'qualified_name'], (node) => ({
      receiver: node.children[0],
      name: plain(node.field('name')),
    })),
    conditional_access_expression: (node) => ({
      receiver: node.field('condition'),
      name: plain(node.child('member_binding_expression')?.field('name')),
    }),
  },
  entries: {
    argument: (node) => node.field('name') && { key: node.field('name'), value: node.parts.at(-1) },
    assignment_expression: (node) =>
      /^(initializer_expression|attribute_argument)$/.test(node.parent?.type ?? '')
        ? { key: node.field('left'), value: node.field('right') }
        : undefined,
  },
  closures: {
    ...each(['lambda_expression', 'local_function_statement'], fields({ parameters: 'parameters', body: 'body' })),
    anonymous_method_expression: (node) => ({ parameters: node.field('parameters'), body: node.child('block') }),
  },
  variables: {
    ...each(['parameter', 'declaration_expression', 'declaration_pattern'], fields({ target: 'name', type: 'type' })),
    variable_declarator: (node) => ({
      target: node.parts[0],
      type: node.parent?.field('type'),
      value: partsAfter(node, '=')[0],
    }),
  },
  self: ['this'],
  implicitSelf: true,
  overloads: true,
  capitalizesMembers: true,
  canMean: ({ node }, { kind }) => node.parent?.type !== 'attribute' || kind === 'class',
  superword: /^base$/,
  separator: '.',
  declaringWords: ['class', 'interface', 'struct', 'record'],
  namespaceOf,
  locates,
  sees: (from, target) => !target.namespace || `${from.namespace}.`.startsWith(`${target.namespace}.`),
}
