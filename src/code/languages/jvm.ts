import type { Declaration, Import, Language } from '../language.ts'
import type { Syntax } from '../syntax.ts'
import { dottedImport, inNamespace, sharesNamespace } from './common.ts'

/** What Java and Kotlin have in common. Each may name what the other declares. */
export const jvm = {
  family: 'jvm',
  self: ['this'],
  implicitSelf: true,
  overloads: true,
  superword: /^super$/,
  separator: '.',
  declaringWords: ['class', 'interface', 'enum', 'record', 'object'],
  rebindsSelf: ['class_body'],
  namespaceOf: (root) => root.child('package_declaration', 'package_header')?.parts.at(-1)?.text,
  locates: inNamespace,
  sees: sharesNamespace,
} satisfies Partial<Language>

/** The keywords and annotations of a declaration, and what they say of a test. */
export function modifiersOf(node: Syntax): Pick<Declaration, 'modifiers' | 'decorators' | 'isTest' | 'isSkipped'> {
  const all = node.child('modifiers')?.children.filter((child) => !child.isComment) ?? []
  const decorators = all.filter(({ text }) => text.startsWith('@'))
  const names = decorators.map(({ text }) => /^@[\w.]*/.exec(text)?.[0].split(/[@.]/).at(-1) ?? '')
  return {
    modifiers: all.flatMap(({ text }) => (text.startsWith('@') ? [] : text)),
    decorators,
    isTest: names.some((name) => /^((Parameterized|Repeated)?Test|TestFactory)$/.test(name)),
    isSkipped: names.includes('Ignore') || names.includes('Disabled'),
  }
}

export function importOf(node: Syntax): Import[] {
  // The members of a Kotlin companion are read as its class's own.
  const [path = '', alias] = node.parts.map(({ text }) => text.replace('.Companion.', '.'))
  return [node.child('*', 'asterisk') ? { specifier: path, name: '*' } : dottedImport(path, alias)]
}
