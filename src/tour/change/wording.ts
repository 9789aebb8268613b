import { posix } from 'node:path'
import { code, type Prose } from '../../base/prose.ts'
import type { ParsedFile } from '../../change/parse-files.ts'
import { type Part, symbolOf } from '../../change/parts.ts'

export function nameOf(part: Part): Prose {
  const symbol = symbolOf(part)
  return symbol ? code(symbol.name) : fileNameOf(part.file)
}

export function fileNameOf({ path }: Pick<ParsedFile, 'path'>): Prose {
  const isVague = /^(index|mod|main|__init__)\./.test(posix.basename(path))
  return code(
    path
      .split('/')
      .slice(isVague ? -2 : -1)
      .join('/'),
  )
}

/** The first item, and those after it for as long as all of them take up `most` characters at most. */
export function asManyAsFit<Item>(items: readonly Item[], most: number, textOf: (item: Item) => string): Item[] {
  let length = 0
  return items.filter((item, index) => (length += textOf(item).length) <= most || index === 0)
}
