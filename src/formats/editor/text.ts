import type { Nodes } from 'mdast'
import { plainText, type Prose, shorten } from '../../base/prose.ts'
import { markdownWriter } from '../escape.ts'
import { type Block, type Blocks, blocks, html, type Inline } from '../nodes.ts'
import { visible } from '../visible.ts'

/** CodeTour offers to insert the code of a backtick fence, and reads `[words]` as a link even after a backslash. */
const write = markdownWriter({ fence: '~', unsafe: [{ character: ']', inConstruct: 'phrasing' }] })

/** Both extensions search the source for these with no regard for code, so a space goes into each. */
const ACTIVE = new RegExp(
  [
    /\](?=\()/, // a link to a file, or a location
    /[(<](?=command:)/, // a command
    /#\d+(?=\])/, // a link to a step
  ]
    .map((pattern) => pattern.source)
    .join('|'),
  'gi',
)

/** Virgil starts a step at such a line, however it is indented or fenced. */
const HEADING = /^([^\S\n]*)(#{2,6}\s)/gm

/** No other text can hold a control character by the time it is written. */
const OWN_MARK = '\u0001'

const LONGEST_TITLE = 120
const LOOKALIKES: Record<string, string> = { '[': '⟦', ']': '⟧', '<': '‹', '>': '›', '`': "'" }

/** Makes a link of pr-tour's own. It goes before any stranger's text on its line, which could else become its label. */
export type OwnLink = (markdown: string) => Inline

/** Markdown in which only the links made with `own` do anything, in either extension. */
export function editorMarkdown(content: (own: OwnLink) => Blocks): string {
  const links: string[] = []
  const body = blocks(content((markdown) => html(`${OWN_MARK}${links.push(markdown) - 1}${OWN_MARK}`)))
  return write(body.map(unlinked).map(quotedIfHeading))
    .replace(ACTIVE, '$& ')
    .replace(HEADING, '$1\\$2')
    .split(OWN_MARK)
    .map((part, index) => (index % 2 === 0 ? part : links[Number(part)]))
    .join('')
    .trimEnd()
}

/** Parts that other formats share may link to the web. */
function unlinked<Node extends Nodes>(node: Node): Node {
  if (!('children' in node)) return node
  const children = node.children.flatMap((child): Nodes[] => (child.type === 'link' ? child.children : [child]))
  return { ...node, children: children.map(unlinked) }
}

/** A backslash would show in a fence. */
function quotedIfHeading(block: Block): Block {
  return block.type === 'code' && `${block.value}\n`.match(HEADING) ? { type: 'blockquote', children: [block] } : block
}

/** CodeTour puts a title into its own links as it is, and Virgil into a page. */
export function editorTitle(title: Prose): string {
  const line = visible(shorten(plainText(title).replace(/\s+/g, ' ').trim(), LONGEST_TITLE))
  return line.replace(/[[\]<>`]/g, (mark) => LOOKALIKES[mark] ?? '').replace(ACTIVE, '$& ') || 'Untitled'
}
