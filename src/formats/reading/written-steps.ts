import type { List } from 'mdast'
import type { Item } from '../../tour/passage.ts'
import type { Tour } from '../../tour/tour.ts'
import { FULL_DETAIL } from '../detail.ts'
import { toMarkdown } from '../escape.ts'
import type { LinkTarget } from '../links.ts'
import { blocks, type Inline, lines, paragraph, prose } from '../nodes.ts'
import { noteSentences } from '../overview.ts'
import { View } from '../view.ts'

/** Markdown drops ordinary spaces at the start of a line. */
const INDENT = '\u00A0'.repeat(4)

/** The plain shape of `explain` in Markdown, with one link to each function. */
export function renderWrittenSteps(tour: Tour, links: LinkTarget): string {
  const view = new View(tour, links, FULL_DETAIL, 'markdown')
  return toMarkdown([
    tour.stops.map(({ title, passages = [], locations: [place] }) => [
      paragraph(prose(title), ':'),
      passages.map((passage) =>
        passage.kind === 'list'
          ? stepList(passage.items)
          : passage.kind === 'paragraph' && paragraph(prose(passage.text)),
      ),
      place && paragraph(view.linkToLine(place)),
    ]),
    paragraph(noteSentences(tour)),
  ])
}

function stepList(steps: readonly Item[]): List {
  const children = steps.map(({ text, items }, index) => ({
    type: 'listItem' as const,
    spread: false,
    children: blocks(lines([prose(text), ...subSteps(items, `${index + 1}.`, '')])),
  }))
  return { type: 'list', ordered: true, spread: false, children }
}

/** A nested list would be numbered i, ii, so these are lines of their step. */
function subSteps(steps: readonly Item[] = [], prefix: string, indent: string): Inline[] {
  return steps.flatMap(({ text, items }, index): Inline[] => {
    const number = `${prefix}${index + 1}.`
    return [[`${indent}${number} `, prose(text)], ...subSteps(items, number, indent + INDENT)]
  })
}
