import { posix } from 'node:path'
import { capitalized, type Prose } from '../../../base/prose.ts'
import { firstSentence } from '../../../change/why/doc-comments.ts'
import type { Definition } from '../../../code/catalog.ts'
import type { SourceFile } from '../../../code/source-file.ts'
import { wordsOf } from '../../../code/words.ts'
import { purposeOf } from '../../../survey/purpose.ts'
import { mainSymbolOf } from './symbols.ts'

const FILLER = new Set(['a', 'an', 'the', 'of', 'for', 'this', 'is', 'function', 'method', 'class', 'struct', 'type'])
const LICENCE = /copyright|licen[sc]e|all rights|spdx|frozen_string|coding[:=]|@(?:ts|jsx|flow)|eslint|generated/i

/** Its purpose, for where its name stands just before: without that name, and nothing if it only spells the name out. */
export function aboutOf(definition: Pick<Definition, 'symbol'>): Prose | undefined {
  const { name, shortName } = definition.symbol
  const purpose = purposeOf(definition)
  if (purpose === undefined) return undefined
  const known = new Set(wordsOf(name).flatMap((word) => [word, `${word}s`]))
  if (wordsOf(purpose).every((word) => known.has(word) || FILLER.has(word)) && /^[ -~]*$/.test(purpose))
    return undefined
  const [first = '', second = '', ...rest] = purpose.split(' ')
  // In "Render the page" the name is the sentence's verb, and must stay.
  const isSubject = first.replaceAll('`', '') === shortName && /^(?:[a-z]*[^s]s|will|can|[A-Z][a-z]*)$/.test(second)
  const isVerb =
    wordsOf(shortName).length === 1 && definition.symbol.parameters && !definition.symbol.path.endsWith('.go')
  if (!isSubject || isVerb || rest.length === 0) return purpose
  return capitalized((second === 'is' ? rest : [second, ...rest]).join(' '))
}

/** From the comment that opens it, or that of the symbol that it is named after. */
export function purposeOfFile(file: SourceFile): Prose | undefined {
  const main = mainSymbolOf(file)
  return (main && aboutOf(main)) ?? openingComment(file)
}

/** Such as `// src/a.ts` or ` * @file a.ts`. */
function namesOnly(line: string, path: string): boolean {
  const words = line
    .split(/\s+/)
    .filter((word) => /\w/.test(word) && !/^(?:[@\\]file|file(?:name)?:|path:)$/i.test(word))
  return words.length === 1 && (words[0] ?? '').endsWith(posix.basename(path))
}

/** A comment that belongs to the first declaration, or is a licence, is not about the file. */
export function openingComment(file: SourceFile): Prose | undefined {
  const first = file.root.children.find((child) => !child.isComment)
  const top = file.symbols[0]?.top ?? Infinity
  const comments = file.root.children.filter(
    ({ isComment, start, line }) => isComment && start < (first?.start ?? Infinity) && line < top,
  )
  const blocks: string[][] = []
  for (const [index, { line, text }] of comments.entries()) {
    if (line > (comments[index - 1]?.endLine ?? -1) + 1) blocks.push([])
    blocks.at(-1)?.push(...text.trimEnd().split('\n'))
  }
  const text = blocks
    .map((lines) => lines.filter((line) => !namesOnly(line, file.path)).join('\n'))
    .find((block) => /\p{L}/u.test(block) && !LICENCE.test(block))
  return text === undefined
    ? undefined
    : firstSentence(text.replace(/^ {0,8}(?:\* )?@(?:module|file|fileoverview|packageDocumentation)\b ?/gm, ''))
}
