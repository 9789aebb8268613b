import { UserError } from '../../base/errors.ts'

export interface GitHubHost {
  serverUrl: string
  apiUrl: string
  graphqlUrl: string
}

export interface RepoName {
  owner: string
  repo: string
}

/** The token is sent to these addresses, so only the environment may name them. */
export function hostFrom(env: NodeJS.ProcessEnv): GitHubHost {
  const serverUrl = addressIn(env, 'GITHUB_SERVER_URL') ?? 'https://github.com'
  const { host } = new URL(serverUrl)
  // Enterprise Server keeps its API under a path; GitHub's own hosts give it a subdomain.
  const usualApiUrl = host === 'github.com' || host.endsWith('.ghe.com') ? `https://api.${host}` : `${serverUrl}/api/v3`
  const apiUrl = addressIn(env, 'GITHUB_API_URL') ?? usualApiUrl
  const graphqlUrl = addressIn(env, 'GITHUB_GRAPHQL_URL') ?? `${apiUrl.replace(/\/v3$/, '')}/graphql`
  return { serverUrl, apiUrl, graphqlUrl }
}

function addressIn(env: NodeJS.ProcessEnv, name: string): string | undefined {
  const value = env[name]
  if (!value) return undefined
  if (/^https?:\/\/[^@]+$/.test(value) && URL.canParse(value)) return value.replace(/\/+$/, '')
  throw new UserError(`${name} must be a web address with no password in it, such as https://github.example.com.`)
}

/** What a git remote or a web address names. A user name or password in it is dropped. */
export function parseRemote(remote: string): (RepoName & { hostname: string }) | undefined {
  const [, hostname, owner, repo] =
    /^(?:[\w+]+:\/\/)?(?:[^/]*@)?([^:/@]+)(?::\d+)?[:/]([\w.-]+)\/([\w.-]+?)(?:\.git)?\/?$/.exec(remote) ?? []
  return hostname && owner && repo ? { hostname: hostname.toLowerCase(), owner, repo } : undefined
}

export function isOnHost({ hostname }: { hostname: string }, { serverUrl }: GitHubHost): boolean {
  return hostname === new URL(serverUrl).hostname
}

export function repoUrlOf({ serverUrl }: GitHubHost, { owner, repo }: RepoName): string {
  return `${serverUrl}/${owner}/${repo}`
}
