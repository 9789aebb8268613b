import { existsSync } from 'node:fs'
import { join, posix } from 'node:path'
import { groupBy, largestGroups, unique } from '../../../base/collections.ts'
import type { Import } from '../../../code/language.ts'
import { pythonKit } from '../../kits/python.ts'
import { captionOf, FOLDER } from '../../script.ts'
import type { Dialect, Place } from '../dialect.ts'
import { quoted } from '../literals.ts'
import { snippetPiece } from './pieces.ts'
import { testsIn } from './tests.ts'

const BUILT_IN = new Set(
  `show show_error __name__ __file__ abs all any ascii bin bool bytearray bytes callable chr classmethod complex delattr dict dir divmod
  enumerate filter float format frozenset getattr hasattr hash hex id int isinstance issubclass iter len list map max memoryview
  min next object oct ord pow print property range repr reversed round set setattr slice sorted staticmethod str sum super
  tuple type vars zip NotImplemented Exception BaseException StopIteration ValueError TypeError KeyError IndexError
  AttributeError RuntimeError LookupError NotImplementedError ZeroDivisionError AssertionError OSError`.split(/\s+/),
)
const MOST_SEARCHED_FOLDERS = 3

export const python: Dialect = {
  fence: /^(py|python3?|pycon)?$/,
  unwantedImport:
    /^(_?pytest\w*|unittest|mock|hypothesis|freezegun|tests?|conftest|subprocess|socket|shutil|tempfile|multiprocessing|smtplib|ftplib|ctypes|webbrowser|urllib\.request|http\.client|boto3|redis|psycopg2?|pymongo)(\.|$)/,
  isBuiltIn: (name) => BUILT_IN.has(name),
  testsIn,
  snippetPiece,
  imported(found, file, place) {
    const dots = /^\.*/.exec(found.specifier)?.[0].length ?? 0
    if (dots === 0) return found
    const path = posix.join(file.path, '../'.repeat(dots), found.specifier.slice(dots).replaceAll('.', '/'))
    const target = [`${path}.py`, posix.join(path, '__init__.py')].find(
      (each) => place.codebase.roleOf(each) === 'source',
    )
    return target === undefined ? undefined : { ...found, specifier: moduleAt(target, place).name }
  },
  importOf({ symbol, file }, place) {
    const specifier = moduleAt(file.path, place).name
    const isPublic = !symbol.parent && !symbol.shortName.startsWith('_') && /^[\w.]+$/.test(specifier)
    return isPublic ? { specifier, name: symbol.shortName, local: symbol.shortName } : undefined
  },
  call: ({ symbol }, given, receiver) =>
    `${symbol.modifiers?.includes('async') ? 'await ' : ''}${[receiver, symbol.shortName].filter(Boolean).join('.')}(${given.join(', ')})`,
  blank: ({ shortName }) => `${shortName}.__new__(${shortName})`,
  assign: (name, value) => `${name} = ${value}`,
  listing(file, place) {
    const specifier = moduleAt(file.path, place).name
    const names =
      'names = [name for name, value in vars(module).items() if getattr(value, "__module__", "") == module.__name__]'
    return /^[\w.]+$/.test(specifier)
      ? { imports: [{ specifier, local: 'module' }], lines: [names, 'show("names", names)'] }
      : undefined
  },
  script(stem, examples, _file, place) {
    const name = `${stem}.py`
    const helpers = [
      'example',
      'findings',
      'show',
      ...(examples.some(({ lines }) => lines.join().includes('show_error')) ? ['show_error'] : []),
    ]
    const blocks = examples.map((example) => {
      const isAsync = example.lines.some((line) => /^(?! ).*\bawait |^async (with|for) /.test(line))
      const head = [`@example(${quoted(captionOf(example))})`, `${isAsync ? 'async ' : ''}def _():`]
      return [...head, ...example.lines.map((line) => `    ${line}`)].join('\n')
    })
    const imports = importLines(examples.flatMap((example) => example.imports))
    return {
      name,
      body: [`from _kit import ${helpers.join(', ')}\n\n${imports.join('\n')}`, ...blocks, 'findings()'].join('\n\n\n'),
      command: [interpreterOf(place), `${FOLDER}/${name}`],
      kit: { '_kit.py': pythonKit(searchPathOf(place)) },
    }
  },
}

/** A module's dotted name, and the folder that this name starts from. */
function moduleAt(path: string, { codebase, home }: Place): { name: string; folder: string } {
  let folder = posix.dirname(path)
  const isPackage = (each: string): boolean => each !== '.' && codebase.roleOf(`${each}/__init__.py`) !== undefined
  // A package needs no `__init__.py`.
  if (!isPackage(folder)) folder = posix.join(home, path.startsWith(`${home}src/`) ? 'src' : '.')
  while (isPackage(folder)) folder = posix.dirname(folder)
  const name = posix.relative(`/${folder}`, `/${path}`).replace(/(\/__init__)?\.py$/, '')
  return { name: name.replaceAll('/', '.'), folder }
}

function searchPathOf(place: Place): string[] {
  const sources = place.codebase.files.filter(
    ({ path, role }) => role === 'source' && path.startsWith(place.home) && path.endsWith('.py'),
  )
  return largestGroups(sources, ({ path }) => moduleAt(path, place).folder)
    .slice(0, MOST_SEARCHED_FOLDERS)
    .map(([folder]) => folder)
}

/** The project's own environment, or else the one on the PATH. */
function interpreterOf({ root, home }: Place): string {
  const own = [home, ''].flatMap((folder) =>
    ['.venv', 'venv', 'env'].flatMap((name) =>
      ['bin/python', 'Scripts/python.exe'].map((file) => `${folder}${name}/${file}`),
    ),
  )
  return own.find((path) => existsSync(join(root, path))) ?? (process.platform === 'win32' ? 'python' : 'python3')
}

function importLines(imports: Import[]): string[] {
  const distinct = unique(imports, ({ specifier, name, local }) => `${specifier} ${name} ${local}`)
  const renamed = (name: string, local = name): string => (name === local ? name : `${name} as ${local}`)
  const named = groupBy(
    distinct.filter(({ name }) => name && name !== '*'),
    ({ specifier }) => specifier,
  )
  return [
    ...distinct.filter(({ name }) => !name).map(({ specifier, local }) => `import ${renamed(specifier, local)}`),
    ...distinct.filter(({ name }) => name === '*').map(({ specifier }) => `from ${specifier} import *`),
    ...[...named].map(
      ([from, group]) => `from ${from} import ${group.map(({ name = '', local }) => renamed(name, local)).join(', ')}`,
    ),
  ]
}
