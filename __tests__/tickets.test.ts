import { findTickets } from '../src/commands/tickets.ts'
import { GitHub } from '../src/services/github/client.ts'
import { hostFrom } from '../src/services/github/host.ts'
import { LINEAR_KEY, startLinear } from './support/linear.ts'
import { startScene } from './support/scene.ts'

const url = 'https://linear.app/acme/issue/ENG-1'
const [title, description] = ['Round cart totals', 'Totals drift because cents are floats.']
const linear = await startLinear([
  { identifier: 'ENG-1', title, description, url: `${url}/round-cart`, branch: 'cents' },
])
process.env.LINEAR_API_URL = linear.url
afterAll(linear.stop)

async function find(given: object, request = {}) {
  const warnings: string[] = []
  const log = { info() {}, warn: (message: string) => void warnings.push(message) }
  const host = hostFrom({ GITHUB_SERVER_URL: linear.url })
  const github = new GitHub({ host, name: { owner: 'acme', repo: 'shop' }, token: 'token', log })
  const pull = {
    title: 'Work',
    description: '',
    head: { ref: 'work', sha: '' },
    isFromFork: false,
    isPrivate: true,
    ...given,
  }
  return {
    tickets: await findTickets(github, pull, { linearKey: LINEAR_KEY, allowsPublicText: false, ...request }, log),
    warnings,
  }
}

test.each([
  [{ description: 'UTF-8, for ENG-1' }, false],
  [{ head: { ref: 'cents' } }, false],
  [{ head: { ref: 'ann/eng-1-fix' } }, false],
  [{ title: 'fix: round cart totals' }, true],
])('finds the ticket of %j', async (pull, inferred) => {
  expect((await find(pull)).tickets).toMatchObject([{ id: 'ENG-1', inferred, intent: description.slice(0, -1) }])
})

test("a public repository gets a ticket's words only by the setting", async () => {
  const pull = { description: 'ENG-1', isPrivate: false }
  expect((await find(pull)).tickets).toEqual([{ id: 'ENG-1', url, source: 'linear', inferred: false }])
  expect((await find(pull, { allowsPublicText: true })).tickets).toMatchObject([{ title }])
})

test('a fork cannot choose a ticket', async () => {
  const pull = { description: 'ENG-1', title, isFromFork: true }
  expect((await find(pull)).tickets).toEqual([])
  expect((await find(pull, { named: 'ENG-1' })).tickets).toHaveLength(1)
})

test("another repository's issue is named, not read", async () => {
  expect(await find({ description: 'Fixes acme/vault#3' })).toMatchObject({
    tickets: [{ id: 'acme/vault#3' }],
    warnings: [],
  })
})

test('a refusal by either service only warns', async () => {
  const { tickets, warnings } = await find({ description: 'Fixes #3' }, { linearKey: 'wrong' })
  expect([tickets.length, warnings.length]).toEqual([0, 2])
})

describe('in the Action', () => {
  const issue = {
    title: 'Holds are ignored',
    body: 'Readers wait because @ann renews, see #9 <img src=x>.\n\nBooks never come back because renewals have no end.',
  }

  test('quotes a linked issue, within eight requests', async () => {
    const scene = await startScene()
    scene.github.issues.set(3, { ...issue, repository: 'acme/shop' })
    scene.pull.body = 'Fixes #3'
    await scene.push()
    expect(scene.body).toContain('Ticket `#3`: Books never come back because renewals have no end.')
    expect(scene.github.requests.length).toBeLessThanOrEqual(8)
  })

  test('says nothing of an issue that was moved to another repository', async () => {
    const scene = await startScene()
    scene.github.issues.set(3, { ...issue, repository: 'acme/vault' })
    scene.pull.body = 'Fixes #3'
    await scene.push()
    expect(scene.body).toMatch(/^(?![^]*(Ticket|Books never))[^]*Code Tour/)
  })

  test('links the ticket that a command names, and shows a public repository neither its words nor the key', async () => {
    const scene = await startScene()
    const { stdout } = await scene.push(
      { command: 'eng-1', 'linear-api-key': LINEAR_KEY },
      { LINEAR_API_URL: linear.url },
    )
    expect(scene.body).toContain(`[\`ENG-1\`](${url})`)
    expect(scene.body + stdout.replace(/^::add-mask::.*/gm, '')).not.toMatch(
      new RegExp(`cents|round-cart|${LINEAR_KEY}`),
    )
  })
})
