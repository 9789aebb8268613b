import type { Code, List, Nodes, Table } from 'mdast'
import wrapAnsi from 'wrap-ansi'
import type { Tour } from '../../tour/tour.ts'
import { type Block, type Blocks, blocks, heading, lines, paragraph } from '../nodes.ts'
import { visible } from '../visible.ts'
import { arrowLines } from './arrows.ts'
import { inColumns } from './columns.ts'
import { highlight } from './highlight.ts'
import { type Listing, listingBlock } from './listing.ts'
import { type ReadingOptions, Sections } from './sections.ts'
import { FLOW_HEADING, opening, stopBlocks } from './written.ts'

export interface Screen {
  columns: number
  hasColor: boolean
  /** Set where a long line runs on by itself, so that a command can be left whole, to be copied. */
  wrapsItself?: true
}

/** The codes that start and end each look, in the sixteen colors that follow the user's theme. */
const LOOKS = {
  bold: [1, 22],
  dim: [2, 22],
  heading: [35, 39],
  code: [36, 39],
  added: [32, 39],
  removed: [31, 39],
  keyword: [35, 39],
  string: [33, 39],
  number: [36, 39],
  name: [34, 39],
  comment: [2, 22],
} as const
const WIDEST_PROSE = 100
const NARROWEST = 10
/** What a line of code has before it, beside its number: a sign, and three spaces. */
const GUTTER = 4

export function renderForTerminal(tour: Tour, options: ReadingOptions, screen: Screen): string {
  const sections = new Sections(tour, options, listingBlock)
  const content = [opening(sections), tour.stops.map((stop) => stopBlocks(sections, stop)), flowBlocks(sections)]
  return `${new Painter({ ...screen, wrapsItself: true }).lines(content).join('\n')}\n`
}

function flowBlocks({ tour: { flow }, view }: Sections): Blocks {
  const arrows = arrowLines(flow, ({ label, stop }) => [label, stop !== undefined && ` (${view.stopName(stop)})`])
  return arrows.length > 0 && [heading(2, FLOW_HEADING), lines(arrows)]
}

/** Draws blocks as lines that fit a terminal. The only control characters in them are its own colors. */
export class Painter {
  readonly #screen: Screen

  constructor(screen: Screen) {
    this.#screen = screen
  }

  lines(content: Blocks): string[] {
    return blocks(content).flatMap((block, index) => [...(index > 0 ? [''] : []), ...this.#block(block)])
  }

  paint(look: keyof typeof LOOKS, text: string): string {
    const [start, end] = LOOKS[look]
    return this.#screen.hasColor && text !== '' ? `\u001B[${start}m${text}\u001B[${end}m` : text
  }

  #block(block: Block): string[] {
    switch (block.type) {
      case 'heading': {
        const rule = (block.depth === 1 ? '═' : '─').repeat(Math.min(this.#screen.columns, WIDEST_PROSE))
        return [...this.#wrap(this.paint('bold', this.#text(block))), this.paint('heading', rule)]
      }
      case 'blockquote':
        return this.#wrap(this.#text(block), '│ ', '│ ')
      case 'list':
        return this.#list(block)
      case 'table':
        return this.#table(block)
      case 'code':
        return this.#code(block)
      default:
        return this.#wrap(this.#text(block))
    }
  }

  /** A numbered item within another is numbered after it: `2.1.` */
  #list({ ordered, children }: List, indent = '', outer = ''): string[] {
    return children.flatMap((item, index) => {
      const number = `${outer}${index + 1}.`
      const marker = `${indent}${ordered ? number : '•'} `
      return item.children.flatMap((part) =>
        part.type === 'list'
          ? this.#list(part, ' '.repeat(marker.length), ordered ? number : '')
          : this.#wrap(this.#text(part), marker),
      )
    })
  }

  /** In columns where they fit. Otherwise each cell gets a line under its column's name. */
  #table({ children }: Table): string[] {
    const [names = [], ...rows] = children.map((row) => row.children.map((cell) => this.#text(cell)))
    const columns = inColumns([names.map((name) => this.paint('dim', name)), ...rows], this.#screen.columns)
    if (columns) return columns
    return rows.flatMap((row) =>
      row
        .map((text, column) => ({ text, name: this.paint('dim', `${names[column]}:`) }))
        .filter(({ text }) => text !== '—' && text !== '')
        .flatMap(({ text, name }, index) => this.#wrap(`${name} ${text}`, index === 0 ? '• ' : '  ')),
    )
  }

  #code({ value, lang, data }: Code): string[] {
    if (data?.flow) return arrowLines(data.flow).flatMap((line) => this.lines(paragraph(line)))
    if (data?.listing) return this.#listing(data.listing, this.#screen.columns)
    const rows = value
      .split('\n')
      .map((text) => ({ kind: 'context' as const, line: '', sign: '', text: visible(text) }))
    return this.#listing({ language: lang ?? '', rows }, this.#screen.wrapsItself ? Infinity : this.#screen.columns)
  }

  #listing({ language, rows }: Listing, columns: number): string[] {
    const digits = Math.max(...rows.map(({ line }) => line.length))
    const width = Math.max(NARROWEST, columns - digits - GUTTER)
    return rows.flatMap(({ kind, line, sign, text }) => {
      const plain = text.replaceAll('\t', '    ')
      const tokens = highlight(plain, language).map((token) =>
        token.tone ? this.paint(token.tone, token.text) : token.text,
      )
      const code = kind === 'removed' ? this.paint(kind, plain) : tokens.join('')
      const gutter = this.paint(
        kind === 'added' || kind === 'removed' ? kind : 'dim',
        ` ${line.padStart(digits)} ${sign} `,
      )
      const parts = wrapAnsi(code, width, { hard: true, wordWrap: false, trim: false }).split('\n')
      return parts.map((part, index) => (index === 0 ? gutter : ' '.repeat(digits + GUTTER)) + part)
    })
  }

  #text(node: Nodes): string {
    if (node.type === 'break') return '\n'
    if ('value' in node) {
      const text = visible(node.value).replaceAll('\t', ' ')
      if (node.type !== 'inlineCode') return text
      return this.#screen.hasColor ? this.paint('code', text) : `\`${text}\``
    }
    const text = 'children' in node ? node.children.map((child) => this.#text(child)).join('') : ''
    if (node.type === 'link' && node.data?.isOutside) return `${text} <${visible(node.url)}>`
    return node.type === 'strong' ? this.paint('bold', text) : text
  }

  #wrap(text: string, first = '', rest = ' '.repeat(first.length)): string[] {
    const width = Math.max(NARROWEST, Math.min(this.#screen.columns, WIDEST_PROSE) - first.length)
    const wrapped = wrapAnsi(text, width, { hard: true }).split('\n')
    return wrapped.map((line, index) => (index === 0 ? first : rest) + line)
  }
}
