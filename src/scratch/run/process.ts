import { spawn, spawnSync } from 'node:child_process'
import { readdirSync, readFileSync } from 'node:fs'
import { groupBy } from '../../base/collections.ts'
import { ENDING_SIGNALS } from '../../base/signals.ts'

export interface Ending {
  how: 'exited' | 'timed out' | 'interrupted' | 'not started'
  /** Nothing where a signal ended it. */
  status?: number
  /** Standard output and standard error, as they came. */
  output: string
}

export interface ProcessOptions {
  cwd: string
  env: Record<string, string>
  seconds: number
}

/** Of a longer output, this much is kept from each end. */
const KEPT_CHARACTERS = 40_000
/** A process that got away may hold the pipes open for ever. */
const DRAIN_MILLISECONDS = 2000
const IS_WINDOWS = process.platform === 'win32'

/** Runs a program with no shell and no input. However it ends, so does what it started. */
export function runProcess([program = '', ...args]: readonly string[], options: ProcessOptions): Promise<Ending> {
  const { cwd, env, seconds } = options
  const child = spawn(program, args, { cwd, env, detached: !IS_WINDOWS, stdio: ['ignore', 'pipe', 'pipe'] })
  let how: Ending['how'] = 'exited'
  let [head, tail, isCut] = ['', '', false]
  for (const stream of [child.stdout, child.stderr]) {
    stream.setEncoding('utf8').on('data', (text: string) => {
      if (head.length < KEPT_CHARACTERS) head += text
      else {
        isCut ||= tail.length + text.length > KEPT_CHARACTERS
        tail = (tail + text).slice(-KEPT_CHARACTERS)
      }
    })
  }

  const end = (): void => endTree(child.pid)
  const stop = (why: Ending['how']) => (): void => {
    how = why
    end()
  }
  const interrupt = stop('interrupted')
  let timer = setTimeout(stop('timed out'), seconds * 1000)
  for (const signal of ENDING_SIGNALS) process.on(signal, interrupt)
  process.on('exit', end)

  return new Promise((resolve) => {
    child.on('error', () => (how = 'not started'))
    child.on('exit', () => {
      if (!IS_WINDOWS && child.pid !== undefined) kill(-child.pid)
      clearTimeout(timer)
      timer = setTimeout(() => [child.stdout, child.stderr].forEach((stream) => stream.destroy()), DRAIN_MILLISECONDS)
    })
    child.on('close', (status) => {
      clearTimeout(timer)
      for (const signal of ENDING_SIGNALS) process.off(signal, interrupt)
      process.off('exit', end)
      resolve({ how, status: status ?? undefined, output: head + (isCut ? '\n…\n' : '') + tail })
    })
  })
}

function endTree(pid: number | undefined): void {
  if (pid === undefined) return
  if (IS_WINDOWS) return void spawnSync('taskkill', ['/pid', String(pid), '/t', '/f'])
  // A descendant may have begun a group of its own.
  for (const each of [pid, ...descendantsOf(pid)]) {
    kill(-each)
    kill(each)
  }
}

function descendantsOf(root: number): number[] {
  const children = groupBy(processTable(), ([, parent]) => parent)
  const found = new Set([root])
  for (const pid of found) for (const [child] of children.get(pid) ?? []) found.add(child)
  return [...found].slice(1)
}

/** Each process with its parent. A container often has no `ps`, and macOS has no `/proc`. */
function processTable(): [number, number][] {
  if (process.platform !== 'linux') {
    const listed = spawnSync('ps', ['-A', '-o', 'pid=', '-o', 'ppid='], { encoding: 'utf8' }).stdout ?? ''
    return [...listed.matchAll(/(\d+) +(\d+)/g)].map(([, pid, parent]) => [Number(pid), Number(parent)])
  }
  return readdirSync('/proc')
    .filter((name) => /^\d+$/.test(name))
    .flatMap((pid): [number, number][] => {
      try {
        const stat = readFileSync(`/proc/${pid}/stat`, 'utf8')
        return [[Number(pid), Number(stat.slice(stat.lastIndexOf(')')).split(' ')[2])]]
      } catch {
        return []
      }
    })
}

function kill(pid: number): void {
  try {
    process.kill(pid, 'SIGKILL')
  } catch {
    // It has ended already, or leads no group.
  }
}
