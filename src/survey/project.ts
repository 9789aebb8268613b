import { posix } from 'node:path'
import { compareText, groupBy, sum } from '../base/collections.ts'
import { folderOf } from '../base/paths.ts'
import type { Prose } from '../base/prose.ts'
import { proseOf } from '../change/files/markup.ts'
import { looksSecret } from '../change/files/secrets.ts'
import { languageOf } from '../code/languages/registry.ts'
import type { Codebase } from './codebase.ts'
import type { Site } from './facts.ts'
import { isManifest, lineHolding, type Manifest, readManifest } from './project/manifests.ts'
import { type Readme, readReadme } from './project/readme.ts'
import { type StackItem, stackOf } from './project/stack.ts'
import { isAside } from './standing.ts'

export type { Manifest, Readme, StackItem }

export interface Project {
  /** From the README's title or the main manifest, or else the name of the folder that is toured. */
  name?: Prose
  /** The authors' own words, from the README or a manifest. */
  purpose?: Site & { text: Prose }
  /** Of the product's source, the largest first. */
  languages: { name: string; files: number; isParsed: boolean }[]
  stack: StackItem[]
  /** Those nearest the top come first, and those of examples and tools last. */
  manifests: Manifest[]
  readme?: Readme
}

const MOST_MANIFESTS = 200
const NO_NAME = /^(?:source|src|app|server|client|api|root|main|project|workspace|monorepo)$/
const LANGUAGE_NAMES = new Map<string, string>(
  Object.entries({
    TypeScript: 'ts tsx mts cts',
    JavaScript: 'js jsx mjs cjs',
    Python: 'py pyi',
    Go: 'go',
    Rust: 'rs',
    Java: 'java',
    Kotlin: 'kt kts',
    'C#': 'cs',
    C: 'c',
    'C++': 'cc cpp cxx hpp hh',
    Ruby: 'rb',
    PHP: 'php',
    Elixir: 'ex exs',
    Shell: 'sh bash zsh',
    Swift: 'swift',
    Scala: 'scala',
    Dart: 'dart',
    Haskell: 'hs',
    Lua: 'lua',
    Perl: 'pl pm',
    Clojure: 'clj cljs',
    Erlang: 'erl',
    Zig: 'zig',
    OCaml: 'ml',
    'F#': 'fs',
    R: 'r R',
    Julia: 'jl',
    Vue: 'vue',
    Svelte: 'svelte',
    'Objective-C': 'm mm',
    PowerShell: 'ps1',
    Terraform: 'tf',
    Groovy: 'groovy',
    Nim: 'nim',
  }).flatMap(([name, extensions]) => extensions.split(' ').map((extension) => [`.${extension}`, name] as const)),
)

/** What the README and the manifests say. No source is parsed. */
export function projectOf(codebase: Codebase): Promise<Project> {
  return codebase.once(projectOf, async () => {
    const [manifests, readme] = await Promise.all([manifestsOf(codebase), readmeOf(codebase)])
    const tops = manifests.filter(({ path }) => folderOf(path) === codebase.folder)
    const named = tops.find(({ name }) => name)?.name?.replace(/\/v\d+$|-monorepo$/, '')
    return {
      name: readme?.title ?? (proseOf(posix.basename(named ?? codebase.folder)).replace(NO_NAME, '') || undefined),
      purpose: await purposeIn(codebase, readme, tops),
      languages: languagesOf(codebase),
      stack: stackOf(manifests.filter(({ path }) => !isAside(codebase, path))),
      manifests,
      readme,
    }
  })
}

/** Nothing for what is no program: a template, a style sheet, a C header. */
export function languageNameOf(path: string): string | undefined {
  return LANGUAGE_NAMES.get(posix.extname(path))
}

async function manifestsOf(codebase: Codebase): Promise<Manifest[]> {
  const rank = (path: string): number =>
    1000 * Number(isAside(codebase, `${folderOf(path)}/_`)) + path.split('/').length
  const paths = codebase.files
    .filter(({ path, role }) => isManifest(path, role))
    .map(({ path }) => path)
    .sort((a, b) => rank(a) - rank(b) || compareText(a, b))
    .slice(0, MOST_MANIFESTS)
  const texts = await codebase.workspace.read(paths)
  return paths.map((path) => readManifest(path, texts.get(path) ?? ''))
}

async function readmeOf(codebase: Codebase): Promise<Readme | undefined> {
  const paths = codebase.files.map(({ path }) => path).filter((path) => /(?:^|\/)readme(?:\.\w+)?$/i.test(path))
  const homes = ['', '.github', 'docs'].map((folder) => [codebase.folder, folder].filter(Boolean).join('/'))
  const [path] = homes.flatMap((home) => paths.filter((each) => folderOf(each) === home))
  const text = path === undefined ? undefined : await codebase.text(path)
  return path === undefined || text === undefined ? undefined : readReadme(path, text)
}

/** A README's sentence that defines the project is best; a manifest's description beats any other of its sentences. */
async function purposeIn(
  codebase: Codebase,
  readme: Readme | undefined,
  tops: Manifest[],
): Promise<Project['purpose']> {
  const told = readme?.purpose && { text: readme.purpose.text, path: readme.path, line: readme.purpose.line }
  const manifest = tops.find(({ description = '' }) => description.split(' ').length > 2 && !looksSecret(description))
  if (readme?.purpose?.defines || !manifest?.description) return told
  const line = lineHolding((await codebase.text(manifest.path)) ?? '', manifest.description)
  return { text: proseOf(manifest.description), path: manifest.path, line }
}

function languagesOf(codebase: Codebase): Project['languages'] {
  const all = codebase.files.filter(({ path, role }) => role === 'source' && languageNameOf(path))
  const product = all.filter(({ path }) => !isAside(codebase, path))
  return [...groupBy(product.length > 0 ? product : all, ({ path }) => languageNameOf(path) ?? '')]
    .sort(([, a], [, b]) => sum(b, ({ bytes }) => bytes) - sum(a, ({ bytes }) => bytes))
    .map(([name, files]) => ({ name, files: files.length, isParsed: files.some(({ path }) => languageOf(path)) }))
}
