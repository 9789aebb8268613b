import { compareText, isDefined, unique } from '../../base/collections.ts'
import { escapePattern } from '../../base/patterns.ts'
import type { ParsedFile } from '../../change/parse-files.ts'
import { roleOfPath } from '../../change/roles/path-roles.ts'
import { extensionsOf, languageOf } from '../../code/languages/registry.ts'
import { SourceFile } from '../../code/source-file.ts'
import { Workspace } from '../../code/workspace.ts'
import { pathOn, type Side } from '../../repository/diff.ts'
import { type Repository, textOf } from '../../repository/repository.ts'
import { Values } from '../frameworks/reading/values.ts'

export interface Revisions extends Record<Side, string> {
  repository: Repository
  files: readonly ParsedFile[]
}

/** What a search for the files around a change may read and parse. Past it, nothing is said. */
export const SIDES_BUDGET = { filesRead: 600, files: 80, characters: 800_000, names: 30, rounds: 3 }

/** The changed source files on each side of a change, with the few unchanged ones that their facts depend on. */
export class Sides {
  readonly #revisions: Revisions
  readonly #extensions: string[]
  readonly #changed: Record<Side, SourceFile[]> = { old: [], new: [] }
  readonly #unchanged = new Map<string, SourceFile>()
  readonly #sought = new Set<string>()
  #characters = SIDES_BUDGET.characters

  constructor(revisions: Revisions, families: readonly string[]) {
    this.#revisions = revisions
    this.#extensions = unique(families.flatMap(extensionsOf))
  }

  /** False where a changed file has no syntax tree, so that what it declares would seem to come or go. */
  async open(): Promise<boolean> {
    for (const file of this.#revisions.files) {
      if (file.role !== 'source' || !this.#extensions.some((extension) => file.path.endsWith(extension))) continue
      const { old, new: now } = file.code
      if (!old && !now) return false
      // Imports name the old side by its old path.
      const moved =
        old && pathOn('old', file) !== file.path ? await parse(pathOn('old', file), old.root.source.text) : undefined
      this.#changed.old.push(...[moved ?? old].filter(isDefined))
      this.#changed.new.push(...[now].filter(isDefined))
    }
    return true
  }

  /** Adds the unchanged files that hold one of `words` and match `pattern`. False where they are too many. */
  async include(words: readonly string[], pattern: RegExp): Promise<boolean> {
    const { repository, files, new: head } = this.#revisions
    const changed = new Set(files.map(({ path }) => path))
    const hits = await repository.search(head, words, this.#extensions)
    const unread = hits.filter(
      (path) => roleOfPath(path) === 'source' && !changed.has(path) && !this.#unchanged.has(path),
    )
    if (unread.length > SIDES_BUDGET.filesRead) return false
    const texts = [...(await repository.read(head, unread))].map(
      ([path, content]) => [path, textOf(content) ?? ''] as const,
    )
    const wanted = texts.filter(([, text]) => pattern.test(text))
    const characters = wanted.reduce((total, [, text]) => total + text.length, 0)
    if (characters > this.#characters || this.#unchanged.size + wanted.length > SIDES_BUDGET.files) return false
    this.#characters -= characters
    for (const file of await Promise.all(wanted.map(([path, text]) => parse(path, text)))) {
      if (!file) return false
      this.#unchanged.set(file.path, file)
    }
    return true
  }

  /** What `find` makes of each side, once the base classes and constants that it asks for have been read. */
  async compare<Facts>(
    find: (values: Values) => Facts,
    settings: readonly string[],
  ): Promise<Record<Side, Facts> | undefined> {
    for (let round = 0; round <= SIDES_BUDGET.rounds; round++) {
      const [old, now] = [await this.#values('old', settings), await this.#values('new', settings)]
      const facts = { old: find(old), new: find(now) }
      const names = unique([...old.missed, ...now.missed])
        .filter((name) => !this.#sought.has(name))
        .slice(0, SIDES_BUDGET.names)
      for (const name of names) this.#sought.add(name)
      const any = `(?:${names.map(escapePattern).join('|')})`
      const declares = new RegExp(
        `\\b(?:class|interface|module) (?:\\w+::)?${any}\\b|^[\\w \\t]{0,60}\\b${any}(?:: [\\w.]{1,30})? [:]?= `,
        'm',
      )
      const before = this.#unchanged.size
      if (names.length > 0 && !(await this.include(names, declares))) return undefined
      if (this.#unchanged.size === before) return facts
    }
    return undefined
  }

  /** The workspace only looks names up. */
  async #values(side: Side, settings: readonly string[]): Promise<Values> {
    const workspace = new Workspace(this.#revisions.repository, this.#revisions[side], () => false)
    const files = [...this.#changed[side], ...this.#unchanged.values()].sort((a, b) => compareText(a.path, b.path))
    for (const file of files) workspace.add(file)
    await workspace.readManifests()
    const values = new Values(files, workspace)
    await values.readSettings(settings)
    return values
  }
}

async function parse(path: string, text: string): Promise<SourceFile | undefined> {
  const language = languageOf(path)
  const file = language && (await SourceFile.parse(path, text, language))
  return file instanceof SourceFile ? file : undefined
}
