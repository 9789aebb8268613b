import type { Nodes, Parents, Root } from 'mdast'
import remarkGfm from 'remark-gfm'
import remarkParse from 'remark-parse'
import { unified } from 'unified'
import { code, type Prose } from '../base/prose.ts'

/** Puts `text` in the place of the characters from `start` up to `end`. */
export interface Edit {
  start: number
  end: number
  text: string
}

const reader = unified().use(remarkParse).use(remarkGfm).freeze()

/** A written page. It is changed by edits to its text, so that whatever was escaped stays as it was written. */
export class Page {
  readonly text: string
  readonly root: Root
  readonly #parents = new Map<Nodes, Parents>()

  constructor(text: string) {
    this.text = text
    this.root = reader.parse(text)
    const visit = (node: Nodes): void => {
      if (!('children' in node)) return
      for (const child of node.children) {
        this.#parents.set(child, node)
        visit(child)
      }
    }
    visit(this.root)
  }

  /** In the order of the text. */
  all<Type extends Nodes['type']>(type: Type): Extract<Nodes, { type: Type }>[] {
    return [...this.#parents.keys()].filter((node): node is Extract<Nodes, { type: Type }> => node.type === type)
  }

  parentOf(node: Nodes): Parents | undefined {
    return this.#parents.get(node)
  }

  before(node: Nodes): Nodes | undefined {
    const siblings: Nodes[] = this.parentOf(node)?.children ?? []
    return siblings[siblings.indexOf(node) - 1]
  }

  sourceOf(node: Nodes): string {
    const { start, end } = extentOf(node)
    return this.text.slice(start, end)
  }

  /** Takes out the row, the item or the paragraph that holds `node`. From a heading, only `node` goes. */
  removal(node: Nodes): Edit {
    let whole = node
    while (whole.type !== 'listItem' && whole.type !== 'tableRow') {
      const around = this.parentOf(whole)
      if (around?.type === 'heading') return replacement(node, '')
      if (!around || around.type === 'root') break
      whole = around
    }
    const { start, end } = extentOf(whole)
    const gap = this.parentOf(whole)?.type === 'root' && this.text.startsWith('\n\n', end) ? 2 : 1
    return { start: this.text.lastIndexOf('\n', start) + 1, end: end + gap, text: '' }
  }
}

export function extentOf({ position }: Nodes): { start: number; end: number } {
  return { start: position?.start.offset ?? 0, end: position?.end.offset ?? 0 }
}

export function replacement(node: Nodes, text: string): Edit {
  return { ...extentOf(node), text }
}

/** Those of `items` whose edits do not overlap an earlier one, in the order of the text. */
export function apart<Item>(items: readonly Item[], editOf: (item: Item) => Edit): Item[] {
  const kept: Item[] = []
  let end = 0
  for (const item of items.toSorted((a, b) => editOf(a).start - editOf(b).start)) {
    if (editOf(item).start < end) continue
    kept.push(item)
    end = editOf(item).end
  }
  return kept
}

export function edited(text: string, edits: readonly Edit[]): string {
  let [result, end] = ['', 0]
  for (const edit of apart(edits, (each) => each)) {
    result += text.slice(end, edit.start) + edit.text
    end = edit.end
  }
  return result + text.slice(end)
}

export function wordsIn(node: Nodes): string {
  if (node.type === 'html') return ''
  if ('value' in node) return node.value
  return 'children' in node ? node.children.map(wordsIn).join('') : ''
}

const SEPARATORS: Partial<Record<Nodes['type'], string>> = { list: '; ', listItem: ': ', table: '; ', tableRow: ' | ' }

/** The words and the code, without the addresses of links. */
export function proseOf(node: Nodes): Prose {
  if (node.type === 'inlineCode') return code(node.value, Infinity)
  if (node.type === 'text') return node.value
  return 'children' in node ? node.children.map(proseOf).join(SEPARATORS[node.type] ?? '') : ''
}
