import { posix } from 'node:path'
import type { Declaration, Import, Language, Module, Parameter, StatementShape } from '../language.ts'
import type { Syntax } from '../syntax.ts'
import { conditional, each, enclosing, fields, isOptionalSemicolon, jump, keywordsIn, other } from './common.ts'

const SELF = ['self', 'cls']

function isDocstring(node: Syntax): boolean {
  if (node.type !== 'expression_statement' || node.children.length !== 1) return false
  return node.children[0]?.type === 'string' && !node.children[0].child('interpolation')
}

function definition(node: Syntax): Omit<Declaration, 'kind'> {
  const extent = node.parent?.type === 'decorated_definition' ? node.parent : node
  const decorators = extent.childrenOf('decorator')
  const first = node.field('body')?.children.find((child) => child.type !== 'comment')
  return {
    name: node.field('name'),
    extent,
    decorators,
    doc: first && isDocstring(first) ? first : undefined,
    isSkipped: decorators.some(({ text }) => /^@[\w.]*\bskip\b/.test(text)),
  }
}

function functionOf(node: Syntax): Declaration {
  const name = node.field('name')?.text ?? ''
  const list = node.field('parameters')?.parts.filter((part) => !part.type.endsWith('_separator')) ?? []
  return {
    ...definition(node),
    kind: 'function',
    parameters: list.map(parameterOf).filter((parameter, index) => index > 0 || !SELF.includes(parameter.name)),
    type: node.field('return_type'),
    body: node.field('body'),
    modifiers: keywordsIn(node, ['async']),
    isConstructor: name === '__init__',
    takesReceiver: list[0]?.text === 'self',
    isTest: name.startsWith('test') && /test/i.test(node.source.path),
  }
}

function parameterOf(node: Syntax): Parameter {
  const pattern = node.field('name') ?? (node.type === 'typed_parameter' ? node.parts[0] : undefined) ?? node
  const isRest = pattern.type.endsWith('splat_pattern')
  return { node, name: pattern.text, type: node.field('type'), default: node.field('value'), isRest }
}

function variableOf(node: Syntax): Declaration | undefined {
  const name = node.field('left')
  if (name?.type !== 'identifier' || node.parent?.type !== 'expression_statement') return undefined
  const isField = node.closest((around) => around.type === 'class_definition') !== undefined
  const kind = isField ? 'field' : name.text === name.text.toUpperCase() ? 'constant' : 'variable'
  return { kind, name, extent: node.parent, type: node.field('type'), body: node.field('right') }
}

function importsOf(node: Syntax): Import[] {
  const from = node.field('module_name')?.text ?? (node.type === 'import_statement' ? undefined : '__future__')
  if (from !== undefined && node.child('wildcard_import')) return [{ specifier: from, name: '*' }]
  return node.fields('name').map((part) => {
    const name = (part.field('name') ?? part).text
    const local = part.field('alias')?.text ?? name
    return from === undefined ? { specifier: name, local } : { specifier: from, name, local }
  })
}

function expressionOf(node: Syntax): StatementShape {
  const subject = node.parts[0]
  if (!subject?.type.endsWith('assignment')) return { kind: 'do', subject }
  const [target, type, operator] = [subject.field('left'), subject.field('type'), subject.field('operator')?.text]
  return { kind: 'assign', target, type, operator, subject: subject.field('right') }
}

function locates(specifier: string, from: Module, target: Module): 'file' | 'package' | undefined {
  const [, dots = '', name = ''] = /^(\.*)(.*)$/.exec(specifier) ?? []
  const file = target.path.replace(/(\/__init__)?\.pyi?$/, '')
  const path = name.replaceAll('.', '/')
  if (!dots) {
    const at = `/${file}/`.lastIndexOf(`/${path}/`)
    const root = file.slice(0, Math.max(at, 0))
    const isPackage = (folder: string): boolean => from.packages?.some((each) => each.folder === folder) ?? false
    // `import json` does not mean a package's own `json.py`, nor a script in some other folder.
    const isOnPath =
      from.path.startsWith(root) || /(^|\/)(src|lib)\/$/.test(root) || isPackage(`${root}${path.split('/')[0]}/`)
    if (at < 0 || !isOnPath || (root !== '' && isPackage(root))) return undefined
    return file === root + path ? 'file' : 'package'
  }
  const wanted = posix.join(posix.dirname(from.path), '../'.repeat(dots.length - 1), path).replace(/\/$/, '')
  return file === wanted ? 'file' : file.startsWith(`${wanted}/`) ? 'package' : undefined
}

