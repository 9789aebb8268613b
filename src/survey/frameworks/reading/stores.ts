import { posix } from 'node:path'
import type { Syntax } from '../../../code/syntax.ts'
import type { Values } from './values.ts'

/** What its package stores in the Go field or variable that `use` means, by assignments and in literals of the struct. */
export function storedIn(use: Syntax, values: Values): Syntax[] {
  const { symbol } = (use.source.language.family === 'go' && values.definitionOf(use)) || {}
  if (!symbol || !/^(field|variable)$/.test(symbol.kind)) return []
  const giving = new RegExp(`\\b${symbol.shortName}(?=:| +=[^=])`, 'g')
  return values.files
    .filter(({ path }) => path.endsWith('.go') && posix.dirname(path) === posix.dirname(symbol.path))
    .flatMap(({ root }) => [...root.source.text.matchAll(giving)].map(({ index }) => root.leafAt(index)))
    .flatMap((name) => {
      const giver = name.closest(({ type }) => type === 'keyed_element' || type === 'assignment_statement')
      const [target, value] = giver?.parts ?? []
      if (!giver || !target?.contains(name)) return []
      const isMeant =
        giver.type === 'keyed_element'
          ? giver.parent?.parent?.field('type')?.text === symbol.owner
          : values.definitionOf(target.parts[0])?.symbol === symbol
      return (isMeant && value?.parts[0]) || []
    })
}
