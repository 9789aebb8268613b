import { posix } from 'node:path'
import { groupBy, only, unique } from '../../../base/collections.ts'
import type { Definition } from '../../../code/catalog.ts'
import type { Import, Module } from '../../../code/language.ts'
import type { SourceFile } from '../../../code/source-file.ts'
import { isProductByPath } from '../../../survey/standing.ts'
import type { Place } from '../dialect.ts'
import { quoted } from '../literals.ts'

const FRAMEWORK = /\b(vitest|jest|chai|sinon|mocha|node:test|ava|expect)\b/

export function isModule({ root }: SourceFile): boolean {
  return root.child('import_statement', 'export_statement') !== undefined
}

export function fromFolder(path: string): string {
  return `../${path}`
}

export function imported(found: Import, file: SourceFile, place: Place): Import | undefined {
  const { codebase } = place
  const { specifier } = found
  const target = targetOf(specifier, file, place)
  // What `require` gives, `import` calls the default.
  const name = found.name ?? (isModule(target ?? file) ? undefined : 'default')
  if (target) {
    const isFramed = codebase.roleOf(target.path) === 'test' && FRAMEWORK.test(target.root.text)
    return isFramed ? undefined : { ...found, name, specifier: fromFolder(target.path) }
  }
  const home = file.packages?.find((each) => `${specifier}/`.startsWith(`${each.name}/`))
  if (!home && !specifier.startsWith('.')) return { ...found, name }
  // The package's own name, or its folder, leads to a build, which may be missing or stale.
  const own = codebase.workspace
    .named(name === 'default' ? '' : (name ?? ''))
    .filter(({ file: { path } }) => path.startsWith(home?.folder ?? place.home) && isProductByPath(codebase, path))
    .flatMap((definition) => importOf(definition) ?? [])
  const source = only(own.filter((each) => each.name === name))
  if (source) return { ...source, local: found.local }
  const path = posix.join(posix.dirname(file.path), specifier)
  if (!home) return codebase.roleOf(path) ? { ...found, name, specifier: fromFolder(path) } : undefined
  const main = targetOf(
    `./${specifier.slice(home.name.length + 1) || 'index'}`,
    { path: `${home.folder}package.json` },
    place,
  )
  return { ...found, name, specifier: main ? fromFolder(main.path) : specifier }
}

function targetOf(specifier: string, from: Module, { codebase }: Place): SourceFile | undefined {
  const path = posix.join(posix.dirname(from.path), specifier)
  const exact = specifier.startsWith('.')
    ? ['', '/index.js', '/index.ts'].map((end) => codebase.workspace.file(posix.normalize(path + end))).find(Boolean)
    : undefined
  const isIt = (file: SourceFile | undefined): boolean =>
    file?.language.family === 'javascript' &&
    !file.path.endsWith('.d.ts') &&
    file.language.locates(specifier, from, file) === 'file'
  return exact ?? codebase.files.map((each) => codebase.workspace.file(each.path)).find(isIt)
}

export function importOf({ symbol, file }: Definition): Import | undefined {
  const { shortName: local, modifiers = [], parent } = symbol
  if (
    parent ||
    symbol.owner ||
    ['type', 'interface'].includes(symbol.kind) ||
    !/^[\w$]+$/.test(local) ||
    local === 'default'
  )
    return undefined
  const alias = file.language.exportAliasesOf?.(file.root).find(({ name }) => name === local)?.alias

  const under = (name: string): Import => ({ specifier: fromFolder(file.path), name, local })
  if (modifiers.includes('default')) return under('default')
  if (modifiers.includes('export')) return under(local)
  if (alias !== undefined) return under(alias)
  return isListed(local, file) ? under(local) : undefined
}

/** Whether `export { … }` or `module.exports` names it. */
function isListed(name: string, { root }: SourceFile): boolean {
  return root.parts
    .filter(({ text }) => /^(export \{|module\.exports = \{|(module\.)?exports\.)/.test(text))
    .some(({ text }) => {
      const isList = text.startsWith('export ') || text.includes('exports = ')
      return (isList ? text : (text.split('=')[0] ?? '')).split(/[^\w$]+/).includes(name)
    })
}

export function importLines(imports: Import[], isCommon: boolean): string[] {
  const distinct = unique(imports, ({ local }) => local)
  return [...groupBy(distinct, ({ specifier }) => specifier)].flatMap(([specifier, group]) => {
    const line = (names: string): string =>
      isCommon ? `const ${names} = require(${quoted(specifier)})` : `import ${names} from ${quoted(specifier)}`
    const wholes = group.filter(({ name }) => name === undefined || name === 'default')
    const named = group
      .filter((each) => !wholes.includes(each))
      .map(({ name, local }) => (name === local ? name : `${name}${isCommon ? ':' : ' as'} ${local}`))
    return [
      ...wholes.map(({ name, local = '' }) => line(name || isCommon ? local : `* as ${local}`)),
      ...(named.length > 0 ? [line(`{ ${named.join(', ')} }`)] : []),
    ]
  })
}
