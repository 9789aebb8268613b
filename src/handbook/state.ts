import { createHash } from 'node:crypto'
import * as z from 'zod'
import { compareText } from '../base/collections.ts'
import type { HandbookFolder } from './folder.ts'
import { STATE } from './layout.ts'

/** Raised whenever the same code would give another section, so that no older one is kept. */
const VERSION = 2

const entrySchema = z.strictObject({
  id: z.string(),
  /** A digest of all that the section was made from. */
  inputs: z.string(),
  /** The files that it cites, beside its own. */
  cites: z.array(z.string()),
  /** A digest of the section and its report, as they were written. */
  written: z.string(),
  /** The commit that its links are pinned to, if they are. */
  commit: z
    .string()
    .regex(/^[\da-f]{40,64}$/)
    .optional(),
  /** Set where a model was asked for and gave no checked words, so that the next run asks again. */
  isUnworded: z.boolean(),
})
const stateSchema = z.object({ version: z.literal(VERSION), sections: z.array(entrySchema) })

export type Entry = z.infer<typeof entrySchema>

/** The sections that earlier runs finished. It only ever saves work: whatever it vouches for is validated again. */
export class State {
  readonly #folder: HandbookFolder
  readonly #entries: Map<string, Entry>
  #saved: Promise<void> = Promise.resolve()

  private constructor(folder: HandbookFolder, entries: Entry[]) {
    this.#folder = folder
    this.#entries = new Map(entries.map((entry) => [entry.id, entry]))
  }

  /** What it knows of the sections with `ids`. */
  static async read(folder: HandbookFolder, ids: ReadonlySet<string>): Promise<State> {
    const entries = entriesIn((await folder.read(STATE)) ?? '')
    return new State(
      folder,
      entries.filter(({ id }) => ids.has(id)),
    )
  }

  get(id: string): Entry | undefined {
    return this.#entries.get(id)
  }

  /** Saved at once, since the run may be cut short. With no entry, the section is forgotten. */
  set(id: string, entry: Entry | undefined): Promise<void> {
    if (entry) this.#entries.set(id, entry)
    else this.#entries.delete(id)
    return (this.#saved = this.#saved.then(() => this.#folder.write(STATE, this.#text())))
  }

  #text(): string {
    const sections = [...this.#entries.values()].sort((a, b) => compareText(a.id, b.id))
    return `${JSON.stringify({ writtenBy: 'pr-tour', version: VERSION, sections }, undefined, 2)}\n`
  }
}

export function digest(value: unknown): string {
  return createHash('sha256').update(JSON.stringify(value)).digest('base64url').slice(0, 22)
}

function entriesIn(text: string): Entry[] {
  try {
    return stateSchema.safeParse(JSON.parse(text)).data?.sections ?? []
  } catch {
    return []
  }
}
