import { lstat, mkdir, readdir, readFile, rm } from 'node:fs/promises'
import { extname, join, relative } from 'node:path'
import { UserError } from '../base/errors.ts'
import { shortHash } from '../base/hashes.ts'
import { writeWhole } from '../commands/write-file.ts'
import { FOLDER, WORK } from './script.ts'

const MARK = /\n[^\n]{2,5}Written by pr-tour \(([\da-f]{12})\), which replaces this file unless you edit it\.( -->)?\n$/
const LARGEST_FILE = 2_000_000

/** `.scratch/`. A file's last line holds a hash of the rest, so one that a reader has changed is theirs. */
export class ScratchFolder {
  readonly #path: string
  /** For whatever a script or a build leaves behind. */
  readonly temporary: string

  constructor(root: string) {
    this.#path = join(root, FOLDER)
    this.temporary = join(this.#path, WORK, 'tmp')
  }

  /** Makes sure that all of `names` can be written, before any is. */
  async check(names: readonly string[]): Promise<void> {
    // A link, which the repository may hold, could lead anywhere.
    for (const folder of [this.#path, join(this.#path, WORK), this.temporary]) {
      if ((await lstat(folder).catch(() => undefined))?.isDirectory() === false)
        throw new UserError(`${relative('.', folder)} is not a plain folder: move it, and run this again.`)
    }
    const inWork = await readdir(join(this.#path, WORK)).catch(() => [])
    if (inWork.length > 0 && (await this.#ownerOf(`${WORK}/.gitignore`)) !== 'pr-tour') throw this.#refusal(WORK)
    for (const name of names) if ((await this.#ownerOf(name)) === 'someone') throw this.#refusal(name)
  }

  /** Writes `files`, and removes what an earlier run wrote and this one does not. */
  async replace(files: ReadonlyMap<string, string>): Promise<void> {
    await this.check([...files.keys()])
    await mkdir(this.temporary, { recursive: true }).catch(() => {
      throw new UserError(`${relative('.', this.#path)} could not be made: check that you may write there.`)
    })
    await this.write(`${WORK}/.gitignore`, '*\n')
    for (const name of await readdir(this.#path))
      if (!files.has(name) && (await this.#ownerOf(name)) === 'pr-tour') await rm(join(this.#path, name))
    for (const [name, text] of files) await this.write(name, text)
  }

  async write(name: string, text: string): Promise<void> {
    if ((await this.#ownerOf(name)) === 'someone') throw this.#refusal(name)
    const words = `Written by pr-tour (${shortHash(text)}), which replaces this file unless you edit it.`
    const line = name.endsWith('.md') ? `<!-- ${words} -->` : `${commentMark(name)} ${words}`
    await writeWhole(join(this.#path, name), `${text}\n${line}\n`)
  }

  /** Leaves the file as it is where a reader has changed it meanwhile. */
  async annotate(name: string, text: string): Promise<void> {
    if ((await this.#ownerOf(name)) === 'pr-tour') await this.write(name, text)
  }

  async #ownerOf(name: string): Promise<'pr-tour' | 'someone' | undefined> {
    const path = join(this.#path, name)
    const found = await lstat(path).catch(() => undefined)
    if (!found) return undefined
    const text = found.isFile() && found.size <= LARGEST_FILE ? await readFile(path, 'utf8').catch(() => '') : ''
    const mark = MARK.exec(text)
    return mark && mark[1] === shortHash(text.slice(0, mark.index)) ? 'pr-tour' : 'someone'
  }

  #refusal(name: string): UserError {
    const path = relative('.', join(this.#path, name))
    return new UserError(`${path} is not as pr-tour wrote it: rename or remove it, and run this again.`)
  }
}

export function commentMark(name: string): string {
  return /^\.[cm]?[jt]sx?$/.test(extname(name)) ? '//' : '#'
}
