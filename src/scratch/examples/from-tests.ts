import { cached, isDefined } from '../../base/collections.ts'
import type { Import } from '../../code/language.ts'
import type { SourceFile } from '../../code/source-file.ts'
import type { Dialect, Place } from '../languages/dialect.ts'
import { assemble, type Candidate } from './assemble.ts'

/** The plainest tests of a file come first in it. */
const MOST_TESTS = 120

/** The tests of `file` that can stand on their own, with no framework. */
export function liftedTests(file: SourceFile, dialect: Dialect, place: Place): Candidate[] {
  const known = new Map<string, Import | undefined>()
  return dialect
    .testsIn(file, place)
    .slice(0, MOST_TESTS)
    .map((draft) => {
      // A fixture may come from another file, with that file's imports.
      const paths = new Set([file.path, ...draft.setup.flatMap(({ nodes }) => nodes.map(({ source }) => source.path))])
      const files = [...paths].map((path) => place.codebase.workspace.file(path)).filter(isDefined)
      return assemble(draft, dialect, (name) =>
        files
          .map((each) => cached(known, `${name} ${each.path}`, () => importNamed(name, each, dialect, place)))
          .find(isDefined),
      )
    })
    .filter(isDefined)
}

/** The import by which `file` has `name`, as a script writes it. */
export function importNamed(name: string, file: SourceFile, dialect: Dialect, place: Place): Import | undefined {
  const imports = file.imports.flatMap((statement) => statement.imports)
  const found =
    imports.find(({ local }) => local === name) ?? imports.find(({ local }) => local?.startsWith(`${name}.`))
  if (found) return dialect.imported(found, file, place)
  // `from shop import *`
  if (!imports.some((each) => each.name === '*') || dialect.isBuiltIn(name)) return undefined
  const definition = place.codebase.workspace
    .named(name)
    .find((each) => place.codebase.roleOf(each.file.path) === 'source')
  return definition && dialect.importOf(definition, place)
}
