import { countWhile, unique } from '../../base/collections.ts'
import { linesOf } from '../../repository/diff.ts'
import type { ChangedFile } from '../changed-file.ts'

/** The headings of the Markdown or reStructuredText sections that a change edits. */
export function editedSections({ path, text, edits }: ChangedFile): string[] {
  if (!/\.(mdx?|markdown|rst)$/.test(path)) return []
  const lines = linesOf(text.new ?? '')
  const headings: { title: string; line: number }[] = []
  let isFenced = false
  for (const [index, line] of lines.entries()) {
    if (/^\s*```/.test(line)) isFenced = !isFenced
    const isUnderlined =
      /^[\p{L}\d`]/u.test(line) && /^([=~^-])\1{2,}$/.test(lines[index + 1] ?? '') && !/\w: /.test(line)
    const title = isUnderlined ? line : path.endsWith('.rst') ? undefined : /^#{1,6} (.+)/.exec(line)?.[1]
    if (title && !isFenced) headings.push({ title: title.trim(), line: index + 1 })
  }
  const titles = edits.flatMap(({ old, new: run }) => {
    // Lines that were only removed may have taken their own heading with them.
    if (run.lines.length === 0 && old.lines.some((line) => /^(#|[=~^-]{3})/.test(line))) return []
    const first = run.lines.length > 0 ? run.start + Math.max(0, run.lines.findIndex(Boolean)) : run.start - 1
    return headings[countWhile(headings, ({ line }) => line <= first) - 1]?.title ?? []
  })
  return unique(titles)
}
