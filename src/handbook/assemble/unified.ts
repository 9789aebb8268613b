import { toMarkdown } from '../../formats/escape.ts'
import { joined, link, paragraph } from '../../formats/nodes.ts'
import { INDEX, partFile, UNIFIED } from '../layout.ts'
import type { CodeLinks } from '../links.ts'
import type { Made } from '../make-section.ts'
import { Page } from '../markdown.ts'
import { print } from '../print.ts'
import type { Whole } from '../trace/setting.ts'
import { chunksOf, type Relocation } from './chunks.ts'
import { openingOf } from './opening.ts'
import { type Chunk, paginate } from './paginate.ts'

export const MOST_CHARACTERS = 25_000
/** What a file needs beside its text: the links to its neighbors, and pr-tour's mark. */
const MARGIN = 400

export interface Assembly extends Whole {
  /** For a page at the top of the handbook; `links` is for one a folder down. */
  topLinks: CodeLinks
  singleFile?: boolean
}

/** The whole handbook in reading order, by file name: one file, or an index and its parts. */
export async function unifiedFiles(made: readonly Made[], assembly: Assembly): Promise<Map<string, string>> {
  const { links, topLinks, singleFile } = assembly
  const atTop = { code: (url: string) => topLinks.base + url.slice(links.base.length), section: anchorOf }
  const whole = textOf(await chunksFor(made, { ...assembly, links: topLinks }, '', atTop))
  if (singleFile || whole.length + MARGIN < MOST_CHARACTERS) return new Map([[UNIFIED, whole]])

  // The cuts are made with addresses as long as the real ones can be, which are known only afterwards.
  const unplaced = { code: String, section: (id: string) => `part-0000.md${anchorOf(id)}` }
  const chunks = await chunksFor(made, assembly, '../', unplaced)
  const first = chunks.findIndex(({ id }) => id !== undefined)
  const pages = [chunks.slice(0, first), chunks.slice(first)].flatMap((run) => paginate(run, MOST_CHARACTERS - MARGIN))
  const names = pages.map((_, index) => (index === 0 ? INDEX : partFile(index)))
  const nameAt = (index: number): string => names[index]?.replace('unified/', '') ?? ''
  const homes = new Map(pages.flatMap((page, index) => page.map(({ id }) => [id, nameAt(index)] as const)))
  return new Map(
    pages.map((page, index) => {
      const text = textOf(page).replace(/\]\(part-0000\.md#section-([a-z\d-]+)\)/g, (found, id: string) =>
        homes.has(id) ? `](${homes.get(id)}${anchorOf(id)})` : found,
      )
      const ways = [
        index > 0 && link(nameAt(0), 'Contents'),
        index > 1 && link(nameAt(index - 1), 'Previous'),
        index + 1 < pages.length && link(nameAt(index + 1), 'Next'),
      ]
      const bar = toMarkdown(paragraph(joined(ways, ' · ')))
      return [names[index] ?? '', `${index > 0 ? `${bar}\n` : ''}${text}\n${bar}`]
    }),
  )
}

/** The chunk that begins a section has its `id`. */
async function chunksFor(
  made: readonly Made[],
  assembly: Assembly,
  up: string,
  move: Relocation,
): Promise<(Chunk & { id?: string })[]> {
  const gaps = new Set(made.flatMap(({ section, outcome }) => (outcome === 'gap' ? section : [])))
  const opening = await print(await openingOf(assembly, up, move.section, gaps), assembly.codebase, assembly.links)
  return [
    ...chunksOf(new Page(opening), { code: String, section: String }, 0),
    ...made.flatMap(({ section: { id }, page }) =>
      chunksOf(page, move, 1).map((chunk, index) =>
        index === 0 ? { ...chunk, id, text: `<a id="${anchorOf(id).slice(1)}"></a>\n\n${chunk.text}` } : chunk,
      ),
    ),
  ]
}

function anchorOf(id: string): string {
  return `#section-${id}`
}

function textOf(chunks: readonly Chunk[]): string {
  return `${chunks.map(({ text }) => text).join('\n\n')}\n`
}
