import { posix } from 'node:path'
import { maxBy } from '../../../base/collections.ts'
import type { SourceFile } from '../../../code/source-file.ts'
import { UNKNOWN } from '../../facts.ts'
import { showing } from '../reading/outline.ts'

const START = /(^|\/)(Program|Startup)\.cs$/
const TRANSFORMER = /[:,] ?IOutboundParameterTransformer\b/
/** The transformer of ASP.NET's manual, which applications copy. What any other does is not known. */
const SLUGIFIES = /"\(\[a-z\]\)\(\[A-Z\]\)",\s{0,80}"\$1-\$2"[^;]{0,200}\.ToLower/

/** How a name in the file at `path` is spelled in a URL, where `installs` matches the code that has names rewritten. */
export function spellingIn(files: readonly SourceFile[], installs: RegExp): (name: string, path: string) => string {
  const installers = showing(files, installs)
  if (installers.length === 0) return (name) => name
  const folders = files.filter(({ path }) => START.test(path)).map(({ path }) => posix.dirname(path))
  const applicationOf = (path: string): string | undefined =>
    maxBy(
      folders.filter((folder) => folder === '.' || path.startsWith(`${folder}/`)),
      ({ length }) => length,
    )
  const rewriting = installers.map(({ path }) => applicationOf(path))
  const transformers = showing(files, TRANSFORMER)
  const isSlug = transformers.length > 0 && transformers.every(({ root }) => SLUGIFIES.test(root.source.text))
  return (name, path) => {
    const application = applicationOf(path)
    if (application === undefined) return UNKNOWN
    if (!rewriting.includes(application)) return rewriting.includes(undefined) ? UNKNOWN : name
    return isSlug ? name.replace(/([a-z])([A-Z])/g, '$1-$2').toLowerCase() : UNKNOWN
  }
}
