import { posix } from 'node:path'
import { groupBy, mapPair } from '../../../base/collections.ts'
import type { Codebase } from '../../../survey/codebase.ts'
import type { Frame } from './log/frames.ts'

/** A file of the repository that a frame's path may mean. */
export interface FileMatch {
  path: string
  /** How many steps the two paths share at their ends. */
  shared: number
  /** Whether all of the shorter path is shared. */
  isWhole: boolean
  /** Set where the frame is in what was built from the file, so that its line is not the file's. */
  isCompiled: boolean
}

/** Where package managers install. The group is the package's name. */
const INSTALLED = [
  /.*node_modules\/((?:@[^/]+\/)?[^/]+)\//,
  /(?:site|dist)-packages\/([^/.]+)/,
  /.*\/gems\/([^/]+?)-\d[^/]*\//,
  /\/registry\/src\/[^/]+\/([^/]+?)-\d[^/]*\//,
  /^(?:.*\/pkg\/mod\/)?([^@]+)@v\d[^/]*\//,
  /(?:^|\/)vendor\/([^/]+\/[^/]+)\//,
]
const STANDARD =
  /^(node:|internal\/.*\.js$|<)|\/lib\/python[\d.]*\/|\/Python\d*\/Lib\/|\/lib\/ruby\/|^\/rustc\/|\/rustlib\/|\/(?:local\/go|lib\/go[-\d.]*|libexec|Program Files\/Go)\/src\//
const BUILD_FOLDER = /^(dist|build|out|lib|cjs|esm|src|\.next|server)$/
const COMPILED = /\.[cm]?js$/
const SOURCE_OF_JS = /\.([cm]?[jt]s|[jt]sx)$/

/** With forward slashes, and without a scheme, a drive or a query. */
export function plainPath(path: string): string {
  const bare = path
    .replaceAll('\\', '/')
    .replace(/^(?!node:)[a-z][\w-]+:\/\/[^/]*/i, '')
    .replace(/\?.*/, '')
    .replaceAll('%20', ' ')
  return posix.normalize(bare.replace(/^\/?[A-Za-z]:\//, '/'))
}

/** The installed package that holds the frame, or `''` for the language's own library. */
export function packageOf({ path }: Frame): string | undefined {
  const plain = plainPath(path ?? '')
  return INSTALLED.map((pattern) => pattern.exec(plain)?.[1]).find(Boolean) ?? (STANDARD.test(plain) ? '' : undefined)
}

/** The likeliest first. */
export function filesFor(codebase: Codebase, frame: Frame): FileMatch[] {
  if (frame.path === undefined) return []
  const path = plainPath(frame.path)
  const namesakes = codebase.once(filesFor, () => {
    const written = codebase.files.flatMap((file) => (file.role === 'generated' ? [] : file.path))
    return groupBy(written, stemOf)
  })
  return (namesakes.get(stemOf(path)) ?? [])
    .flatMap((own) => matchOf(own, path) ?? [])
    .sort(
      (a, b) =>
        b.shared - a.shared || Number(b.isWhole) - Number(a.isWhole) || Number(a.isCompiled) - Number(b.isCompiled),
    )
}

function matchOf(own: string, path: string): FileMatch | undefined {
  const isCompiled = posix.extname(own) !== posix.extname(path)
  if (isCompiled && !(COMPILED.test(path) && SOURCE_OF_JS.test(own))) return undefined
  const steps = mapPair([own, path], folderNamesOf)
  const plain = { path: own, isCompiled, ...overlap(...steps) }
  if (plain.isWhole || !COMPILED.test(path)) return plain
  const unbuilt = mapPair(steps, (names) => names.filter((name) => !BUILD_FOLDER.test(name)))
  const built = { path: own, isCompiled: true, ...overlap(...unbuilt) }
  return built.shared > plain.shared || (built.isWhole && /(^|\/)(dist|build|out|lib)\//.test(path)) ? built : plain
}

function overlap(mine: string[], theirs: string[]): Pick<FileMatch, 'shared' | 'isWhole'> {
  let folders = 0
  while (folders < mine.length && mine.at(-1 - folders) === theirs.at(-1 - folders)) folders++
  return { shared: folders + 1, isWhole: folders === mine.length || (folders > 0 && folders === theirs.length) }
}

/** Windows does not tell capitals apart. */
function folderNamesOf(path: string): string[] {
  return path
    .toLowerCase()
    .split('/')
    .slice(0, -1)
    .filter((step) => step && step !== '..')
}

function stemOf(path: string): string {
  return posix.parse(path).name.toLowerCase()
}
