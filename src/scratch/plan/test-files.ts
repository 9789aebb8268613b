import { unique } from '../../base/collections.ts'
import type { SourceFile } from '../../code/source-file.ts'
import { isNamed } from '../../code/symbols.ts'
import { wordsOf } from '../../code/words.ts'
import type { Codebase } from '../../survey/codebase.ts'
import { stemOf } from './key-modules.ts'

const MOST_TEST_FILES = 6
/** A shorter name is in many a test by chance, so it counts only in a test that is named after the file. */
const SHORTEST_NAME = 4
/** Beside the share of the file's names that a test holds, and 1 for bearing the file's own name. */
const WORTH_OF_A_SHARED_FOLDER = 1 / 20

export async function parsedTests(codebase: Codebase): Promise<SourceFile[]> {
  return (await codebase.tests()).filter(({ symbols }) => symbols.some(({ kind, isTest }) => kind === 'test' || isTest))
}

/** The test files most likely to be about `file`. */
export function testFilesFor(file: SourceFile, tests: SourceFile[]): SourceFile[] {
  const all = namesOf(file)
  const long = all.filter(({ length }) => length >= SHORTEST_NAME)
  return tests
    .filter((test) => test.language.family === file.language.family)
    .flatMap((test) => {
      const isOwn = isNamesake(test.path, file.path)
      const names = isOwn && !long.some((name) => wordsIn(test).has(name)) ? all : long
      const met = names.filter((name) => wordsIn(test).has(name)).length
      if (met === 0) return []
      const nearness = WORTH_OF_A_SHARED_FOLDER * sharedFolders(test.path, file.path)
      return { test, score: met / names.length + Number(isOwn) + nearness }
    })
    .sort((a, b) => b.score - a.score)
    .slice(0, MOST_TEST_FILES)
    .map(({ test }) => test)
}

/** Whether no test holds a name of the file's, however short, nor the file's own. */
export function isUntested(file: SourceFile, tests: SourceFile[]): boolean {
  const names = [stemOf(file.path), ...namesOf(file)]
  const isInTests = tests.some((test) => names.some((name) => wordsIn(test).has(name)))
  return !isInTests && !file.symbols.some(({ isTest }) => isTest)
}

function namesOf({ symbols }: SourceFile): string[] {
  return unique(symbols.filter(isNamed).map(({ shortName }) => shortName))
}

export function isNamesake(test: string, path: string): boolean {
  const plain = (each: string): string =>
    wordsOf(stemOf(each.replace(/[._](test|spec)(?=\.\w+$)/, '')))
      .filter((word) => !/^(tests?|spec)$/.test(word))
      .join('')
      .replace(/s$/, '')
  return plain(test) === plain(path)
}

function sharedFolders(a: string, b: string): number {
  const folders = new Set(b.split('/').slice(0, -1))
  return a.split('/').filter((folder) => folders.has(folder)).length
}

const words = new WeakMap<SourceFile, Set<string>>()

function wordsIn(file: SourceFile): Set<string> {
  const found = words.get(file) ?? new Set(file.root.source.text.match(/[\w$]+/g))
  words.set(file, found)
  return found
}
