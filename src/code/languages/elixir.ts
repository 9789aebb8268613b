import { only } from '../../base/collections.ts'
import type { Call, Declaration, Import, Language, Parameter, StatementShape } from '../language.ts'
import type { Syntax } from '../syntax.ts'
import {
  assignment,
  callTo,
  decoratorsBefore,
  enclosing,
  fields,
  isCallable,
  other,
  unquoted,
  withoutSemicolon,
} from './common.ts'

const DEFINES = /^def(p|macrop?|guardp?|delegate)?$/
const FORMS = /^(def\w*|if|unless|case|cond|with|for|try|receive|quote|unquote(_splicing)?)$/
const DECORATORS = ['doc', 'spec', 'impl', 'tag', 'deprecated', 'describetag']
const ROUTE_METHODS = ['get', 'post', 'put', 'patch', 'delete', 'head', 'options', 'match']
const HANDLERS = ['rescue_block', 'catch_block', 'after_block']

/** Nearly everything in Elixir is a call: this is the name of one with no module. */
function formOf(node: Syntax | undefined): string {
  const target = node?.type === 'call' ? node.parts[0] : undefined
  return target?.type === 'identifier' ? target.text : ''
}

function argumentsOf(node: Syntax | undefined): Syntax[] {
  return node?.child('arguments')?.parts ?? []
}

function isOperator(node: Syntax | undefined, operator: string): boolean {
  return node?.type.endsWith('_operator') === true && node.field('operator')?.text === operator
}

/** The `name value` of `@name value`. */
function attributeOf(node: Syntax): Syntax | undefined {
  return node.type === 'unary_operator' && isOperator(node, '@') ? node.field('operand') : undefined
}

function documentationOf(node: Syntax): Syntax | undefined {
  const attribute = attributeOf(node)
  const text = /^(module|type)?doc$/.test(formOf(attribute)) ? argumentsOf(attribute)[0] : undefined
  return text?.type === 'string' || text?.type === 'sigil' ? text : undefined
}

function option(node: Syntax, key: string): Syntax | undefined {
  const pairs = node.child('arguments')?.child('keywords')?.parts
  return pairs?.find((pair) => pair.field('key')?.text.trim() === `${key}:`)?.field('value')
}

function bodyOf(node: Syntax): Syntax | undefined {
  return node.child('do_block') ?? option(node, 'do')
}

function unguarded(head: Syntax | undefined): Syntax | undefined {
  return isOperator(head, 'when') ? head?.field('left') : head
}

function parameterOf(node: Syntax): Parameter {
  const hasDefault = isOperator(node, '\\\\')
  const pattern = (hasDefault ? node.field('left') : undefined) ?? node
  const variable = isOperator(pattern, '=') ? pattern.child('identifier') : undefined
  return { node, name: (variable ?? pattern).text, default: hasDefault ? node.field('right') : undefined }
}

function functionOf(node: Syntax, form: string): Declaration | undefined {
  const head = unguarded(argumentsOf(node)[0])
  const name = head?.type === 'call' ? head.parts[0] : head
  if (name?.type !== 'identifier' || name.text === 'unquote') return undefined
  const parameters = argumentsOf(head).map(parameterOf)
  const suffix = `/${parameters.length}`
  let above = node.previous
  while (above && !documentationOf(above) && (above.isComment || attributeOf(above))) above = above.previous
  return {
    kind: 'function',
    name,
    parameters,
    body: bodyOf(node) ?? option(node, 'to') ?? argumentsOf(node)[0]?.field('right'),
    doc: above?.text.startsWith('@doc') ? documentationOf(above) : undefined,
    modifiers: [...(form.endsWith('p') ? ['private'] : []), ...(/macro|guard/.test(form) ? ['macro'] : [])],
    isFileLocal: form.endsWith('p'),
    clauseOf: name.text + suffix,
    suffix,
  }
}

