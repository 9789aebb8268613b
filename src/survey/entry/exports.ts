import { groupBy, unique } from '../../base/collections.ts'
import { folderOf } from '../../base/paths.ts'
import type { Definition } from '../../code/catalog.ts'
import type { SourceFile } from '../../code/source-file.ts'
import { docOf, isRunnable } from '../../code/symbols.ts'
import { stepsOf } from '../../code/type-text.ts'
import { wordsOf } from '../../code/words.ts'
import type { ModuleGraph } from '../modules.ts'
import { languageNameOf, type Project } from '../project.ts'
import { isPublic } from '../standing.ts'
import { type EntryPoint, entryPointAt } from './entry-point.ts'
import { sourceOf } from './programs.ts'

const MOST_EXPORTS = 40
const FRONT_FILE = /^(?:[^/]+\/){0,2}(?:__init__\.py|lib\.rs)$|^lib\/[^/]+\.rb$|^(?:src\/)?index\.[jt]s$|^include\//

/** A library's types and functions. First come those named as the project is, in its README, or by its front file. */
export function exportsIn(files: SourceFile[], project: Project, graph: ModuleGraph): EntryPoint[] {
  const fronts = new Set([
    ...project.manifests.flatMap(({ path, exports }) =>
      exports.flatMap((each) => sourceOf(files, folderOf(path), each) ?? []),
    ),
    ...files.filter(({ path }) => FRONT_FILE.test(path)),
  ])
  const offered = new Set(
    [...fronts].flatMap(({ imports }) =>
      imports.flatMap((each) => each.imports.map(({ name, local }) => name ?? local)),
    ),
  )
  const shown = new Set(project.readme?.examples.flatMap(({ text }) => text.match(/\w+/g) ?? []))
  const own = new Set(
    [project.name, ...project.manifests.slice(0, 1).map(({ name }) => name)].map((name = '') => wordsOf(name).join('')),
  )
  const scoreOf = (definition: Definition): number => {
    const { symbol, file } = definition
    const name = stepsOf(symbol.shortName).at(-1) ?? ''
    const methods = symbol.members.filter((member) => isRunnable(member) && member.body).length
    const users = graph.usersOf(definition).length
    return (
      (own.has(wordsOf(name).join('')) && (methods > 0 || isRunnable(symbol)) ? 4 : 0) +
      (shown.has(name) && /[A-Z_]/.test(name) ? 2 : 0) +
      (offered.has(name) || fronts.has(file) ? 2 : 0) +
      (docOf(symbol) ? 0.5 : 0) +
      Math.log2(1 + methods) / 2 +
      Math.log2(1 + users) / 2 +
      Math.log2(1 + symbol.end - symbol.start) / 4 -
      (/(?:^|\/)(?:internal|_\w+)\//.test(file.path) || /(?:Error|Exception|Utils?|Helpers?)$/.test(name) ? 4 : 0)
    )
  }
  const ranked = importable(files, project)
    .flatMap((file) => file.symbols.map((symbol) => ({ symbol, file })))
    .filter((definition) => isOffered(definition) && isPublic(definition))
    .map((definition) => ({ definition, score: scoreOf(definition) }))
    .sort((a, b) => b.score - a.score)
  return unique(ranked, ({ definition }) => definition.symbol.name)
    .slice(0, MOST_EXPORTS)
    .map(({ definition }) => entryPointAt('export', definition))
}

/** Nothing can import from Go's `package main`, or from a Rust crate that has only binaries. */
function importable(files: SourceFile[], { manifests, languages }: Project): SourceFile[] {
  const crates = manifests
    .filter(({ path }) => path.endsWith('Cargo.toml'))
    .sort((a, b) => b.path.length - a.path.length)
  const byCrate = groupBy(
    files.filter(({ language }) => language.grammar === 'rust'),
    (file) => crates.find(({ path }) => file.path.startsWith(path.slice(0, -'Cargo.toml'.length))),
  )
  const closed = new Set(
    [...byCrate].flatMap(([crate, own]) => {
      const has = (name: RegExp): boolean => own.some(({ path }) => name.test(`/${path}`))
      return has(/\/(?:main|bin\/[^/]+)\.rs$/) && !has(/\/lib\.rs$/) && !crate?.exports.length ? own : []
    }),
  )
  const open = files.filter(
    (file) => !closed.has(file) && !(file.language.grammar === 'go' && file.namespace === 'main'),
  )
  // The scripts beside such a program do not make it a library.
  const isMain = ({ path }: SourceFile): boolean => languageNameOf(path) === languages[0]?.name
  return files.some(isMain) && !open.some(isMain) ? [] : open
}

function isOffered({ symbol }: Definition): boolean {
  if (symbol.parent && symbol.parent.kind !== 'module') return false
  if (symbol.kind === 'module')
    return symbol.members.some(isRunnable) && symbol.members.filter(({ kind }) => kind === 'class').length < 2
  return symbol.kind === 'function'
    ? symbol.body !== undefined && !symbol.parent
    : ['class', 'struct', 'interface'].includes(symbol.kind)
}
