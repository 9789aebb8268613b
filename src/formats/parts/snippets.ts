import { SIGNS } from '../../tour/rows.ts'
import type { Snippet, SnippetLine } from '../../tour/tour.ts'
import { type Blocks, codeSpan, diffFence, paragraph } from '../nodes.ts'
import type { View } from '../view.ts'

/** A line of a snippet as it is drawn. `line` is its number, or a mark for lines left out. */
export interface DrawnRow {
  kind: SnippetLine['kind']
  line: string
  sign: string
  text: string
}

/** A diff fence each. They are captioned when they come from several files. */
export function snippetBlocks(view: View, snippets: Snippet[]): Blocks {
  if (!view.detail.snippets) return []
  const captioned = snippets.some(({ path }) => path !== snippets[0]?.path)
  return snippets.map(({ path, lines }, index) => [
    captioned && path !== snippets[index - 1]?.path && paragraph(codeSpan(view.shortPath(path))),
    diffFence(drawnRows(lines).map((row) => row.sign + textOfRow(row))),
  ])
}

/** The snippets as one side has them, less those with no change on that side. */
export function oneSideOf(snippets: Snippet[], kind: 'added' | 'removed'): Snippet[] {
  const other = kind === 'added' ? 'removed' : 'added'
  return snippets
    .filter(({ lines }) => lines.some((line) => line.kind === kind))
    .map(({ path, lines }) => ({ path, lines: lines.filter((line) => line.kind !== other) }))
}

/** Less the indentation that they all have. */
export function drawnRows(lines: SnippetLine[]): DrawnRow[] {
  const indent = commonIndent(lines.flatMap((line) => (line.kind !== 'skipped' && line.text.trim() ? line.text : [])))
  return lines.map((row) => {
    if (row.kind === 'skipped') return { kind: row.kind, line: '⋮', sign: ' ', text: '' }
    const text = row.text.startsWith(indent) ? row.text.slice(indent.length) : row.text
    return { kind: row.kind, line: String(row.line), sign: SIGNS[row.kind], text: text + (row.cut ? '…' : '') }
  })
}

/** For a fence, which has no gutter to hold the mark of lines left out. */
export function textOfRow({ kind, line, text }: DrawnRow): string {
  return kind === 'skipped' ? line : text
}

function commonIndent(texts: string[]): string {
  let indent = /^[ \t]*/.exec(texts[0] ?? '')?.[0] ?? ''
  for (const text of texts) while (!text.startsWith(indent)) indent = indent.slice(0, -1)
  return indent
}
