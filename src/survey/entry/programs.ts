import { posix } from 'node:path'
import { unique } from '../../base/collections.ts'
import { folderOf } from '../../base/paths.ts'
import type { Definition } from '../../code/catalog.ts'
import type { SourceFile } from '../../code/source-file.ts'
import { isRunnable } from '../../code/symbols.ts'
import type { ModuleGraph } from '../modules.ts'
import { type Manifest } from '../project.ts'
import { type EntryPoint, entryPointAt } from './entry-point.ts'

/** Top-level code that starts a process, by the name of its file. */
const STARTERS: [file: RegExp, line: RegExp][] = [
  [
    /\.py$/,
    /^if __name__ ?== ?['"]__main__|^\w+ ?= ?(?:Flask|FastAPI|Starlette|(?:create|get|make)_(?:wsgi_|asgi_)?app\w*)\(/m,
  ],
  [/\/__main__\.py$/, /^\w[\w.]*\(/m],
  [
    /\.[cm]?[jt]sx?$/,
    /^(?:(?:const|let|var) \w+ = )?(?:await |void )?(?:\w+\.listen|(?:\w+\.)?(?:createRoot|createApp|hydrateRoot|serve)|ReactDOM\.render|bootstrap|main)\(/m,
  ],
  [
    /\/(?:main|index|client)\.[jt]sx$/,
    /^ {1,8}(?:(?:const|let) \w+ = )?(?:(?:\w+\.)?(?:createRoot|hydrateRoot)|ReactDOM\.render)\(/m,
  ],
  [/\/Program\.cs$/, /^var \w+ = \w+\.Create\w*Builder\(|^(?:await )?\w+\.Run(?:Async)?\(/m],
  [/\/index\.php$/, /^\$\w+->(?:run|handle\w*)\(/m],
  [/\/config\/application\.rb$/, /class [\w:]+ < Rails::Application/],
  [/\/(?:bin|exe)\/(?!setup$|console$|bundle$|rails$|rake$|spring$|update$|yarn$)[\w-]+$/, /^#!/],
]
const BUILDS =
  /^(?:(?:const|let|var) )?\w+ ?= ?(?:await )?(?:Flask|FastAPI|Starlette|(?:create|get|make)_?\w*app\w*)\(/im
const SERVES = /\b(?:listen|serve|run)\(|\.mount\(['"]#/
const BUILT = /^(?:dist|build|lib|out)\/(?:(?:cjs|esm|types|prod|dev)\/)?/

/** Where processes start: what manifests install or run, `main` functions, and top-level code that starts a server. */
export function programsIn(
  files: SourceFile[],
  manifests: Manifest[],
  graph: ModuleGraph,
): { declared: EntryPoint[]; found: EntryPoint[] } {
  const declared = manifests.flatMap((manifest) => {
    const started = manifest.scripts
      .filter(({ name }) => /^(?:start|serve|dev)$/.test(name))
      .flatMap(({ command }) => command.split(' ').filter((word) => /\.[cm]?[jt]s$/.test(word)))
      .map((target) => ({ name: manifest.name ?? posix.basename(target), target }))
    return [...manifest.programs, ...started].flatMap(({ name, target }) => {
      const [module = '', callee] = target.split(':')
      const file = callee ? pythonModule(files, module) : sourceOf(files, folderOf(manifest.path), target)
      const symbol = file?.symbols.find((each) => each.name === callee)
      if (file && symbol) return entryPointAt('main', { symbol, file }, name)
      return file ? { ...(startOf(file) ?? topLevel(file, 1)), label: name } : []
    })
  })
  const taken = new Set(declared.map(({ site }) => site.path))
  const found = files.filter(({ path }) => !taken.has(path)).flatMap((file) => startOf(file) ?? [])
  const textOf = ({ site }: EntryPoint): string => files.find(({ path }) => path === site.path)?.root.source.text ?? ''
  const servers = new Set([...declared, ...found].flatMap((each) => (SERVES.test(textOf(each)) ? each.site.path : [])))
  // A module that only builds the app is a part of the program that serves it.
  const isPart = (entry: EntryPoint): boolean =>
    BUILDS.test(textOf(entry)) &&
    !servers.has(entry.site.path) &&
    graph.usersOf(entry.site.path).some((path) => servers.has(path))
  return {
    declared: unique(declared, ({ site }) => `${site.path} ${site.line}`),
    found: found.filter((entry) => !isPart(entry)),
  }
}

/** The source file that a manifest's path names, or that the build product at that path is made from. */
export function sourceOf(files: SourceFile[], folder: string, target: string): SourceFile | undefined {
  const stem = (path: string): string => path.replace(/(?:\.d)?\.\w+$/, '')
  const plain = stem(posix.normalize(target))
  const stems = [
    plain,
    ...['src/', 'source/'].map((home) => plain.replace(BUILT, home)),
    plain.replace(BUILT, ''),
    `${plain}/index`,
  ]
  return stems
    .map((each) => posix.join(folder, each))
    .flatMap((wanted) => files.filter(({ path }) => stem(path) === wanted))[0]
}

function pythonModule(files: SourceFile[], module: string): SourceFile | undefined {
  const path = module.replaceAll('.', '/')
  return files.find((file) => [`/${path}.py`, `/${path}/__init__.py`].some((end) => `/${file.path}`.endsWith(end)))
}

function startOf(file: SourceFile): EntryPoint | undefined {
  const { source } = file.root
  const main = file.symbols.map((symbol) => ({ symbol, file })).find(isMain)
  if (main) return entryPointAt('main', main, programName(file.path))
  const [match] = STARTERS.flatMap(([name, line]) =>
    name.test(`/${file.path}`) ? [line.exec(source.text)] : [],
  ).filter(Boolean)
  if (!match) return undefined
  // Where the line only calls a function of the file, that function is the start.
  const [, callee] =
    /^(?:if __name__.*\n\s*(?:sys\.exit\(|raise SystemExit\()?|\w+ ?= ?|await |void )?(\w+)\(/.exec(
      source.text.slice(match.index, match.index + 200),
    ) ?? []
  const symbol = file.symbols.find((each) => each.name === callee && isRunnable(each))
  return symbol
    ? entryPointAt('main', { symbol, file }, programName(file.path))
    : topLevel(file, source.lineAt(match.index))
}

function isMain({ symbol, file }: Definition): boolean {
  if (!isRunnable(symbol) || !symbol.body) return false
  const { grammar } = file.language
  if (grammar === 'elixir')
    return symbol.shortName === 'start' && /^\s{0,8}use Application\b/m.test(file.root.source.text)
  if (!/^(?:[mM]ain|w?WinMain|wmain)$/.test(symbol.shortName)) return false
  if (grammar === 'go') return symbol.name === 'main' && file.namespace === 'main'
  if (grammar === 'rust') return symbol.name === 'main' && !/(?:^|\/)build\.rs$/.test(file.path)
  return ['c', 'cpp', 'kotlin'].includes(grammar)
    ? symbol.kind === 'function'
    : ['java', 'c-sharp'].includes(grammar) && symbol.modifiers?.includes('static') === true
}

function topLevel(file: SourceFile, line: number): EntryPoint {
  return { kind: 'main', label: programName(file.path), site: { path: file.path, line } }
}

/** The last step of the path that says something. */
function programName(path: string): string {
  const steps = path.replace(/\.\w+$/, '').split('/')
  return steps.findLast((step) => !/^(?:_*main_*|index|Program|src|bin|cmd|public)$/.test(step)) ?? path
}
