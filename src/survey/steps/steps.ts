import type { Prose } from '../../base/prose.ts'
import { mainSteps } from '../../change/behavior/steps.ts'
import type { Definition } from '../../code/catalog.ts'

export interface Step {
  /** One sentence in the imperative, with no number and no full stop. */
  text: Prose
  line: number
  endLine: number
  /** None, or two and more, unless the step is a condition or a loop. */
  steps: Step[]
}

/** What a function does, in the order of its code. An empty function has no steps. */
export function stepsOf({ symbol }: Pick<Definition, 'symbol'>, _language: 'en' | 'th' = 'en'): Step[] {
  return mainSteps(symbol).steps.map(({ text, line }) => ({ text, line, endLine: line, steps: [] }))
}
