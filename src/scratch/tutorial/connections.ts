import { posix } from 'node:path'
import { groupBy, unique } from '../../base/collections.ts'
import { code, count, list } from '../../base/prose.ts'
import type { SourceFile } from '../../code/source-file.ts'
import { isType } from '../../code/symbols.ts'
import { type Blocks, bullets, codeSpan, type Inline, joined, paragraph, prose } from '../../formats/nodes.ts'
import type { Codebase } from '../../survey/codebase.ts'
import { modulesOf } from '../../survey/modules.ts'
import { languageNameOf } from '../../survey/project.ts'
import { isAside } from '../../survey/standing.ts'
import type { KeyModule } from '../plan/key-modules.ts'
import type { Plan } from '../plan/plan.ts'
import { functionList, isInner, linkTo, type Trial } from './parts.ts'

/** What one key module names of another. */
export interface Link {
  from: string
  to: string
  line: number
  names: string[]
}

const MOST_LINKS = 8
const FILE_NAME = /["'`/]([\w-]{1,80}\.\w{1,4})["'`]/g

export async function linksOf({ place, modules }: Plan): Promise<Link[]> {
  const paths = modules.map(({ file }) => file.path)
  const keyOf = (path: string): string | undefined =>
    paths.find((each) => each === path || each.replace(/\.c(c|pp)?$/, '.h') === path)
  const { mentions } = await modulesOf(place.codebase)
  const links = paths.flatMap((from) =>
    [
      ...groupBy(
        mentions.filter((mention) => mention.from === from),
        ({ to }) => keyOf(to.file.path),
      ),
    ].flatMap(([to, group]) =>
      to === undefined || to === from
        ? []
        : { from, to, line: group[0]?.line ?? 1, names: group.map((mention) => mention.to.symbol.name) },
    ),
  )
  return links.sort((a, b) => b.names.length - a.names.length)
}

export function linkList(links: Link[]): Blocks {
  return bullets(
    links.slice(0, MOST_LINKS).map(({ from, to, line, names }) => [
      linkTo(from, line),
      ' uses ',
      prose(
        `${list(
          names.map((name) => code(name)),
          3,
        )} from ${code(to)}.`,
      ),
    ]),
  )
}

/** The places where a source file names, in a string, a source file of another language. */
export async function crossings(codebase: Codebase): Promise<Blocks> {
  const files = (await codebase.sources()).filter(({ path }) => !isAside(codebase, path))
  const byName = groupBy(files, ({ path }) => posix.basename(path))
  const found = files.flatMap((file) =>
    [...file.root.source.text.matchAll(FILE_NAME)].flatMap(({ 1: name = '', index }) => {
      const other = byName.get(name)?.find(({ language }) => language.family !== file.language.family)
      return other && !file.root.leafAt(index).isComment ? { file, other, line: file.root.source.lineAt(index) } : []
    }),
  )
  const named = ({ path }: SourceFile): string => languageNameOf(path) ?? 'Code'
  return bullets(
    unique(found, ({ other }) => other)
      .slice(0, MOST_LINKS)
      .map(({ file, other, line }) => [
        `[INFERENCE] ${named(file)} calls ${named(other)} at `,
        linkTo(file.path, line),
        ', which names ',
        linkTo(other.path),
        '.',
      ]),
  )
}

/** The key modules as layers, and what the runs showed of them. */
export function mentalModel({ modules }: Plan, links: Link[], trials: Trial[]): Blocks {
  const layers = layersOf(modules, links)
  const apart = modules.filter((module) => !layers.flat().includes(module))
  const all = (group: KeyModule[]): Inline =>
    joined(
      group.map(({ file, offers: [first] }) =>
        first && isType(first) ? [codeSpan(first.name), ' in ', linkTo(file.path)] : linkTo(file.path),
      ),
      ', ',
    )

  const runs = trials.flatMap(({ outcome }) => (outcome && outcome.ran.size > 0 ? [outcome.ran] : []))
  const calls = groupBy(
    runs.flatMap((ran) =>
      [...ran].flatMap(([path, names]) => names.filter((name) => !isInner(name)).map((name) => ({ path, name }))),
    ),
    ({ path, name }) => `${path} ${name}`,
  )
  const common = [...calls.values()]
    .filter(({ length }) => length > 1 && length >= runs.length * 0.7)
    .flatMap((group) => group.slice(0, 1))
  const least = Math.min(...common.map(({ path, name }) => calls.get(`${path} ${name}`)?.length ?? 0))
  const shared = [...groupBy(common, ({ path }) => path)].sort(([, a], [, b]) => b.length - a.length).slice(0, 4)
  return [
    layers.length > 1 && [
      paragraph('Think of layers, from the top down. Each leans mostly on those below it:'),
      bullets(layers.map(all), true),
    ],
    layers.length === 1 &&
      paragraph('These lean on each other, so think of them as one unit: ', all(layers.flat()), '.'),
    modules.length > 1 &&
      apart.length > 0 &&
      paragraph('With no tie to another key module, and so readable alone: ', all(apart), '.'),
    shared.length > 0 && [
      paragraph(
        `The common ground, which ran in ${least < runs.length ? `at least ${least} of the` : 'all'} ${count(runs.length, 'script')} whichever module they were about:`,
      ),
      bullets(
        shared.map(([path, group]) => [
          linkTo(path),
          ': ',
          prose(
            functionList(
              group.map(({ name }) => name),
              5,
            ),
          ),
        ]),
      ),
    ],
  ]
}

/** The top first. Two modules that name each other about as much share a layer. */
function layersOf(modules: KeyModule[], links: Link[]): KeyModule[][] {
  const weight = (from: KeyModule, to: KeyModule): number =>
    links.find((link) => link.from === from.file.path && link.to === to.file.path)?.names.length ?? 0
  const layers: KeyModule[][] = []
  let left = modules.filter((one) => modules.some((other) => weight(one, other) + weight(other, one) > 0))
  while (left.length > 0) {
    const rest = left
    const free = rest.filter((one) => rest.every((other) => weight(one, other) <= 2 * weight(other, one)))
    const lowest = free.filter((one) =>
      rest.every(
        (other) => free.includes(other) || 2 * weight(one, other) < weight(other, one) || weight(one, other) === 0,
      ),
    )
    layers.unshift(lowest.length > 0 ? lowest : rest)
    left = lowest.length > 0 ? rest.filter((one) => !lowest.includes(one)) : []
  }
  return layers
}
