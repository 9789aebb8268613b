import { unique } from '../../base/collections.ts'
import { code, codeList, type Prose } from '../../base/prose.ts'
import type { FileDiff } from '../../repository/diff.ts'
import { type Fact, placeOf } from './fact.ts'
import type { KeyChange } from './keys.ts'
import { child, entriesOf, itemsOf, scalar, type Tree } from './tree.ts'

/** These run with the repository's secrets, for a pull request from anyone. */
const PRIVILEGED_TRIGGERS = ['pull_request_target', 'workflow_run']
const ALL = 'write-all'

/** Triggers, jobs and write permissions of a GitHub workflow. `old` is absent for a new one. */
export function workflowFacts(file: FileDiff, old: Tree | undefined, now: Tree): Fact[] {
  const facts: Fact[] = []
  const names = (items: string[]): Prose => codeList(items, 4)
  const jobs = (items: string[]): Prose => `the job${items.length > 1 ? 's' : ''} ${names(items)}`
  const say = (items: string[], side: 'old' | 'new', text: Prose, concern?: Prose): void => {
    if (items.length > 0) facts.push({ text, concern, at: placeOf(file, side, ...items.slice(0, 4)) })
  }
  const workflow = code(file.path.slice(file.path.lastIndexOf('/') + 1))

  const started = missing(triggersOf(now), triggersOf(old))
  const privileged = started.filter((trigger) => PRIVILEGED_TRIGGERS.includes(trigger))
  const warning = `${workflow} now runs on ${names(privileged)}, which has the repository's secrets even for a fork.`
  say(started, 'new', `${old ? 'now ' : ''}runs on ${names(started)}`, privileged.length > 0 ? warning : undefined)
  const stopped = missing(triggersOf(old), triggersOf(now))
  say(stopped, 'old', `no longer runs on ${names(stopped)}`)

  const [oldJobs, newJobs] = [jobsOf(old), jobsOf(now)]
  const known = new Set(oldJobs)
  const everGranted = oldJobs.flatMap((job) => writesOf(old, job) ?? [])
  const [widened, stated, unlimited]: [string[], string[], string[]] = [[], [], []]
  for (const job of newJobs) {
    const [before, after] = [known.has(job) ? writesOf(old, job) : unique(everGranted), writesOf(now, job)]
    if (!after && before && known.has(job)) unlimited.push(job)
    const gained = before?.includes(ALL) ? [] : missing(after ?? [], before ?? [])
    // A job with no `permissions` had the repository's default, which may have been wider.
    const isWider = known.has(job) ? before !== undefined : gained.includes(ALL)
    for (const scope of gained) (isWider ? widened : stated).push(scope)
  }
  for (const scopes of [widened, stated]) {
    const grants = unique(scopes).map((scope) => (scope === ALL ? scope : `${scope}: write`))
    say(
      grants,
      'new',
      `grants ${names(grants)}`,
      scopes === widened ? `${workflow} widens a job's token to ${names(grants)}.` : undefined,
    )
  }
  if (unlimited.length > 0) {
    const text = `no longer limits the token of ${jobs(unlimited)}`
    say(['permissions'], 'old', text, `${workflow} ${text}.`)
  }

  const [added, removed] = [missing(newJobs, oldJobs), missing(oldJobs, newJobs)]
  say(added, 'new', `${old ? 'adds' : 'has'} ${jobs(added)}`)
  say(removed, 'old', `removes ${jobs(removed)}`)
  return facts
}

/** Whether `workflowFacts` says all that there is to say of a changed key. */
export function isWorkflowFact({ path, old, new: now, item }: KeyChange): boolean {
  const isWhole = old === undefined || now === undefined
  if (path[0] === 'on') return path.length === 1 ? item === true : path.length === 2 && isWhole && !item
  return path[0] === 'jobs' && path.length === 2 && isWhole
}

function missing(items: string[], from: string[]): string[] {
  const known = new Set(from)
  return items.filter((item) => !known.has(item))
}

function triggersOf(workflow: Tree | undefined): string[] {
  const on = child(workflow, 'on')
  return [on, ...itemsOf(on), ...entriesOf(on).map(([name]) => name)].flatMap((each) => scalar(each) ?? [])
}

function jobsOf(workflow: Tree | undefined): string[] {
  return entriesOf(child(workflow, 'jobs')).map(([name]) => name)
}

/** The scopes that a job may write, or nothing where the workflow does not say. */
function writesOf(workflow: Tree | undefined, job: string): string[] | undefined {
  const permissions = child(workflow, 'jobs', job, 'permissions') ?? child(workflow, 'permissions')
  if (permissions === undefined) return undefined
  if (permissions === ALL) return [ALL]
  return entriesOf(permissions).flatMap(([scope, level]) => (level === 'write' ? scope : []))
}
