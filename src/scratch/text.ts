import { printable } from '../base/printable.ts'
import { plainText, type Prose } from '../base/prose.ts'
import { commentMark } from './folder.ts'
import { explained, type Outcome } from './run/outcome.ts'
import type { Script } from './script.ts'

/** A script's file. Its last comment tells of `outcome`, which changes nothing that runs. */
export function textOf({ name, header, body, command }: Script, outcome?: Outcome): string {
  const comment = (text: Prose): string => `${commentMark(name)} ${printable(plainText(text))}`
  // On a script's first two lines, Python and Ruby take `coding: x` for an order.
  const inert = (text: Prose): Prose => text.replace(/coding(?=\s*[:=])/g, 'coding,')
  const faults = outcome?.sections.flatMap(({ caption, fault, unexpected }) => [
    ...(fault === undefined ? [] : [`${caption} ${explained(fault)}`]),
    ...unexpected,
  ])
  const findings = outcome
    ? [outcome.stop ? `The script ${outcome.stop}` : outcome.verdict, ...(faults ?? [])]
    : ['Not run yet']
  return [
    ...header.map(([label, text]) => comment(`${label}: ${inert(text)}`)),
    comment(`RUN: ${commandLine(command)}`),
    '',
    body,
    '',
    comment('FINDINGS'),
    ...findings.map((finding) => comment(`- ${finding}.`)),
    '',
  ].join('\n')
}

/** A command as one would type it. */
export function commandLine(command: readonly string[]): string {
  return command.map((word) => (/^[\w./=:{}#~-]+$/.test(word) ? word : `'${word}'`)).join(' ')
}
