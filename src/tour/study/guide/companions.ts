import { posix } from 'node:path'
import { shortCommit } from '../../../base/hashes.ts'
import { unique } from '../../../base/collections.ts'
import { folderOf } from '../../../base/paths.ts'
import { code, type Prose } from '../../../base/prose.ts'
import type { Definition } from '../../../code/catalog.ts'
import { languageOf } from '../../../code/languages/registry.ts'
import { linesOf } from '../../../repository/diff.ts'
import type { Codebase } from '../../../survey/codebase.ts'
import type { StudyStop } from '../assemble.ts'
import type { Precedent } from './precedent.ts'
import { fileNameOf, spanOf, stopAt } from './stops.ts'

const MOST_STOPS = 4
const MOST_LISTED = 12
/** Among more files than this, those at the top changed for other reasons. */
const FEW = 5
const MOST_TESTS = 300
const SHORTEST_URL = 4
/** A shorter name may be that of unrelated files in other folders. */
const SHORTEST_DISTINCT_STEM = 7
const IMPORTING = /^\s*(import|from|use|using|require|alias)\b|^\s*\w+,$/
const TITLES = new Map(
  Object.entries({ test: 'Test it in', docs: 'Document it in', changelog: 'Note it in', manifest: 'List it in' }),
)

/** What a line about the example would hold, the most telling first. */
function marksOf({ example }: Precedent, definition: Definition | undefined): string[] {
  const { route, label } = example
  // Of a path with parameters, only a fixed stretch is written alike everywhere.
  const url = route?.url.split(/\/[:{<][^/]*/).findLast((stretch) => stretch.length > 1)
  const name = definition?.symbol.kind === 'route' ? undefined : definition?.symbol.shortName.split('.').at(-1)
  const isDistinct = name !== undefined && /[a-z][A-Z]|_|^[A-Z]/.test(name)
  return unique([isDistinct && name, url, !route && label].filter((mark) => typeof mark === 'string')).filter(
    (mark) => mark.length > 3,
  )
}

async function mentionIn(
  codebase: Codebase,
  path: string,
  marks: readonly string[],
): Promise<{ line: number; mark: string } | undefined> {
  const lines = linesOf((await codebase.text(path)) ?? '')
  for (const mark of marks) {
    const hits = lines.flatMap((text, index) => (text.includes(mark) ? index + 1 : []))
    const line = hits.find((each) => !IMPORTING.test(lines[each - 1] ?? '')) ?? hits[0]
    if (line) return { line, mark }
  }
  return undefined
}

/** The tests that spell out a route's whole path. */
async function testsHolding(codebase: Codebase, tests: readonly string[], url: string | undefined): Promise<string[]> {
  if (url === undefined || url.length < SHORTEST_URL) return []
  const paths = tests.filter((path) => languageOf(path))
  const texts = await codebase.workspace.read(paths.slice(0, MOST_TESTS))
  return paths.filter((path) => ['"', "'", '`'].some((quote) => texts.get(path)?.includes(quote + url + quote)))
}

/** What a file and its test have in common: `cart` in `cart.ts`, `test_cart.py` and `cart.spec.ts`. */
function stemOf(path: string): string {
  return posix
    .basename(path)
    .replace(/\.\w+$/, '')
    .replace(/^test_|[._](test|spec)$|Tests?$/, '')
}

/** A stop for each file that changed with the example and still names it, and for its test. */
export async function companionStops(
  codebase: Codebase,
  precedent: Precedent,
  definition: Definition | undefined,
  shown: readonly string[],
): Promise<StudyStop[]> {
  const { example, companions, commit } = precedent
  const marks = marksOf(precedent, definition)
  const isTest = (path: string): boolean => codebase.roleOf(path) === 'test'
  const home = definition?.file.path ?? example.path
  const stem = stemOf(home)
  const tests = codebase.files.map(({ path }) => path).filter(isTest)
  const beside = tests.filter((path) => folderOf(path) === folderOf(home))
  const named = (stem.length < SHORTEST_DISTINCT_STEM ? beside : tests).filter((path) => stemOf(path) === stem)
  const mentioning = await testsHolding(codebase, tests, example.route?.url)
  const reasonFor = (path: string): Prose => {
    if (companions.includes(path))
      return commit ? 'The same commit changed this file' : 'This file often changes with the example’s'
    if (named.includes(path)) return 'This is the test of the example’s file'
    return mentioning.includes(path) ? 'This file holds tests' : 'This test lies beside the example'
  }
  const candidates = unique([
    ...companions.filter((each) => !isTest(each)),
    ...named,
    ...companions.filter(isTest),
    ...mentioning,
    ...beside.slice(0, MOST_LISTED),
  ])
  const stops: StudyStop[] = []
  for (const path of candidates) {
    const role = codebase.roleOf(path) ?? ''
    const isUnedited = /generated|lock|vendor|translation/.test(role) || /\.(pot?|snap)$/.test(path)
    if (shown.includes(path) || isUnedited || (!isTest(path) && stops.length >= MOST_STOPS)) continue
    const mention = await mentionIn(codebase, path, marks)
    if (!mention && !named.includes(path)) continue
    const title = `${TITLES.get(role) ?? 'Update'} ${fileNameOf(path)}`
    const naming = mention ? `, and it names ${code(mention.mark)} here` : ''
    stops.push(stopAt({ path, line: mention?.line }, title, `${reasonFor(path)}${naming}.`))
    // The tests come last, and one is enough.
    if (isTest(path)) break
  }
  return stops
}

/** The files that changed with the example and have no stop of their own. */
export function restStop({ companions, commit, example }: Precedent, shown: readonly string[]): StudyStop | undefined {
  const rest = companions.filter((path) => !shown.includes(path) && (companions.length <= FEW || path.includes('/')))
  const [first] = rest
  if (first === undefined) return undefined
  const more: Prose = rest.length > MOST_LISTED ? `, and ${rest.length - MOST_LISTED} more` : ''
  return {
    key: 'companions',
    title: 'See whether these need a change too',
    explanation: commit
      ? `Commit ${code(shortCommit(commit.sha))} also changed these${more}.`
      : `These changed in at least a third of the recent commits to ${code(example.path)}${more}.`,
    locations: [spanOf({ path: first })],
    passages: [{ kind: 'list', items: rest.slice(0, MOST_LISTED).map((path) => ({ text: code(path, 120) })) }],
  }
}
