import type { Nodes, Paragraph, TableCell } from 'mdast'
import { code, INFERENCE, shorten } from '../../base/prose.ts'
import { HIDDEN } from '../../base/secrets.ts'
import type { Codebase } from '../../survey/codebase.ts'
import { sectionIdIn } from '../layout.ts'
import { type Page, replacement, wordsIn } from '../markdown.ts'
import { type Check, citedPaths, type Fault, type Ground, markedAsGuess, REMOVED } from './check.ts'

const WORD = /[\p{L}\p{N}]+/gu
const NAME = /^[\p{L}_$][\p{L}\p{N}_$]*(?:(?:\.|::)[\p{L}_$][\p{L}\p{N}_$]*)*(?:\(\))?$/u
/** All the HTML that the Markdown writer uses. */
const OWN_HTML = /^<(?:\/?code|wbr|\/?sub)>$/

/** Nothing leads out of the handbook and the code, and nothing is loaded or run. */
export const checkMarkup: Check = async (page, { links, sections }) => {
  const strays = page.all('link').filter(({ url }) => !links.placeAt(url) && !sections.has(sectionIdIn(url) ?? ''))
  const foreign: Nodes[] = [
    ...page.all('html').filter(({ value }) => !OWN_HTML.test(value)),
    ...(['image', 'definition', 'footnoteDefinition'] as const).flatMap((type) => page.all(type)),
  ]
  return [
    ...strays.map((node) => ({
      found: `The link to ${code(node.url)} leads to no code and no section`,
      remedy: REMOVED,
      edit: page.removal(node),
    })),
    ...foreign.map((node) => ({
      found: `${code(page.sourceOf(node))} is markup that a section does not hold`,
      remedy: 'It was removed',
      edit: replacement(node, ''),
    })),
  ]
}

/** Each quotation is made of words that a cited file holds. */
export const checkQuotations: Check = async (page, ground) => {
  const texts = await citedWords(page, ground)
  return [...page.all('paragraph'), ...page.all('tableCell')].flatMap((node) =>
    [...withoutMarksInCode(node).matchAll(/“([^“”]+)”/g)].map(([, quoted = '']): Fault | undefined => {
      const words = wordsOf(quoted.replaceAll(HIDDEN, ' ').replace(/⟨U\+\w+⟩|[\p{L}\p{N}]{0,80}…/gu, ' '))
      // A comment may write a plural as `{@link Item}s`.
      const holds = (known: Set<string>, word: string): boolean =>
        [word, word.replace(/s$/, ''), word.replace(/es$/, '')].some((form) => known.has(form))
      if (texts.some((known) => words.every((word) => holds(known, word)))) return undefined
      return { found: `No cited file says “${shorten(quoted, 80)}”`, remedy: REMOVED, edit: page.removal(node) }
    }),
  )
}

/** Each name that is set as code, and not linked, is at least a word of the code, a manifest or a path. */
export const checkNames: Check = async (page, ground) => {
  const texts = [await sourceWords(ground.codebase), ...(await citedWords(page, ground))]
  const names = page
    .all('inlineCode')
    .filter((node) => NAME.test(node.value) && page.parentOf(node)?.type === 'paragraph')
  return names.map((node): Fault | undefined => {
    const isKnown = wordsOf(node.value).every((word) => texts.some((known) => known.has(word)))
    if (isKnown || wordsIn(page.parentOf(node) ?? node).includes(INFERENCE)) return undefined
    return markedAsGuess(`The code has no ${code(node.value)}`, node)
  })
}

function withoutMarksInCode({ children }: Paragraph | TableCell): string {
  return children.map((part) => (part.type === 'text' ? part.value : wordsIn(part).replace(/[“”]/g, ' '))).join('')
}

function citedWords(page: Page, ground: Ground): Promise<Set<string>[]> {
  const paths = citedPaths(page, ground)
  return Promise.all(paths.map(async (path) => new Set(wordsOf(`${path} ${(await ground.codebase.text(path)) ?? ''}`))))
}

function sourceWords(codebase: Codebase): Promise<Set<string>> {
  return codebase.once(sourceWords, async () => {
    const words = new Set(codebase.files.flatMap(({ path }) => wordsOf(path)))
    const manifests = await codebase.workspace.read(
      codebase.files.flatMap(({ path, role }) => (role === 'manifest' ? path : [])),
    )
    const texts = [...(await codebase.sources()).map(({ root }) => root.source.text), ...manifests.values()]
    for (const text of texts) for (const word of wordsOf(text ?? '')) words.add(word)
    return words
  })
}

function wordsOf(text: string): string[] {
  return text.toLowerCase().match(WORD) ?? []
}
