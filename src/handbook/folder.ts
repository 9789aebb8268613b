import { lstat, mkdir, readdir, readFile, rm, rmdir } from 'node:fs/promises'
import { dirname, join } from 'node:path'
import { UserError } from '../base/errors.ts'
import { LAST_LINE, type Mark } from '../commands/marks.ts'
import { writeWhole } from '../commands/write-file.ts'
import { isOwnName, STATE, SUBFOLDERS } from './layout.ts'

const MOST_READ_BYTES = 20_000_000

/** The handbook's folder. It replaces or removes only a plain file that carries pr-tour's mark. */
export class HandbookFolder {
  readonly #dir: string

  constructor(dir: string) {
    this.#dir = dir
  }

  pathOf(name: string): string {
    return join(this.#dir, name)
  }

  /** Fails, before anything is written, where something else is in the place of a folder or of one of `names`. */
  async claim(names: readonly string[]): Promise<void> {
    for (const path of ['', ...SUBFOLDERS].map((name) => this.pathOf(name))) {
      // A link, which the repository may hold, could lead anywhere.
      if ((await lstat(path).catch(() => undefined))?.isDirectory() === false) {
        throw new UserError(`${path} is not a plain folder: move it, or write the handbook to another folder.`)
      }
    }
    for (const name of names) await this.#replaceable(name)
  }

  /** What pr-tour wrote there. A Markdown file comes without its mark. */
  async read(name: string): Promise<string | undefined> {
    const text = await this.#marked(name)
    return name === STATE ? text : text?.slice(0, text.lastIndexOf('\n<!--'))
  }

  /** A file that would not change is left alone. */
  async write(name: string, text: string): Promise<void> {
    const marked = markOf(name).add(text)
    if ((await this.#replaceable(name)) === marked) return
    await makeFolder(dirname(this.pathOf(name)))
    await writeWhole(this.pathOf(name), marked)
  }

  /** Removes what an earlier run wrote and this one did not. */
  async keepOnly(names: ReadonlySet<string>): Promise<void> {
    for (const folder of ['', ...SUBFOLDERS]) {
      for (const file of await readdir(this.pathOf(folder)).catch(() => [])) {
        const name = folder ? `${folder}/${file}` : file
        if (isOwnName(name) && !names.has(name) && (await this.#marked(name))) await rm(this.pathOf(name))
      }
      // It fails, as it should, where the folder still holds anything.
      if (folder) await rmdir(this.pathOf(folder)).catch(() => undefined)
    }
  }

  /** The file's present text, if there is one. */
  async #replaceable(name: string): Promise<string | undefined> {
    const path = this.pathOf(name)
    const text = await this.#marked(name)
    if (text !== undefined || !(await lstat(path).catch(() => undefined))) return text
    throw new UserError(`${path} is not as pr-tour wrote it: move it, or write the handbook to another folder.`)
  }

  async #marked(name: string): Promise<string | undefined> {
    const path = this.pathOf(name)
    const found = await lstat(path).catch(() => undefined)
    if (!found?.isFile() || found.size > MOST_READ_BYTES) return undefined
    // Git may have checked a committed handbook out with other line ends.
    const text = (await readFile(path, 'utf8').catch(() => '')).replaceAll('\r\n', '\n')
    return markOf(name).isOn(text) ? text : undefined
  }
}

/** A failure shows when the file is written. Node's own recursion never ends where a file system takes no folders. */
async function makeFolder(path: string): Promise<void> {
  if (dirname(path) === path || (await lstat(path).catch(() => undefined))) return
  await makeFolder(dirname(path))
  await mkdir(path).catch(() => undefined)
}

/** A state that is damaged is still pr-tour's own, and only costs the work that it would have saved. */
const STATE_MARK: Mark = { add: (text) => text, isOn: (text) => text.startsWith('{\n  "writtenBy": "pr-tour"') }

function markOf(name: string): Mark {
  return name === STATE ? STATE_MARK : LAST_LINE
}
