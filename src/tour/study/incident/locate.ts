import { maxBy, only } from '../../../base/collections.ts'
import type { SourceFile } from '../../../code/source-file.ts'
import { type CodeSymbol, isType } from '../../../code/symbols.ts'
import { isFunction } from '../../../survey/calls/process-graph.ts'
import type { Codebase } from '../../../survey/codebase.ts'
import { type FileMatch, filesFor, packageOf, plainPath } from './frame-files.ts'
import { type Clues, spotIn } from './frame-lines.ts'
import type { Frame, Runtime } from './log/frames.ts'
import type { Spot } from './spot.ts'

const FAMILIES: Record<Runtime, string> = {
  node: 'javascript',
  python: 'python',
  go: 'go',
  jvm: 'jvm',
  dotnet: 'c-sharp',
  ruby: 'ruby',
  rust: 'rust',
  php: 'php',
  elixir: 'elixir',
  native: 'c',
}
const MOST_NAMESAKES = 40

/** Nothing for a frame in another project's code. */
export async function locate(codebase: Codebase, frame: Frame, clues: Clues): Promise<Spot | undefined> {
  const installed = packageOf(frame)
  if (installed === '' || frame.isBuiltIn) return undefined
  const matches = filesFor(codebase, frame).slice(0, MOST_NAMESAKES)
  await codebase.parse(matches.map(({ path }) => path))
  const candidates = matches.flatMap((match) => {
    const file = codebase.workspace.file(match.path)
    if (!file || !isOfSameProject(file, frame, installed)) return []
    const named = functionsNamed(file, frame)
    return isLikely(match, file, frame, named) ? [{ match, file, named }] : []
  })
  const best = maxBy(candidates, ({ match, named }) => match.shared + 1.5 * Number(named.length > 0))
  if (best) return spotIn(best.file, best.named, frame, clues, best.match.isCompiled)
  const isBundled =
    frame.runtime === 'node' && /(^|\/)(dist|build|out|assets|static|\.next)\/|bundle/.test(plainPath(frame.path ?? ''))
  if (frame.path !== undefined && !isBundled) return undefined
  const sources = (await codebase.sources()).filter((file) => isOfSameProject(file, frame, installed))
  const holders = sources
    .map((file) => ({ file, named: functionsNamed(file, frame).filter((symbol) => isOwnedAsIn(symbol, frame, file)) }))
    .filter(({ named }) => named.length > 0)
  const holder = only(holders)
  return holder && spotIn(holder.file, holder.named, frame, clues, isBundled)
}

/** The repository may be the very library that the trace shows installed. */
function isOfSameProject(file: SourceFile, frame: Frame, installed: string | undefined): boolean {
  if (file.language.family !== FAMILIES[frame.runtime]) return false
  if (file.namespace !== undefined && (frame.runtime === 'jvm' || (frame.runtime === 'dotnet' && !frame.path)))
    return frame.names.join('.').startsWith(`${file.namespace}.`)
  if (installed === undefined) return true
  const name = installed.toLowerCase()
  const isNamed = file.packages?.some(
    (each) => each.name.toLowerCase().replace(/\/v\d+$/, '') === name.replace(/\/v\d+$/, ''),
  )
  return isNamed || `/${file.path.toLowerCase().replace(/\.\w+$/, '')}/`.includes(`/${name.split('/').at(-1)}/`)
}

/** Many projects have an `index.js`, so a name alone needs its function to be there too. */
function isLikely({ shared, isWhole }: FileMatch, file: SourceFile, frame: Frame, named: CodeSymbol[]): boolean {
  if (named.length > 0 || (isWhole && shared > 1) || shared > 2) return true
  const name = frame.names.at(-1)
  return (isWhole || shared > 1) && (name === undefined || file.root.source.text.includes(name))
}

function functionsNamed(file: SourceFile, frame: Frame): CodeSymbol[] {
  const [name, owner] = frame.names.toReversed()
  const named = file.symbols.filter(
    (symbol) =>
      !isType(symbol) &&
      symbol.body &&
      (name === 'constructor'
        ? symbol.isConstructor
        : symbol.shortName === name && (isFunction(symbol) || symbol.kind === 'field')),
  )
  const owned = named.filter((symbol) => symbol.owner?.split('.').at(-1) === owner)
  return owned.length > 0 ? owned : named
}

/** With no file to go by, the function must be named with its owner, or have none and a name worth trusting. */
function isOwnedAsIn({ owner, shortName }: CodeSymbol, { names, runtime }: Frame, file: SourceFile): boolean {
  if (runtime === 'rust' && !file.packages?.some(({ name }) => name.replaceAll('-', '_') === names[0])) return false
  // A bundler may rename `Cart` to `_Cart` or `Cart2`.
  const printed = names.at(-2)?.replace(/^_|\d$/g, '')
  return owner === undefined ? shortName.length > 3 : owner === printed || owner === names.at(-2)
}
