import { type Item, numberedItems } from '../../tour/passage.ts'
import type { Tour } from '../../tour/tour.ts'
import { FULL_DETAIL } from '../detail.ts'
import { toMarkdown } from '../escape.ts'
import type { LinkTarget } from '../links.ts'
import { type Blocks, lines, listOf, paragraph, prose } from '../nodes.ts'
import { noteSentences } from '../parts/overview.ts'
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

/** A nested list would be numbered i, ii, so sub-steps are lines of their step. */
function stepList(steps: readonly Item[]): Blocks {
  const items = steps.map((step, index) => {
    const inner = numberedItems(step.items, `${index + 1}.`)
    return lines([
      prose(step.text),
      ...inner.map(({ number, text, depth }) => [`${INDENT.repeat(depth)}${number} `, prose(text)]),
    ])
  })
  return listOf(items, true)
}
