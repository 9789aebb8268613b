import type { Part } from '../../change/parts.ts'
import { linesOf, SIDES } from '../../repository/diff.ts'
import { MOST_SNIPPET_LINES, type Snippet, type SnippetLine } from '../tour.ts'

const LONGEST_LINE = 200
/** Unchanged lines between two edits are shown when they are this few. */
const WIDEST_BRIDGE = 3

/** The part's edits, whole, as far as they fit. Half of a long edit would mislead, so that one is left to its link. */
export function snippetOf({ file, lines: owned }: Part, most = MOST_SNIPPET_LINES): Snippet | undefined {
  const own = { old: new Set(owned.old), new: new Set(owned.new) }
  const text = linesOf(file.text.new ?? '')
  const lines: SnippetLine[] = []
  let previous: { end: number; isOurs: boolean } | undefined
  for (const edit of file.edits) {
    const changed = SIDES.flatMap((side) => {
      const { start, lines: texts } = edit[side]
      const isTelling = (line: string, index: number): boolean => own[side].has(start + index) && line.trim() !== ''
      const [first, last] = [texts.findIndex(isTelling), texts.findLastIndex(isTelling)]
      return texts
        .slice(Math.max(first, 0), last + 1)
        .map((line, index) => quote(side === 'old' ? 'removed' : 'added', start + first + index, line))
    })
    const from = previous?.end ?? 0
    const gap = text.slice(from - 1, edit.new.start - 1)
    const isBridged = previous?.isOurs && gap.length > 0 && gap.length <= WIDEST_BRIDGE
    previous = { end: edit.new.start + edit.new.lines.length, isOurs: changed.length > 0 }
    if (changed.length === 0) continue
    const bridge = isBridged
      ? gap.map((line, index) => quote('context', from + index, line))
      : [{ kind: 'skipped' as const }]
    const next = lines.length > 0 ? [...bridge, ...changed] : changed
    if (lines.length + next.length >= most) {
      if (lines.length > 0) lines.push({ kind: 'skipped' })
      break
    }
    lines.push(...next)
  }
  return lines.length > 0 ? { path: file.path, lines } : undefined
}

function quote(kind: 'added' | 'removed' | 'context', line: number, text: string): SnippetLine {
  if (text.length <= LONGEST_LINE) return { kind, line, text }
  return { kind, line, text: text.slice(0, LONGEST_LINE).replace(/[\uD800-\uDBFF]$/, ''), cut: true }
}
