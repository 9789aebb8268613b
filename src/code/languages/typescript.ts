import { posix } from 'node:path'
import { only } from '../../base/collections.ts'
import type { Call, Declaration, Import, Language, Module, Parameter, StatementShape, SymbolKind } from '../language.ts'
import type { Syntax } from '../syntax.ts'
import {
  assignment,
  compound,
  conditional,
  each,
  enclosing,
  fields,
  forEach,
  isOptionalSemicolon,
  jump,
  keywordsIn,
  other,
  simple,
  unparenthesized,
  unquoted,
} from './common.ts'

const FUNCTIONS = ['arrow_function', 'function_expression', 'generator_function']
const MODIFIERS = [
  'export',
  'default',
  'async',
  'static',
  'abstract',
  'readonly',
  'get',
  'set',
  'public',
  'protected',
  'private',
]
const TEST_CALL = /^(?:Deno\.)?([xf]?)(it|test|specify|describe|context|suite)\b(?!\.(?:before|after|use|step|extend))/
const ROUTE_METHODS = ['get', 'post', 'put', 'patch', 'delete', 'all']

function declared(node: Syntax, kind: SymbolKind, name = node.field('name') ?? node.field('property')): Declaration {
  let extent = node
  const wrappers = [
    'export_statement',
    'ambient_declaration',
    'lexical_declaration',
    'variable_declaration',
    'expression_statement',
  ]
  const modifiers = keywordsIn(node, MODIFIERS)
  const decorators = node.childrenOf('decorator')
  while (extent.parent && wrappers.includes(extent.parent.type) && extent.parent.childrenOf(extent.type).length === 1) {
    extent = extent.parent
    modifiers.push(...keywordsIn(extent, MODIFIERS))
    decorators.push(...extent.childrenOf('decorator'))
  }
  return { kind, name, extent, modifiers, decorators }
}

function withSignature(declaration: Declaration, node: Syntax): Declaration {
  const list = node.field('parameters')?.parts ?? node.fields('parameter')
  return {
    ...declaration,
    kind: declaration.kind === 'test' || declaration.kind === 'route' ? declaration.kind : 'function',
    modifiers: [...new Set([...(declaration.modifiers ?? []), ...keywordsIn(node, ['async'])])],
    parameters: list.map(parameterOf).filter(({ name }) => name !== 'this'),
    type: node.field('return_type')?.parts[0],
    body: node.field('body'),
  }
}

function parameterOf(node: Syntax): Parameter {
  const pattern = node.field('pattern') ?? node.field('left') ?? node
  return {
    node,
    name: pattern.text.replace(/^\.\.\./, ''),
    type: node.field('type')?.parts[0],
    default: node.field('value') ?? node.field('right'),
    isOptional: node.type === 'optional_parameter',
    isRest: pattern.type === 'rest_pattern',
  }
}

function functionOf(node: Syntax): Declaration {
  const declaration = withSignature(declared(node, 'function'), node)
  const name = declaration.name?.text
  // A getter and its setter are two symbols; overloads are one.
  const clauseOf = [...keywordsIn(node, ['static', 'get', 'set']), name].join(' ')
  return { ...declaration, clauseOf, isConstructor: name === 'constructor' }
}

function bare(value: Syntax | undefined): Syntax | undefined {
  const inner = unparenthesized(value)
  return inner && ['as_expression', 'satisfies_expression'].includes(inner.type) ? bare(inner.parts[0]) : inner
}

/** A name with a value is whatever the value is. */
function valueOf(declaration: Declaration, node: Syntax, value = node.field('value')): Declaration {
  const inner = bare(value)
  if (inner && FUNCTIONS.includes(inner.type)) return withSignature(declaration, inner)
  if (inner?.type === 'class') return { ...declaration, kind: 'class' }
  const [hasMembers, passesMethods] = [hasMethods(inner), inner?.field('arguments')?.parts.some(hasMethods)]
  return { ...declaration, type: node.field('type')?.parts[0], body: value, hasMembers, passesMethods }
}

function hasMethods(node: Syntax | undefined): boolean {
  return node?.type === 'object' && node.parts.some(isObjectMethod)
}

function isObjectMethod(node: Syntax): boolean {
  return (
    node.type === 'method_definition' || (node.type === 'pair' && FUNCTIONS.includes(node.field('value')?.type ?? ''))
  )
}

