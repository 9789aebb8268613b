import { spawn } from 'node:child_process'
import type { IncomingMessage } from 'node:http'
import { buffer } from 'node:stream/consumers'
import type { Reply } from './api.ts'
import type { World } from './world.ts'

/** Serves a fetch with git's own CGI program. */
export async function answerGit(world: World, request: IncomingMessage, url: URL, body: Buffer): Promise<Reply> {
  if (!world.permissions.contents) return [403, { message: 'Write access to repository not granted.' }]
  const backend = spawn('git', ['http-backend'], {
    env: {
      PATH: process.env.PATH,
      GIT_PROJECT_ROOT: world.gitDir,
      GIT_HTTP_EXPORT_ALL: '1',
      GIT_CONFIG_PARAMETERS: "'uploadpack.allowFilter=true'",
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
  const lines = output.toString('latin1', 0, split).split('\r\n')
  const { Status = '200', ...headers } = Object.fromEntries(lines.map((line) => line.split(': ')))
  return [parseInt(Status), output.subarray(split + 4), headers]
}
