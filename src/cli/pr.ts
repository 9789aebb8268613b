import { UserError } from '../base/errors.ts'
import type { Log } from '../base/log.ts'
import type { Style } from '../commands/grammar.ts'
import { tourPullRequest } from '../commands/pull-request.ts'
import type { Format } from '../commands/renderers.ts'
import { readSettingsFile } from '../commands/settings.ts'
import { GitRepository } from '../repository/git-repository.ts'
import { GitHub } from '../services/github/client.ts'
import { type GitHubHost, hostFrom, isOnHost, parseRemote, type RepoName } from '../services/github/host.ts'
import { readPull } from '../services/github/pulls.ts'
import { type OutputOptions, printTour, viewOf } from './output.ts'
import type { PullTarget } from './pull-target.ts'
import { wordingOf, type WordingOptions } from './wording.ts'

export interface PrOptions extends OutputOptions, WordingOptions {
  post?: boolean
  config?: string
  ticket?: string
}

const STYLE_OF_FORMAT: Partial<Record<Format, Style>> = { comment: 'tour', walkthrough: 'walkthrough' }

export async function runPr(target: PullTarget, options: PrOptions, log: Log): Promise<void> {
  const token = process.env.GITHUB_TOKEN?.trim() || process.env.GH_TOKEN?.trim()
  if (!token) {
    throw new UserError('There is no token: set GITHUB_TOKEN or GH_TOKEN, for instance to what "gh auth token" prints.')
  }
  const settings = options.config === undefined ? undefined : await readSettingsFile(options.config, log)
  const wording = await wordingOf(options)
  const host = hostFrom(process.env)
  const github = new GitHub({ host, name: await repoOf(target, options.repo, host), token, log })
  const pull = await readPull(github, target.number)
  const task = {
    post: options.post ?? false,
    chosenStyle: options.post && options.format ? STYLE_OF_FORMAT[options.format] : undefined,
    writesWalkthrough: options.format === 'walkthrough',
    views: [viewOf(options)],
    settings,
    wording,
    tickets: { linearKey: process.env.LINEAR_API_KEY?.trim(), named: options.ticket },
  }
  const toured = await tourPullRequest(github, pull, task, log)
  await printTour(toured, pull.head.ref, options)
  if (toured.postFailure) throw toured.postFailure
}

/** The token goes only to the host that the environment names, whatever a remote or an address says. */
async function repoOf({ repoUrl }: PullTarget, dir: string, host: GitHubHost): Promise<RepoName> {
  const remote = parseRemote(repoUrl ?? (await (await GitRepository.open(dir)).remoteUrl()) ?? '')
  if (!remote) throw new UserError("No repository on GitHub was found: give the pull request's whole address.")
  if (isOnHost(remote, host)) return { owner: remote.owner, repo: remote.repo }
  throw new UserError(
    `The pull request is on ${remote.hostname}, not ${host.serverUrl}: set GITHUB_SERVER_URL to use that host.`,
  )
}
