import { isDefined, only } from '../../base/collections.ts'
import { type Import, read } from '../../code/language.ts'
import { SourceFile } from '../../code/source-file.ts'
import type { Dialect, Place } from '../languages/dialect.ts'
import { type Example, FOLDER } from '../script.ts'
import { assemble, type Candidate } from './assemble.ts'
import { importNamed } from './from-tests.ts'

export interface Snippet extends Pick<Example, 'title' | 'origin' | 'at'> {
  text: string
}

/** Turns loose code about a module into examples. A name that it does not import is sought in the project. */
export class SnippetReader {
  readonly #place: Place

  constructor(place: Place) {
    this.#place = place
  }

  async read({ text, ...about }: Snippet, module: SourceFile, dialect: Dialect): Promise<Candidate | undefined> {
    const place = this.#place
    // A model writes its imports as a script would, and a doc comment as its file would.
    const file = await SourceFile.parse(
      about.origin === 'model' ? `${FOLDER}/snippet` : module.path,
      text,
      module.language,
    )
    if (typeof file === 'string') return undefined
    if (file.root.hasError) return undefined
    file.packages = module.packages
    const body = file.root.parts
      .filter((part) => !read(file.language.imports, part))
      .map((part) => dialect.snippetPiece(part))
    const required = file.imports.flatMap(({ imports }) => imports).filter(({ name }) => name === '*')
    const imports = [
      ...(dialect.loads?.(module, place) ?? []),
      ...required.map((each) => dialect.imported(each, file, place)).filter(isDefined),
    ]
    return assemble({ ...about, file, setup: [], body, imports }, dialect, (name) => {
      const isImported = file.imports.some((statement) =>
        statement.imports.some(({ local }) => local?.split('.')[0] === name),
      )
      return isImported ? importNamed(name, file, dialect, place) : this.#importOf(name, module, dialect)
    })
  }

  #importOf(name: string, module: SourceFile, dialect: Dialect): Import | undefined {
    const place = this.#place
    const { codebase } = place
    const own = module.symbols.find((symbol) => symbol.shortName === name && !symbol.parent)
    const offered = own && dialect.importOf({ symbol: own, file: module }, place)
    if (offered && isUnder(name, offered)) return offered
    if (dialect.isBuiltIn(name)) return undefined
    const others = codebase.workspace
      .named(name)
      .filter(({ file }) => file.language.family === module.language.family && codebase.roleOf(file.path) === 'source')
      .map((definition) => dialect.importOf(definition, place))
      .filter(isDefined)
      .filter((each) => isUnder(name, each))
    const isPackage = module.language.family === 'python' && `/${module.path}`.includes(`/${name}/`)
    return importNamed(name, module, dialect, place) ?? (isPackage ? { specifier: name, local: name } : only(others))
  }
}

/** A symbol that is exported under another name is not what a user means by this one. */
function isUnder(name: string, found: Import): boolean {
  return [name, 'default', undefined].includes(found.name)
}