function declarationOf(node: Syntax): Declaration | undefined {
  const [form, [name]] = [formOf(node), argumentsOf(node)]
  if (DEFINES.test(form)) return functionOf(node, form)
  const body = bodyOf(node)
  if (/^def(module|protocol|impl)$/.test(form)) {
    const first = body?.children.find((child) => child.text.startsWith('@moduledoc'))
    const title = form === 'defimpl' ? [name?.text, option(node, 'for')?.text].filter(Boolean).join('.') : undefined
    return { kind: 'module', name, title, doc: first && documentationOf(first) }
  }
  if (form === 'defstruct' || form === 'defexception') return { kind: 'field', name: node.parts[0], body: name }
  if (name?.type !== 'string') return undefined
  const title = unquoted(name) ?? ''
  const isSkipped = decoratorsBefore(node).some(({ text }) => /^@tag[ (](:skip\b|skip: (true|"))/.test(text))
  if (form === 'describe') return { kind: 'suite', name, title }
  if (form === 'test' || form === 'property') return { kind: 'test', name, title, body, isSkipped }
  if (!ROUTE_METHODS.includes(form) || !title.startsWith('/')) return undefined
  return { kind: 'route', name, title: `${form.toUpperCase()} ${title}`, body: body ?? node.child('arguments') }
}

function constantOf(node: Syntax): Declaration | undefined {
  const attribute = attributeOf(node)
  const [form, [value]] = [formOf(attribute), argumentsOf(attribute)]
  if (!value || DECORATORS.includes(form) || /^(moduledoc|typedoc|moduletag)$/.test(form)) return undefined
  if (!/^(typep?|opaque|(macro)?callback)$/.test(form)) {
    return { kind: 'constant', name: attribute?.parts[0], body: value, isFileLocal: true }
  }
  const head = unguarded(value)?.field('left')
  return { kind: 'type', name: head?.type === 'call' ? head.parts[0] : head }
}

function importsOf(node: Syntax): Import[] | undefined {
  const [form, [first]] = [formOf(node), argumentsOf(node)]
  if (!first || !['alias', 'import', 'use', 'require'].includes(form)) return undefined
  const group = first.type === 'dot' ? first.child('tuple') : undefined
  const modules = group?.parts.map(({ text }) => `${first.field('left')?.text}.${text}`) ?? [first.text]
  const taken = option(node, 'only')?.child('keywords')?.parts
  return modules.flatMap((specifier): Import[] => {
    const local = option(node, 'as')?.text ?? (form === 'alias' ? specifier.split('.').at(-1) : undefined)
    if (form !== 'import') return [{ specifier, local }]
    const names = taken?.map((pair) => pair.field('key')?.text.trim().slice(0, -1))
    return names?.map((name) => ({ specifier, name, local: name })) ?? [{ specifier, name: '*' }]
  })
}

/** What a pipe passes to `node` as its first argument. */
function pipedInto(node: Syntax): Syntax[] {
  return isOperator(node.parent, '|>') && node.index > 0 ? (node.parent?.fields('left') ?? []) : []
}

function callOf(node: Syntax): Call | undefined {
  const target = node.parts[0]
  const isField = target?.type === 'dot' && !node.child('arguments') && !/^[A-Z_]/.test(target.text)
  const isCaptured = isOperator(node.parent, '/') && isOperator(node.parent?.parent, '&')
  const head = isOperator(node.parent, 'when') ? node.parent : node
  const isDefinition = head?.index === 0 && DEFINES.test(formOf(head.parent?.parent))
  if (isField || isCaptured || isDefinition || FORMS.test(formOf(node)) || isOperator(node.parent, '@'))
    return undefined
  const hasOptions = argumentsOf(node).at(-1)?.type === 'keywords'
  const given = [...pipedInto(node), ...argumentsOf(node), ...(hasOptions ? [] : node.childrenOf('do_block'))]
  return callTo(target, given, { isOpen: given.some((argument) => formOf(argument) === 'unquote_splicing') })
}

function captureOf(node: Syntax): { receiver?: Syntax; name?: Syntax; arity: number } | undefined {
  if (!isOperator(node, '/') || !isOperator(node.parent, '&')) return undefined
  const [left, arity] = [node.field('left'), Number(node.field('right')?.text)]
  const dot = left?.child('dot')
  return { receiver: dot?.field('left'), name: dot?.field('right') ?? left, arity }
}

function statementOf(node: Syntax): StatementShape | undefined {
  const form = formOf(node)
  if (!FORMS.test(form) && !/^(raise|reraise|throw|exit|assert)$/.test(form)) return undefined
  const [subject] = [...pipedInto(node), ...argumentsOf(node)]
  const block = node.child('do_block')
  const body = block?.parts.filter((part) => part.type !== 'else_block') ?? [option(node, 'do')]
  const otherwise = [block?.child('else_block') ?? option(node, 'else')]
  switch (form) {
    case 'if':
    case 'unless':
      return { kind: form, subject, body, otherwise }
    case 'with':
      return { kind: 'if', subject: block ? node.child('arguments') : subject, body, otherwise }
    case 'case':
    case 'cond':
    case 'receive':
      return { kind: 'switch', subject, body }
    case 'for':
      return { kind: 'for', target: subject?.field('left'), subject: subject?.field('right'), body }
    case 'try':
      return { kind: 'try', body, otherwise }
    case 'assert':
      return { kind: 'assert', subject }
    default:
      return FORMS.test(form) ? undefined : { kind: 'throw', subject }
  }
}

export const elixir: Language = {
  family: 'elixir',
  grammar: 'elixir',
  extensions: ['.ex', '.exs'],
  interpreters: ['elixir'],
  identifiers: ['identifier', 'alias'],
  blocks: ['source', 'do_block', 'else_block', 'rescue_block', 'catch_block', 'body', 'block', 'anonymous_function'],
  strings: ['string', 'charlist', 'sigil', 'quoted_atom', 'quoted_keyword', 'char'],
  isComment: (node) => node.type === 'comment' || documentationOf(node) !== undefined,
  innerDoc: /^@moduledoc/,
  isDecorator: (node) => !node.isComment && DECORATORS.includes(formOf(attributeOf(node))),
  normalize: withoutSemicolon,
  returnsLastValue: true,
  declarations: { call: declarationOf, unary_operator: constantOf },
  imports: { call: importsOf },
  statements: {
    call: statementOf,
    binary_operator: (node) => (isOperator(node, '=') ? assignment(node) : undefined),
    do_block: (node) => node.child(...HANDLERS) && enclosing('try')(node),
    after_block: (node) =>
      formOf(node.parent?.parent) === 'receive' ? { ...other(), body: node.parts } : enclosing('finally')(node),
    stab_clause: (node) => {
      const [left, kind] = [
        node.field('left'),
        HANDLERS.slice(0, 2).includes(node.parent?.type ?? '') ? 'catch' : 'case',
      ] as const
      return {
        kind,
        subject: left?.type === 'arguments' ? (only(left.parts) ?? left) : left,
        body: node.fields('right'),
      }
    },
  },
  calls: {
    call: callOf,
    identifier: (node) => (pipedInto(node).length > 0 ? { name: node, arguments: pipedInto(node) } : undefined),
    map: (node) => {
      const name = node.child('struct')?.child('alias')
      return name && { kind: 'new', name, arguments: node.childrenOf('map_content'), isOpen: true }
    },
  },
  members: { dot: fields({ receiver: 'left', name: 'right' }), binary_operator: captureOf },
  entries: { pair: fields({ key: 'key', value: 'value' }) },
  closures: {
    anonymous_function: (node) => {
      const clause = only(node.parts)
      return clause ? { parameters: clause.field('left'), body: clause.field('right') } : { body: node }
    },
    // The block that a macro is given may run at any time, or not at all.
    call: (node) => (node.child('do_block') && !statementOf(node) ? { body: node.child('do_block') } : undefined),
  },
  self: ['__MODULE__'],
  canMean: ({ node, call, arity }, symbol) => {
    if (node.type === 'alias') return true
    if (isOperator(node.parent, '@')) return symbol.kind === 'constant'
    const isInType = node.closest((around) =>
      /^(spec|typep?|opaque|(macro)?callback)$/.test(formOf(attributeOf(around))),
    )
    return isInType ? symbol.kind === 'type' : isCallable(symbol) && (call !== undefined || arity !== undefined)
  },
  separator: '.',
  overloads: true,
  hasUnseenNames: true,
  callsSkipVariables: true,
  declaringWords: [],
  // Modules are found by name, in whichever file.
  locates: (specifier) => (specifier === '' ? 'file' : undefined),
  sees: () => true,
}
