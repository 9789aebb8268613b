import leven from 'leven'
import { maxBy } from '../base/collections.ts'
import { code, type Prose } from '../base/prose.ts'

export const STYLES = ['tour', 'walkthrough'] as const
export type Style = (typeof STYLES)[number]

export type Command =
  /** With a `style`, the comment switches to it for good. */
  { kind: 'tour'; style?: Style } | { kind: 'help' } | { kind: 'unknown'; problem: Prose }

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

export const HELP: readonly Prose[] = COMMANDS.map(({ words, does }) => `${spelled(words)} ${does}`)

/** The command on a comment's first line. Four spaces before it would make that line a block of code. */
export function commandIn(comment: string): Command | undefined {
  const match = /^(?:\r?\n)* {0,3}\/tour(?!\S)(.*)/i.exec(comment)
  return match ? commandOf(match[1] ?? '') : undefined
}

/** `text` is what follows `/tour`. */
export function commandOf(text: string): Command {
  const typed = text.trim().toLowerCase().replace(/\s+/g, ' ').slice(0, LONGEST_ECHO)
  const known = COMMANDS.find(({ words }) => words === typed)
  if (known) return known.command
  const nearest = nearestTo(typed.split(' ')[0] ?? '')
  const hint = nearest === undefined ? '' : ` Did you mean ${spelled(nearest)}?`
  return { kind: 'unknown', problem: `${spelled(typed)} is not a command.${hint}` }
}

function nearestTo(word: string): string | undefined {
  const likeness = (name: string): number =>
    name.startsWith(word) ? 1 : 1 - leven(word, name) / Math.max(word.length, name.length)
  const best = maxBy(COMMANDS, ({ words }) => likeness(words))?.words
  return best !== undefined && likeness(best) >= 0.5 ? best : undefined
}

function spelled(words: string): Prose {
  return code(`/tour ${words}`.trim())
}

/** A pull request's number, from `12` or `#12`. */
export function pullNumberOf(text: string): number | undefined {
  return /^#?[1-9]\d{0,8}$/.test(text) ? Number(text.replace('#', '')) : undefined
}
