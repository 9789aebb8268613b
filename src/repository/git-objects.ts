import type { ChildProcessWithoutNullStreams } from 'node:child_process'
import type { Socket } from 'node:net'
import { GitError, type GitOptions, spawnGit, startFault } from './git-process.ts'

export interface GitObject {
  id: string
  type: string
  size: number
  /** Empty from a reader of headers. */
  content: Buffer
}

interface Request {
  left: number
  answers: (GitObject | undefined)[]
  resolve: (answers: (GitObject | undefined)[]) => void
  reject: (error: Error) => void
}

const IDLE_MILLISECONDS = 2000
const NO_BYTES = Buffer.alloc(0)

/** One `git cat-file` that answers many questions, since starting a process costs more than most answers do. */
export class ObjectReader {
  readonly #options: GitOptions
  readonly #withContent: boolean
  readonly #requests: Request[] = []
  #child?: ChildProcessWithoutNullStreams
  #idle?: NodeJS.Timeout
  #chunks: Buffer[] = []
  /** How many more bytes must come before the next answer is whole. */
  #awaited = 0

  constructor(options: GitOptions, what: 'headers' | 'contents') {
    this.#options = options
    this.#withContent = what === 'contents'
  }

  /** One answer for each of `names`, none of which may hold a line break. */
  ask(names: readonly string[]): Promise<(GitObject | undefined)[]> {
    if (names.length === 0) return Promise.resolve([])
    return new Promise((resolve, reject) => {
      this.#requests.push({ left: names.length, answers: [], resolve, reject })
      this.#child ??= this.#start()
      this.#keepAlive(true)
      this.#child.stdin.write(`${names.join('\n')}\n`)
    })
  }

  /** Windows cannot delete a repository that a process still has open. */
  async close(): Promise<void> {
    const child = this.#child
    if (!child) return
    this.#keepAlive(true)
    this.#child = undefined
    await new Promise((resolve) => child.on('close', resolve).stdin.end())
  }

  #start(): ChildProcessWithoutNullStreams {
    const child = spawnGit(['cat-file', this.#withContent ? '--batch' : '--batch-check'], this.#options)
    let errors = ''
    const fail = (error: Error): void => {
      if (this.#child && this.#child !== child) return
      this.#child = undefined
      this.#chunks = []
      this.#awaited = 0
      for (const { reject } of this.#requests.splice(0)) reject(error)
    }
    child.stdout.on('data', (chunk: Buffer) => this.#receive(chunk))
    child.stderr.on('data', (chunk: Buffer) => (errors += chunk.toString()))
    child.on('error', (error) => fail(startFault(error)))
    child.on('close', (status) => fail(new GitError('cat-file', status, errors)))
    return child
  }

  #receive(chunk: Buffer): void {
    this.#chunks.push(chunk)
    this.#awaited -= chunk.length
    if (this.#awaited > 0) return
    const bytes = Buffer.concat(this.#chunks)
    let position = 0
    for (let lineEnd; (lineEnd = bytes.indexOf(10, position)) >= 0;) {
      const [, id, type = '', size] =
        /^([0-9a-f]+) (\w+) (\d+)$/.exec(bytes.toString('latin1', position, lineEnd)) ?? []
      const end = lineEnd + 1 + (id && this.#withContent ? Number(size) + 1 : 0)
      this.#awaited = end - bytes.length
      if (this.#awaited > 0) break
      const content = this.#withContent ? bytes.subarray(lineEnd + 1, end - 1) : NO_BYTES
      this.#answer(id ? { id, type, size: Number(size), content } : undefined)
      position = end
    }
    this.#chunks = [bytes.subarray(position)]
  }

  #answer(object: GitObject | undefined): void {
    const [request] = this.#requests
    request?.answers.push(object)
    if (!request || --request.left > 0) return
    this.#requests.shift()
    if (this.#requests.length === 0) this.#keepAlive(false)
    request.resolve(request.answers)
  }

  /** An idle reader holds no program open, and ends by itself. */
  #keepAlive(isBusy: boolean): void {
    clearTimeout(this.#idle)
    const child = this.#child
    if (!child) return
    for (const handle of [child, ...(child.stdio as unknown as (Socket | null)[])]) handle?.[isBusy ? 'ref' : 'unref']()
    if (!isBusy) this.#idle = setTimeout(() => void this.close(), IDLE_MILLISECONDS).unref()
  }
}

/** The names in a tree object. */
export function namesInTree({ id, content }: GitObject): string[] {
  const names: string[] = []
  for (let position = 0; position < content.length;) {
    const end = content.indexOf(0, position)
    if (end < 0) break
    names.push(content.toString('utf8', content.indexOf(32, position) + 1, end))
    position = end + 1 + id.length / 2
  }
  return names
}
