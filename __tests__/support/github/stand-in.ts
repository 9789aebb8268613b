import { once } from 'node:events'
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http'
import type { AddressInfo } from 'node:net'
import { buffer } from 'node:stream/consumers'
import { answerApi, type Reply } from './api.ts'
import { answerGit } from './git-http.ts'
import { World } from './world.ts'

export const TOKEN = 'ghs_standInToken0123456789'

/** A reply, or a connection that is reset, left hanging, or cut in the middle of the body. */
export type Outcome = Reply | 'reset' | 'hang' | 'cut'
/** `proceed` does what was asked and gives the true reply. */
type Interceptor = (proceed: () => Promise<Reply>) => Outcome | Promise<Outcome>

/** GitHub on loopback, laid out as an Enterprise Server, with the one repository acme/shop. */
export class StandIn extends World {
  /** The API requests so far, as `METHOD path`. */
  readonly requests: string[] = []
  readonly #interceptors: { route: string; times: number; intercept: Interceptor }[] = []
  readonly #server = createServer((request, response) => {
    this.#serve(request, response).catch((error) => response.writeHead(400).end(`The stand-in failed: ${error}`))
  })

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

  /** The requests that wrote, or tried to write, a comment or a reaction. */
  get writes() {
    return this.requests.filter((request) => /^(POST|PATCH|DELETE) \/issues/.test(request))
  }

  /** Steps into the next requests that begin with `route`, such as `GET /pulls/7`, or `GIT` for a fetch. */
  intercept(route: string, intercept: Interceptor, times = 1) {
    this.#interceptors.push({ route, times, intercept })
  }

  async #serve(request: IncomingMessage, response: ServerResponse) {
    const url = new URL(request.url ?? '', this.url)
    const body = await buffer(request)
    const isGit = url.pathname.startsWith('/acme/shop.git/')
    const path = decodeURIComponent(url.pathname).replace(/^\/api\/v3\/repos\/acme\/shop(?=\/)/, '')
    const route = isGit ? 'GIT' : `${request.method} ${path}`
    if (!isGit) this.requests.push(route)

    const proceed = async (): Promise<Reply> => {
      const expected = isGit ? `Basic ${btoa(`x-access-token:${TOKEN}`)}` : `token ${TOKEN}`
      if (request.headers.authorization !== expected) {
        return [401, { message: 'Bad credentials' }, { 'www-authenticate': 'Basic realm="GitHub"' }]
      }
      if (isGit) return answerGit(this, request, url, body)
      if (request.headers['x-github-api-version'] !== '2022-11-28') return [400, { message: 'Unsupported version' }]
      return answerApi(this, route, url, JSON.parse(body.toString() || '{}'))
    }
    const interceptor = this.#interceptors.find((each) => each.times > 0 && route.startsWith(each.route))
    if (interceptor) interceptor.times--
    send(await (interceptor ? interceptor.intercept(proceed) : proceed()), response)
  }
}

function send(outcome: Outcome, response: ServerResponse) {
  const json = { 'content-type': 'application/json' }
  if (outcome === 'reset') response.socket?.resetAndDestroy()
  else if (outcome === 'cut') response.writeHead(200, json).write('[{"id":', () => response.destroy())
  else if (outcome !== 'hang') {
    const [status, body, headers] = outcome
    if (Buffer.isBuffer(body)) response.writeHead(status, headers).end(body)
    else response.writeHead(status, { ...json, ...headers }).end(JSON.stringify(body))
  }
}
