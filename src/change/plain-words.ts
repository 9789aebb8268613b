import { mapPair, only, unique } from '../base/collections.ts'
import { code, count, list, number, type Prose } from '../base/prose.ts'
import { isRunnable } from '../code/symbols.ts'
import { symbolTokens } from '../code/tokens.ts'
import { linesOf, type Side, SIDES } from '../repository/diff.ts'
import { looksSecret } from './files/secrets.ts'
import { fileOn, type Part } from './parts.ts'
import { changedLine, piecesIn } from './pieces.ts'
import { vocabularyOf } from './vocabulary.ts'
import { firstSentence } from './why/doc-comments.ts'

const LONGEST_QUOTED = 44
const LONGEST_SAMPLE = 60
const MOST_HEADINGS = 30

/** What can be said of an edit from its tokens alone, where no rule knows what it means. It follows the part's name. */
export function plainWords(part: Part): Prose {
  const made = piecesIn(part).flatMap(({ substitutions }) => substitutions ?? [undefined])
  if (made.length > 0 && made.every((each) => each?.from === '' && each.to === ''))
    return 'changes only spacing, where that may matter'
  return substitutionWords(part) ?? remarkWords(part) ?? nameWords(part) ?? sizeWords(part)
}

/** One short substitution that is the whole edit. */
function substitutionWords(part: Part): Prose | undefined {
  const pieces = piecesIn(part).filter(({ substitutions }) => substitutions?.length !== 0)
  const made = only(
    unique(
      pieces.flatMap(({ substitutions }) => substitutions ?? [undefined, { key: '', from: '', to: '' }]),
      (each) => each?.key,
    ),
  )
  const fits = (text: string): boolean => text.length <= LONGEST_QUOTED && !looksSecret(text)
  const [old = '', now = ''] = SIDES.map((side) => only(pieces)?.text[side])
  if (old && now && old !== now && fits(old) && fits(now)) return `changes ${quote(old)} to ${quote(now)}`
  if (!made || !fits(made.from) || !fits(made.to) || !/\w/.test(made.from + made.to)) return undefined
  if (made.from && made.to) return `changes ${quote(made.from)} to ${quote(made.to)}`
  const isInline = pieces.some(({ text }) => text.old && text.new)
  if (isInline && /^[^\w"'$@:,|]|[^\w"')\],;]$/.test(made.from + made.to)) return undefined
  if (isInline && (!part.new || isRunnable(part.new)))
    return made.to ? `adds ${quote(made.to)} to a line` : `drops ${quote(made.from)} from a line`
  return made.to ? `gains ${quote(made.to)}` : `loses ${quote(made.from)}`
}

function quote(text: string): Prose {
  return code(text.replace(/^[,;|] ?|[,;]$/g, '') || text)
}

/** One block that comes or goes, by the comment that heads it. */
function remarkWords(part: Part): Prose | undefined {
  const piece = only(piecesIn(part))
  const side = only(SIDES.filter((each) => piece?.lines[each].length))
  const first = side && piece?.lines[side].map((line) => changedLine(part.file, side, line)).find((text) => text.trim())
  const remark = first && /^\s*(#|\/\/) /.test(first) ? firstSentence(first) : undefined
  return remark && remark.length <= 1.5 * LONGEST_QUOTED
    ? `${side === 'new' ? 'gains' : 'loses'} the block “${remark.replace(/\.$/, '')}”`
    : undefined
}

/** The names that a symbol begins or ceases to use, or else that only its strings differ. */
function nameWords(part: Part): Prose | undefined {
  const { old, new: now, file, isPartial } = part
  const identifiers = file.code.new?.language.identifiers
  if (!old || !now || !identifiers) return undefined
  const [before, after] = mapPair([old, now], (symbol) => {
    const tokens = symbolTokens(symbol, isRunnable(symbol) ? [] : symbol.members)
    const root = symbol.nodes[0]?.closest(({ parent }) => !parent)
    return tokens.map((token) => ({
      ...token,
      isName: (): boolean => identifiers.includes(root?.leafAt(token.start).type ?? ''),
    }))
  })
  const missing = (own: typeof before, other: typeof before): Prose => {
    const known = new Set(other.map(({ text }) => text))
    // A variable's name says nothing of what the code does.
    const isVariable = (text: string): boolean =>
      own.some((token, at) => token.text === text && /^:?=$/.test(own[at + 1]?.text ?? ''))
    const names = own.filter(
      (token, index) =>
        own[index - 1]?.text !== '@' &&
        token.kind === 'code' &&
        token.text.length > 2 &&
        !known.has(token.text) &&
        vocabularyOf(part).all.has(token.text) &&
        token.isName() &&
        !isVariable(token.text),
    )
    return list(unique(names.map(({ text }) => code(text))), 2)
  }
  const isAboutImports = piecesIn(part).every(({ text }) => /^(from|import) /.test(text.old || text.new))
  const [gained, lost] = [missing(after, before), missing(before, after)]
  if (gained) return `now uses ${gained}`
  if (lost && !isAboutImports) return `no longer uses ${lost}`
  const [oldCode, newCode] = [before, after].map((tokens) =>
    tokens.flatMap(({ kind, text }) => (kind === 'code' ? text : [])).join(),
  )
  return oldCode === newCode && !isPartial ? 'changes only strings' : undefined
}

function sizeWords(part: Part): Prose {
  const [removed, added] = [part.lines.old.length, part.lines.new.length]
  const headings =
    part.kind === 'other' && !part.file.code.new
      ? list(
          headingsOf(part).map((text) => code(text, LONGEST_QUOTED)),
          2,
        )
      : ''
  if (removed > 0 && added > 0 && headings) return `changes at ${headings}`
  const sample = headings ? ` at ${headings}` : sampleOf(part, added > 0 ? 'new' : 'old')
  if (removed === 0 || added === 0) return `${added > 0 ? 'gains' : 'loses'} ${count(added + removed, 'line')}${sample}`
  return (
    (added === removed
      ? `has ${count(added, 'line')} rewritten`
      : `has ${count(added, 'line')} in place of ${number(removed)}`) + sample
  )
}

/** The first whole line of code that only this side has. */
function sampleOf(part: Part, side: Side): Prose {
  const textsOn = (each: Side): string[] =>
    part.lines[each].slice(0, MOST_HEADINGS).map((line) => changedLine(fileOn(each, part), each, line).trim())
  const others = textsOn(side === 'new' ? 'old' : 'new')
  const sample = textsOn(side).find(
    (text) => /^[\w.$@].*\w{3}.*[^{(:,]$/.test(text) && !others.includes(text) && !looksSecret(text),
  )
  return sample ? `, with ${code(sample.replace(/;$/, ''), LONGEST_SAMPLE)}` : ''
}

/** The line that each edit opens a block with, or else stands under, going by indentation. */
function headingsOf(part: Part): string[] {
  const texts = { old: linesOf(part.file.text.old ?? ''), new: linesOf(part.file.text.new ?? '') }
  const headings = piecesIn(part)
    .slice(0, MOST_HEADINGS)
    .flatMap(({ lines }) => {
      const side = lines.new.length > 0 ? 'new' : 'old'
      const first = lines[side].find((line) => /^\s*[^\s/*#]|^\s*#\w/.test(texts[side][line - 1] ?? ''))
      const text = first === undefined ? undefined : texts[side][first - 1]
      if (first === undefined || text === undefined) return []
      const depth = text.search(/\S/)
      const isOpening = (line: string | undefined): boolean => /[{:]\s*$/.test(line ?? '')
      const holder = texts[side].slice(0, first).findLast((above) => above.trim() !== '' && above.search(/\S/) < depth)
      return [text, holder].find(isOpening) ?? []
    })
  return unique(
    headings.filter((text) => !looksSecret(text)).map((text) => text.trim().replace(/\s*[{:(]$/, '')),
  ).filter(Boolean)
}

/** What a file's imports gain and lose. It follows the file's name. */
export function importWords({ file, lines }: Part): Prose {
  const on = (side: Side): Map<string, string> => {
    const imports = file.code[side]?.imports.flatMap((statement) => statement.imports) ?? []
    return new Map(
      imports.map(({ name, local, specifier }) => [
        `${specifier} ${name} ${local}`,
        name && !/^(\*|default)$/.test(name) ? name : specifier,
      ]),
    )
  }
  const [before, after] = [on('old'), on('new')]
  const [lost, gained] = mapPair(
    [
      [before, after],
      [after, before],
    ],
    ([own, other]) => unique([...(own ?? [])].flatMap(([key, name]) => (other?.has(key) ? [] : name))),
  )
  const named = (names: string[]): Prose =>
    list(
      names.map((name) => code(name, LONGEST_QUOTED)),
      2,
    )
  const rehomed = gained.filter((name) => lost.includes(name))
  const [added, dropped] = [gained, lost].map((names) => named(names.filter((name) => !rehomed.includes(name))))
  const isExport = file.code.new?.imports.some(
    ({ node }) =>
      lines.new.some((line) => node.line <= line && line <= node.endLine) && /^(export|pub) /.test(node.text),
  )
  const verb = isExport ? 'exports' : 'imports'
  if (added && dropped) return `${verb} ${added} instead of ${dropped}`
  if (added || dropped) return added ? `now ${verb} ${added}` : `drops ${dropped} from its imports`
  return rehomed.length > 0 ? `${verb} ${named(rehomed)} in another way` : 'rearranges its imports'
}
