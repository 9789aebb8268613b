import { posix } from 'node:path'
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
  isTooWide,
  jump,
  keywordsIn,
  other,
  partsAfter,
  preprocessed,
  sectionOf,
  simple,
} from './common.ts'
import { hideBrokenConditionals } from './preprocessor.ts'

const HEADERS = ['.h', '.hh', '.hpp', '.hxx', '.inl']
const MODIFIERS = ['static', 'extern', 'inline', 'virtual', 'explicit', 'constexpr']
const ACCESS = ['public', 'protected', 'private']
const TITLED_TEST = /^((?:TEST_CASE|SCENARIO)\()(".{0,300}")(?=\)\s{0,9}\{)/gm
const EXPORT_MACRO = /\b(class|struct) ([A-Z][A-Z\d_]{2,60})(?= \w{1,99}(?: final)?\s{0,9}[:{])/g
const MACRO = /^[A-Z][A-Z\d_]+$/
const NAMED_TEST = /^(TEST(?:_[FP])?\()(\w{1,99}, ?\w{1,99})(?=\)\s{0,9}\{)/gm
const KEYWORD = /^(if|else|for|while|switch|do|return|case|catch|sizeof|namespace|class|struct|enum|union)$/

/** Hides the macro in `class API Name`, and makes a test with a title look like a function. */
function disguise(text: string): string {
  return hideBrokenConditionals(text)
    .replace(EXPORT_MACRO, (_, keyword: string, macro: string) => `${keyword} ${' '.repeat(macro.length)}`)
    .replace(TITLED_TEST, asOneWord)
}

function asOneWord(_whole: string, head: string, rest: string): string {
  return head + '_'.repeat(rest.length)
}

interface Declarator {
  name?: Syntax
  /** What stands before the name in `Owner::name`. */
  scope?: Syntax
  /** Set where it declares a function, and not a pointer to one. */
  signature?: Syntax
}

function declaratorOf(node: Syntax | undefined, found: Declarator = {}): Declarator {
  if (!node || node.type.startsWith('abstract_')) return found
  const inner = node.field('declarator')
  if (node.type === 'function_declarator') return declaratorOf(inner, { signature: node })
  if (node.type === 'init_declarator' || node.type === 'attributed_declarator')
    return declaratorOf(node.parts[0], found)
  if (node.type === 'parenthesized_declarator') return declaratorOf(node.parts.at(-1), found)
  if (node.type.endsWith('_declarator')) return declaratorOf(inner ?? node.parts.at(-1))
  if (node.type === 'qualified_identifier') {
    // After a macro, the parser mends `MACRO type name` by inventing a `::`.
    const scope = node.child('::')?.text ? plain(node.field('scope')) : undefined
    return declaratorOf(node.field('name'), { ...found, scope })
  }
  return { ...found, name: plain(node) }
}

/** `f` for `f<T>`. */
function plain(node: Syntax | undefined): Syntax | undefined {
  return node?.type.startsWith('template_') ? node.field('name') : node
}

function parametersOf(list: Syntax | undefined): Parameter[] {
  const all = list?.children.filter((child) => (child.isNamed ? !child.isComment : child.type === '...')) ?? []
  return all
    .filter((node) => node.text !== 'void')
    .map((node) => ({
      node,
      name: declaratorOf(node.field('declarator')).name?.text ?? node.text,
      type: node.field('type'),
      default: node.field('default_value'),
      isRest: node.type === '...' || node.type.startsWith('variadic'),
    }))
}

function extentOf(node: Syntax): Syntax {
  return node.parent?.type === 'template_declaration' ? extentOf(node.parent) : node
}

function isInHeader(node: Syntax): boolean {
  return HEADERS.includes(posix.extname(node.source.path))
}

function isMember(node: Syntax): boolean {
  const holder = node.closest(({ type }) => type !== 'template_declaration' && !type.startsWith('preproc_'))
  return holder?.type === 'field_declaration_list'
}

/** Where a function fails to parse, its statements are left at the top of the file, and only their indent tells. */
function isStray(node: Syntax): boolean {
  const holder = node.closest(({ type }) =>
    /^(ERROR|compound_statement|translation_unit)$|declaration_list$/.test(type),
  )
  if (holder?.type.endsWith('declaration_list')) return false
  const isIndented = /\s/.test(node.source.text.charAt(node.source.offsetOf(node.line)))
  return holder?.type === 'compound_statement' || (holder?.hasError === true && isIndented)
}

/** A function, a prototype, a variable or a field. */
function declared(node: Syntax, declarator: Syntax | undefined): Declaration | undefined {
  const { name, scope, signature } = declaratorOf(declarator)
  const [type, body, extent] = [node.field('type'), node.field('body'), extentOf(node)]
  if (!name?.text || KEYWORD.test(name.text) || KEYWORD.test(type?.text ?? '') || isStray(extent)) return undefined
  const modifiers = [...sectionOf(extent, ACCESS), ...keywordsIn(node, MODIFIERS)]
  const isAnonymous =
    node.closest((around) => around.type === 'namespace_definition' && !around.field('name')) !== undefined
  const isFileLocal = !isInHeader(node) && !isMember(node) && (modifiers.includes('static') || isAnonymous)
  const shared = { name, owner: scope?.text, extent, type, modifiers, isFileLocal }
  if (!signature) {
    if (body || node.hasError) return undefined
    const isConstant =
      keywordsIn(node, ['const', 'constexpr']).length > 0 && (!isMember(node) || modifiers.includes('static'))
    const kind = isConstant ? 'constant' : isMember(node) ? 'field' : 'variable'
    return { ...shared, kind, body: declarator?.field('value') ?? node.field('default_value') }
  }
  const parameters = parametersOf(signature.field('parameters'))
  const owner = scope ?? node.closest((around) => around.type.endsWith('_specifier'))?.field('name')
  const isConstructor = name.text === plain(owner)?.text
  if (!type && !isConstructor && MACRO.test(name.text))
    return body && macroBlock(name, signature.field('parameters') ?? signature, body)
  return { ...shared, kind: 'function', parameters, body, isConstructor }
}

/** C's grammar takes `MACRO(word) { … }` for a function `word` that returns a `MACRO`. */
function definitionOf(node: Syntax): Declaration | undefined {
  const [type, declarator, body] = [node.field('type'), node.field('declarator'), node.field('body')]
  const isMacro = type && body && declarator?.type === 'parenthesized_declarator' && MACRO.test(type.text)
  return isMacro && !isStray(node) ? macroBlock(type, declarator, body) : declared(node, declarator)
}

/** `TEST(Suite, Name) { … }`, or any other macro that opens a function. */
function macroBlock(name: Syntax, list: Syntax, body: Syntax): Declaration {
  const words = list.text
    .slice(1, -1)
    .split(',')
    .map((word) => word.trim())
  if (!/TEST|^SCENARIO$/.test(name.text)) {
    return { kind: 'function', name, title: `${name.text}(${words.join(', ')})`, body }
  }
  const title = /^"([^"]*)"/.exec(list.text.slice(1))?.[1] ?? words.join('.')
  const isSkipped = /\bDISABLED_/.test(title) || /^(GTEST_)?SKIP\(/.test(body.parts[0]?.text ?? '')
  // The body of `TEST_F(Fixture, Name)` is a method of its fixture.
  const extended = /_[FP]$/.test(name.text) ? list.parts[0] : undefined
  return { kind: 'test', name, title, body, isSkipped, extended }
}

/** One declarator of a declaration, which is the whole of it unless there are several. */
function declaredBy(node: Syntax): Declaration | undefined {
  const { parent } = node
  if (parent?.type !== 'declaration' && parent?.type !== 'field_declaration') return undefined
  if (isTooWide(parent)) return undefined
  const isShared = node.previous?.type === ',' || node.next?.type === ','
  if (!isShared && node !== parent.field('declarator')) return undefined
  const declaration = declared(parent, node)
  return (
    declaration && (isShared || parent.field('type')?.field('body') ? { ...declaration, extent: node } : declaration)
  )
}

function typeOf(kind: SymbolKind): (node: Syntax) => Declaration | undefined {
  return (node) => {
    if (!node.field('body') || isStray(node.parent?.type === 'type_definition' ? node.parent : node)) return undefined
    const alias = node.parent?.type === 'type_definition' ? node.parent : undefined
    const { name, scope } = declaratorOf(alias?.field('declarator') ?? node.field('name'))
    const supertypes = node.child('base_class_clause')?.parts.filter((part) => part.type !== 'access_specifier')
    return {
      kind,
      name,
      owner: scope?.text,
      extent: alias ?? extentOf(node),
      supertypes,
      isFileLocal: !isInHeader(node),
    }
  }
}

function aliasOf(node: Syntax): Declaration | undefined {
  if (node.field('type')?.field('body')) return undefined
  const name = node.field('name') ?? declaratorOf(node.field('declarator')).name
  return { kind: 'type', name, extent: extentOf(node), supertypes: node.fields('type') }
}

function macroOf(node: Syntax): Declaration | undefined {
  const [name, list, body] = [node.field('name'), node.field('parameters'), node.field('value')]
  const isGuard = !list && !body && node.parent?.field('name')?.text === name?.text
  if (isGuard) return undefined
  const isFileLocal = !isInHeader(node)
  const parameters = list && parametersOf(list)
  return { kind: list ? 'function' : 'constant', name, parameters, body, modifiers: ['macro'], isFileLocal }
}

function variablesOf(node: Syntax): StatementShape {
  const [declarator, type] = [only(node.fields('declarator')), node.field('type')]
  if (!declarator) return other()
  const subject = declarator.field('value')
  if (/^(std::)?(lock_guard|unique_lock|scoped_lock|shared_lock)\b/.test(type?.text ?? '')) {
    return { kind: 'lock', subject: (subject ?? declarator.field('parameters'))?.parts[0] }
  }
  return { kind: 'assign', target: declaratorOf(declarator).name, type, subject }
}

function builtinOf(node: Syntax): StatementShape | undefined {
  const [name, subject] = [node.field('function')?.text, node.field('arguments')?.parts[0]]
  if (name === 'assert') return { kind: 'assert', subject }
  return name === 'pthread_mutex_lock' || name === 'mtx_lock' ? { kind: 'lock', subject } : undefined
}

/** C++ wraps a condition in a clause, which may begin with a statement. */
function withClause(rule: (node: Syntax) => StatementShape): (node: Syntax) => StatementShape {
  return (node) => {
    const shape = rule(node)
    const clause = shape.subject
    if (clause?.type !== 'condition_clause') return shape
    return { ...shape, subject: clause.field('value'), initializer: clause.field('initializer')?.parts[0] }
  }
}

/** Every namespace that a file opens. */
function namespacesIn(node: Syntax): string[] {
  return node.parts.flatMap((part) => {
    if (part.type.startsWith('preproc_')) return namespacesIn(part)
    const body = part.type === 'namespace_definition' ? part.field('body') : undefined
    return body ? [part.field('name')?.text ?? '', ...namespacesIn(body)] : []
  })
}

export const c: Language = {
  family: 'c',
  grammar: 'c',
  extensions: ['.c'],
  disguise: (text) => hideBrokenConditionals(text).replace(NAMED_TEST, asOneWord),
  identifiers: ['identifier', 'field_identifier', 'type_identifier', 'namespace_identifier'],
  blocks: ['translation_unit', 'compound_statement', 'else_clause', 'preproc_else', 'labeled_statement'],
  strings: ['string_literal', 'raw_string_literal', 'char_literal'],
  directive: /^\/\*!(re2c|rules|local|use)\b/,
  // The body of a macro is one token, strings and all.
  normalize: (token) =>
    token.type === 'preproc_arg' && token.text.includes('"') ? `${token.text.trim()} ` : token.text,
  declarations: {
    function_definition: definitionOf,
    ...each(['identifier', 'field_identifier', 'qualified_identifier', 'init_declarator'], declaredBy),
    ...each(['function_declarator', 'pointer_declarator', 'reference_declarator', 'array_declarator'], declaredBy),
    ...each(['struct_specifier', 'union_specifier'], typeOf('struct')),
    class_specifier: typeOf('class'),
    enum_specifier: typeOf('enum'),
    enumerator: (node) => ({ kind: 'constant', name: node.field('name'), body: node.field('value') }),
    ...each(['type_definition', 'alias_declaration'], aliasOf),
    ...each(['preproc_def', 'preproc_function_def'], macroOf),
  },
  imports: {
    preproc_include: (node) => [{ specifier: node.field('path')?.text.slice(1, -1) ?? '', name: '*' }],
    using_declaration: (node) => [{ specifier: node.parts[0]?.text ?? '' }],
  },
  statements: {
    expression_statement: expression,
    assignment_expression: assignment,
    call_expression: builtinOf,
    declaration: variablesOf,
    if_statement: withClause(conditional),
    ...each(['preproc_if', 'preproc_ifdef', 'preproc_elif', 'preproc_elifdef'], preprocessed),
    switch_statement: withClause(compound('switch')),
    case_statement: (node) => ({ kind: 'case', subject: node.field('value'), body: partsAfter(node, ':') }),
    for_range_loop: (node) => ({
      ...compound('for', 'right')(node),
      target: declaratorOf(node.field('declarator')).name,
      type: node.field('type'),
    }),
    ...each(['for_statement', 'while_statement', 'do_statement'], withClause(compound('while'))),
    try_statement: enclosing('try'),
    catch_clause: (node) => ({
      kind: 'catch',
      subject: node.field('parameters')?.parts[0]?.field('type'),
      body: node.fields('body'),
    }),
    ...each(['return_statement', 'co_return_statement'], simple('return')),
    throw_statement: simple('throw'),
    ...each(['break_statement', 'continue_statement', 'goto_statement'], jump),
    ...each(['statement_identifier', 'preproc_arg', 'preproc_def', 'preproc_function_def', 'preproc_call'], other),
    ...each(['type_definition', 'alias_declaration', 'using_declaration', 'struct_specifier', 'enum_specifier'], other),
  },
  calls: {
    call_expression: (node) => callTo(plain(node.field('function')), node.field('arguments')?.parts ?? []),
    new_expression: (node) => callTo(plain(node.field('type')), node.field('arguments')?.parts ?? [], { kind: 'new' }),
  },
  members: {
    field_expression: (node) => ({ receiver: node.field('argument'), name: plain(node.field('field')) }),
    qualified_identifier: (node) => {
      const { name, scope } = declaratorOf(node)
      return { receiver: scope, name }
    },
  },
  entries: {
    initializer_pair: (node) => ({ key: node.field('designator')?.parts[0], value: node.field('value') }),
  },
  closures: {
    lambda_expression: (node) => ({
      parameters: node.field('declarator')?.field('parameters'),
      body: node.field('body'),
    }),
  },
  variables: each(
    ['identifier', 'init_declarator', 'pointer_declarator', 'reference_declarator', 'array_declarator'],
    (node) => {
      const type = /^(parameter_)?declaration$/.test(node.parent?.type ?? '') ? node.parent?.field('type') : undefined
      return type && { target: declaratorOf(node).name, type, ...fields({ value: 'value' })(node) }
    },
  ),
  self: [],
  namespaceOf: (root) => namespacesIn(root).join('::') || undefined,
  separator: '::',
  declaringWords: ['struct', 'class'],
  locates: (specifier, _from, target) =>
    specifier !== '' && `::${target.namespace}::`.includes(`::${specifier}::`) ? 'file' : undefined,
  // Headers include each other, and the linker joins the rest.
  sees: () => true,
}

/** Its grammar reads the headers of C as well as C's own does. */
export const cpp: Language = {
  ...c,
  grammar: 'cpp',
  extensions: ['.cc', '.cpp', '.cxx', ...HEADERS],
  disguise,
  self: ['this'],
  implicitSelf: true,
  overloads: true,
}