export const python: Language = {
  family: 'python',
  grammar: 'python',
  extensions: ['.py', '.pyi'],
  interpreters: ['python'],
  manifest: { file: '__init__.py', name: /^()/ },
  identifiers: ['identifier'],
  blocks: ['module', 'block', 'else_clause'],
  strings: ['string'],
  isComment: (node) => node.type === 'comment' || isDocstring(node),
  normalize: (token) => {
    if (isOptionalSemicolon(token)) return ''
    return token.type === 'string_start' || token.type === 'string_end' ? token.text.replaceAll("'", '"') : token.text
  },
  indentationMatters: true,
  directive: /^#[ *-]{0,9}coding[:=]/,
  declarations: {
    function_definition: functionOf,
    class_definition: (node) => ({
      ...definition(node),
      kind: 'class',
      supertypes: node.field('superclasses')?.parts.filter((part) => part.type !== 'keyword_argument'),
    }),
    assignment: variableOf,
  },
  imports: each(['import_statement', 'import_from_statement', 'future_import_statement'], importsOf),
  statements: {
    expression_statement: expressionOf,
    ...each(['function_definition', 'class_definition', 'decorated_definition'], (node) => ({
      kind: 'assign',
      target: (node.field('definition') ?? node).field('name'),
      subject: node,
    })),
    ...each(
      ['import_statement', 'import_from_statement', 'pass_statement', 'global_statement', 'nonlocal_statement'],
      other,
    ),
    ...each(['if_statement', 'elif_clause'], conditional),
    match_statement: (node) => ({ kind: 'switch', subject: node.field('subject'), body: [node.field('body')] }),
    case_clause: (node) => ({
      kind: 'case',
      subject: node.child('case_pattern'),
      filter: node.field('guard'),
      body: [node.field('consequence')],
    }),
    for_statement: (node) => ({
      kind: 'for',
      target: node.field('left'),
      subject: node.field('right'),
      body: [node.field('body')],
      otherwise: [node.field('alternative')],
    }),
    while_statement: (node) => ({
      kind: 'while',
      subject: node.field('condition'),
      body: [node.field('body')],
      otherwise: [node.field('alternative')],
    }),
    try_statement: enclosing('try'),
    except_clause: (node) => {
      const caught = node.parts.length > 1 ? node.parts[0] : undefined
      return {
        kind: 'catch',
        subject: caught?.type === 'as_pattern' ? caught.parts[0] : caught,
        body: [node.child('block')],
      }
    },
    finally_clause: (node) => ({ kind: 'finally', body: [node.child('block')] }),
    with_statement: (node) => ({ kind: 'with', subject: node.child('with_clause'), body: [node.field('body')] }),
    return_statement: (node) => ({ kind: 'return', subject: node.parts[0] }),
    raise_statement: (node) => ({ kind: 'throw', subject: node.parts[0] }),
    assert_statement: (node) => ({ kind: 'assert', subject: node.parts[0] }),
    ...each(['break_statement', 'continue_statement'], jump),
  },
  calls: {
    call: (node) => {
      const [callee, list] = [node.field('function'), node.field('arguments')]
      const given = list?.type === 'argument_list' ? list.parts : node.fields('arguments')
      return {
        name: callee?.type === 'identifier' ? callee : callee?.field('attribute'),
        receiver: callee?.field('object'),
        arguments: given,
        isOpen: given.some((argument) => argument.type.endsWith('_splat')),
      }
    },
  },
  members: { attribute: fields({ receiver: 'object', name: 'attribute' }) },
  entries: {
    pair: fields({ key: 'key', value: 'value' }),
    keyword_argument: fields({ key: 'name', value: 'value' }),
  },
  closures: each(['lambda', 'function_definition'], fields({ parameters: 'parameters', body: 'body' })),
  variables: {
    as_pattern: (node) => ({ target: node.field('alias') }),
    for_in_clause: fields({ target: 'left' }),
    named_expression: fields({ target: 'name' }),
    ...each(['typed_parameter', 'typed_default_parameter'], (node) => ({
      target: node.parts[0],
      type: node.field('type'),
    })),
  },
  self: SELF,
  declaringWords: ['class'],
  assignmentDeclares: true,
  superword: /^super\(/,
  rebindsSelf: ['class_definition'],
  locates,
}
