import { posix } from 'node:path'
import { only } from '../../base/collections.ts'
import type { Declaration, Import, Language, StatementShape } from '../language.ts'
import type { Syntax } from '../syntax.ts'
import { each, expression, jump, other, partsAfter, unquoted, withoutSemicolon } from './common.ts'

const BATS_TEST = /^@test .{3,300}(?= \{[ \t\r]*$)/gm

function commandOf(node: Syntax | undefined): string {
  return (node?.type === 'command' ? node.field('name')?.text : undefined) ?? ''
}

function functionOf(node: Syntax): Declaration {
  const [name, body] = [node.field('name'), node.field('body')]
  if (!body || !name?.text.startsWith('@test'))
    return { kind: 'function', name, body, isTest: name?.text.startsWith('test_') }
  const title = node.source.text
    .slice(node.start + '@test'.length, body.start)
    .trim()
    .replace(/^["']|["']$/g, '')
  return { kind: 'test', name, title, body, isSkipped: commandOf(body.parts[0]) === 'skip' }
}

/** Only at the top of the script: an assignment under a condition or before a command declares nothing. */
function variableOf(node: Syntax): Declaration | undefined {
  const extent = node.parent?.type === 'declaration_command' && node.parent.parts.length === 1 ? node.parent : node
  const name = node.field('name')
  if (extent.parent?.type !== 'program' || name?.type !== 'variable_name' || node.child('+=')) return undefined
  const kind = name.text === name.text.toUpperCase() ? 'constant' : 'variable'
  return { kind, name, extent, body: node.field('value') }
}

function importOf(node: Syntax): Import[] | undefined {
  if (!['source', '.', 'load'].includes(commandOf(node))) return undefined
  return [{ specifier: unquoted(node.field('argument')) ?? '', name: '*' }]
}

function builtinOf(node: Syntax): StatementShape | undefined {
  const [command, subject] = [commandOf(node), node.field('argument')]
  if (command === 'break' || command === 'continue') return jump()
  if (command === 'return') return { kind: 'return', subject }
  if (command === 'trap' && node.parts.at(-1)?.text === 'EXIT') return { kind: 'defer', subject }
  return command === 'exit' && subject && subject.text !== '0' ? { kind: 'throw', subject: node } : undefined
}

function conditionalOf(node: Syntax): StatementShape {
  const otherwise = node.childrenOf('elif_clause', 'else_clause')
  const body = partsAfter(node, 'then').filter((part) => part.start < (otherwise[0]?.start ?? Infinity))
  return {
    kind: 'if',
    subject: node.parts.findLast((part) => part.index < (node.child('then')?.index ?? 0)),
    body,
    otherwise,
  }
}

export const bash: Language = {
  family: 'bash',
  grammar: 'bash',
  extensions: ['.sh', '.bash', '.bats'],
  interpreters: ['sh', 'bash', 'dash', 'bats'],
  // The grammar does not know bats, so a test is shown to it as a function.
  disguise: (text) => text.replace(BATS_TEST, (head) => `${'_'.repeat(head.length - 2)}()`),
  identifiers: ['word', 'variable_name'],
  blocks: ['program', 'compound_statement', 'do_group', 'else_clause', 'subshell'],
  strings: ['string', 'raw_string', 'ansi_c_string', 'heredoc_body', 'expansion'],
  // Spaces part arguments: `$a$b` is one, and `$a $b` two.
  normalize: (token) => {
    const word = token.parent?.type === 'concatenation' ? token : token.index === 0 ? token.parent : undefined
    return word?.parent?.type === 'concatenation' && word.index > 0 ? `\0${token.text}` : withoutSemicolon(token)
  },
  declarations: { function_definition: functionOf, variable_assignment: variableOf },
  imports: { command: importOf },
  statements: {
    command: builtinOf,
    variable_assignment: (node) => ({
      kind: 'assign',
      target: node.field('name'),
      subject: node.field('value'),
      operator: node.child('+=')?.text,
    }),
    declaration_command: (node) => (only(node.parts)?.type === 'variable_assignment' ? expression(node) : other()),
    function_definition: (node) => ({ kind: 'assign', target: node.field('name'), subject: node }),
    ...each(['if_statement', 'elif_clause'], conditionalOf),
    list: (node) => ({ kind: node.child('&&') ? 'if' : 'unless', subject: node.parts[0], body: node.parts.slice(1) }),
    case_statement: (node) => ({ kind: 'switch', subject: node.field('value'), body: node.childrenOf('case_item') }),
    case_item: (node) => ({ kind: 'case', subject: node.field('value'), body: partsAfter(node, ')') }),
    for_statement: (node) => ({
      kind: 'for',
      subject: only(node.fields('value')),
      target: node.field('variable'),
      body: node.fields('body'),
    }),
    ...each(['while_statement', 'c_style_for_statement'], (node) => ({
      kind: 'while',
      subject: node.child('until') ? undefined : node.field('condition'),
      body: node.fields('body'),
    })),
    redirected_statement: (node) =>
      node.field('body')?.type.endsWith('_statement') ? { kind: 'other', body: node.fields('body') } : undefined,
  },
  calls: {
    command: (node) => {
      const name = node.field('name')?.child('word')
      return builtinOf(node) ? undefined : { name, arguments: node.fields('argument'), isOpen: true }
    },
  },
  members: {},
  entries: {},
  closures: { function_definition: (node) => ({ body: node.field('body') }) },
  variables: each(['variable_name', 'variable_assignment'], (node) =>
    node.parent?.text.startsWith('local ') ? { target: node.field('name') ?? node } : undefined,
  ),
  callsSkipVariables: true,
  canMean: ({ node, call }, { kind }) => (kind === 'function' ? call !== undefined : node.type === 'variable_name'),
  self: [],
  declaringWords: [],
  // The folder of a sourced file is mostly computed, so its name has to do.
  locates: (specifier, _from, target) => {
    const name = posix.basename(specifier).replace(/["']/g, '')
    return [name, `${name}.bash`].includes(posix.basename(target.path)) ? 'file' : undefined
  },
}