function typeOf(kind: SymbolKind): (node: Syntax) => Declaration {
  return (node) => {
    const heritage = node.child('class_heritage', 'extends_type_clause')?.parts ?? []
    const supertypes = heritage.flatMap((part) => (part.type.endsWith('_clause') ? part.parts : part))
    return { ...declared(node, kind), supertypes: supertypes.filter(({ type }) => type !== 'type_arguments') }
  }
}

/** `exports.run = function () {}` and `Cart.prototype.total = …`. */
function assignedFunction(node: Syntax): Declaration | undefined {
  const [left, right] = [node.field('left'), bare(node.field('right'))]
  if (!right || !FUNCTIONS.includes(right.type)) return undefined
  const object = left?.field('object')?.text.replace(/\.prototype$/, '')
  const name = left?.text === 'module.exports' ? (right.field('name') ?? left) : (left?.field('property') ?? left)
  const owner = object === undefined || /^(module|(module\.)?exports)$/.test(object) ? undefined : object
  return { ...withSignature(declared(node, 'function', name), right), owner }
}

/** A test, a group of tests or a route: a call with a string and a callback. */
function registration(node: Syntax): Declaration | undefined {
  const [callee, [first, ...rest] = []] = [node.field('function'), node.field('arguments')?.parts]
  const callback = rest.findLast((argument) => FUNCTIONS.includes(argument.type))
  if (!callee || !first || !callback || node.parent?.type !== 'expression_statement') return undefined
  const [, prefix, word] = TEST_CALL.exec(callee.text) ?? []
  const title = unquoted(first) ?? ''
  if (word) {
    const isSuite = /describe|context|suite/.test(callee.text.split('(')[0] ?? '')
    const isSkipped = prefix === 'x' || /^[\w.]*\.(skip|todo|fixme)(?!\w)/.test(callee.text)
    return {
      ...declared(node, isSuite ? 'suite' : 'test', first),
      title,
      isSkipped,
      body: isSuite ? undefined : callback.field('body'),
    }
  }
  const method = callee.field('property')?.text ?? ''
  if (!ROUTE_METHODS.includes(method) || !title.startsWith('/') || callee.field('object')?.type !== 'identifier')
    return undefined
  const guards = rest.filter((argument) => argument !== callback)
  const route = { ...declared(node, 'route', first), title: `${method.toUpperCase()} ${title}`, decorators: guards }
  return withSignature(route, callback)
}

function importsOf(node: Syntax): Import[] | undefined {
  const specifier = unquoted(node.field('source') ?? node.child('import_require_clause')?.field('source'))
  if (specifier === undefined) return undefined
  const imports: Import[] = []
  node.walk((part) => {
    if (part.type === 'import_specifier' || part.type === 'export_specifier') {
      const name = part.field('name')?.text
      imports.push({ specifier, name, local: part.field('alias')?.text ?? name })
      return false
    }
    if (part.type === 'identifier') {
      imports.push({ specifier, name: part.parent?.type === 'import_clause' ? 'default' : undefined, local: part.text })
    }
    return true
  })
  return imports.length > 0 ? imports : [{ specifier }]
}

function aliasesOf(node: Syntax): { name: string; alias: string }[] {
  const byDefault = /^(?:export default|export =|module\.exports =) ([\w$]+);?$/.exec(node.text)?.[1]
  if (byDefault !== undefined) return [{ name: byDefault, alias: 'default' }]
  const list = node.type === 'export_statement' && !node.field('source') ? node.child('export_clause') : undefined
  return (list?.parts ?? []).flatMap(({ parts: [name, alias] }) =>
    name && alias ? { name: name.text, alias: alias.text } : [],
  )
}

function requiresOf(node: Syntax): Import[] | undefined {
  const declarator = only(node.parts)
  const [name, value] = [declarator?.field('name'), declarator?.field('value')]
  if (!name || value?.type !== 'call_expression' || value.field('function')?.text !== 'require') return undefined
  const specifier = unquoted(value.field('arguments')?.parts[0]) ?? ''
  if (name.type !== 'object_pattern') return [{ specifier, local: name.text }]
  return name.parts.map((part) => ({
    specifier,
    name: (part.field('key') ?? part).text,
    local: (part.field('value') ?? part).text,
  }))
}

