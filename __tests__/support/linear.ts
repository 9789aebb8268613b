import { once } from 'node:events'
import { createServer } from 'node:http'
import type { AddressInfo } from 'node:net'
import { json } from 'node:stream/consumers'
import type { LinearIssue } from '../../src/services/linear.ts'

export const LINEAR_KEY = 'lin_api_standIn'

/** Linear on loopback. Its search finds every issue. */
export async function startLinear(issues: (LinearIssue & { branch?: string })[]) {
  const answer = ({ query, variables: { text } }: { query: string; variables: { text: string } }) => {
    if (query.includes('searchIssues(')) return { data: { found: { nodes: issues } } }
    if (query.includes('BranchSearch('))
      return { data: { found: issues.find(({ branch }) => branch === text) ?? null } }
    const found = issues.find(({ identifier }) => identifier === text)
    return found ? { data: { found } } : { data: null, errors: [{ message: 'Entity not found: Issue' }] }
  }
  const server = createServer((request, response) => {
    if (request.headers.authorization !== LINEAR_KEY) response.writeHead(401).end('{}')
    else void json(request).then((body) => response.end(JSON.stringify(answer(body as Parameters<typeof answer>[0]))))
  })
  await once(server.listen(0, '127.0.0.1'), 'listening')
  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}`,
    stop: () => server.close().closeAllConnections(),
  }
}
