import { capitalized, code, list, type Prose } from '../../base/prose.ts'
import { isNumbered, type Tour } from '../../tour/tour.ts'
import { type Inline, sentence } from '../nodes.ts'

/** What a style calls a numbered stop. */
type Unit = 'Stop' | 'Step'

const MOST_NAMED = 12

/** Who worded the tour, and what they did not. */
export function credit({ narration, stops }: Tour, unit: Unit): Prose | undefined {
  if (!narration) return undefined
  const numbered = stops.filter(isNumbered)
  const marks = numbered.flatMap(({ id }, index) => (narration.stops.includes(id) ? [] : String(index + 1)))
  // A tour of one stop shows no number.
  const named =
    numbered.length === 1
      ? `the ${unit.toLowerCase()}`
      : `${unit}${marks.length > 1 ? 's' : ''} ${list(marks, MOST_NAMED)}`
  const unworded = [...(narration.summary ? [] : ['the summary']), ...(marks.length > 0 ? [named] : [])]
  const author = narration.model === undefined ? 'a supplied narration' : code(narration.model)
  return `worded by ${author}${unworded.length > 0 ? `, except ${list(unworded)}` : ''}`
}

export function creditSentence(tour: Tour, unit: Unit): Inline {
  return sentence(capitalized(credit(tour, unit) ?? ''))
}
