import type { Code } from 'mdast'
import { maxBy } from '../../base/collections.ts'
import { code } from '../../base/prose.ts'
import { toMarkdown } from '../../formats/escape.ts'
import { paragraph } from '../../formats/nodes.ts'
import { type Place, rangeOf } from '../links.ts'
import { extentOf } from '../markdown.ts'
import { linesOf, snippetOf } from '../snippet.ts'
import { type Check, citationOf, type Fault } from './check.ts'

/** Each block of code is the text of the lines that the link above it names. */
export const checkSnippets: Check = async (page, ground) => {
  const { codebase, links } = ground
  const check = async (node: Code): Promise<Fault | undefined> => {
    const caption = page.before(node)
    const cited = caption?.type === 'paragraph' ? citationOf(caption.children.at(-1), ground) : undefined
    const removal = { remedy: 'The snippet was removed', edit: page.removal(node) }
    if (cited?.kind !== 'file' || cited.place.start === undefined) {
      return { found: 'A snippet does not say where it is from', ...removal }
    }
    const { place } = cited
    if ((await snippetOf(codebase, place)).value === node.value) return undefined

    const found = `The snippet is not the text of ${code(`${place.path}:${rangeOf(place)}`)}`
    const lines = await linesOf(codebase, place.path)
    const moved = placeOfText(node.value.split('\n'), lines, place)
    const meant = moved ?? place
    if ((meant.end ?? cited.place.start) > lines.length) return { found, ...removal }
    const text = toMarkdown([paragraph(links.place(meant)), await snippetOf(codebase, meant)]).trimEnd()
    const remedy = moved ? `It is now cited as lines ${rangeOf(moved)}` : "It was replaced by the file's text"
    return { found, remedy, edit: { start: extentOf(cited.node).start, end: extentOf(node).end, text } }
  }
  const snippets = page.all('code').filter(({ lang }) => lang !== 'mermaid')
  return Promise.all(snippets.map(check))
}

/** Where `rows` stand in the file, the nearest to `cited` if they do so twice. */
function placeOfText(rows: string[], lines: string[], cited: Place): Place | undefined {
  const starts = lines.flatMap((_, index) =>
    rows.every((row, offset) => lines[index + offset]?.trim() === row.trim()) ? index + 1 : [],
  )
  const start = maxBy(starts, (each) => -Math.abs(each - (cited.start ?? 0)))
  return start === undefined ? undefined : { path: cited.path, start, end: start + rows.length - 1 }
}
