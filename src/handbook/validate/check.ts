import type { Link, Nodes } from 'mdast'
import { unique } from '../../base/collections.ts'
import { INFERENCE, type Prose } from '../../base/prose.ts'
import { HIDDEN } from '../../base/secrets.ts'
import type { Definition } from '../../code/catalog.ts'
import { toMarkdown } from '../../formats/escape.ts'
import { paragraph } from '../../formats/nodes.ts'
import { visible } from '../../formats/visible.ts'
import type { Codebase } from '../../survey/codebase.ts'
import { routesOf } from '../../survey/routes.ts'
import type { CodeLinks, Place } from '../links.ts'
import { type Edit, extentOf, type Page, replacement, wordsIn } from '../markdown.ts'

/** All that validation knows, beside the section's text. */
export interface Ground {
  codebase: Codebase
  links: CodeLinks
  /** The ids that a link to another section may name. */
  sections: ReadonlySet<string>
}

export interface Fault {
  found: Prose
  remedy: Prose
  edit: Edit
}

/** One kind of claim. It answers for each that it finds: with a fault, or with nothing where the claim holds. */
export type Check = (page: Page, ground: Ground) => Promise<(Fault | undefined)[]>

/** A link into the code, read by its label. */
export interface Citation {
  node: Link
  place: Place
  kind: 'symbol' | 'file' | 'line'
  /** The symbol's name, or the file's. */
  name: string
  /** The lines that the label gives, such as `3-9`. */
  range?: string
}

export const REMOVED = 'The claim was removed'

export function citationsIn(page: Page, ground: Ground): Citation[] {
  return page.all('link').flatMap((node) => citationOf(node, ground) ?? [])
}

export function citedPaths(page: Page, ground: Ground): string[] {
  return unique(citationsIn(page, ground).map(({ place }) => place.path))
}

export function citationOf(node: Nodes | undefined, { links }: Ground): Citation | undefined {
  const place = node?.type === 'link' ? links.placeAt(node.url) : undefined
  if (node?.type !== 'link' || !place) return undefined
  const label = wordsIn(node)
  if (node.children[0]?.type === 'text') return { node, place, kind: 'line', name: '', range: /\d+$/.exec(label)?.[0] }
  const [, name = label, range] = /^(.*):(\d+(?:-\d+)?)$/.exec(label) ?? []
  const isFile = place.end === undefined || (range !== undefined && !name.includes(' /'))
  return isFile ? { node, place, kind: 'file', name, range } : { node, place, kind: 'symbol', name: label }
}

/** The symbols of a file that bear the name. A route's handler counts even where another function declares it. */
export async function namesakesIn({ codebase }: Ground, path: string, name: string): Promise<Definition[]> {
  const [file] = await codebase.parse([path])
  if (!file) return []
  const handlers = (await routesOf(codebase)).flatMap(({ handler }) => (handler?.file === file ? handler.symbol : []))
  return unique([...file.symbols, ...handlers]).flatMap((symbol) =>
    isSpelled(symbol.name, name) ? { symbol, file } : [],
  )
}

/** The symbol that a citation names, where it is at the cited lines. */
export async function definitionOf(citation: Citation | undefined, ground: Ground): Promise<Definition | undefined> {
  if (citation?.kind !== 'symbol') return undefined
  const { path, start, end } = citation.place
  const namesakes = await namesakesIn(ground, path, citation.name)
  return namesakes.find(({ symbol }) => symbol.start === start && symbol.end === end)
}

/** Whether `label` is how `text` reads once it is printed. */
export function isSpelled(text: string, label: string): boolean {
  const [shown = '', ...hidden] = label.trim().split(HIDDEN)
  const printed = visible(text).trim()
  return hidden.length > 0 ? printed.startsWith(shown) : printed === shown
}

export function relinking(page: Page, node: Link, to: Link): Edit {
  const text = toMarkdown(paragraph(to)).trimEnd()
  return replacement(node, page.parentOf(node)?.type === 'tableCell' ? text.replaceAll('|', '\\|') : text)
}

/** Puts the mark of a guess after `node`. */
export function markedAsGuess(found: Prose, node: Nodes): Fault {
  const { end } = extentOf(node)
  return { found, remedy: 'It was marked as a guess', edit: { start: end, end, text: ` \\${INFERENCE}` } }
}
