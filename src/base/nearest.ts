import leven from 'leven'
import { maxBy } from './collections.ts'

const LONGEST_WORD = 60
const LEAST_LIKENESS = 0.5

/** The choice that `word` most likely begins or is a slip for, if any is near enough. */
export function nearest(word: string, choices: readonly string[]): string | undefined {
  if (word === '' || word.length > LONGEST_WORD) return undefined
  const likenessTo = (choice: string): number => likeness(word.toLowerCase(), choice.toLowerCase())
  return maxBy(
    choices.filter((choice) => likenessTo(choice) >= LEAST_LIKENESS),
    likenessTo,
  )
}

function likeness(word: string, choice: string): number {
  return choice.startsWith(word) ? 1 : 1 - leven(word, choice) / Math.max(word.length, choice.length)
}
