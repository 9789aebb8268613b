import { maxBy } from './collections.ts'

const LONGEST_WORD = 60

/** The choice that `word` is most likely a slip for, if any is near enough. */
export function nearest(word: string, choices: readonly string[]): string | undefined {
  if (word.length > LONGEST_WORD) return undefined
  const slipsTo = (choice: string): number => editDistance(word.toLowerCase(), choice.toLowerCase())
  const near = choices.filter((choice) => slipsTo(choice) <= Math.max(1, Math.floor(choice.length / 3)))
  return maxBy(near, (choice) => -slipsTo(choice))
}

/** Two swapped letters count as one slip. */
function editDistance(a: string, b: string): number {
  const rows: number[][] = []
  const at = (i: number, j: number): number => (i === 0 || j === 0 ? i + j : (rows[i]?.[j] ?? 0))
  for (let i = 1; i <= a.length; i++) {
    const row: number[] = (rows[i] = [])
    for (let j = 1; j <= b.length; j++) {
      const isSwap = i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1]
      const replaced = at(i - 1, j - 1) + (a[i - 1] === b[j - 1] ? 0 : 1)
      row[j] = Math.min(at(i - 1, j) + 1, at(i, j - 1) + 1, replaced, isSwap ? at(i - 2, j - 2) + 1 : Infinity)
    }
  }
  return at(a.length, b.length)
}
