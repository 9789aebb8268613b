import type { Snippet, SnippetLine } from '../tour/tour.ts'
import { type Blocks, codeSpan, diffFence, paragraph } from './nodes.ts'
import type { View } from './view.ts'

export const SIGNS = { added: '+', removed: '-', context: ' ' }

/** A diff fence each. They are captioned when they come from several files. */
export function snippetBlocks(view: View, snippets: Snippet[]): Blocks {
  if (!view.detail.snippets) return []
  const captioned = snippets.some(({ path }) => path !== snippets[0]?.path)
  return snippets.map(({ path, lines }, index) => [
    captioned && path !== snippets[index - 1]?.path && paragraph(codeSpan(view.shortPath(path))),
    diffFence(rowsOf(lines)),
  ])
}

/** The snippets as one side has them, less those with no change on that side. */
export function oneSideOf(snippets: Snippet[], kind: 'added' | 'removed'): Snippet[] {
  const other = kind === 'added' ? 'removed' : 'added'
  return snippets
    .filter(({ lines }) => lines.some((line) => line.kind === kind))
    .map(({ path, lines }) => ({ path, lines: lines.filter((line) => line.kind !== other) }))
}

function rowsOf(lines: SnippetLine[]): string[] {
  const indent = commonIndent(lines.flatMap((line) => (line.kind !== 'skipped' && line.text.trim() ? line.text : [])))
  return lines.map((line) => {
    if (line.kind === 'skipped') return ' ⋮'
    const text = line.text.startsWith(indent) ? line.text.slice(indent.length) : line.text
    return SIGNS[line.kind] + text + (line.cut ? '…' : '')
  })
}

export function commonIndent(texts: string[]): string {
  let indent = /^[ \t]*/.exec(texts[0] ?? '')?.[0] ?? ''
  for (const text of texts) while (!text.startsWith(indent)) indent = indent.slice(0, -1)
  return indent
}
