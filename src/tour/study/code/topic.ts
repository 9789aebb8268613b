import { groupBy, largestGroups, sum, unique } from '../../../base/collections.ts'
import { UserError } from '../../../base/errors.ts'
import { nearest } from '../../../base/nearest.ts'
import { commonFolder } from '../../../base/paths.ts'
import { list } from '../../../base/prose.ts'
import { type Heading, headingsOf } from '../../../change/files/headings.ts'
import type { Definition } from '../../../code/catalog.ts'
import { docOf, isInTest, isRunnable, isType } from '../../../code/symbols.ts'
import { wordsOf } from '../../../code/words.ts'
import { linesOf } from '../../../repository/diff.ts'
import type { ListedFile } from '../../../survey/codebase.ts'
import type { EntryPoint } from '../../../survey/entry-points.ts'
import type { Site } from '../../../survey/facts.ts'
import { filesNamed, foldersNamed } from '../../../survey/targets.ts'
import type { Ground } from './ground.ts'
import { definitionsOf } from './search.ts'

export interface Topic {
  name: string
  /** The best match first. */
  paths: string[]
  /** How many more files match it nearly as well. */
  more: number
  /** How well a symbol matches: 0 for not at all, and about 1 for each of its name, its owner's and its route. */
  scoreOf: (definition: Definition) => number
  entries: EntryPoint[]
  /** The sections of the docs that it heads. */
  sections: (Site & Heading & { text: string })[]
}

const MOST = { files: 10, docs: 300, sectionLines: 60, docCharacters: 300, suggestions: 8 }
/** A file counts if it matches this well, as a share of the best. */
const LEAST_SHARE = 0.25
/** Words that code uses for one another. Another of the row counts for less than the word itself. */
const KIN = [
  'auth authentication authenticate authorization authorize login jwt oauth',
  'db database sql storage repository',
  'config configuration settings',
  'error exception',
  'log logging logger',
  'job task worker',
  'mail email',
  'i18n locale translation localization',
  'route router dispatch',
].map((row) => row.split(' ').map(stemOf))
const KIN_SHARE = 0.6
const NO_TOPIC =
  /^(?:src|lib|app|pkg|cmd|main|index|init|internal|utils?|helpers?|common|types?|base|core|mod|bin|packages)$/

/** Found through names, paths, routes and docs. Nothing where no file matches. */
export async function findTopic(ground: Ground, name: string): Promise<Topic | undefined> {
  const { codebase, graph } = ground
  const shareIn = matcherOf(name)
  const sections = await sectionsOn(ground, (title) => shareIn(title) === 1)
  const documented = new Set(
    sections.flatMap(({ text }) => [...text.matchAll(/`[\w.:~]*?(\w{4,})(?:\(\))?`/g)].map(([, word]) => word)),
  )
  const inEntries = groupBy(
    ground.entries.filter(({ kind, label }) => kind !== 'export' && kind !== 'main' && shareIn(label) > 1 / 4),
    ({ definition }) => definition?.symbol,
  )
  const scoreOf = ({ symbol }: Definition): number =>
    shareIn(symbol.name) +
    Math.max(0, ...(inEntries.get(symbol) ?? []).map(({ label }) => shareIn(label))) +
    shareIn(docOf(symbol)?.slice(0, MOST.docCharacters) ?? '') / 4 +
    Number(documented.has(symbol.shortName) && codebase.workspace.named(symbol.shortName).length <= 2) * 0.9

  const isPath = /[/.]/.test(name)
  const named = isPath
    ? [...filesNamed(codebase, name), ...foldersNamed(codebase, name).map((folder) => `${folder}/`)]
    : []
  const product = codebase.files.filter(({ path }) => graph.isProduct(path))
  const root = commonFolder(product.map(({ path }) => path))
  const weightOf = ({ path, bytes }: ListedFile): number => {
    const size = Math.log2(4 + graph.usersOf(path).length) + Math.log2(1 + bytes / 2000)
    if (named.length > 0)
      return size * Number(named.some((each) => each === path || (each.endsWith('/') && path.startsWith(each))))
    const file = codebase.workspace.file(path)
    const scores = definitionsOf(file ? [file] : [])
      .filter(({ symbol }) => (isType(symbol) || isRunnable(symbol) || !symbol.parent) && !isInTest(symbol))
      .map(scoreOf)
      .sort((a, b) => b - a)
    return (
      size *
      (2 * shareIn(path.slice(root.length).replace(/\.\w+$/, '')) +
        sum(scores.slice(0, 5).entries(), ([rank, score]) => score / (rank + 1)))
    )
  }
  const ranked = (named.length > 0 ? codebase.files.filter(({ path }) => graph.moduleOf(path)) : product)
    .map((file) => ({ path: file.path, weight: weightOf(file) }))
    .sort((a, b) => b.weight - a.weight)
  const best = ranked[0]?.weight ?? 0
  // One word of several, or one doc comment, is a coincidence.
  if (best < 2) return undefined
  const matching = ranked.filter(({ weight }) => weight >= LEAST_SHARE * best).map(({ path }) => path)
  const paths = matching.slice(0, MOST.files)
  const entries = ground.entries.filter(({ kind, label, site, definition }) =>
    kind === 'export' || kind === 'main' || named.length > 0
      ? paths.includes(definition?.file.path ?? site.path)
      : shareIn(label) >= KIN_SHARE ** 2 ||
        (definition &&
          paths.includes(definition.file.path) &&
          shareIn(`${definition.symbol.name} ${definition.file.path.slice(root.length)}`) >= KIN_SHARE ** 2),
  )
  return { name, paths, more: matching.length - paths.length, scoreOf, entries, sections }
}

