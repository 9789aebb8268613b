import { groupBy, unique } from '../../../../base/collections.ts'
import { code, count, list, type Prose, shorten } from '../../../../base/prose.ts'
import { firstSentence } from '../../../../change/why/doc-comments.ts'
import type { Definition } from '../../../../code/catalog.ts'
import { flatten } from '../../../../code/statements.ts'
import { allStatementsOf } from '../../../../survey/calls/site.ts'
import { outwardEffectsIn, writesIn } from '../../../../survey/calls/writes.ts'
import type { Failure, SideEffect, Site } from '../../../../survey/facts.ts'
import { failuresIn } from '../../../../survey/failures.ts'
import { sideEffectsIn } from '../../../../survey/side-effects.ts'
import type { Item, Passage } from '../../../passage.ts'
import type { Ground } from '../ground.ts'
import { testFinder } from '../search.ts'
import { at, listed, moduleList, said } from '../visits.ts'

/** What a function on the path means for one kind of reader. Nothing where it means nothing. */
export type Remarker = (definition: Definition, ground: Ground) => Passage[] | Promise<Passage[]>

export const EFFECT_WORDS: Record<SideEffect['kind'], Prose> = {
  database: 'uses the database',
  network: 'goes to the network',
  file: 'touches files',
  process: 'runs another program',
  event: 'sends an event',
  log: 'logs',
  state: 'changes state',
}
const MOST_REMARKS = 4
const LONGEST_MESSAGE = 90
export const WARNING =
  /\b(?:IMPORTANT|WARNING|[Cc]areful|[Bb]eware|must (?:not|be|always|come|stay)|(?:Do not|DO NOT|Don't|Never) (?:call|use|change|modify|reorder)|[kK]e(?:ep|pt) (?:\w+ )?in sync)\b/

/** What a function changes, in a database or in shared state. */
export function changesIn(definition: Definition): SideEffect[] {
  return [...sideEffectsIn(definition).filter(({ kind }) => kind === 'state'), ...writesIn(definition)].sort(
    (a, b) => a.line - b.line,
  )
}

/** The errors that a function makes itself. */
export function ownFailuresIn(definition: Definition): Failure[] {
  return failuresIn(definition).filter(({ isPassedOn }) => !isPassedOn)
}

export function failureItem(failure: Failure): Item {
  const { error, message, when } = failure
  return {
    text: [code(error), message && `“${shorten(message, LONGEST_MESSAGE).replaceAll('`', "'")}”`, when]
      .filter(Boolean)
      .join(' '),
    at: at(failure),
  }
}

export const failures: Remarker = (definition) =>
  listed(
    'How it fails',
    failuresIn(definition)
      // An error that is only returned may well be none.
      .filter(({ isPassedOn, when }) => !isPassedOn || when?.endsWith(' fails'))
      .sort((a, b) => Number(a.isPassedOn ?? 0) - Number(b.isPassedOn ?? 0))
      .map(failureItem),
    MOST_REMARKS,
  )

export const effects: Remarker = (definition) =>
  listed(
    'What it leaves behind',
    [...groupBy(sideEffectsIn(definition), ({ kind }) => kind)].map(([kind, own]) => ({
      text: `It ${EFFECT_WORDS[kind]}: ${list(unique(own.map(({ text }) => code(text, 60))), 2)}`,
      at: own[0] && at(own[0]),
    })),
  )

export const tests: Remarker = async (definition, ground) => {
  if (definition.symbol.kind === 'route') return []
  const [first, ...others] = (await testFinder(ground))(definition)
  return said(
    first
      ? `It is named in ${count(others.length + 1, 'test file')}${others.length > 0 ? ', such as this one' : ''}`
      : 'No test names it.',
    first,
  )
}

export const users: Remarker = (definition, { graph }) => {
  const paths = graph.usersOf(definition)
  const modules = unique(paths.flatMap((path) => graph.moduleOf(path) ?? []))
  return said(
    paths.length > 1 && `A change to its signature reaches ${count(paths.length, 'file')}, in ${moduleList(modules)}.`,
  )
}

export const loops: Remarker = (definition) => listed('What repeats', loopsIn(definition), MOST_REMARKS)

/** Loops that nest, or that leave the process on each round. */
export function loopsIn(definition: Definition): (Item & { leaves: boolean })[] {
  const outward = outwardEffectsIn(definition)
  const isLoop = ({ kind }: { kind: string }): boolean => kind === 'for' || kind === 'while'
  const items = allStatementsOf(definition.symbol)
    .filter(isLoop)
    .flatMap(({ node, subject, children }) => {
      const effect = outward.find(({ line }) => node.line < line && line <= node.endLine)
      const inner = flatten(children).find(isLoop)
      const loop = `The loop on line ${node.line}${subject ? `, over ${code(subject.text, 40)},` : ''}`
      if (effect)
        return {
          text: `${loop} ${EFFECT_WORDS[effect.kind]} from inside: ${code(effect.text, 60)}`,
          at: at(effect),
          leaves: true,
        }
      return inner
        ? {
            text: `${loop} holds another`,
            at: at({ path: definition.file.path, line: inner.node.line }),
            leaves: false,
          }
        : []
    })
  return unique(items, (item) => item.at.start)
}

/** The first warning that the authors left in the function's own comments. */
export function trapIn({ symbol, file }: Definition): Passage[] {
  const lines = file.root.source.text.split('\n')
  const first = symbol.doc ? Math.max(symbol.doc.endLine, symbol.start) : symbol.start
  const index = lines.findIndex(
    (text, each) =>
      each >= first && each < symbol.end && /^\s*(?:\/\/|#) /.test(text) && WARNING.test(text.slice(0, 300)),
  )
  const warning = index < 0 ? undefined : commentAt(lines, { path: file.path, line: index + 1 })
  return said(warning && `⚠️ The authors warn: “${warning.text}”`, warning)
}

/** The first sentence of the run of comment lines that holds the site, or else that line's own words. */
export function commentAt(lines: readonly string[], { path, line }: Site): (Site & { text: Prose }) | undefined {
  const isComment = (index: number): boolean => /^\s*(?:\/\/|#|\*) ?\S/.test(lines[index] ?? '')
  let [start, end] = [line - 1, line]
  while (
    isComment(start) &&
    isComment(start - 1) &&
    !/[.:]\s*$/.test(lines[start - 1] ?? '') &&
    line - start < 4 &&
    !/\b(?:TODO|FIXME)\b/.test(lines[start] ?? '')
  )
    start--
  while (isComment(end) && end - line < 4) end++
  const words = lines.slice(start, end).map((text) =>
    text
      .slice(0, 300)
      .replace(/^.*?(?:\/\/+|\/\*+|#|\*) ?|\*\/\s*$/g, '')
      .trim(),
  )
  const text = firstSentence(words.join(' ').replace(/^(?:TODO|FIXME|XXX|HACK)\b(?:\([^()]*\))?[\s:-]*/, ''))
  return text === undefined ? undefined : { path, line: start + 1, text }
}
