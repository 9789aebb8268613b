import { type ChildProcessWithoutNullStreams, spawn } from 'node:child_process'
import { UserError } from '../base/errors.ts'

export class GitError extends UserError {
  override name = 'GitError'
  readonly status: number | null
  readonly stderr: string

  constructor(command: string, status: number | null, stderr: string) {
    const reason = /^(?:fatal|error): (.*)/m.exec(stderr)?.[1] ?? stderr.trim().split('\n')[0]
    super(`git ${command} failed: ${reason || 'it gave no reason'}`)
    this.status = status
    this.stderr = stderr
  }
}

export class GitMissingError extends UserError {
  override name = 'GitMissingError'

  constructor() {
    super('git was not found: install it and put it on the PATH.')
  }
}

export interface GitOptions {
  /** Must exist. */
  cwd?: string
  env?: Record<string, string>
  input?: string
  /** Settings for this call alone. They show in the process list, so none may be a secret. */
  config?: Record<string, string>
  timeoutMs?: number
}

// Git for Windows understands this name too.
const NOWHERE = '/dev/null'

/** Nothing configured may run a program, or change what a diff says. */
const FIXED_CONFIG = {
  'core.hooksPath': NOWHERE,
  'core.fsmonitor': 'false',
  'core.attributesFile': NOWHERE,
  'core.bigFileThreshold': '512m',
  'diff.suppressBlankEmpty': 'false',
}
const FIXED_ENV = {
  LC_ALL: 'C',
  GIT_ATTR_NOSYSTEM: '1',
  GIT_NO_REPLACE_OBJECTS: '1',
  GIT_OPTIONAL_LOCKS: '0',
  GIT_TERMINAL_PROMPT: '0',
}
/** These would point git at another repository, reshape its output, or trace a token into a log. */
const UNWANTED_ENV = /^GIT_(DIR|WORK_TREE|INDEX_FILE|DIFF_OPTS|ATTR_SOURCE|\w+_PATHSPECS|TRACE\w*|CURL_VERBOSE)$/

export function spawnGit(args: readonly string[], options: GitOptions): ChildProcessWithoutNullStreams {
  const settings = Object.entries({ ...FIXED_CONFIG, ...options.config }).flatMap((pair) => ['-c', pair.join('=')])
  const inherited = Object.entries(process.env).filter(([name]) => !UNWANTED_ENV.test(name))
  const env = { ...Object.fromEntries(inherited), ...FIXED_ENV, ...options.env }
  const child = spawn('git', [...settings, ...args], { cwd: options.cwd, env, timeout: options.timeoutMs })
  // Git may exit before it has read its input; its status says why.
  child.stdin.on('error', () => undefined)
  return child
}

export function startFault(error: NodeJS.ErrnoException): Error {
  return error.code === 'ENOENT' ? new GitMissingError() : error
}

export function runGit(args: readonly string[], options: GitOptions = {}): Promise<Buffer> {
  return new Promise((resolve, reject) => {
    const child = spawnGit(args, options)
    const output: Buffer[] = []
    const errors: Buffer[] = []
    child.stdout.on('data', (chunk: Buffer) => output.push(chunk))
    child.stderr.on('data', (chunk: Buffer) => errors.push(chunk))
    child.stdin.end(options.input)
    child.on('error', (error) => reject(startFault(error)))
    child.on('close', (status) => {
      if (status === 0) resolve(Buffer.concat(output))
      else reject(new GitError(args[0] ?? '', status, child.killed ? 'it timed out' : Buffer.concat(errors).toString()))
    })
  })
}

/** Git's trimmed answer, or nothing where it exits with 1, its way to say "none". */
export async function askGit(args: readonly string[], options: GitOptions): Promise<string | undefined> {
  try {
    return (await runGit(args, options)).toString().replace(/\n$/, '')
  } catch (error) {
    if (error instanceof GitError && error.status === 1) return undefined
    throw error
  }
}

/** The fields of an answer that was asked for with `-z`. */
export function fieldsOf(output: string | undefined): string[] {
  return output?.split('\0').filter(Boolean) ?? []
}
