import { execFileSync, spawn } from 'node:child_process'
import { once } from 'node:events'
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http'
import type { AddressInfo } from 'node:net'
import { buffer } from 'node:stream/consumers'

export const TOKEN = 'ghs_standInToken0123456789'
export const BOT = { login: 'github-actions[bot]', type: 'Bot' }
const MOST_COMMENT_CHARACTERS = 65_536

interface Pull {
  base: string
  head: string
  title?: string
  body?: string
}
type Reply = [status: number, body: unknown, headers?: Record<string, string>]

/** GitHub on loopback, for the repository acme/shop: the API calls that pr-tour makes, and git over HTTP. */
export class StandIn {
  readonly pulls = new Map<number, Pull>()
  readonly comments: { id: number; issue: number; body: string; user: typeof BOT }[] = []
  readonly reactions: { comment: number; content: string }[] = []
  readonly permissions = new Map<string, string>()
  /** The API requests so far, as `METHOD path`. */
  readonly requests: string[] = []
  isReadOnly = false
  url = ''
  readonly #server = createServer((request, response) => void this.#serve(request, response))

  constructor(readonly gitDir: string) {}

  async start() {
    await once(this.#server.listen(0, '127.0.0.1'), 'listening')
    this.url = `http://127.0.0.1:${(this.#server.address() as AddressInfo).port}`
    return this
  }

  stop() {
    this.#server.close().closeAllConnections()
  }

  get env() {
    return {
      GITHUB_SERVER_URL: this.url,
      GITHUB_API_URL: `${this.url}/api/v3`,
      GITHUB_GRAPHQL_URL: `${this.url}/api/graphql`,
    }
  }

  addComment(issue: number, body: string, user = BOT) {
    const comment = { id: this.comments.length + 1, issue, body: body.trim(), user }
    this.comments.push(comment)
    return comment
  }

  async #serve(request: IncomingMessage, response: ServerResponse) {
    const url = new URL(request.url ?? '', this.url)
    const body = await buffer(request)
    if (url.pathname.startsWith('/acme/shop.git/')) return this.#serveGit(request, url, body, response)
    const route = `${request.method} ${decodeURIComponent(url.pathname).replace('/api/v3/repos/acme/shop', '')}`
    this.requests.push(route)
    const isKnown = request.headers.authorization?.split(' ')[1] === TOKEN
    const [status, reply, headers] = isKnown
      ? this.#answer(route, url, JSON.parse(body.toString() || '{}'))
      : [401, { message: 'Bad credentials' }]
    response.writeHead(status, { 'content-type': 'application/json', ...headers }).end(JSON.stringify(reply))
  }

  #answer(route: string, url: URL, sent: { body: string; content: string; query: string }): Reply {
    const notFound: Reply = [404, { message: 'Not Found' }]
    const id = Number(/\d+/.exec(route)?.[0])
    const shown = (comment: (typeof this.comments)[number]) => ({
      ...comment,
      html_url: `${this.url}/acme/shop/pull/${comment.issue}#issuecomment-${comment.id}`,
    })
    if (route === 'POST /api/graphql') {
      return [
        200,
        sent.query.includes('viewer')
          ? { data: { viewer: { login: BOT.login } } }
          : { errors: [{ message: 'Unknown query' }] },
      ]
    }
    if (!route.startsWith('GET') && this.isReadOnly) return [403, { message: 'Resource not accessible by integration' }]
    if (sent.body?.length > MOST_COMMENT_CHARACTERS)
      return [422, { message: 'Body is too long (maximum is 65536 characters)' }]
    const [, base, head] = /^GET \/compare\/(\w+)\.\.\.(\w+)$/.exec(route) ?? []
    if (base && head) {
      const sha = execFileSync('git', ['-C', this.gitDir, 'merge-base', base, head], { encoding: 'utf8' }).trim()
      return [200, { merge_base_commit: { sha } }]
    }
    const login = /^GET \/collaborators\/(.+)\/permission$/.exec(route)?.[1]
    if (login) return [200, { permission: this.permissions.get(login) ?? 'read' }]
    switch (route.replace(/\d+/, 'N')) {
      case 'GET /pulls':
        return paged(
          url,
          [...this.pulls.keys()].sort((a, b) => b - a).map((number) => this.#pull(number)),
        )
      case 'GET /pulls/N':
        return this.pulls.has(id) ? [200, this.#pull(id)] : notFound
      case 'GET /issues/N/comments':
        return paged(url, this.comments.filter(({ issue }) => issue === id).map(shown))
      case 'POST /issues/N/comments':
        return [201, shown(this.addComment(id, sent.body))]
      case 'PATCH /issues/comments/N': {
        const comment = this.comments[id - 1]
        return comment ? [200, shown(Object.assign(comment, { body: sent.body.trim() }))] : notFound
      }
      case 'POST /issues/comments/N/reactions':
        this.reactions.push({ comment: id, content: sent.content })
        return [201, { content: sent.content }]
      default:
        return notFound
    }
  }

  #pull(number: number) {
    const { base, head, title = 'A change', body = null } = this.pulls.get(number)!
    return { number, title, body, user: { login: 'author', type: 'User' }, base: { sha: base }, head: { sha: head } }
  }

  async #serveGit(request: IncomingMessage, url: URL, body: Buffer, response: ServerResponse) {
    if (request.headers.authorization !== `Basic ${btoa(`x-access-token:${TOKEN}`)}`) {
      return void response.writeHead(401, { 'www-authenticate': 'Basic realm="GitHub"' }).end()
    }
    const backend = spawn('git', ['http-backend'], {
      env: {
        PATH: process.env.PATH,
        GIT_PROJECT_ROOT: this.gitDir,
        GIT_HTTP_EXPORT_ALL: '1',
        GIT_PROTOCOL: String(request.headers['git-protocol'] ?? ''),
        PATH_INFO: url.pathname.replace('/acme/shop.git', ''),
        QUERY_STRING: url.search.slice(1),
        REQUEST_METHOD: request.method,
        CONTENT_TYPE: request.headers['content-type'],
        HTTP_CONTENT_ENCODING: request.headers['content-encoding'],
      },
    })
    backend.stdin.on('error', () => undefined).end(body)
    const output = await buffer(backend.stdout)
    const split = output.indexOf('\r\n\r\n')
    const { Status = '200', ...headers } = Object.fromEntries(
      output
        .toString('latin1', 0, split)
        .split('\r\n')
        .map((line) => line.split(': ')),
    )
    response.writeHead(parseInt(Status), headers).end(output.subarray(split + 4))
  }
}

/** 30 to a page unless asked, and never more than 100. */
function paged(url: URL, items: unknown[]): Reply {
  const size = Math.min(100, Number(url.searchParams.get('per_page') ?? 30))
  const page = Number(url.searchParams.get('page') ?? 1)
  const next = new URL(url)
  next.searchParams.set('page', String(page + 1))
  return [
    200,
    items.slice((page - 1) * size, page * size),
    page * size < items.length ? { link: `<${next.href}>; rel="next"` } : {},
  ]
}