/** `module.exports.users = require('./users')`. */
function reexportsOf({ start, end, source }: Syntax): Import[] | undefined {
  const [, local, specifier] =
    /^(?:module\.)?exports\.([\w$]+) = require\(['"]([^'"]+)['"]\)(?![.(])/.exec(
      source.text.slice(start, Math.min(end, start + 300)),
    ) ?? []
  return specifier === undefined ? undefined : [{ specifier, local }]
}

function callOf(callee: Syntax | undefined, list: Syntax[], kind?: Call['kind']): Call {
  const isMember = callee?.type === 'member_expression'
  return {
    kind,
    name: isMember ? callee.field('property') : callee?.type === 'identifier' ? callee : undefined,
    receiver: isMember ? callee.field('object') : undefined,
    arguments: list,
    isOpen: list.some((argument) => argument.type === 'spread_element'),
  }
}

function expressionOf(node: Syntax): StatementShape {
  const subject = node.parts[0]
  return subject?.type.endsWith('assignment_expression') ? assignment(subject) : { kind: 'do', subject }
}

function variablesOf(node: Syntax): StatementShape {
  const declarator = only(node.parts)
  if (!declarator) return other()
  return {
    kind: 'assign',
    target: declarator.field('name'),
    type: declarator.field('type')?.parts[0],
    subject: declarator.field('value'),
  }
}

/** An alias such as `@/lib/x` is taken to stand for some folder above `lib`. */
function locates(specifier: string, from: Module, target: Module): 'file' | 'package' | undefined {
  const stem = (path: string): string => path.replace(/(\.d)?\.[cm]?[jt]sx?$/, '').replace(/(^|\/)index$|\/$/, '')
  const file = `/${stem(target.path)}`
  if (specifier.startsWith('.')) {
    const wanted = stem(posix.join('/', posix.dirname(from.path), specifier))
    return file === wanted ? 'file' : file.startsWith(`${wanted}/`) ? 'package' : undefined
  }
  const home = from.packages?.find(({ name }) => `${specifier}/`.startsWith(`${name}/`))
  if (home) {
    const inner = stem(specifier.slice(home.name.length))
    const roots = [`/${home.folder}`, `/${home.folder}src/`].map((root) => posix.join(root, inner).replace(/\/$/, ''))
    return roots.includes(file) ? 'file' : roots.some((root) => file.startsWith(`${root}/`)) ? 'package' : undefined
  }
  const [, alias, rest = ''] = /^([@~#$][^/]*\/)?(.*)$/s.exec(stem(specifier)) ?? []
  if (alias === undefined && !rest.includes('/')) return undefined
  // `@scope/name` is some other package, while `@app/a/b` may be an alias.
  if (/^@[^/]+\/[^/]+$/.test(specifier)) return undefined
  if (file.endsWith(`/${rest}`)) return 'file'
  return alias !== undefined && file.includes(`/${rest}/`) ? 'package' : undefined
}

export const typescript: Language = {
  family: 'javascript',
  grammar: 'typescript',
  extensions: ['.ts', '.mts', '.cts'],
  manifest: { file: 'package.json', name: /^\s{0,4}"name": *"([^"\n]+)"/m },
  identifiers: [
    'identifier',
    'property_identifier',
    'private_property_identifier',
    'type_identifier',
    'shorthand_property_identifier',
    'shorthand_property_identifier_pattern',
  ],
  blocks: ['program', 'statement_block', 'switch_body', 'else_clause'],
  strings: ['string', 'template_string', 'regex'],
  directive: /^\/\/\/ *<reference|^\/\*+ *@jsx/,
  isDecorator: (node) => node.type === 'decorator',
  normalize: (token) => (isOptionalSemicolon(token) ? '' : token.type === "'" ? '"' : token.text),
  suitesAreCallbacks: true,
  declarations: {
    ...each(['function_declaration', 'generator_function_declaration', 'function_signature'], functionOf),
    ...each(['method_definition', 'method_signature', 'abstract_method_signature'], functionOf),
    ...each(['class_declaration', 'abstract_class_declaration'], typeOf('class')),
    interface_declaration: typeOf('interface'),
    enum_declaration: typeOf('enum'),
    type_alias_declaration: typeOf('type'),
    ...each(['public_field_definition', 'field_definition'], (node) => valueOf(declared(node, 'field'), node)),
    property_signature: (node) => ({ ...declared(node, 'field'), type: node.field('type')?.parts[0] }),
    variable_declarator: (node) => {
      if (node.field('name')?.type !== 'identifier') return undefined
      return valueOf(declared(node, node.parent?.child('const') ? 'constant' : 'variable'), node)
    },
    pair: (node) => (isObjectMethod(node) ? valueOf(declared(node, 'field', node.field('key')), node) : undefined),
    export_statement: (node) => {
      const value = bare(node.field('value'))
      if (!value || ![...FUNCTIONS, 'class', 'object'].includes(value.type)) return undefined
      return valueOf(declared(node, 'constant', value.field('name') ?? node.child('default')), node)
    },
    assignment_expression: assignedFunction,
    call_expression: registration,
  },
  imports: {
    ...each(['import_statement', 'export_statement'], importsOf),
    ...each(['lexical_declaration', 'variable_declaration'], requiresOf),
    expression_statement: reexportsOf,
  },
  statements: {
    expression_statement: expressionOf,
    ...each(['lexical_declaration', 'variable_declaration'], variablesOf),
    function_declaration: (node) => ({ kind: 'assign', target: node.field('name'), subject: node }),
    if_statement: conditional,
    switch_statement: compound('switch', 'value'),
    ...each(['switch_case', 'switch_default'], (node) => ({
      kind: 'case',
      subject: node.field('value'),
      body: node.fields('body'),
    })),
    for_in_statement: forEach('left', 'right'),
    ...each(['for_statement', 'while_statement', 'do_statement'], compound('while')),
    try_statement: enclosing('try'),
    catch_clause: (node) => ({ kind: 'catch', target: node.field('parameter'), body: [node.field('body')] }),
    finally_clause: enclosing('finally'),
    return_statement: simple('return'),
    labeled_statement: (node) => ({ kind: 'other', body: node.fields('body') }),
    class_declaration: (node) => ({ kind: 'assign', target: node.field('name'), subject: node }),
    ...each(['type_alias_declaration', 'interface_declaration', 'enum_declaration'], other),
    throw_statement: (node) => ({ kind: 'throw', subject: node.parts[0] }),
    ...each(['break_statement', 'continue_statement'], jump),
  },
  calls: {
    call_expression: (node) => callOf(node.field('function'), node.field('arguments')?.parts ?? []),
    new_expression: (node) => callOf(node.field('constructor'), node.field('arguments')?.parts ?? [], 'new'),
    ...each(['jsx_opening_element', 'jsx_self_closing_element'], (node) =>
      callOf(node.field('name'), node.fields('attribute'), 'render'),
    ),
  },
  members: {
    member_expression: fields({ receiver: 'object', name: 'property' }),
    nested_type_identifier: fields({ receiver: 'module', name: 'name' }),
  },
  entries: {
    ...each(['pair', 'pair_pattern'], fields({ key: 'key', value: 'value' })),
    jsx_attribute: (node) => ({ key: node.parts[0], value: node.parts[1] }),
    ...each(['enum_assignment', 'property_signature'], (node) => ({
      key: node.field('name'),
      value: node.field('value') ?? node.field('type')?.parts[0],
    })),
  },
  closures: each([...FUNCTIONS, 'function_declaration', 'method_definition'], (node) => ({
    parameters: node.field('parameters') ?? node.field('parameter'),
    body: node.field('body'),
  })),
  variables: {
    variable_declarator: (node) => ({
      target: node.field('name'),
      type: node.field('type')?.parts[0],
      value: node.field('value'),
    }),
    ...each(['required_parameter', 'optional_parameter'], (node) => ({
      target: node.field('pattern'),
      type: node.field('type')?.parts[0],
    })),
  },
  self: ['this'],
  superword: /^super$/,
  rebindsSelf: ['function_expression', 'function_declaration', 'method_definition', 'class_body'],
  declaringWords: ['class', 'interface', 'type', 'const'],
  exportAliasesOf: (root) => root.parts.flatMap(aliasesOf),
  isExported: ({ modifiers }) => modifiers?.includes('export') ?? false,
  locates,
}

export const tsx: Language = { ...typescript, grammar: 'tsx', extensions: ['.tsx'] }

export const javascript: Language = {
  ...typescript,
  grammar: 'javascript',
  extensions: ['.js', '.jsx', '.mjs', '.cjs'],
  interpreters: ['node'],
}
