import type { Prose } from '../../../base/prose.ts'
import { type Difference, WEIGHT } from '../../../change/behavior/difference.ts'
import type { Topic } from '../topic.ts'

const LONGEST_HEADLINE = 96
/** Added to a difference's weight. Each of the authors' words counts for less where only a value changes. */
const SCORE = { topicWord: 0.8, topicWordOfValue: 0.3, newName: 0.8, ellipsis: -0.3, noCode: -1.5 }
const MOST_TOPIC_WORDS = 2

/** A difference in words that can follow its symbol's name. */
export interface Headline {
  difference: Difference
  text: Prose
  score: number
}

/** Each difference that can be read at a glance, scored by its kind and by whether it is what the authors speak of. */
export function headlinesOf(differences: readonly Difference[], topic: Topic, newNames: readonly string[]): Headline[] {
  return differences.flatMap((difference) => {
    const text = difference.headlines.find((each) => each.length <= LONGEST_HEADLINE && !isCutShort(each))
    if (!text || difference.weight <= WEIGHT.detail) return []
    const quoted = text.match(/`.*?`/g)?.join(' ') ?? ''
    const isAboutNew = newNames.some((name) => quoted.includes(name))
    const emptied = text.match(/…/g)?.length ?? 0
    const score =
      difference.weight +
      (difference.weight > WEIGHT.value ? SCORE.topicWord : SCORE.topicWordOfValue) *
        Math.min(MOST_TOPIC_WORDS, topic.sharedWith(quoted)) +
      SCORE.newName * Number(isAboutNew) +
      SCORE.ellipsis * emptied +
      (quoted ? 0 : SCORE.noCode)
    return { difference, text, score: score - text.length / LONGEST_HEADLINE }
  })
}

/** Code that breaks off may have lost the very part that changed. */
function isCutShort(text: Prose): boolean {
  return /` ?…|… ?`|`[^\w`]*…[^\w`]*`/.test(text)
}
