import { type Prose, shorten } from '../base/prose.ts'
import type { SourceFile } from '../code/source-file.ts'
import type { Site } from './facts.ts'
import { isInComment } from './frameworks/reading/literals.ts'

export const TODO_MARK = /(?:\b(?:TODO|FIXME|HACK|XXX)|@(?:todo|fixme)|\b(?:[tT]odo|[fF]ixme)(?=:))\b/
/** The mark, perhaps a name in brackets, and the words. */
const NOTE = new RegExp(String.raw`(${TODO_MARK.source})(?:\([^()\n]{0,40}\))?[:\s-]{0,4}([^\n]{0,200})`, 'g')

/** The authors' notes to themselves. */
export function todosIn({ path, root }: SourceFile): (Site & { text: Prose })[] {
  return [...root.source.text.matchAll(NOTE)]
    .filter(({ index }) => isInComment(root.leafAt(index)))
    .map(({ 1: mark, 2: words = '', index }) => ({
      path,
      line: root.source.lineAt(index),
      text: [mark, shorten(words.replace(/\*\/.*/, '').trim(), 140)].filter(Boolean).join(': '),
    }))
}
