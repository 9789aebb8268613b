import { posix } from 'node:path'
import { groupBy, unique } from '../../base/collections.ts'
import { code, codeList, INFERENCE } from '../../base/prose.ts'
import type { SourceFile } from '../../code/source-file.ts'
import { type Blocks, bullets, prose } from '../../formats/nodes.ts'
import type { Codebase } from '../../survey/codebase.ts'
import { modulesOf } from '../../survey/modules.ts'
import { languageNameOf } from '../../survey/project.ts'
import { isAside } from '../../survey/standing.ts'
import { headerOf } from '../plan/key-modules.ts'
import type { Plan } from '../plan/plan.ts'
import { linkTo } from './parts.ts'

/** What one key module names of another. */
export interface Link {
  from: string
  to: string
  line: number
  names: string[]
}

const MOST_LINKS = 8
const MOST_NAMED = 3
const FILE_NAME = /["'`/]([\w-]{1,80}\.\w{1,4})["'`]/g

export async function linksOf({ place, modules }: Plan): Promise<Link[]> {
  const paths = modules.map(({ file }) => file.path)
  const keyOf = (path: string): string | undefined => paths.find((each) => each === path || headerOf(each) === path)
  const { mentions } = await modulesOf(place.codebase)
  const links = paths.flatMap((from) => {
    const own = mentions.filter((mention) => mention.from === from)
    return [...groupBy(own, ({ to }) => keyOf(to.file.path))].flatMap(([to, group]) => {
      if (to === undefined || to === from) return []
      return { from, to, line: group[0]?.line ?? 1, names: group.map((mention) => mention.to.symbol.name) }
    })
  })
  return links.sort((a, b) => b.names.length - a.names.length)
}

export function linkList(links: Link[]): Blocks {
  return bullets(
    links
      .slice(0, MOST_LINKS)
      .map(({ from, to, line, names }) => [
        linkTo(from, line),
        ' uses ',
        prose(`${codeList(names, MOST_NAMED)} from ${code(to)}.`),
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
        `${INFERENCE}  ${named(file)} calls ${named(other)} at `,
        linkTo(file.path, line),
        ', which names ',
        linkTo(other.path),
        '.',
      ]),
  )
}
