import { code, type Prose } from '../../base/prose.ts'
import type { Syntax } from '../../code/syntax.ts'

const COMFORTABLE = 70
const CLOSERS = new Map([
  ['(', ')'],
  ['[', ']'],
  ['{', '}'],
])

/** The node's code on one line, with its innermost brackets emptied until it is short enough. */
export function excerpt(node: Syntax, most = COMFORTABLE): Prose {
  const fitting = [Infinity, 2, 1].map((depth) => oneLine(node, depth)).find((text) => text.length <= most)
  return code(fitting ?? oneLine(node, 0), most)
}

/** Both nodes, cut down to where they differ when they are long. Nothing where even that is too long to read. */
export function contrast(before: Syntax, after: Syntax): [Prose, Prose] | undefined {
  const [a, b] = [oneLine(before), oneLine(after)]
  if (a === b) return undefined
  if (Math.max(a.length, b.length) <= COMFORTABLE) return [code(a), code(b)]
  const [wordsA, wordsB] = [a.split(' '), b.split(' ')]
  const shared = (x: string[], y: string[]): number => {
    const first = x.findIndex((word, index) => word !== y[index])
    return Math.max(0, (first < 0 ? x.length : first) - 2)
  }
  const [head, tail] = [shared(wordsA, wordsB), shared(wordsA.toReversed(), wordsB.toReversed())]
  const cut = (words: string[]): string =>
    [head > 0 ? '…' : [], words.slice(head, words.length - tail), tail > 0 ? '…' : []].flat().join(' ')
  const [cutA, cutB] = [cut(wordsA), cut(wordsB)]
  if (cutA !== cutB && Math.max(cutA.length, cutB.length) <= COMFORTABLE) return [code(cutA), code(cutB)]
  return excerpt(before) === excerpt(after) ? undefined : [excerpt(before), excerpt(after)]
}

function oneLine(node: Syntax, depth = Infinity): string {
  return textOf(node, depth)
    .replace(/,? ?\n ?([)\]])|([([]) ?\n ?| ?\n ?(\??\.)(?!\.)/g, '$1$2$3')
    .replace(/,\n(?=\})| ?\n ?/g, ' ')
    .trim()
}

function textOf(node: Syntax, depth: number): string {
  const { text, language } = node.source
  if (node.isComment) return ''
  if (node.children.length === 0 || language.strings.includes(node.type)) return node.text
  const opener = node.children[0]?.type ?? ''
  const isBracketed = CLOSERS.get(opener) === node.children.at(-1)?.type
  if (isBracketed && depth === 0 && node.end - node.start > 12) return `${opener}…${CLOSERS.get(opener)}`
  const pieces = node.children.map((child) => {
    const gap = text.slice(child.previous?.end ?? child.start, child.start)
    return (gap.includes('\n') && !gap.trim() ? '\n' : gap) + textOf(child, depth - Number(isBracketed))
  })
  return pieces.join('').replace(/\n+/g, '\n')
}
