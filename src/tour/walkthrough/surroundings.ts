import { posix } from 'node:path'
import { isDefined, unique } from '../../base/collections.ts'
import { code, type Prose } from '../../base/prose.ts'
import { firstSentence } from '../../change/why/doc-comments.ts'
import { paragraphsOf, quotable, sentencesOf } from '../../change/why/sentences.ts'
import type { SourceFile } from '../../code/source-file.ts'
import type { Workspace } from '../../code/workspace.ts'

interface Description {
  path: string
  read: (text: string) => Prose | undefined
}

/** Where a folder describes itself, and the language family that looks there. */
const DESCRIPTIONS: { name: string; family?: string; read: Description['read'] }[] = [
  { name: 'doc.go', family: 'go', read: (text) => commentIn(text, /^(?:\/\/|\/\*\s*) ?Package [^]*/m) },
  { name: '__init__.py', family: 'python', read: (text) => commentIn(text, /^"""[^]*?"""/) },
  { name: 'mod.rs', family: 'rust', read: (text) => commentIn(text, /^(?:\/\/!.*\n)+/) },
  { name: 'package-info.java', family: 'jvm', read: (text) => commentIn(text, /\/\*\*[^]*?\*\//) },
  { name: 'package.json', family: 'javascript', read: (text) => /^ {0,4}"description": *"([^"\\]+)"/m.exec(text)?.[1] },
  { name: 'README.md', read: (text) => sentencesOf(paragraphsOf(text).find((each) => each.includes('.')) ?? '')[0] },
]

/** Frameworks that call the repository's code, which a reader would otherwise search for in vain. */
const FRAMEWORKS: [specifier: RegExp, sentence: Prose][] = [
  [/^react$/, 'React, which runs a component again whenever its props or state change'],
  [/^(express|koa|fastify)$/, 'a web framework, which passes each request to the handlers that match its path'],
  [/^@nestjs\/common$/, 'NestJS, which builds classes and routes requests by their decorators'],
  [/^(flask|fastapi)$/, 'a web framework, which calls the function whose decorator matches a request'],
  [/^django\./, 'Django, which matches a request to a view through its URL patterns'],
  [/^click$/, 'Click, which turns decorated functions into commands'],
  [
    /^github\.com\/spf13\/cobra$/,
    "Cobra, which parses the command line and calls the chosen command's `Run` or `RunE`",
  ],
  [/^org\.springframework\./, 'Spring, which builds classes and routes requests by their annotations'],
  [/^Microsoft\.AspNetCore\.Mvc$/, "ASP.NET Core, which routes each request to a controller's action"],
]

const MOST_READ_PATHS = 60

/** Where a step is. */
export interface Place {
  file: SourceFile
  /** Of the function that it is about. */
  text: string
  isHandler: boolean
}

/** For each of `places`, in reading order, a sentence on a folder and on a framework that it is the first to meet. */
export async function surroundingsOf(places: readonly (Place | undefined)[], workspace: Workspace): Promise<Prose[][]> {
  const files = places.map((place) => place?.file)
  const paths = unique(files.filter(isDefined).flatMap(descriptionsAbove), ({ path }) => path)
  const texts = await workspace.read(paths.slice(0, MOST_READ_PATHS).map(({ path }) => path))
  const folderSentence = (file: SourceFile): Prose | undefined => {
    const { path = '', quote } = firstQuote(descriptionsAbove(file), texts) ?? {}
    return quote && `We are in ${code(`${posix.dirname(path)}/`)}: “${quote}” (its ${code(posix.basename(path))}).`
  }
  const said = new Set<Prose>()
  return places.map((place) =>
    (place ? [folderSentence(place.file), frameworkSentence(place)] : [])
      .filter(isDefined)
      .filter((sentence) => !said.has(sentence) && said.add(sentence)),
  )
}

/** What one folder says of itself, in a file that `family` has for that or in a README. */
export async function folderDescription(
  folder: string,
  family: string,
  workspace: Workspace,
): Promise<Prose | undefined> {
  const descriptions = descriptionsIn(folder, family)
  return firstQuote(descriptions, await workspace.read(descriptions.map(({ path }) => path)))?.quote
}

function descriptionsIn(folder: string, family: string): Description[] {
  const kinds = DESCRIPTIONS.filter((kind) => (kind.family ?? family) === family)
  return kinds.map(({ name, read }) => ({ path: posix.join(folder, name), read }))
}

/** The nearest first. The root is left out, since its README is about the whole project. */
function descriptionsAbove({ path, language }: SourceFile): Description[] {
  const folders = [...path.matchAll(/\//g)].map(({ index }) => path.slice(0, index)).reverse()
  return folders.flatMap((folder) => descriptionsIn(folder, language.family))
}

function firstQuote(
  descriptions: Description[],
  texts: ReadonlyMap<string, string | undefined>,
): { path: string; quote: Prose } | undefined {
  for (const { path, read } of descriptions) {
    const quote = quotable(read(texts.get(path) ?? '') ?? '')
    if (quote) return { path, quote }
  }
  return undefined
}

function commentIn(text: string, pattern: RegExp): Prose | undefined {
  return firstSentence(pattern.exec(text)?.[0] ?? '')
}

/** An import that the step's own code does not use is no concern of this step. */
function frameworkSentence({ file, text, isHandler }: Place): Prose | undefined {
  const names = new Set(text.match(/\w+/g))
  const specifiers = file.imports
    .flatMap(({ imports }) => imports)
    .filter(({ local = '' }) => isHandler || names.has(local))
    .map(({ specifier }) => specifier)
  const [, words] = FRAMEWORKS.find(([pattern]) => specifiers.some((specifier) => pattern.test(specifier))) ?? []
  return words && `This code uses ${words}.`
}
