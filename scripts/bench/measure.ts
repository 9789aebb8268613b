import { spawnSync } from 'node:child_process'
import { readFileSync } from 'node:fs'
import { join, resolve } from 'node:path'

export interface Run {
  seconds: number
  /** User and system time, with that of child processes. */
  cpuSeconds: number
  megabytes: number
}

export interface StagedRun extends Run {
  /** Seconds, by stage. */
  stages: Record<string, number>
}

/** Times a whole process, under GNU time. */
export function measure(scratch: string, command: string[], env: Record<string, string> = {}): Run {
  const figures = join(scratch, 'figures')
  const start = performance.now()
  const { status, stderr, error } = spawnSync('/usr/bin/time', ['-f', '%U %S %M', '-o', figures, ...command], {
    // Reading extra certificates can triple Node's start, which would hide the gap to the floor.
    env: { ...process.env, NODE_EXTRA_CA_CERTS: undefined, NODE_OPTIONS: undefined, ...env },
    stdio: ['ignore', 'ignore', 'pipe'],
  })
  const seconds = (performance.now() - start) / 1000
  if (error) throw new Error('The benchmark needs GNU time at /usr/bin/time.')
  if (status !== 0) throw new Error(`${command.join(' ')} failed: ${stderr.toString()}`)
  const [user = 0, system = 0, kilobytes = 0] = readFileSync(figures, 'utf8').split(' ').map(Number)
  return { seconds, cpuSeconds: user + system, megabytes: kilobytes / 1024 }
}

export function measureTour(scratch: string, cli: string, args: string[]): StagedRun {
  const file = join(scratch, 'stages')
  const command = [process.execPath, '--require', resolve('scripts/bench/stages.cjs'), cli, ...args]
  const run = measure(scratch, command, { STAGES_FILE: file })
  const entries = JSON.parse(readFileSync(file, 'utf8')) as { name: string; startTime: number; duration: number }[]
  const stages: Record<string, number> = { 'start-up': Math.min(...entries.map(({ startTime }) => startTime)) / 1000 }
  for (const { name, duration } of entries) stages[name] = (stages[name] ?? 0) + duration / 1000
  return { ...run, stages }
}

/** By nearest rank. */
export function percentile(values: readonly number[], share: number): number {
  return values.toSorted((a, b) => a - b)[Math.ceil(share * values.length) - 1] ?? NaN
}

/** The run of middling length. */
export function middle<Timed extends Run>(runs: readonly Timed[]): Timed {
  const run = runs.toSorted((a, b) => a.seconds - b.seconds)[Math.ceil(runs.length / 2) - 1]
  if (!run) throw new Error('--runs must be 1 or more.')
  return run
}
