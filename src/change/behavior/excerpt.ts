import { code, plainText, type Prose, shorten } from '../../base/prose.ts'
import type { Syntax } from '../../code/syntax.ts'

export const LOGICAL: ReadonlySet<string> = new Set(['&&', '||', 'and', 'or'])

const COMFORTABLE = 72
const LONGEST_CONDITION = 100
const CLOSERS = new Map([
  ['(', ')'],
  ['[', ']'],
  ['{', '}'],
])

/** How many levels of brackets are shown, and how long a string may be. An emptied bracket keeps its first string. */
type Fullness = readonly [depth: number, letters: number]

const WHOLE: Fullness = [Infinity, Infinity]
const FULLNESSES: Fullness[] = [WHOLE, [Infinity, 48], [2, 48], [1, 48], [0, 52], [1, 28], [0, 28], [0, 0]]

/** The node's code on one line, with its strings cut and its innermost brackets emptied until it is short enough. */
export function excerpt(node: Syntax, most = COMFORTABLE): Prose {
  let text = ''
  for (const fullness of FULLNESSES) {
    text = oneLine(node, fullness)
    if (text.length <= most) break
  }
  return code(text, most)
}

/** A long condition keeps its first clauses whole. */
export function conditionExcerpt(node: Syntax): Prose {
  const condition = bare(node)
  const whole = excerpt(condition, LONGEST_CONDITION)
  const operator = condition.children[1]?.type ?? ''
  if (!/… ?`+$/.test(whole) || !LOGICAL.has(operator)) return whole
  let start = condition.parts[0]
  while (start?.children[1]?.type === operator && oneLine(start, WHOLE).length > LONGEST_CONDITION - 8)
    start = start.parts[0]
  return start ? code(`${plainText(excerpt(start, LONGEST_CONDITION - 8))} ${operator} …`, LONGEST_CONDITION) : whole
}

/** Both nodes, cut down to where they differ when they are long. Nothing where even that is too long to read. */
export function contrast(before: Syntax, after: Syntax): [Prose, Prose] | undefined {
  const [a, b] = [oneLine(before, WHOLE), oneLine(after, WHOLE)]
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
  if (cutA !== cutB && /\w/.test(cutA) && /\w/.test(cutB) && Math.max(cutA.length, cutB.length) <= COMFORTABLE)
    return [code(cutA), code(cutB)]
  const [was, is] = [excerpt(before), excerpt(after)]
  return was === is || /… ?`+$/.test(was) || /… ?`+$/.test(is) ? undefined : [was, is]
}

/** A condition, without the brackets that its language demands. */
export function bare(node: Syntax): Syntax {
  const [inner, second] = node.parts
  return isGrouping(node) && inner && !second ? bare(inner) : node
}

function isGrouping({ type }: Syntax): boolean {
  return /^(parenthesized|condition_clause)/.test(type)
}

function oneLine(node: Syntax, fullness: Fullness): string {
  return textOf(node, fullness)
    .replace(/,? ?\n ?([)\]])|([([]) ?\n ?| ?\n ?(\??\.|->)(?!\.)/g, '$1$2$3')
    .replace(/(?<=[\w)]\.) ?\n\s*/g, '')
    .replace(/,\n(?=\})|\s*\n\s*/g, ' ')
    .trim()
}

function textOf(node: Syntax, [depth, letters]: Fullness): string {
  const { text, language } = node.source
  if (node.isComment) return ''
  if (language.strings.includes(node.type)) return cutString(node.text, letters)
  if (node.children.length === 0) return node.text
  const opener = node.children[0]?.type ?? ''
  const isBracketed = CLOSERS.get(opener) === node.children.at(-1)?.type && !isGrouping(node)
  if (isBracketed && depth === 0 && node.end - node.start > 14)
    return opener + (opener === '(' ? firstString(node, letters) : '…') + CLOSERS.get(opener)
  const pieces = node.children.map((child) => {
    const gap = text.slice(child.previous?.end ?? node.start, child.start)
    const space = gap.trim() ? gap : gap.includes('\n') ? '\n' : gap && ' '
    return space + textOf(child, [depth - Number(isBracketed), letters])
  })
  return pieces.join('').replace(/\n+/g, '\n')
}

/** A message or a name says more about a call than its other arguments do. */
function firstString(list: Syntax, letters: number): string {
  const { parts, source } = list
  const unwrapped = parts.map((part) => (part.parts[0]?.text === part.text ? part.parts[0] : part))
  const at = letters === 0 ? -1 : unwrapped.findIndex(({ type }) => source.language.strings.includes(type))
  const found = unwrapped[at]
  if (!found) return '…'
  return [at > 0 ? '…' : [], cutString(found.text, letters), at < parts.length - 1 ? '…' : []].flat().join(', ')
}

function cutString(text: string, letters: number): string {
  const most = Math.max(letters, 14)
  if (text.length <= most) return text
  const closer = /["'`]*$/.exec(text.slice(-3))?.[0] ?? ''
  return shorten(text.slice(0, text.length - closer.length).replace(/\s*\n\s*/g, ' '), most) + closer
}

export function squeezed(text: string): string {
  return text.replace(/\s+/g, '')
}
