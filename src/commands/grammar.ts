import { nearest } from '../base/nearest.ts'
import { code, type Prose } from '../base/prose.ts'
import type { StudyRequest } from '../tour/study/request.ts'
import { isStudyCommand, STUDIES, studyRequestOf } from './study-grammar.ts'

export const STYLES = ['tour', 'walkthrough'] as const
export type Style = (typeof STYLES)[number]

export type Command =
  /** With a `style`, the comment switches to it for good. */
  | { kind: 'tour'; style?: Style; ticket?: string }
  | { kind: 'study'; request: StudyRequest }
  | { kind: 'handbook'; scope?: string; singleFile: boolean }
  | { kind: 'help' }
  | { kind: 'unknown'; problem: Prose }

const COMMANDS: readonly { words: string; does: Prose; command: Command }[] = [
  { words: '', does: 'refreshes the tour', command: { kind: 'tour' } },
  {
    words: 'walkthrough',
    does: 'switches to a step-by-step walkthrough, for this push and later ones',
    command: { kind: 'tour', style: 'walkthrough' },
  },
  { words: 'stops', does: 'switches to the short tour of stops', command: { kind: 'tour', style: 'tour' } },
  { words: 'help', does: 'lists these commands', command: { kind: 'help' } },
]
const LONGEST_ECHO = 40
const NO_SCRATCH = `${code('scratch')} runs the repository's code, which the Action never does: run ${code('pr-tour scratch')} on your own machine.`
const NO_HANDBOOK = `A handbook is a folder of files, and fits no comment: give a workflow the input ${code('command: handbook')}, or run ${code('pr-tour handbook')}.`

export const HELP: readonly Prose[] = [
  ...COMMANDS.map(({ words, does }) => `${spelled(words)} ${does}`),
  `${spelled('ENG-123')} refreshes the tour with that Linear ticket`,
  ...Object.entries(STUDIES).map(
    ([name, { usage, does, flags }]) =>
      `${spelled(`${name} ${usage}`)} ${does} (${flags.map((flag) => code(`--${flag}`)).join(', ')})`,
  ),
]

/** The command on a comment's first line. Four spaces before it would make that line a block of code. */
export function commandIn(comment: string): Command | undefined {
  const match = /^(?:\r?\n)* {0,3}\/tour(?!\S)(.*)/is.exec(comment)
  const command = match ? commandOf(match[1] ?? '') : undefined
  return command?.kind === 'handbook' ? { kind: 'unknown', problem: NO_HANDBOOK } : command
}

/** `text` is what follows `/tour`. Only `incident` and `explain` read past its first line. */
export function commandOf(text: string): Command {
  const [line = '', ...below] = text.split(/\r\n?|\n/)
  const [, word = '', rest = ''] = /^(\S*)\s*(.*)/s.exec(line.trim()) ?? []
  const name = word.toLowerCase()
  if (name === 'scratch') return { kind: 'unknown', problem: NO_SCRATCH }
  if (name === 'handbook') {
    const scope = rest.replace('--single-file', '').trim() || undefined
    return { kind: 'handbook', scope, singleFile: rest.includes('--single-file') }
  }
  if (isStudyCommand(name)) {
    const request = studyRequestOf(name, rest, below.join('\n'))
    return typeof request === 'string' ? { kind: 'unknown', problem: request } : { kind: 'study', request }
  }
  const typed = line.trim().toLowerCase().replace(/\s+/g, ' ').slice(0, LONGEST_ECHO)
  const known = COMMANDS.find(({ words }) => words === typed)
  if (known) return known.command
  const ticket = ticketIdOf(typed)
  if (ticket) return { kind: 'tour', ticket }
  const guess = nearest(name, [...COMMANDS.map(({ words }) => words), ...Object.keys(STUDIES)])
  const hint = guess === undefined ? '' : ` Did you mean ${spelled(guess)}?`
  return { kind: 'unknown', problem: `${spelled(typed)} is not a command.${hint}` }
}

function spelled(words: string): Prose {
  return code(`/tour ${words}`.trim())
}

export function ticketIdOf(text: string): string | undefined {
  return /^[a-z][a-z\d]{0,6}-\d{1,9}$/i.test(text) ? text.toUpperCase() : undefined
}

/** A pull request's number, from `12` or `#12`. */
export function pullNumberOf(text: string): number | undefined {
  return /^#?[1-9]\d{0,8}$/.test(text) ? Number(text.replace('#', '')) : undefined
}
