import type { SourceFile } from '../../code/source-file.ts'
import type { Dialect } from './dialect.ts'
import { javascript } from './javascript/dialect.ts'
import { python } from './python/dialect.ts'
import { ruby } from './ruby/dialect.ts'

const DIALECTS = new Map(Object.entries({ javascript, python, ruby }))

/** Nothing where a script cannot import the file. */
export function dialectOf({ language }: SourceFile): Dialect | undefined {
  return DIALECTS.get(language.family)
}
