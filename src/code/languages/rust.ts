import { posix } from 'node:path'
import { maxBy } from '../../base/collections.ts'
import type { Call, Declaration, Import, Language, Module, StatementShape, SymbolKind } from '../language.ts'
import type { Syntax } from '../syntax.ts'
import {
  assignment,
  callTo,
  compound,
  conditional,
  decoratorsBefore,
  each,
  expression,
  fields,
  forEach,
  isCallable,
  jump,
  keywordsIn,
  other,
  simple,
} from './common.ts'

const THROWING = 'panic|bail|unreachable|todo|unimplemented'
const ASSERTING = '(?:debug_)?assert(?:_eq|_ne)?|ensure'
const PLAIN_MACRO = new RegExp(
  String.raw`\b(${THROWING}|${ASSERTING}|e?print(?:ln)?|format(?:_args)?|write(?:ln)?|anyhow|dbg)!\(`,
  'g',
)
const THROWS = new RegExp(`^(${THROWING})!$`)
const ASSERTS = new RegExp(`^(${ASSERTING})!$`)

/** The grammar leaves a macro's arguments as bare tokens. Those that take expressions are shown to it as calls. */
function disguise(text: string): string {
  return text.replace(PLAIN_MACRO, '$1_(').replace(/\bvec!\[/g, 'vec&[')
}

/** `a::B` for `&a::B<T>` and `a::B::<T>`. */
function plain(node: Syntax | undefined): Syntax | undefined {
  const isWrapped = /^(generic|reference)_/.test(node?.type ?? '')
  return isWrapped ? plain(node?.field('type') ?? node?.field('function')) : node
}

function declared(node: Syntax, kind: SymbolKind): Declaration {
  const block = node.parent?.parent?.type === 'impl_item' ? node.parent.parent : undefined
  const owner = plain(block?.field('type'))
  return {
    kind,
    name: node.field('name'),
    owner: (owner?.field('name') ?? owner)?.text,
    supertypes: block?.fields('trait') ?? node.field('bounds')?.parts,
    modifiers: [
      ...node.childrenOf('visibility_modifier').map(({ text }) => text),
      ...keywordsIn(node.child('function_modifiers'), ['async', 'const', 'unsafe']),
    ],
  }
}

function hasAttribute(node: Syntax, pattern: RegExp): boolean {
  return decoratorsBefore(node).some((attribute) => pattern.test(attribute.parts[0]?.text ?? ''))
}

function functionOf(node: Syntax): Declaration {
  const list = node.field('parameters')?.childrenOf('parameter', 'self_parameter') ?? []
  const parameters = list.map((part) => ({
    node: part,
    name: part.field('pattern')?.text ?? 'self',
    type: part.field('type'),
  }))
  const takesReceiver = parameters[0]?.name === 'self'
  return {
    ...declared(node, 'function'),
    takesReceiver,
    parameters: parameters.slice(Number(takesReceiver)),
    type: node.field('return_type'),
    body: node.field('body'),
    isTest: hasAttribute(node, /^(\w+::)?(test|rstest|test_case)\b/),
    isSkipped: hasAttribute(node, /^ignore\b/),
  }
}

function valueOf(kind: SymbolKind): (node: Syntax) => Declaration {
  return (node) => ({ ...declared(node, kind), type: node.field('type'), body: node.field('value') })
}

function importsOf(node: Syntax | undefined, prefix: string[] = []): Import[] {
  if (!node) return []
  const below = (path: Syntax | undefined): string[] => [...prefix, ...(path?.text.split('::') ?? [])]
  if (node.type === 'use_list') return node.parts.flatMap((part) => importsOf(part, prefix))
  if (node.type === 'scoped_use_list') return importsOf(node.field('list'), below(node.field('path')))
  if (node.type === 'use_wildcard') return [{ specifier: below(node.parts[0]).join('::'), name: '*' }]
  const alias = node.field('alias')?.text
  const path = below(alias ? node.field('path') : node).filter((step, index) => index === 0 || step !== 'self')
  const name = path.pop() ?? ''
  const local = alias ?? name
  return [path.length > 0 ? { specifier: path.join('::'), name, local } : { specifier: name, local }]
}

function macroOf(node: Syntax): StatementShape | undefined {
  const name = node.field('function')?.text ?? ''
  if (THROWS.test(name)) return { kind: 'throw', subject: node.field('arguments')?.parts[0] ?? node }
  if (!ASSERTS.test(name)) return undefined
  return { kind: 'assert', subject: /_(eq|ne)!/.test(name) ? node : node.field('arguments')?.parts[0] }
}

/** Among a macro's bare tokens, what stands before `.name` or `::name`. */
function tokenReceiver(node: Syntax): Syntax | undefined {
  const isMember = node.parent?.type === 'token_tree' && ['.', '::'].includes(node.previous?.type ?? '')
  return isMember ? node.previous?.previous : undefined
}

function tokenCall(node: Syntax): Call | undefined {
  const isCall = node.parent?.type === 'token_tree' && node.next?.type === 'token_tree' && node.next.text[0] === '('
  return isCall ? { name: node, receiver: tokenReceiver(node), arguments: [], isOpen: true } : undefined
}

/** A module as a path: `src/a` for `src/a.rs` and `src/a/mod.rs`, and `src` for `src/lib.rs`. */
function moduleOf(path: string): string {
  return `/${path}`.replace(/(\/(mod|lib|main))?\.rs$/, '')
}

/** Where `crate::` begins: at the library, or at the program or test that holds the file. */
function crateOf(path: string): string {
  return /^.*\/src(\/bin\/[^/]+)?(?=\/|$)/.exec(moduleOf(path))?.[0] ?? posix.dirname(`/${path}`)
}

function locates(specifier: string, from: Module, target: Module): 'file' | 'package' | undefined {
  const [first = '', ...rest] = specifier.split('::')
  const crates = (from.packages ?? []).filter(({ name }) => name.replaceAll('-', '_') === first)
  const crate = maxBy(crates, ({ folder }) => folder.length)
  if (first === '') return undefined
  const own = moduleOf(from.path)
  const steps = [first, ...rest].map((step) => (step === 'super' ? '..' : step === 'self' ? '.' : step))
  // The root of a test or an example keeps its modules beside it.
  const homes = /(^|\/)src\//.test(from.path) ? [own] : [own, posix.dirname(own)]
  const wanted =
    first === 'crate' || crate
      ? [posix.join(crate ? `/${crate.folder}src` : crateOf(from.path), ...rest)]
      : homes.map((home) => posix.join(home, ...steps))
  const module = moduleOf(target.path)
  if (wanted.includes(module)) return 'file'
  return wanted.some((path) => module.startsWith(`${path}/`)) ? 'package' : undefined
}

export const rust: Language = {
  family: 'rust',
  grammar: 'rust',
  extensions: ['.rs'],
  manifest: { file: 'Cargo.toml', name: /^\[package\][^]{0,2000}?^name *= *"([^"\n]+)"/m },
  disguise,
  identifiers: ['identifier', 'field_identifier', 'type_identifier'],
  blocks: ['source_file', 'block', 'match_block', 'else_clause', 'unsafe_block'],
  strings: ['string_literal', 'raw_string_literal', 'char_literal'],
  isComment: (node) => node.type === 'line_comment' || node.type === 'block_comment',
  innerDoc: /^\/[/*]!/,
  isDecorator: (node) => node.type === 'attribute_item',
  returnsLastValue: true,
  declarations: {
    ...each(['function_item', 'function_signature_item'], functionOf),
    ...each(['struct_item', 'union_item'], (node) => declared(node, 'struct')),
    enum_item: (node) => declared(node, 'enum'),
    trait_item: (node) => declared(node, 'interface'),
    ...each(['type_item', 'associated_type'], (node) => declared(node, 'type')),
    ...each(['const_item', 'enum_variant'], valueOf('constant')),
    static_item: valueOf('variable'),
    field_declaration: valueOf('field'),
    macro_definition: (node) => ({ ...declared(node, 'function'), modifiers: ['macro'], body: node }),
    mod_item: (node) => declared(node, hasAttribute(node, /^cfg\((all\()?test\b/) ? 'suite' : 'module'),
  },
  imports: {
    use_declaration: (node) => {
      const imports = importsOf(node.field('argument'))
      // Inside `mod a { … }`, `super` is this file.
      const isInline = node.closest(({ type }) => type === 'mod_item') !== undefined
      return isInline
        ? imports.map((one) => ({ ...one, specifier: one.specifier.replace(/^super\b/, 'self') }))
        : imports
    },
    extern_crate_declaration: (node) => [
      { specifier: node.field('name')?.text ?? '', local: (node.field('alias') ?? node.field('name'))?.text },
    ],
    mod_item: (node) => {
      const local = node.field('name')?.text
      return node.field('body') ? undefined : [{ specifier: `self::${local}`, local }]
    },
  },
  statements: {
    expression_statement: expression,
    call_expression: macroOf,
    let_declaration: (node) => ({
      kind: 'assign',
      ...fields({ target: 'pattern', type: 'type', subject: 'value' })(node),
      otherwise: node.fields('alternative'),
    }),
    ...each(['assignment_expression', 'compound_assignment_expr'], assignment),
    ...each(['function_item', 'const_item', 'static_item'], (node) => ({
      kind: 'assign',
      target: node.field('name'),
      subject: node.field('value') ?? node,
    })),
    if_expression: conditional,
    match_expression: compound('switch', 'value'),
    match_arm: compound('case', 'pattern', 'value'),
    for_expression: forEach('pattern', 'value'),
    ...each(['while_expression', 'loop_expression'], compound('while')),
    return_expression: simple('return'),
    ...each(['break_expression', 'continue_expression'], jump),
    ...each(['use_declaration', 'attribute_item', 'macro_definition', 'struct_item', 'enum_item', 'impl_item'], other),
  },
  calls: {
    call_expression: (node) => {
      const given = node.field('arguments')?.parts.filter((part) => part.type !== 'attribute_item')
      return callTo(plain(node.field('function')), given ?? [])
    },
    struct_expression: (node) =>
      callTo(plain(node.field('name')), node.field('body')?.parts ?? [], { kind: 'new', isOpen: true }),
    macro_invocation: (node) => callTo(node.field('macro'), node.childrenOf('token_tree'), { isOpen: true }),
    identifier: tokenCall,
  },
  members: {
    field_expression: fields({ receiver: 'value', name: 'field' }),
    ...each(['scoped_identifier', 'scoped_type_identifier'], (node) => ({
      receiver: plain(node.field('path')),
      name: node.field('name'),
    })),
    identifier: (node) => tokenReceiver(node) && { receiver: tokenReceiver(node), name: node },
  },
  entries: {
    field_initializer: fields({ key: 'field', value: 'value' }),
    field_pattern: fields({ key: 'name', value: 'pattern' }),
  },
  closures: each(['closure_expression', 'function_item'], fields({ parameters: 'parameters', body: 'body' })),
  variables: {
    parameter: fields({ target: 'pattern', type: 'type' }),
    let_condition: fields({ target: 'pattern' }),
    match_pattern: (node) => ({ target: node.parts[0] }),
  },
  describedBy: (names, pattern) => (pattern.type === 'mut_pattern' ? names : undefined),
  canMean: ({ node, call }, symbol) =>
    node.previous?.type === '.' ? isCallable(symbol) === (call !== undefined) : symbol.kind !== 'field',
  self: ['self', 'Self'],
  rebindsSelf: ['impl_item'],
  separator: '::',
  declaringWords: ['struct', 'enum', 'trait', 'fn'],
  locates,
}
