import { whyUnparsed } from './source-file.ts'
import type { Workspace } from './workspace.ts'

export interface Text {
  path: string
  text: string
}

/** Has files parsed into a workspace, as far as a number of characters goes, without waiting for each. */
export class Spending {
  readonly #workspace: Pick<Workspace, 'file' | 'parse'>
  readonly #parses = new Map<string, Promise<unknown>>()
  #characters: number

  constructor(workspace: Pick<Workspace, 'file' | 'parse'>, characters: number) {
    this.#workspace = workspace
    this.#characters = characters
  }

  parse(files: readonly Text[]): void {
    for (const { path, text } of files) {
      const isKnown = this.#parses.has(path) || this.#workspace.file(path)
      if (isKnown || text.length > this.#characters || whyUnparsed(text)) continue
      this.#characters -= text.length
      this.#parses.set(path, this.#workspace.parse(path, text))
    }
  }

  async settled(): Promise<void> {
    await Promise.all(this.#parses.values())
  }
}
