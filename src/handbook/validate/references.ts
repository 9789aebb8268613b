import { posix } from 'node:path'
import { link } from '../../formats/nodes.ts'
import { maxBy, only } from '../../base/collections.ts'
import { code } from '../../base/prose.ts'
import type { Definition } from '../../code/catalog.ts'
import { rangeOf } from '../links.ts'
import { linesOf } from '../snippet.ts'
import {
  type Check,
  type Citation,
  citationsIn,
  definitionOf,
  type Fault,
  type Ground,
  isSpelled,
  namesakesIn,
  relinking,
  REMOVED,
} from './check.ts'

/** Each cited file exists, under the name that the label gives. */
export const checkPaths: Check = async (page, ground) => {
  const { codebase, links } = ground
  const check = async ({ node, place, kind, name }: Citation): Promise<Fault | undefined> => {
    if (codebase.roleOf(place.path)) {
      const endings = place.path.split('/').map((_, index, steps) => steps.slice(index).join('/'))
      if (kind !== 'file' || endings.some((ending) => isSpelled(ending, name))) return undefined
      const found = `A link to ${code(place.path)} is labelled ${code(name)}`
      return { found, remedy: 'The label was corrected', edit: relinking(page, node, links.place(place)) }
    }
    const found = `There is no file ${code(place.path)}`
    const ending = `/${kind === 'file' ? name : posix.basename(place.path)}`
    const files = codebase.files.map(({ path }) => path)
    const path =
      (kind === 'symbol' ? only(await definedAs(name, ground))?.file.path : undefined) ??
      only(files.filter((each) => `/${each}`.endsWith(ending))) ??
      only(files.filter((each) => posix.basename(each) === posix.basename(place.path)))
    if (path === undefined) return { found, remedy: REMOVED, edit: page.removal(node) }
    const edit = relinking(page, node, link(links.url({ ...place, path }), node.children))
    return { found, remedy: `It now leads to ${code(path)}`, edit }
  }
  return Promise.all(citationsIn(page, ground).map(check))
}

/** Each named symbol is declared at exactly the cited lines. */
export const checkSymbols: Check = async (page, ground) => {
  const check = async (citation: Citation): Promise<Fault | undefined> => {
    if (await definitionOf(citation, ground)) return undefined
    const { node, place, name } = citation
    const found = `${code(name)} is not at ${code(`${place.path}:${rangeOf(place)}`)}`
    const near = await namesakesIn(ground, place.path, name)
    const meant =
      maxBy(near, ({ symbol }) => -Math.abs(symbol.start - (place.start ?? 0))) ?? only(await definedAs(name, ground))
    if (!meant) return { found, remedy: REMOVED, edit: page.removal(node) }
    const remedy = `It now leads to ${code(`${meant.file.path}:${rangeOf(meant.symbol)}`)}`
    return { found, remedy, edit: relinking(page, node, ground.links.symbol(meant)) }
  }
  const symbols = citationsIn(page, ground).filter(({ kind }) => kind === 'symbol')
  return Promise.all(symbols.map(check))
}

/** Each cited line exists, and is the one that the label gives. */
export const checkLines: Check = async (page, ground) => {
  const { codebase, links } = ground
  const check = async ({ node, place, kind, range }: Citation): Promise<Fault | undefined> => {
    const { path, start = 0, end = start } = place
    const { length } = await linesOf(codebase, path)
    if (start < 1 || end < start || end > length) {
      const found = `${code(path)} has no line ${rangeOf(place)}`
      return { found, remedy: 'It now leads to the file', edit: relinking(page, node, links.place({ path })) }
    }
    if (range === rangeOf(place)) return undefined
    const found = `A link to line ${rangeOf(place)} of ${code(path)} is labelled otherwise`
    const edit = relinking(page, node, kind === 'line' ? links.line(path, start) : links.place(place))
    return { found, remedy: 'The label was corrected', edit }
  }
  const lined = citationsIn(page, ground).filter(({ kind, place }) => kind !== 'symbol' && place.start !== undefined)
  return Promise.all(lined.map(check))
}

async function definedAs(name: string, { codebase }: Ground): Promise<Definition[]> {
  const files = await codebase.sources()
  return files.flatMap((file) => file.symbols.flatMap((symbol) => (symbol.name === name ? { symbol, file } : [])))
}
