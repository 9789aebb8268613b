import { mapPair, unique } from '../../base/collections.ts'
import { code, codeList, list, type Prose } from '../../base/prose.ts'
import { linesOf, type Side, SIDES } from '../../repository/diff.ts'
import type { ChangedFile } from '../changed-file.ts'
import { changedLinesOf, type Fact } from './fact.ts'
import { looksSecret } from './secrets.ts'

/** Files in which a line declares one thing. */
const KINDS: { file: RegExp; item: RegExp; added: string; removed: string }[] = [
  { file: /(^|\/)\.\w*ignore$/, item: /^([^#\s].*)/, added: 'adds the pattern', removed: 'removes the pattern' },
  {
    file: /(^|\/)((GNUm|M|m)akefile(\.\w+)?|[Jj]ustfile)$|\.mk$/,
    item: /^([A-Za-z][\w./-]*) ?:(?![:=])/,
    added: 'adds the target',
    removed: 'removes the target',
  },
  {
    file: /(^|\/)\.env(\.\w+)?$|\.properties$/,
    item: /^([\w.-]+) ?=/,
    added: 'adds the key',
    removed: 'removes the key',
  },
]

export function lineFacts(file: ChangedFile): Fact[] {
  const kind = KINDS.find((each) => each.file.test(file.path))
  if (!kind || file.text.old === undefined || file.text.new === undefined) return []
  const itemOf = (line: string): string | undefined => kind.item.exec(line)?.[1]?.trim()
  const say = (side: Side, other: Side, phrase: Prose): Fact[] => {
    const known = new Set(linesOf(file.text[other] ?? '').map(itemOf))
    const found = changedLinesOf(file, side).flatMap(({ text, line }) => {
      const item = itemOf(text)
      return item && !known.has(item) ? { item, line } : []
    })
    const names = unique(found.map(({ item }) => code(item)))
    return found
      .slice(0, 1)
      .map(({ line }) => ({ text: `${phrase}${names.length > 1 ? 's' : ''} ${list(names, 3)}`, at: { side, line } }))
  }
  return [...say('new', 'old', kind.added), ...say('old', 'new', kind.removed)]
}

const COMMENT = /^\s*(#(?![!\w])|\/\/|<!--((?!-->).)*-->\s*$|dnl |$)/
const MOST_QUOTED = { lines: 4, characters: 60 }

export function commentEdit(file: ChangedFile): Prose | undefined {
  const isAll =
    file.status === 'modified' &&
    SIDES.every((side) => changedLinesOf(file, side).every(({ text }) => COMMENT.test(text)))
  return isAll ? 'only comments or blank lines' : undefined
}

/** The few short lines that are the whole edit, comments aside. */
export function lineEdit(file: ChangedFile): Prose | undefined {
  const [old, now] = mapPair(SIDES, (side) =>
    changedLinesOf(file, side).flatMap(({ text }) => (COMMENT.test(text) || !/\w/.test(text) ? [] : text.trim())),
  )
  const isShown = (line: string): boolean =>
    line.length <= MOST_QUOTED.characters && !looksSecret(line, line.split(/\s+/))
  if (file.status !== 'modified' || old.length + now.length > MOST_QUOTED.lines || ![...old, ...now].every(isShown))
    return undefined
  const [was, is] = [old, now].map((lines) => lines.length > 0 && codeList(lines))
  return [is && `adds ${is}`, was && `removes ${was}`].filter(Boolean).join(', ') || undefined
}
