import { posix } from 'node:path'
import { only } from '../../base/collections.ts'
import type { Declaration, Import, Language, Module, Parameter, StatementShape } from '../language.ts'
import type { Syntax } from '../syntax.ts'
import {
  assignment,
  callTo,
  conditional,
  each,
  fields,
  isAlone,
  jump,
  other,
  simple,
  unquoted,
  withoutSemicolon,
} from './common.ts'

/** A list of one is that one. */
function single(list: Syntax | undefined): Syntax | undefined {
  return list?.type === 'expression_list' ? (only(list.parts) ?? list) : list
}

function parametersOf(list: Syntax | undefined): Parameter[] {
  return (list?.parts ?? []).flatMap((node) => {
    const names = node.childrenOf('identifier')
    const shared = { type: node.field('type'), isRest: node.type.startsWith('variadic') }
    if (names.length < 2) return { ...shared, node, name: names[0]?.text ?? '_' }
    return names.map((name) => ({ ...shared, node: name, name: name.text }))
  })
}

function functionOf(node: Syntax): Declaration {
  const [name, body] = [node.field('name'), node.field('body')]
  const [receiver] = parametersOf(node.field('receiver'))
  const isTest = node.source.path.endsWith('_test.go') && /^(Test(?!Main$)|Fuzz)(?![a-z])/.test(name?.text ?? '')
  return {
    kind: 'function',
    name,
    owner: /[\p{L}\p{N}_]+/u.exec(receiver?.type?.text ?? '')?.[0],
    receiver: receiver?.name,
    parameters: parametersOf(node.field('parameters')),
    type: node.field('result'),
    body,
    isTest,
    isSkipped: isTest && /^[\w.()]+\.Skip(f|Now)?\(/.test(body?.parts[0]?.parts[0]?.text ?? ''),
  }
}

/** The whole declaration, unless it is a group in parentheses. */
function extentOf(node: Syntax): Syntax | undefined {
  return isAlone(node) && !node.parent?.child('(') ? node.parent : node
}

function typeOf(node: Syntax): Declaration {
  const type = node.field('type')
  const kind = type?.type === 'struct_type' ? 'struct' : type?.type === 'interface_type' ? 'interface' : 'type'
  const inside = (kind === 'struct' ? type?.parts[0] : type)?.childrenOf('field_declaration', 'type_elem') ?? []
  const embedded = inside.flatMap((part) => (part.field('name') ? [] : (part.field('type') ?? part)))
  const supertypes = node.type === 'type_alias' ? node.fields('type') : embedded
  return { kind, name: node.field('name'), extent: extentOf(node), supertypes }
}

function valueOf(node: Syntax): Declaration {
  const [name, type, body] = [node.field('name'), node.field('type'), single(node.field('value'))]
  return { kind: node.type === 'const_spec' ? 'constant' : 'variable', name, extent: extentOf(node), type, body }
}

function importOf(node: Syntax): Import {
  const specifier = unquoted(node.field('path')) ?? ''
  const local = node.field('name')?.text ?? posix.basename(specifier.replace(/[./]v\d+$/, '')).replace(/^go-|-go$/, '')
  return local === '.' ? { specifier, name: '*' } : { specifier, local }
}

function expressionOf(node: Syntax): StatementShape {
  const subject = node.parts[0]
  const callee = subject?.field('function')
  if (callee?.text === 'panic') return { kind: 'throw', subject: subject?.field('arguments')?.parts[0] }
  const isLock = /^R?Lock$/.test(callee?.field('field')?.text ?? '') && !subject?.field('arguments')?.parts.length
  return isLock ? { kind: 'lock', subject: callee?.field('operand') } : { kind: 'do', subject }
}

function loopOf(node: Syntax): StatementShape {
  const [head, body] = [node.parts.at(-2), node.fields('body')]
  if (head?.type !== 'range_clause') {
    return { kind: 'while', subject: head?.type === 'for_clause' ? head.field('condition') : head, body }
  }
  return { kind: 'for', target: single(head.field('left')), subject: head.field('right'), body }
}

function locates(specifier: string, from: Module, target: Module): 'file' | undefined {
  const folder = target.path.slice(0, target.path.lastIndexOf('/') + 1)
  const wanted = `${specifier}/`
  if (target.namespace?.endsWith('_test')) return undefined
  const isFound = from.packages?.length
    ? from.packages.some(
        (each) => folder.startsWith(each.folder) && wanted === `${each.name}/${folder.slice(each.folder.length)}`,
      )
    : folder !== '' && wanted.endsWith(`/${folder}`)
  return isFound ? 'file' : undefined
}

export const go: Language = {
  family: 'go',
  grammar: 'go',
  extensions: ['.go'],
  manifest: { file: 'go.mod', name: /^module[ \t]+"?([^\s"]+)/m },
  identifiers: ['identifier', 'field_identifier', 'type_identifier'],
  blocks: ['source_file', 'block', 'statement_list', 'labeled_statement'],
  strings: ['interpreted_string_literal', 'raw_string_literal', 'rune_literal'],
  // The comment before `import "C"` is C source.
  isComment: (node) => node.type === 'comment' && node.next?.text !== 'import "C"',
  directive: /^\/\/(go:|export | \+build )/,
  isDecorator: (node) => node.type === 'comment' && !node.isComment,
  normalize: withoutSemicolon,
  declarations: {
    ...each(['function_declaration', 'method_declaration', 'method_elem'], functionOf),
    ...each(['type_spec', 'type_alias'], typeOf),
    ...each(['const_spec', 'var_spec'], valueOf),
    field_declaration: (node) => ({ kind: 'field', name: node.field('name'), type: node.field('type') }),
  },
  imports: {
    import_declaration: (node) => (node.child('import_spec_list') ?? node).childrenOf('import_spec').map(importOf),
  },
  statements: {
    expression_statement: expressionOf,
    ...each(['assignment_statement', 'short_var_declaration'], (node) => ({
      ...assignment(node),
      target: single(node.field('left')),
      subject: single(node.field('right')),
    })),
    ...each(['var_declaration', 'const_declaration'], (node) => {
      const spec = only(node.parts)
      if (!spec?.field('name')) return other()
      const { name, type, body } = valueOf(spec)
      return { kind: 'assign', target: name, type, subject: body }
    }),
    if_statement: (node) => ({ ...conditional(node), initializer: node.field('initializer') }),
    ...each(['expression_switch_statement', 'type_switch_statement', 'select_statement'], (node) => ({
      kind: 'switch',
      initializer: node.field('initializer'),
      subject: node.field('value'),
      target: single(node.field('alias')),
      body: node.parts.filter((part) => part.type.endsWith('_case')),
    })),
    ...each(['expression_case', 'type_case', 'communication_case'], (node) => ({
      kind: 'case',
      subject: single(node.parts[0]),
      body: node.childrenOf('statement_list'),
    })),
    default_case: (node) => ({ kind: 'case', body: node.parts }),
    for_statement: loopOf,
    defer_statement: simple('defer'),
    return_statement: (node) => ({ kind: 'return', subject: single(node.parts[0]) }),
    ...each(['break_statement', 'continue_statement', 'goto_statement', 'fallthrough_statement'], jump),
    ...each(['label_name', 'type_declaration'], other),
  },
  calls: {
    call_expression: (node) => {
      const [callee, given = []] = [node.field('function'), node.field('arguments')?.parts]
      // `f(g())` passes all that `g` returns.
      const isOpen = given.at(-1)?.type === 'variadic_argument' || only(given)?.type === 'call_expression'
      return callTo(callee?.type === 'index_expression' ? callee.field('operand') : callee, given, { isOpen })
    },
    composite_literal: (node) => {
      const type = node.field('type')
      const named = type?.type === 'generic_type' ? type.field('type') : type
      const call = callTo(named, node.field('body')?.parts ?? [], { kind: 'new', isOpen: true })
      return call.name && call
    },
  },
  members: {
    selector_expression: fields({ receiver: 'operand', name: 'field' }),
    qualified_type: fields({ receiver: 'package', name: 'name' }),
  },
  entries: { keyed_element: (node) => ({ key: node.field('key')?.parts[0], value: node.field('value')?.parts[0] }) },
  closures: { func_literal: fields({ parameters: 'parameters', body: 'body' }) },
  variables: {
    variadic_parameter_declaration: (node) => ({ target: node }),
    parameter_declaration: (node) => ({ target: node, type: node.field('type') }),
    var_spec: (node) => {
      const { type, body } = valueOf(node)
      return { target: node, type, value: only(node.childrenOf('identifier')) && body }
    },
    receive_statement: fields({ target: 'left' }),
  },
  // A call's first result goes to the first name, and a list's items to the second.
  describedBy: (names, pattern, isItem) => {
    if (isItem) return names.slice(1)
    return pattern.type === 'expression_list' ? names.slice(0, 1) : names
  },
  self: [],
  declaringWords: ['type', 'func'],
  namespaceOf: (root) => root.child('package_clause')?.parts[0]?.text,
  locates,
  sees: (from, target) =>
    from.namespace === target.namespace && posix.dirname(from.path) === posix.dirname(target.path),
}
