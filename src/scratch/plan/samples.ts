import { cached, isDefined } from '../../base/collections.ts'
import type { SourceFile } from '../../code/source-file.ts'
import type { CallIndex } from '../../survey/call-index.ts'
import type { SideEffect } from '../../survey/facts.ts'
import { projectOf } from '../../survey/project.ts'
import { isAside } from '../../survey/standing.ts'
import type { Candidate } from '../examples/assemble.ts'
import { documentedIn, snippetsOfReadme } from '../examples/from-docs.ts'
import { liftedTests } from '../examples/from-tests.ts'
import { typedCalls } from '../examples/from-types.ts'
import { type Snippet, SnippetReader } from '../examples/snippet.ts'
import type { Dialect, Place } from '../languages/dialect.ts'
import { type Named, Reach } from './reach.ts'
import { testFilesFor } from './test-files.ts'

export interface Sample extends Candidate {
  named: Named[]
}

/** Gathers the examples that a project offers, from its tests, its documents and its signatures. */
export class Samples {
  readonly reach: Reach
  readonly #place: Place
  readonly #index: CallIndex
  readonly #tests: SourceFile[]
  readonly #snippets: SnippetReader
  readonly #lifted = new Map<SourceFile, Sample[]>()
  readonly #readmes = new Map<Dialect, Promise<Sample[]>>()

  constructor(place: Place, index: CallIndex, tests: SourceFile[]) {
    this.#place = place
    this.#index = index
    this.#tests = tests
    this.#snippets = new SnippetReader(place)
    this.reach = new Reach(place.codebase, index)
  }

  async about(file: SourceFile, dialect: Dialect): Promise<Sample[]> {
    const lifted = testFilesFor(file, this.#tests).flatMap((test) =>
      cached(this.#lifted, test, () => liftedTests(test, dialect, this.#place).map((each) => this.#sampleOf(each))),
    )
    const snippets = [...documentedIn(file, dialect), ...typedCalls(file, dialect, this.#place, this.#index)]
    const readme = await cached(this.#readmes, dialect, () => this.#ofReadme(file, dialect))
    return [...lifted, ...readme, ...(await this.read(snippets, file, dialect))]
  }

  /** Leaves out those that cannot stand on their own. */
  async read(snippets: Snippet[], file: SourceFile, dialect: Dialect): Promise<Sample[]> {
    const read = await Promise.all(snippets.map((snippet) => this.#snippets.read(snippet, file, dialect)))
    return read
      .filter(isDefined)
      .filter(({ origin, imports }) => origin !== 'docs' || imports.every(({ specifier }) => this.#isAtHand(specifier)))
      .map((each) => this.#sampleOf(each))
  }

  /** A document may show the project beside a library that it does not depend on. */
  #isAtHand(specifier: string): boolean {
    const { codebase } = this.#place
    const [first = ''] = specifier.split(/[./]/, 1)
    if (first === '' || first.startsWith('node:')) return true
    return codebase.files.some(
      ({ path }) =>
        `/${path.replace(/\.\w+$/, '')}/`.includes(`/${first}/`) ||
        (!isAside(codebase, path) &&
          codebase.workspace
            .file(path)
            ?.imports.some(({ imports }) => imports.some((each) => each.specifier === specifier))),
    )
  }

  hazardIn({ nodes, file }: Pick<Sample, 'nodes' | 'file'>): SideEffect | undefined {
    return this.reach.hazardIn(nodes, file)
  }

  async #ofReadme(file: SourceFile, dialect: Dialect): Promise<Sample[]> {
    const { codebase } = this.#place
    const path = (await projectOf(codebase)).readme?.path
    const text = path && (await codebase.text(path))
    return path && text ? this.read(snippetsOfReadme(path, text, dialect), file, dialect) : []
  }

  #sampleOf(candidate: Candidate): Sample {
    return { ...candidate, named: this.reach.exercisedBy(candidate.nodes, candidate.file) }
  }
}
