import { posix } from 'node:path'
import { groupBy, maxBy, unique } from '../../../base/collections.ts'
import { code, count, list } from '../../../base/prose.ts'
import { languageOf } from '../../../code/languages/registry.ts'
import type { SourceFile } from '../../../code/source-file.ts'
import { wordsOf } from '../../../code/words.ts'
import type { Codebase } from '../../../survey/codebase.ts'
import { unqualified } from '../../../survey/frameworks/reading/literals.ts'
import type { Remark } from '../../passage.ts'
import type { StudyStop } from '../assemble.ts'
import { pathFrom } from './folders.ts'
import { paragraph, section, table } from './page.ts'
import { definitionsIn, functionsIn, isInlineTest } from './symbols.ts'

const TEST_AFFIX = /^test_|[._-](?:tests?|spec|e2e|unittest)$|(?<=[a-z\d])(?:Tests?|Spec|IT)$/

export function testPaths({ files }: Codebase): string[] {
  return files.filter(({ role }) => role === 'test').map(({ path }) => path)
}

/** Goes by names alone, so that no test is parsed. */
export async function testsSection(
  codebase: Codebase,
  all: readonly SourceFile[],
  folder: string,
): Promise<StudyStop | undefined> {
  const files = all.filter((file) => functionsIn(file).length > 0)
  const tests = testPaths(codebase)
  const namesakes = namesakeTests(codebase, tests)
  const words = await codebase.once(testsSection, async () =>
    [...(await codebase.workspace.read(tests))].map(([path, text]) => ({ path, words: new Set(text?.match(/\w+/g)) })),
  )
  const evidenceFor = (file: SourceFile): Remark | undefined => {
    const own = file.symbols.filter(isInlineTest)
    if (own[0]) return { text: `${count(own.length, 'test')} of its own`, at: { path: file.path, start: own[0].start } }
    const namesake = namesakes.get(file.path)
    if (namesake) return { text: '', at: { path: namesake } }
    const names = distinctNames(codebase, file)
    const [first, ...others] = words.filter(
      (test) => languageOf(test.path)?.family === file.language.family && names.some((name) => test.words.has(name)),
    )
    const name = names.find((each) => first?.words.has(each))
    const where = others.length > 0 ? count(others.length + 1, 'test file') : 'a test'
    return first && name
      ? { text: `Its names, such as ${code(name)}, are in ${where}`, at: { path: first.path } }
      : undefined
  }
  const rows = files.map((file) => ({
    name: code(pathFrom(folder, file.path)),
    evidence: evidenceFor(file),
  }))
  const untested = unique(rows.filter(({ evidence }) => !evidence).map(({ name }) => name))
  const tested = rows.flatMap(({ name, evidence }) => (evidence ? [[name, evidence]] : []))
  if (tests.length === 0 && tested.length === 0)
    return section('Tests', [
      paragraph(files.length > 0 && 'No test code was found by the usual names of files and folders.'),
    ])
  return section('Tests', [
    table(['File', 'Tests'], tested, undefined, 15),
    paragraph(
      untested.length > 0 &&
        `No test was matched by name to ${list(untested, 12)}; tests may still reach that code from outside.`,
    ),
  ])
}

/** By source file. Where several have a test's name, the test is that of the one whose folders are most like its own. */
function namesakeTests(codebase: Codebase, tests: readonly string[]): Map<string, string> {
  const stemOf = (path: string): string => posix.parse(path).name
  const sources = groupBy(
    codebase.files.filter(({ path, role }) => role === 'source' && codebase.workspace.file(path)),
    ({ path }) => stemOf(path),
  )
  const pairs = tests.flatMap((test) => {
    const folders = posix.dirname(test).split('/')
    const likeness = (path: string): number =>
      posix
        .dirname(path)
        .split('/')
        .reduce((score, step) => score + (folders.includes(step) ? 1 : -0.5), 0)
    const namesakes = TEST_AFFIX.test(stemOf(test)) ? (sources.get(stemOf(test).replace(TEST_AFFIX, '')) ?? []) : []
    const alike = namesakes.filter(({ path }) => languageOf(path)?.family === languageOf(test)?.family)
    const source = maxBy(alike, ({ path }) => likeness(path) + (path.endsWith('.h') ? -0.1 : 0))
    return source ? [{ source: source.path, test, score: likeness(source.path) }] : []
  })
  return new Map(pairs.sort((a, b) => a.score - b.score).map(({ source, test }) => [source, test]))
}

/** Names of several words that nothing else in the repository has. */
function distinctNames({ workspace }: Codebase, file: SourceFile): string[] {
  return definitionsIn(file)
    .filter(
      ({ symbol }) =>
        symbol.kind !== 'field' &&
        symbol.kind !== 'variable' &&
        (!symbol.owner || wordsOf(symbol.shortName).length > 2),
    )
    .map(({ symbol }) => unqualified(symbol.shortName))
    .filter(
      (name) =>
        (wordsOf(name).length > 1 || /^[A-Z]/.test(name)) && workspace.named(name).every((each) => each.file === file),
    )
}
