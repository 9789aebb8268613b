import type { Prose } from '../../base/prose.ts'
import { looksSecret } from '../../change/files/secrets.ts'
import { firstSentence, openingSentences } from '../../change/why/doc-comments.ts'
import type { Definition } from '../../code/catalog.ts'
import { docOf } from '../../code/symbols.ts'
import type { Syntax } from '../../code/syntax.ts'
import type { Inline } from '../../formats/nodes.ts'
import type { EntryPoint } from '../../survey/entry-points.ts'
import { purposeOf } from '../../survey/purpose.ts'
import { quotedLast } from '../print.ts'

const LONGEST_COMMENT = 420
const HELP = /(?:\b(?:Short|Usage): {0,20}|\.description\(|\bhelp ?= ?)(["'])([^\\\n]{4,160}?)\1/
const HELP_LINES = 5
/** Code that was commented out. */
const CODE = /[=({;]\s*$|^[\w.]+(?:\(| = )/

/** The first paragraph of its comment, from the sentence at `from`, as far as it is short. */
export function commentOn({ symbol }: Definition, from: number): Inline {
  let room = LONGEST_COMMENT
  const sentences = purposeOf({ symbol }) ? openingSentences(docOf(symbol) ?? '').slice(from) : []
  const text = sentences.filter((each) => (room -= each.length) >= 0).join(' ')
  return (
    text !== '' && !looksSecret(text) && [from > 0 ? 'Its comment goes on: ' : 'Its comment says: ', quotedLast(text)]
  )
}

/** What a command's declaration says of it for the program's own help. */
export function helpOf({ kind, site, definition }: EntryPoint): Prose | undefined {
  const source = kind === 'command' && definition?.file.path === site.path ? definition.file.root.source : undefined
  const lines = source?.text.slice(source.offsetOf(site.line), source.offsetOf(site.line + HELP_LINES)) ?? ''
  const text = HELP.exec(lines)?.[2]
  return text === undefined || looksSecret(text) ? undefined : text
}

/** The first sentence of the comment just above a statement, which often says why it is there. */
export function commentAbove(statement: Syntax): Prose | undefined {
  const comments: string[] = []
  // A block with no opening brace begins after the comment on its first statement.
  let [line, node] = [statement.line, statement.previous ?? statement.parent?.previous]
  for (; node?.isComment && node.endLine === line - 1 && node.previous?.endLine !== node.line; node = node.previous) {
    if (/^[rRuU]?["']/.test(node.text)) break
    comments.unshift(node.text.trimEnd())
    line = node.line
  }
  const sentence = firstSentence(comments.join('\n'))
  return sentence === undefined || CODE.test(sentence) || looksSecret(sentence) ? undefined : sentence
}
