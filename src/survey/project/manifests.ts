import { posix } from 'node:path'
import { withoutSecrets } from '../../base/secrets.ts'
import { type Pin, pinReaderOf } from '../../change/files/pins.ts'
import { child, entriesOf, itemsOf, scalar, type Tree, treeOf } from '../../change/files/tree.ts'

export interface Manifest {
  path: string
  /** Such as `npm`, `cargo` or `maven`. */
  ecosystem: string
  name?: string
  description?: string
  /** What `npm run` or `composer run` would run. */
  scripts: { name: string; command: string; line: number }[]
  dependencies: Pin[]
  /** The packages that it needs at run time, where the manifest tells those apart. */
  requires: string[]
  programs: Program[]
  /** The paths, from its folder, that an importer of the package gets. They may be build products. */
  exports: string[]
}

/** An executable that a package installs. */
interface Program {
  name: string
  /** A path from the manifest's folder, or Python's `module:function`. */
  target: string
}

const LONGEST_VALUE = 400
/** For the manifests that are programs or XML: the patterns of the name and of the description. */
const WRITTEN: [file: RegExp, name: RegExp, description?: RegExp][] = [
  [/^go\.mod$/, /^module[ \t]+"?([^\s"]+)/m],
  [/\.gemspec$/, /(?:\.name *=|Specification\.new)[ (]*['"]([^'"\n]+)/, /\.(?:summary|description) *= *['"]([^'"\n]+)/],
  [/^mix\.exs$/, /\bapp: :(\w+)/, /(?:\bdescription:|@description)\s{1,20}"([^"\n]+)/],
  [/^setup\.py$/, /\bname ?= ?['"]([^'"\n]+)/, /\bdescription ?= ?['"]([^'"\n]+)/],
  [/^setup\.cfg$/, /^name ?= ?(\S+)/m, /^description ?= ?(.+)/m],
  [
    /^pom\.xml$/,
    /^(?:\t| {2,4})<artifactId>([^<\n]+)<\/artifactId>(?!(?:\s{1,20}<\w+>[^<\n]*<\/\w+>){0,3}\s{1,20}<\/parent>)/m,
    /<description>([^<\n]+)/,
  ],
  [/\.gradle(\.kts)?$/, /\brootProject\.name ?= ?['"]([^'"\n]+)/, /^description ?= ?['"]([^'"\n]+)/m],
  [/proj$/, /<(?:PackageId|AssemblyName)>([^<\n]+)/, /<Description>([^<\n]+)/],
]

export function isManifest(path: string, role: string): boolean {
  return role === 'manifest' || /(?:^|\/)(?:setup\.(?:py|cfg)|(?:build|settings)\.gradle(?:\.kts)?)$/.test(path)
}

export function readManifest(path: string, text: string): Manifest {
  const tree = treeOf(path, text)
  const reader = pinReaderOf(path)
  const [, name, description] = WRITTEN.find(([file]) => file.test(posix.basename(path))) ?? []
  const about = child(tree, 'project') ?? child(tree, 'tool', 'poetry') ?? child(tree, 'package') ?? tree
  const own = name?.exec(text)?.[1] ?? scalar(child(about, 'name'))
  const isJson = path.endsWith('.json')
  return {
    path,
    ecosystem: reader?.ecosystem ?? 'python',
    name: own?.slice(0, LONGEST_VALUE),
    description: (description?.exec(text)?.[1] ?? scalar(child(about, 'description')))?.slice(0, LONGEST_VALUE),
    scripts: entriesOf(isJson ? child(tree, 'scripts') : undefined).map(([script, command]) => ({
      name: script,
      command: withoutSecrets(stringsIn(command).join(' && ').slice(0, LONGEST_VALUE)),
      line: lineHolding(text, `"${script}"`, text.indexOf('"scripts"')),
    })),
    dependencies: reader?.read(text, () => tree) ?? [],
    requires: requiresIn(tree),
    programs: isJson ? installedBy(tree, own) : [...declaredIn(tree, about), ...consoleScriptsIn(text)],
    exports: [
      ...['source', 'module', 'main'].map((key) => child(tree, key)),
      child(tree, 'exports', '.') ?? scalar(child(tree, 'exports')),
      child(tree, 'lib', 'path'),
    ].flatMap(stringsIn),
  }
}

/** The first line with `words` at or after the offset `from`, or else the first line. */
export function lineHolding(text: string, words: string, from = 0): number {
  return text.slice(0, Math.max(text.indexOf(words, from), 0)).split('\n').length
}

function requiresIn(tree: Tree | undefined): string[] {
  const listed = stringsIn(child(tree, 'project', 'dependencies')).flatMap((each) => /^[\w.-]+/.exec(each)?.[0] ?? [])
  const keyed = entriesOf(child(tree, 'dependencies') ?? child(tree, 'require')).map(([name]) => name)
  return [...listed, ...keyed.filter((name) => !/^(?:php$|ext-)/.test(name))]
}

function installedBy(tree: Tree | undefined, own = ''): Program[] {
  const bin = child(tree, 'bin')
  if (bin instanceof Map) return pairsIn(bin)
  return stringsIn(bin).map((target) => ({ name: posix.basename(Array.isArray(bin) ? target : own), target }))
}

function declaredIn(tree: Tree | undefined, about: Tree | undefined): Program[] {
  const bins = itemsOf(child(tree, 'bin')).flatMap((bin) => {
    const [name, target] = [scalar(child(bin, 'name')), scalar(child(bin, 'path'))]
    return name && target ? { name, target } : []
  })
  return [...bins, ...pairsIn(child(about, 'scripts'))]
}

/** Setuptools' list, in `setup.cfg` or `setup.py`. */
function consoleScriptsIn(text: string): Program[] {
  const list =
    /console_scripts\W{1,40}((?:[\w.-]{1,60} ?= ?[\w.]{1,200}:\w{1,60}[\s'",]{0,40}){1,20})/.exec(text)?.[1] ?? ''
  return [...list.matchAll(/([\w.-]+) ?= ?([\w.]+:\w+)/g)].map(([, name = '', target = '']) => ({ name, target }))
}

function pairsIn(table: Tree | undefined): Program[] {
  return entriesOf(table).flatMap(([name, target]) => (typeof target === 'string' ? { name, target } : []))
}

function stringsIn(tree: Tree | undefined): string[] {
  if (typeof tree === 'string') return [tree]
  return tree === undefined ? [] : [...tree.values()].flatMap(stringsIn)
}
