import { UserError } from '../base/errors.ts'
import type { Log } from '../base/log.ts'
import { pullNumberOf } from '../commands/grammar.ts'
import { postComment, tourPullRequest } from '../commands/pull-request.ts'
import { renderComment } from '../formats/comment.ts'
import { linkTargetOf } from '../formats/links.ts'
import { GitRepository } from '../repository/git-repository.ts'
import { GitHub, type GitHubHost, hostFrom, type RepoName } from '../services/github.ts'
import { type OutputOptions, printTour } from './output.ts'

export interface PrOptions extends OutputOptions {
  repo: string
  post?: boolean
}

export async function runPr(target: string, options: PrOptions, log: Log): Promise<void> {
  const token = process.env.GITHUB_TOKEN || process.env.GH_TOKEN
  if (!token)
    throw new UserError('There is no token: set GITHUB_TOKEN or GH_TOKEN, for instance to what "gh auth token" prints.')
  const host = hostFrom(process.env)
  const { number, ...name } = await locate(target, options.repo, host)
  const github = new GitHub(host, name, token)
  const pull = await github.pullRequest(number)
  const tour = await tourPullRequest(github, token, pull, log)
  const links = linkTargetOf(pull.url)
  await printTour(tour, links, options)
  if (options.post) await postComment(github, pull, renderComment(tour, { links }), log)
}

/** The token goes only to the host that the environment names, whatever a remote or an address says. */
async function locate(target: string, dir: string, { serverUrl }: GitHubHost): Promise<RepoName & { number: number }> {
  const [, url, digits = target] = /^(https?:.*)\/pull\/(\d+)(?:[/?#].*)?$/.exec(target) ?? []
  const number = pullNumberOf(digits)
  if (number === undefined) throw new UserError(`"${target}" is no pull request: give its number or its address.`)
  const remote = url ?? (await (await GitRepository.open(dir)).remoteUrl()) ?? ''
  const [, hostname, owner, repo] =
    /^(?:\w+:\/\/)?(?:[^@/]*@)?([^:/]+)(?::\d+)?[:/]([\w.-]+)\/([\w.-]+?)(?:\.git)?\/?$/.exec(remote) ?? []
  if (!hostname || !owner || !repo)
    throw new UserError("No repository on GitHub was found: give the pull request's whole address.")
  if (hostname.toLowerCase() !== new URL(serverUrl).hostname) {
    throw new UserError(`The pull request is on ${hostname}, not ${serverUrl}: set GITHUB_SERVER_URL to use that host.`)
  }
  return { owner, repo, number }
}