/** How much of `name` a text holds, from 0 to 1. */
function matcherOf(name: string): (text: string) => number {
  const stems = unique(wordsOf(name).map(stemOf))
  return (text) => {
    const words = new Set(wordsOf(text).map(stemOf))
    const hasKin = (stem: string): boolean =>
      KIN.some((row) => row.includes(stem) && row.some((word) => words.has(word)))
    const found = sum(stems, (stem) => (words.has(stem) ? 1 : KIN_SHARE * Number(hasKin(stem))))
    return stems.length === 0 ? 0 : (found / stems.length) ** 2
  }
}

/** Words that would each find a topic, the weightiest first. */
export function topicsOf({ graph, entries }: Ground): string[] {
  const lastStep = (path: string): string => /[\w-]*$/.exec(path.slice(-80))?.[0] ?? ''
  const subjects = entries.flatMap(({ kind, label }) =>
    kind === 'route' || kind === 'command'
      ? (label
          .split(/[ /]+/)
          .slice(1)
          .find((step) => !/^(?:api|v\d+)$/.test(step)) ?? [])
      : [],
  )
  return unique(
    [
      ...largestGroups(subjects, String)
        .filter(([, own]) => own.length > 1)
        .map(([word]) => word),
      ...graph.modules
        .filter(({ isAside, files }) => !isAside && files.some((path) => graph.usersOf(path).length > 0))
        .map(({ path }) => lastStep(path)),
      ...graph.central.map(({ file }) => lastStep(file.path.replace(/\.\w+$/, ''))),
    ].map((word) => word.replace(/^[A-Z](?=[a-z]*$)/, (first) => first.toLowerCase())),
  ).filter((word) => /^[a-z][\w-]{2,39}$/i.test(word) && !NO_TOPIC.test(word))
}

export function unknownTopic(ground: Ground, name: string): UserError {
  const offers = topicsOf(ground)
  const words = unique(
    ground.files.flatMap(({ path, symbols }) =>
      wordsOf([path, ...symbols.map(({ shortName }) => shortName)].join(' ')),
    ),
  )
  const guess = nearest(
    name,
    [...offers, ...words].filter((word) => word.length > 3 && Math.abs(word.length - name.length) < 3 && word !== name),
  )
  const topics = offers.filter((word) => word !== guess).slice(0, MOST.suggestions)
  const parts = [
    `No name, path, route or heading here matches "${name}".`,
    guess !== undefined && `Did you mean "${guess}"?`,
    topics.length > 0 ? `Topics that it has: ${list(topics)}.` : 'Leave the topic out to tour the whole repository.',
  ]
  return new UserError(parts.filter(Boolean).join(' '))
}

/** The same for `route`, `routes`, `router` and `routing`. */
function stemOf(word: string): string {
  const stem = word
    .replace(/(?<=\w{3})(?:ies|(?<!s)s)$/, (end) => (end === 'ies' ? 'y' : ''))
    .replace(/(?<=\w{3})(?:ation|ator|ate|ing|ion|er|ed|e)$/, '')
  return stem.replace(/([^aeiousl])\1$/, '$1')
}

async function sectionsOn({ codebase }: Ground, fits: (title: string) => boolean): Promise<Topic['sections']> {
  const docs = codebase.files
    .filter(
      ({ role, path }) =>
        role === 'docs' && !/(?:^|\/)(?:bench|example|contributing)/i.test(path) && /\.(?:mdx?|rst|adoc)$/.test(path),
    )
    .slice(0, MOST.docs)
  const texts = await codebase.workspace.read(docs.map(({ path }) => path))
  return [...texts]
    .flatMap(([path, text = '']) => {
      const headings = headingsOf(path, text)
      return headings.flatMap((heading, index) => {
        if (!fits(heading.title)) return []
        const end = Math.min((headings[index + 1]?.line ?? Infinity) - 1, heading.line + MOST.sectionLines)
        return { ...heading, path, text: linesOf(text).slice(heading.line, end).join('\n') }
      })
    })
    .sort((a, b) => a.title.length - b.title.length)
}
