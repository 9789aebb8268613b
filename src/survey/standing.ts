import { foldersOf } from '../base/paths.ts'
import type { Definition } from '../code/catalog.ts'
import { isType } from '../code/symbols.ts'
import type { Codebase } from './codebase.ts'

const ASIDE =
  /^(?:_?(?:examples?|samples?|demos?|bench(?:es|marks?)?|docs?|scripts?|playground|fuzz(?:ing)?|mocks?|fixtures?|seeds?|migrations?|migrate|buildSrc|test(?:ing|utils?|helpers?))|\..+|.+[-_](?:examples?|samples?|benchmarks?|docs|tests?)|.+-testing-.+|jmh|(?:perf|test|build)[-_].+)$/i
/** Deeper in a tree, these are as likely to be the product's. */
const ASIDE_AT_TOP =
  /^(?:tools?|tooling|misc|hack|contrib|extras?|build|ci|website|site|assets|vendor|acceptance|dev)$/i
const ASIDE_FILE =
  /(?:[._-](?:bench|perftest|mock|config)|\.stories|Benchmarks?|^\..*|^mock[A-Z]\w*|^(?:seeds?|setup|configure|gulpfile|noxfile))\.\w+$/
const HIDING = /^(?:private|protected|internal|pub\(.*)$/

/** Whether a file's path says that it is an example, a benchmark, a script or docs. `ModuleGraph.isProduct` also reads imports. */
export function isAside({ folder }: Pick<Codebase, 'folder'>, path: string): boolean {
  const steps = path.slice(folder ? folder.length + 1 : 0).split('/')
  const name = steps.pop() ?? ''
  // Below `src/main/java` the folders spell a package, such as `org/example/demo`.
  const packageRoot = steps.findIndex((step) => /^(?:java|kotlin|scala)$/.test(step))
  const folders = packageRoot < 0 ? steps : steps.slice(0, packageRoot)
  const isProductConfig = /^(?:src|app|lib)$/.test(folders[0] ?? '') && /[._-]config\./.test(name)
  return (
    folders.some((step) => ASIDE.test(step)) ||
    ASIDE_AT_TOP.test(folders[0] ?? '') ||
    (ASIDE_FILE.test(name) && !isProductConfig)
  )
}

export function isAsideFolder(codebase: Pick<Codebase, 'folder'>, folder: string): boolean {
  return isAside(codebase, `${folder}/_`)
}

/** The outermost folder of a path that is no part of the product. */
export function asideFolderOf(codebase: Pick<Codebase, 'folder'>, path: string): string | undefined {
  return foldersOf(path).find((folder) => folder.length > codebase.folder.length && isAsideFolder(codebase, folder))
}

/** Source that is not aside. Unlike `ModuleGraph.isProduct`, it needs no file to be parsed. */
export function isProductByPath(codebase: Codebase, path: string): boolean {
  return codebase.roleOf(path) === 'source' && !isAside(codebase, path)
}

/** Whether a member is kept to its own type or file. */
export function isPrivate({ symbol, file }: Definition): boolean {
  const { shortName, modifiers = [], parent, supertypes = [] } = symbol
  if (symbol.isFileLocal || /^[_#]/.test(shortName) || modifiers.includes('private')) return true
  // The methods of a trait and the variants of an enum are as visible as it is.
  const isInherited = supertypes.length > 0 || parent?.kind === 'interface' || parent?.kind === 'enum'
  return file.language.grammar === 'rust' && !isInherited && !modifiers.some((word) => word.startsWith('pub'))
}

/** Whether its language lets code outside the project name it. */
export function isPublic({ symbol, file }: Definition): boolean {
  const { shortName, modifiers = [], parent } = symbol
  if (symbol.isFileLocal || /^(?:_(?!_\w+__$)|#)/.test(shortName) || modifiers.some((word) => HIDING.test(word)))
    return false
  if (parent && !isPublic({ symbol: parent, file })) return false
  switch (file.language.grammar) {
    case 'go':
      return /^\p{Lu}/u.test(shortName) && !/(?:^|\/)internal\//.test(file.path)
    case 'rust':
      return modifiers.includes('pub') || parent?.kind === 'interface'
    case 'java':
    case 'c-sharp':
      return modifiers.includes('public') || parent?.kind === 'interface'
    default: {
      if (!file.language.isExported || (parent && isType(parent))) return true
      const aliases = file.language.exportAliasesOf?.(file.root) ?? []
      return file.language.isExported(parent ?? symbol) || aliases.some(({ name }) => name === shortName)
    }
  }
}
