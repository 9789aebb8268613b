import { sum } from '../../base/collections.ts'
import type { SourceFile } from '../../code/source-file.ts'
import { BYTES_A_TOKEN, MOST_TOKENS } from './section.ts'

/** A run is planned to fill this much of a section, so that it can go on to the next declaration. */
const FILL = 0.9

/** The runs of lines of a file that is too long for one section. Each begins with a declaration, where it can. */
export function rangesOf({ root: { source }, symbols }: SourceFile): { start: number; end: number; tokens: number }[] {
  const lines = source.text.replace(/\n$/, '').split('\n')
  const tops = new Set(symbols.map(({ top }) => top))
  const sizes = lines.map((line) => (Buffer.byteLength(line) + 1) / BYTES_A_TOKEN)
  const total = sum(sizes, Number)
  const even = total / Math.ceil(total / (FILL * MOST_TOKENS))
  const ranges = [{ start: 1, end: 0, tokens: 0 }]
  for (const [index, size] of sizes.entries()) {
    const last = ranges.at(-1)
    if (last && last.tokens + size <= MOST_TOKENS && !(last.tokens >= even && tops.has(index + 1))) {
      Object.assign(last, { end: index + 1, tokens: last.tokens + size })
    } else ranges.push({ start: index + 1, end: index + 1, tokens: size })
  }
  return ranges.filter(({ end }) => end > 0).map((range) => ({ ...range, tokens: Math.ceil(range.tokens) }))
}
