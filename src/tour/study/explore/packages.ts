import { cached, largestGroups, unique } from '../../../base/collections.ts'
import type { SourceFile } from '../../../code/source-file.ts'
import type { Codebase } from '../../../survey/codebase.ts'
import { productImports } from './symbols.ts'

/** Paths within the repository, and the standard libraries that their names give away. */
const NO_PACKAGE =
  /^(?:[./~#$]|@\/|node:|(?:crate|self|super|std|core|alloc)\b|(?:java|javax|kotlin|System)(?:\.|$)|__future__|typing\b|collections\.abc)/

/** What `files` import from outside the repository, the most imported first. */
export async function packagesIn(codebase: Codebase, files: readonly SourceFile[]): Promise<string[]> {
  const sources = await codebase.sources()
  // An Elixir alias may name only the beginning or the end of one of the project's modules.
  const ownSteps = new Set(
    sources
      .filter(({ language }) => language.family === 'elixir')
      .flatMap(({ symbols }) => symbols.filter(({ kind }) => kind === 'module'))
      .flatMap(({ name }) => name.split('.')),
  )
  const verdicts = new Map<string, boolean>()
  const names = files.flatMap((file) => {
    const { language } = file
    const isOwn = (specifier: string): boolean =>
      cached(verdicts, specifier, () =>
        sources.some(
          (target) => target.language.family === language.family && language.locates(specifier, file, target),
        ),
      )
    const specifiers = unique(productImports(file).flatMap(({ imports }) => imports.map(({ specifier }) => specifier)))
    return unique(
      specifiers
        .filter((each) => each && !NO_PACKAGE.test(each) && !isOwn(each))
        .flatMap((each) => packageOf(each, language.family) ?? [])
        .filter((name) => !ownSteps.has(name)),
    )
  })
  return largestGroups(names, (name) => name).map(([name]) => name)
}

function packageOf(specifier: string, family: string): string | undefined {
  const start = (separator: string, steps: number): string => specifier.split(separator).slice(0, steps).join(separator)
  if (family === 'go') return start('/', 1).includes('.') ? start('/', 3) : undefined
  if (family === 'javascript') return start('/', specifier.startsWith('@') ? 2 : 1)
  if (family === 'jvm') return start('.', /^(?:com|io|org\.apache)\./.test(specifier) ? 3 : 2).replace(/\.[A-Z].*/, '')
  if (family === 'python' || family === 'elixir') return start('.', 1)
  if (family === 'rust') return /^[a-z]/.test(specifier) ? start('::', 1) : undefined
  if (family === 'php') return start('\\', 2)
  return family === 'c' || family === 'bash' ? specifier : start('/', 1).split('.').slice(0, 2).join('.')
}
