import { UserError } from '../../../base/errors.ts'
import { nearest } from '../../../base/nearest.ts'
import type { Depth, StudyRequest } from '../request.ts'

/** Each persona, and the plain words that choose it beside its name. The first that matches decides. */
const CHOSEN_BY = {
  vibecoder: 'quick tour|vibe check|vibes?',
  'new-joiner': 'onboarding|onboard|newcomer|new here',
  'rca-investigator': 'why did (?:it|this) break|why did|rca|root cause',
  'bug-fixer': 'bugs?|bugfix',
  'pr-reviewer': 'a pull request',
  architect: 'architecture|architectural',
  'security-reviewer': 'security',
  refactorer: 'refactor(?:ing)?',
  'external-contributor': 'contributing|contributor|contribute',
  reboarding: 'what changed(?: lately)?',
  'concept-learner': '',
  maintainer: '',
  'performance-optimizer': 'performance',
  'test-writer': '',
  'api-consumer': '',
  'platform-engineer': '',
  'data-engineer': '',
  'agent-operator': '',
  'product-engineer': '',
  'feature-explainer': 'how',
}
export type PersonaName = keyof typeof CHOSEN_BY
export const PERSONA_NAMES = Object.keys(CHOSEN_BY) as PersonaName[]

export interface Wishes {
  persona: PersonaName
  /** Absent where neither a flag nor the words name one. */
  depth?: Depth
  topic?: string
}

const USUAL_DEPTHS: Partial<Record<PersonaName, Depth>> = { vibecoder: 'quick', architect: 'deep' }
const HISTORIANS: PersonaName[] = ['rca-investigator', 'pr-reviewer', 'refactorer', 'reboarding', 'maintainer']
const DEPTH_WORDS: [Depth, string][] = [
  ['quick', 'quick(?:ly)?|brief(?:ly)?|short tour'],
  ['deep', 'deep dive|in depth|in detail|thorough|deep(?= tour|$)'],
  ['standard', 'standard(?= tour|$)'],
]
const FILLER =
  /^(?:a|an|the|of|for|on|in|into|to|as|at|about|and|with|through|i|i'm|am|me|my|we|it|its|this|is|are|do|does|give|show|take|explain|please|tour|overview|codebase|code|repo|repository|project|works?|break|review|fix|fixing|here)$/i
const LONGEST_REQUEST = 500

/** Flags outrank words. Words that choose neither a persona nor a depth are the topic. */
export function wishesOf(request: Pick<StudyRequest, 'target' | 'persona' | 'depth'>): Wishes {
  const whole = (request.target ?? '')
    .slice(0, LONGEST_REQUEST)
    .replace(/\s+/g, ' ')
    .replace(/[?,!]+(?= |$)/g, '')
    .trim()
  let rest = whole
  const takes = (words: string): boolean => {
    const before = rest
    rest = rest.replace(new RegExp(`(?<!\\S)(?:${words})(?!\\S)`, 'i'), '').trim()
    return rest !== before
  }
  const spoken = (): PersonaName | undefined =>
    PERSONA_NAMES.find((name) => takes(name.replace('-', '[- ]'))) ??
    PERSONA_NAMES.find((name) => CHOSEN_BY[name] && takes(CHOSEN_BY[name])) ??
    (/^auth$/i.test(topicIn(rest)) ? 'security-reviewer' : undefined)
  const persona = request.persona === undefined ? (spoken() ?? 'new-joiner') : personaNamed(request.persona)
  const spokenDepth = DEPTH_WORDS.find(([, words]) => takes(words))?.[0]
  // A lone word is the topic, however plain: a project may well have a `project`.
  const topic = rest === whole && !whole.includes(' ') ? whole : topicIn(rest)
  return { persona, depth: request.depth ?? spokenDepth ?? USUAL_DEPTHS[persona], topic: topic || undefined }
}

/** Whether the tour may draw on earlier commits. */
export function readsHistory(request: StudyRequest): boolean {
  const name = request.persona === undefined ? wishesOf(request).persona : hyphenated(request.persona)
  return HISTORIANS.some((each) => each === name)
}

export function personaNamed(name: string): PersonaName {
  const found = PERSONA_NAMES.find((each) => each === hyphenated(name))
  if (found) return found
  const guess = nearest(name, PERSONA_NAMES)
  throw new UserError(
    `There is no persona "${name}". ${guess ? `Did you mean "${guess}"?` : `Choose one of ${PERSONA_NAMES.join(', ')}.`}`,
  )
}

function hyphenated(name: string): string {
  return name.toLowerCase().replace(/[ _]/g, '-')
}

function topicIn(words: string): string {
  return words
    .split(' ')
    .filter((word) => word && !FILLER.test(word) && word.toLowerCase() !== 'how')
    .join(' ')
}
