import { sum } from '../../base/collections.ts'
import { count, type Prose, uncapitalized } from '../../base/prose.ts'
import type { Definition } from '../../code/catalog.ts'
import { type Blocks, type Inline, paragraph, prose } from '../../formats/nodes.ts'
import { type Step, stepsOf } from '../../survey/steps/steps.ts'
import { numbered } from '../print.ts'

const MOST = { steps: 10, subSteps: 4, rows: 18, inGist: 3 }
const LONGEST_GIST = 170

/** A function that is too tangled to word still has its code shown, and does not cost the whole section. */
export function stepsFor(definition: Pick<Definition, 'symbol'>): Step[] {
  try {
    return stepsOf(definition)
  } catch (error) {
    if (error instanceof RangeError) return []
    throw error
  }
}

/** Sub-steps are shown while the list stays short, and always under a step that ends in a colon. */
export function stepList(steps: readonly Step[]): Blocks {
  const shown = steps.slice(0, MOST.steps)
  const isShort = sum(shown, (step) => 1 + Math.min(step.steps.length, MOST.subSteps)) <= MOST.rows
  const rows = (all: readonly Step[], most: number, depth: number): Blocks => {
    const own = all.length > most + 1 ? all.slice(0, most) : all
    const items = own.map((step): Blocks => {
      if (depth === 0 && isShort) return [paragraph(prose(step.text)), rows(step.steps, MOST.subSteps, 1)]
      return paragraph(prose(inOneLine(step)))
    })
    const more = all.length - own.length
    return numbered(more > 0 ? [...items, paragraph(`… and ${count(more, 'more step')}`)] : items)
  }
  return rows(steps, MOST.steps, 0)
}

/** A function's steps on one line, where they fit. */
export function gistOf(definition: Definition): Inline {
  const texts = stepsFor(definition).map((step) => uncapitalized(inOneLine(step)))
  const shown = texts.length > MOST.inGist ? [...texts.slice(0, MOST.inGist - 1), '…', ...texts.slice(-1)] : texts
  const text = shown.join('; ')
  return text !== '' && text.length <= LONGEST_GIST ? prose(text) : undefined
}

function inOneLine({ text, steps: [first, ...rest] }: Step): Prose {
  if (!first || !text.endsWith(':')) return text
  return `${text} ${uncapitalized(inOneLine(first))}${rest.length > 0 ? ', …' : ''}`
}
