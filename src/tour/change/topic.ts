import { wordsOf } from '../../code/words.ts'

const FILLER = new Set(
  'the and for with from when that this not are use add fix feat new into now can all get set support update remove make'.split(
    ' ',
  ),
)
const MOST_SHARED = 3
const LONGEST_STEM = 6

/** What the authors say that the change is about, which decides between facts that are equally true. */
export class Topic {
  readonly #stems: Set<string>

  constructor(sayings: readonly string[]) {
    this.#stems = stemsOf(sayings.join(' '))
  }

  /** How many of its words the text has, up to three. */
  sharedWith(text: string): number {
    return Math.min(MOST_SHARED, [...stemsOf(text)].filter((stem) => this.#stems.has(stem)).length)
  }
}

function stemsOf(text: string): Set<string> {
  const words = wordsOf(text).filter((word) => word.length > 2 && !FILLER.has(word))
  return new Set(words.map((word) => word.replace(/(ing|ed|es|s|e)$/, '').slice(0, LONGEST_STEM)))
}
