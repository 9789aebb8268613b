import { posix } from 'node:path'
import { shortCommit } from '../../../base/hashes.ts'
import { unique } from '../../../base/collections.ts'
import { code, type Prose } from '../../../base/prose.ts'
import type { Definition } from '../../../code/catalog.ts'
import { languageOf } from '../../../code/languages/registry.ts'
import { linesOf } from '../../../repository/diff.ts'
import type { Codebase } from '../../../survey/codebase.ts'
import type { StudyStop } from '../assemble.ts'
import { spanOf } from './own-files.ts'
import { stopAt } from './places.ts'
import type { Precedent } from './precedent.ts'

const MOST_STOPS = 4
const MOST_LISTED = 12
/** Among more files than this, those at the top changed for other reasons. */
const FEW = 5
const MOST_TESTS = 300
const SHORTEST_URL = 4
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
    const line =
      hits.find((each) => !/^\s*(import|from|use|using|require|alias)\b|^\s*\w+,$/.test(lines[each - 1] ?? '')) ??
      hits[0]
    if (line) return { line, mark }
  }
  return undefined
}

/** The tests that spell out a route's whole path. */
async function testsHolding(codebase: Codebase, url: string | undefined): Promise<string[]> {
  if (url === undefined || url.length < SHORTEST_URL) return []
  const paths = codebase.files.flatMap(({ path, role }) => (role === 'test' && languageOf(path) ? path : []))
  const texts = await codebase.workspace.read(paths.slice(0, MOST_TESTS))
  return paths.filter((path) => ['"', "'", '`'].some((quote) => texts.get(path)?.includes(quote + url + quote)))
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
  const stem = (path: string): string =>
    posix
      .basename(path)
      .replace(/\.\w+$/, '')
      .replace(/^test_|[._](test|spec)$|Tests?$/, '')
  const home = definition?.file.path ?? example.path
  const named = codebase.files
    .map(({ path }) => path)
    .filter(
      (path) =>
        isTest(path) &&
        stem(path) === stem(home) &&
        (stem(home).length > 6 || posix.dirname(path) === posix.dirname(home)),
    )
  const beside = codebase.files
    .flatMap(({ path }) => (isTest(path) && posix.dirname(path) === posix.dirname(home) ? path : []))
    .slice(0, MOST_LISTED)
  const mentioning = await testsHolding(codebase, example.route?.url)
  const stops: StudyStop[] = []
  for (const path of unique([
    ...companions.filter((each) => !isTest(each)),
    ...named,
    ...companions.filter(isTest),
    ...mentioning,
    ...beside,
  ])) {
    const role = codebase.roleOf(path) ?? ''
    const isDone = isTest(path)
      ? stops.some(({ locations }) => isTest(locations?.[0]?.path ?? ''))
      : stops.length >= MOST_STOPS
    if (shown.includes(path) || isDone || /generated|lock|vendor|translation/.test(role) || /\.(pot?|snap)$/.test(path))
      continue
    const mention = await mentionIn(codebase, path, marks)
    if (!mention && !(isTest(path) && named.includes(path))) continue
    const reason = companions.includes(path)
      ? commit
        ? 'The same commit changed this file'
        : 'This file often changes with the example’s'
      : named.includes(path)
        ? 'This is the test of the example’s file'
        : mentioning.includes(path)
          ? 'This file holds tests'
          : 'This test lies beside the example'
    stops.push(
      stopAt(
        path,
        mention?.line ?? 0,
        `${TITLES.get(role) ?? 'Update'} ${code(posix.basename(path))}`,
        `${reason}${mention ? `, and it names ${code(mention.mark)} here` : ''}.`,
      ),
    )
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
    locations: [spanOf({ path: first, line: 0 })],
    passages: [{ kind: 'list', items: rest.slice(0, MOST_LISTED).map((path) => ({ text: code(path, 120) })) }],
  }
}
