import { GitHub } from '../../src/services/github/client.ts'
import { Thread } from '../../src/services/github/comments.ts'
import { hostFrom, parseRemote } from '../../src/services/github/host.ts'
import { readPull } from '../../src/services/github/pulls.ts'
import { type Outcome, TOKEN } from '../support/github/stand-in.ts'
import { startScene } from '../support/scene.ts'

/** A client that notes each wait, in seconds, in place of waiting. */
async function connect(timeoutMs?: number) {
  const standIn = (await startScene()).github
  const waits: number[] = []
  const github = new GitHub({
    host: hostFrom(standIn.env),
    name: { owner: 'acme', repo: 'shop' },
    token: TOKEN,
    log: { info: () => undefined, warn: () => undefined },
    timeoutMs,
    sleep: async (ms) => waits.push(ms / 1000),
  })
  return { standIn, github, waits }
}

const SECONDARY = { message: 'You have exceeded a secondary rate limit.' }

it.each<[string, Outcome, number[]]>([
  ['a 502', [502, '<html>'], [1, 2]],
  ['a reset', 'reset', [1, 2]],
  ['a body that breaks off', 'cut', [1, 2]],
  ['a secondary limit that names its wait', [403, SECONDARY, { 'retry-after': '7' }], [7, 7]],
  ['a secondary limit that names none', [403, SECONDARY], [60, 120]],
  ['a 429', [429, { message: 'Too many requests' }], [60, 120]],
])('tries again after %s', async (_, outcome, expected) => {
  const { standIn, github, waits } = await connect()
  standIn.intercept('GET /pulls/7', () => outcome, 2)
  expect(await readPull(github, 7)).toMatchObject({ number: 7 })
  expect(waits).toEqual(expected)
})

it('gives up on a server that never answers, after four tries', async () => {
  const { standIn, github, waits } = await connect(100)
  standIn.intercept('GET', () => 'hang', Infinity)
  await expect(readPull(github, 7)).rejects.toThrow(
    'failed to read pull request 7 (the request timed out): try again later',
  )
  expect(waits).toEqual([1, 2, 4])
})

it('waits for a primary limit to reset, unless that is far off', async () => {
  const { standIn, github, waits } = await connect()
  const limitFor = (seconds: number) => {
    const headers = {
      'x-ratelimit-remaining': '0',
      'x-ratelimit-reset': String(Math.floor(Date.now() / 1000) + seconds),
    }
    standIn.intercept('GET', () => [403, { message: 'API rate limit exceeded' }, headers])
  }
  limitFor(200)
  await readPull(github, 7)
  expect(waits).toEqual([expect.closeTo(200, -2)])
  limitFor(3000)
  await expect(readPull(github, 7)).rejects.toThrow('try again in 50 minutes')
})

it('waits five minutes at most in a whole run', async () => {
  const { standIn, github, waits } = await connect()
  standIn.intercept('GET', () => [429, SECONDARY, { 'retry-after': '200' }])
  await readPull(github, 7)
  standIn.intercept('GET', () => [429, SECONDARY, { 'retry-after': '200' }])
  await expect(readPull(github, 7)).rejects.toThrow('rate limit')
  expect(waits).toEqual([200])
})

it("knows GraphQL's rate limit, which comes with status 200", async () => {
  const { standIn, github, waits } = await connect()
  standIn.addComment(7, 'marker')
  standIn.intercept('POST /api/graphql', () => [200, { errors: [{ type: 'RATE_LIMITED', message: 'Exceeded' }] }])
  expect((await new Thread(github, 7).find('marker')).own).toHaveLength(1)
  expect(waits).toEqual([60])
})

it.each<[Outcome, string]>([
  [[401, { message: 'Bad credentials' }], 'refused the token'],
  [[422, { message: 'Validation Failed' }], '(Validation Failed).'],
  [[200, { number: 7, head: { sha: '--upload-pack=x' } }], 'unexpected shape'],
])('does not try again after %j', async (outcome, words) => {
  const { standIn, github, waits } = await connect()
  standIn.intercept('GET', () => outcome)
  await expect(readPull(github, 7)).rejects.toThrow(words)
  expect(waits).toEqual([])
})

it.each([
  [undefined, 'https://api.github.com', 'https://api.github.com/graphql'],
  ['https://git.example.com/', 'https://git.example.com/api/v3', 'https://git.example.com/api/graphql'],
  ['https://acme.ghe.com', 'https://api.acme.ghe.com', 'https://api.acme.ghe.com/graphql'],
])('finds the API of %s', (server, apiUrl, graphqlUrl) => {
  expect(hostFrom({ GITHUB_SERVER_URL: server })).toMatchObject({ apiUrl, graphqlUrl })
})

it('names the variable that holds a bad address', () => {
  expect(() => hostFrom({ GITHUB_API_URL: 'example.com' })).toThrow('GITHUB_API_URL must be a web address')
})

it.each([
  'git@example.com:acme/shop.js.git',
  'ssh://git@example.com:22/acme/shop.js',
  'https://me:p@ss@Example.com/acme/shop.js.git/',
])('reads the remote %s', (remote) => {
  expect(parseRemote(remote)).toEqual({ hostname: 'example.com', owner: 'acme', repo: 'shop.js' })
})
