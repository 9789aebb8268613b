import { printable } from '../base/printable.ts'
import { type Item, numberedItems } from '../tour/passage.ts'
import type { Tour } from '../tour/tour.ts'

const INDENT = '   '

/** The plain text of `explain`: a heading, then steps numbered `1.` and `1.1.`. */
export function renderSteps({ stops }: Tour): string {
  const blocks = stops.flatMap(({ title, passages = [] }) => [
    [`${title}:`],
    ...passages.map((passage) =>
      passage.kind === 'list' ? numbered(passage.items) : passage.kind === 'paragraph' ? [passage.text] : [],
    ),
  ])
  return `${blocks.map((lines) => lines.map(printable).join('\n')).join('\n\n')}\n`
}

function numbered(items: readonly Item[]): string[] {
  return numberedItems(items).map(({ number, text, depth }) => `${INDENT.repeat(depth)}${number} ${text}`)
}
