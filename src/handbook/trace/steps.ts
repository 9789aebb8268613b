import { sum } from '../../base/collections.ts'
import { type Prose, uncapitalized } from '../../base/prose.ts'
import type { Definition } from '../../code/catalog.ts'
import { type Blocks, type Inline, paragraph } from '../../formats/nodes.ts'
import { type Step, stepsOf } from '../../survey/steps/steps.ts'
import { numbered, unquoted } from '../print.ts'

const MOST = { steps: 14, rows: 18, inGist: 4 }
const LONGEST = { gist: 170, step: 130 }
/** How a step reads where the code had no plain words. The code itself is then the better explanation. */
const VAGUE =
  /computed|the result of|\b(?:a|the) function\b|left out\)|^define the helper|(?:^|, )call “|by calling “|'s \S+'s \S+'s|\b(?:the|an?) (?:and|where|to|from|with|as|into)\b/i
const MOST_VAGUE = 0.2

/** A function that is too tangled to word still has its code shown, and does not cost the whole section. */
export function stepsFor(definition: Pick<Definition, 'symbol'>): Step[] {
  try {
    return stepsOf(definition)
  } catch (error) {
    if (error instanceof RangeError) return []
    throw error
  }
}

/** With sub-steps while the list stays short and clear. Nothing where the steps are too many, or too many are vague. */
export function stepList(definition: Definition): Blocks {
  const steps = stepsFor(definition)
  const rows = steps.flatMap((step) => [step.text, ...step.steps.map(inOneLine)])
  const row = (step: Step): Blocks => paragraph(unquoted(inOneLine(step)))
  if (rows.length > 1 && rows.length <= MOST.rows && isClear(rows)) {
    return numbered(steps.map((step) => [paragraph(unquoted(step.text)), numbered(step.steps.map(row))]))
  }
  return steps.length > 1 && steps.length <= MOST.steps && isClear(steps.map(inOneLine)) && numbered(steps.map(row))
}

/** A function's steps on one line, where they all fit and are clear. */
export function gistOf(definition: Definition): Inline {
  const steps = stepsFor(definition)
  const texts = steps.map((step) => uncapitalized(step.text))
  const text = texts.join('; ')
  const fits = texts.length <= MOST.inGist && text.length <= LONGEST.gist
  return text !== '' && fits && texts.every((each) => !isVague(each) && !/:$|\d more/.test(each))
    ? unquoted(text)
    : undefined
}

function isClear(texts: readonly Prose[]): boolean {
  return sum(texts, (text) => Number(isVague(text))) <= MOST_VAGUE * texts.length
}

function isVague(text: Prose): boolean {
  return text.length > LONGEST.step || VAGUE.test(text)
}

function inOneLine({ text, steps: [first, ...rest] }: Step): Prose {
  if (!first || !text.endsWith(':')) return text
  return `${text} ${uncapitalized(inOneLine(first))}${rest.length > 0 && !first.steps.length ? ', …' : ''}`
}
