import type { RootContent } from 'mdast'
import { sectionIdIn } from '../layout.ts'
import { type Edit, edited, extentOf, type Page } from '../markdown.ts'
import { type Chunk, SEAM } from './paginate.ts'

/** Where the links of a section lead once its text is in another file. */
export interface Relocation {
  /** From the section's address for the code to the new file's. */
  code: (url: string) => string
  section: (id: string) => string
}

const DEEPEST_HEADING = 6

/** The blocks of a written page, each with its links moved and its heading `deeper` levels down. */
export function chunksOf(page: Page, move: Relocation, deeper: number): (Chunk & { node: RootContent })[] {
  const edits = page.all('link').flatMap((node): Edit[] => {
    const { end } = extentOf(node)
    const start = end - 1 - node.url.length
    const id = sectionIdIn(node.url)
    const isPlain = page.text.slice(start - 2, end) === `](${node.url})`
    return isPlain ? [{ start, end: end - 1, text: id ? move.section(id) : move.code(node.url) }] : []
  })
  return page.root.children.map((node, index, all) => {
    const { start, end } = extentOf(node)
    const own = edits
      .filter((edit) => start <= edit.start && edit.end <= end)
      .map((edit) => ({ ...edit, start: edit.start - start, end: edit.end - start }))
    const text = edited(page.sourceOf(node), own)
    if (node.type === 'heading')
      return { node, text: '#'.repeat(deeper) + text, seam: DEEPEST_HEADING + 1 - node.depth }
    // A heading, a caption or the line that leads into a list belongs with what follows it.
    return {
      node,
      text,
      seam: node.type === 'paragraph' && all[index - 1]?.type !== 'heading' ? SEAM.plain : SEAM.lastResort,
    }
  })
}
