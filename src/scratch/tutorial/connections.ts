import { posix } from 'node:path'
import { groupBy, unique } from '../../base/collections.ts'
import { code, count, list } from '../../base/prose.ts'
import type { SourceFile } from '../../code/source-file.ts'
import { type Blocks, bullets, type Inline, joined, paragraph, prose } from '../../formats/nodes.ts'
import type { Codebase } from '../../survey/codebase.ts'
import { modulesOf } from '../../survey/modules.ts'
import { languageNameOf } from '../../survey/project.ts'
import { isAside } from '../../survey/standing.ts'
import type { Plan } from '../plan/plan.ts'
import { functionList, linkTo, type Trial } from './parts.ts'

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
  const paths = modules.map(({ file }) => file.path)
  const weight = (from: string, to: string): number =>
    links.find((link) => link.from === from && link.to === to)?.names.length ?? 0
  // Where two name each other, the one that names more stands above.
  const below = (path: string): string[] => paths.filter((other) => weight(path, other) > weight(other, path))
  const linked = paths.filter((path) => links.some(({ from, to }) => from === path || to === path))
  const tops = linked.filter((path) => !paths.some((other) => below(other).includes(path)))
  const bases = linked.filter((path) => below(path).length === 0 && !tops.includes(path))
  const apart = paths.filter((path) => !linked.includes(path))
  const all = (group: string[]): Inline =>
    joined(
      group.map((path) => linkTo(path)),
      ', ',
    )

  const runs = trials.flatMap(({ outcome }) => (outcome && outcome.ran.size > 0 ? [outcome.ran] : []))
  const calls = groupBy(
    runs.flatMap((ran) => [...ran].flatMap(([path, names]) => names.map((name) => ({ path, name })))),
    ({ path, name }) => `${path} ${name}`,
  )
  const common = [...calls.values()]
    .filter(({ length }) => length > 1 && length >= runs.length * 0.7)
    .flatMap((group) => group.slice(0, 1))
  const least = Math.min(...common.map(({ path, name }) => calls.get(`${path} ${name}`)?.length ?? 0))
  const shared = [...groupBy(common, ({ path }) => path)].sort(([, a], [, b]) => b.length - a.length).slice(0, 4)
  return [
    bullets([
      ...tops
        .filter((top) => below(top).length > 0)
        .map((top) => ['On top, ', linkTo(top), ' builds on ', all(below(top)), '.']),
      bases.length > 0 && ['At the bottom, with no key module below: ', all(bases), '.'],
      linked.length > 0 && apart.length > 0 && ['Apart from the rest: ', all(apart), '.'],
      linked.length === 0 && paths.length > 1 && 'None of the key modules names another, so each can be read alone.',
    ]),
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
