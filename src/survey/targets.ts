import { posix } from 'node:path'
import { unique } from '../base/collections.ts'
import { UserError } from '../base/errors.ts'
import { nearest } from '../base/nearest.ts'
import { foldersOf } from '../base/paths.ts'
import type { Definition } from '../code/catalog.ts'
import { isNamed } from '../code/symbols.ts'
import type { Codebase } from './codebase.ts'

/** The symbols that `name`, `Class.name`, `path:name` or `path:line` can mean. Those of tests count only where no other does. */
export async function symbolsNamed(codebase: Codebase, target: string): Promise<Definition[]> {
  const [, path, name = target] = /^(.*[./].*?[^:]):(?!:)(.+)$/.exec(target) ?? []
  if (path !== undefined && /^\d+$/.test(name)) {
    return (await codebase.parse(filesNamed(codebase, path))).flatMap((file) => {
      const symbol = file.symbols.findLast(({ top, end }) => top <= Number(name) && Number(name) <= end)
      return symbol ? { symbol, file } : []
    })
  }
  const steps = stepsIn(name.replace(/\(\)$/, ''))
  const files = await (path === undefined
    ? codebase.mentioning(steps.slice(-1).map((word) => word.replace(/[?!]$/, '')))
    : codebase.parse(filesNamed(codebase, path)))
  const found = files.flatMap((file) =>
    file.symbols
      .filter((symbol) => isNamed(symbol) && `.${stepsIn(symbol.fullName).join('.')}`.endsWith(`.${steps.join('.')}`))
      .map((symbol) => ({ symbol, file })),
  )
  return preferred(
    preferred(found, ({ file }) => codebase.roleOf(file.path) === 'source'),
    ({ symbol }) => symbol.body !== undefined,
  )
}

/** The file at `path`, or else those whose paths end with it. */
export function filesNamed(codebase: Codebase, path: string): string[] {
  const wanted = plainPath(path)
  const whole = [posix.join(codebase.folder, wanted), wanted].find((each) => codebase.roleOf(each))
  if (whole !== undefined) return [whole]
  return codebase.files.map((file) => file.path).filter((each) => each.endsWith(`/${wanted}`))
}

/** The folder at `path`, or else those whose paths end with it. */
export function foldersNamed(codebase: Codebase, path: string): string[] {
  const wanted = plainPath(path)
  const folders = codebase.files.flatMap((file) => foldersOf(file.path))
  return folders.includes(wanted) ? [wanted] : unique(folders.filter((folder) => folder.endsWith(`/${wanted}`)))
}

/** How to name the symbol so that only it matches, overloads aside. */
export function targetOf({ symbol }: Definition): string {
  return `${symbol.path}:${symbol.name}`
}

/** `what` reads after "no", such as "function". */
export async function notFound(codebase: Codebase, what: string, target: string): Promise<UserError> {
  const names = (await codebase.sources()).flatMap(({ symbols }) => symbols.filter(isNamed))
  const guess = nearest(target, unique(names.flatMap(({ name, shortName }) => [shortName, name])))
  const remedy = guess === undefined ? 'Name one as name, Class.name or path:name.' : `Did you mean "${guess}"?`
  return new UserError(`This repository has no ${what} named "${target}". ${remedy}`)
}

function stepsIn(name: string): string[] {
  return name.replace(/\/\d+$/, '').split(/\.|::|(?<=\w)#|->|\\/)
}

function plainPath(path: string): string {
  return path.replaceAll('\\', '/').replace(/^\.\/|\/$/g, '')
}

function preferred<Item>(items: Item[], test: (item: Item) => boolean): Item[] {
  return items.some(test) ? items.filter(test) : items
}
