import { once } from 'node:events'
import { readFileSync, writeFileSync } from 'node:fs'
import { createServer, type IncomingMessage } from 'node:http'
import type { AddressInfo } from 'node:net'
import { join } from 'node:path'
import { backgroundFrom } from '../../../src/cli/background.ts'
import { readExtraCode } from '../../../src/commands/reading.ts'
import { study } from '../../../src/commands/study.ts'
import { renderCodeTour } from '../../../src/formats/editor/codetour.ts'
import { patternFor } from '../../../src/formats/editor/line-pattern.ts'
import { renderVirgil, renderVirgilMarkdown } from '../../../src/formats/editor/virgil.ts'
import type { Codebase } from '../../../src/survey/codebase.ts'
import type { StudyRequest } from '../../../src/tour/study/request.ts'
import { scratchFolder } from '../../support/repo.ts'
import { runCli } from '../../support/run.ts'
import { open, shopRepo } from './support.ts'

type Step = Record<string, unknown>
const repo = shopRepo()
const links = { repoUrl: 'https://github.com/acme/shop' }
let shop: Codebase

const asked: IncomingMessage[] = []
let reply = { status: 200, body: '' }
const confluence = createServer((request, response) => {
  asked.push(request)
  response.writeHead(reply.status, { location: '/elsewhere' }).end(reply.body)
})
const found = (...results: object[]) => (reply = { status: 200, body: JSON.stringify({ results }) })
const account = () => ({
  CONFLUENCE_URL: `http://127.0.0.1:${(confluence.address() as AddressInfo).port}`,
  CONFLUENCE_EMAIL: 'me@example.com',
  CONFLUENCE_TOKEN: 'stand-in',
})

beforeAll(async () => {
  shop = await open(repo)
  await once(confluence.listen(0, '127.0.0.1'), 'listening')
})
afterAll(() => confluence.close().closeAllConnections())

async function codeTour(request: StudyRequest, follow = false) {
  const tour = await study(shop, request)
  return JSON.parse(
    renderCodeTour(tour, { links, follow, ...(await readExtraCode(shop.repository, tour, ['codetour'])) }),
  )
}

const INCIDENT: StudyRequest = {
  command: 'incident',
  id: 'INC-7',
  input: 'Error: Declined\n    at chargeCard (/srv/src/payments/charge.ts:9:25)',
}
const REQUESTS: StudyRequest[] = [
  { command: 'code' },
  { command: 'code', target: 'orders' },
  { command: 'trace', target: 'placeOrder' },
  { command: 'explain', target: 'placeOrder' },
  { command: 'explore' },
  { command: 'guide' },
  INCIDENT,
]

describe('editor files', () => {
  it('use every kind of step, and end on what to do next', async () => {
    const { title, description, steps } = await codeTour({ command: 'code' })
    expect([title, description]).toEqual(['Shop – New joiner', expect.stringMatching(/^For a new joiner: /)])
    const kinds = steps.map(
      (step: Step) => ['uri', 'directory', 'selection', 'line'].find((key) => key in step) ?? 'content',
    )
    expect(kinds.join(' ')).toMatch(/^(line )+(directory ){1,3}(selection )+uri content$/)
    expect(steps.at(-1).title).toMatch(/What you can do next$/)
  })

  it.each(REQUESTS)('of $command $target open on code, and have at most two steps of text alone', async (request) => {
    const { steps } = await codeTour(request)
    expect(steps[0].file ?? steps[0].directory).toBeDefined()
    expect(steps.filter((step: Step) => !step.file && !step.directory && !step.uri).length).toBeLessThanOrEqual(2)
    expect(JSON.stringify(steps)).not.toContain('mermaid')
    const virgil = JSON.parse(renderVirgil(await study(shop, request), { links }))
    expect(virgil.repository).toEqual({ remote: links.repoUrl, commit: shop.commit })
    expect(virgil.steps.filter(({ parentId }: Step) => !parentId).length).toBeLessThanOrEqual(15)
    expect(virgil.steps.map(({ title }: Step) => title)).not.toContain('Untitled')
  })

  it('carry an incident’s id', async () => {
    const tour = await study(shop, INCIDENT)
    expect(JSON.parse(renderVirgil(tour, { links })).metadata.incident).toBe('INC-7')
    expect(renderVirgilMarkdown(tour, { links })).toContain('\nincident: "INC-7"\n')
  })

  it('follow by patterns, none of which holds a secret', async () => {
    const { ref, steps } = await codeTour({ command: 'code' }, true)
    expect([ref, steps.filter((step: Step) => step.line)]).toEqual([undefined, []])
    expect(patternFor('const password = "hunter2hunter2"\nconnect()\n', { start: 1, end: 2 })).toBe(
      '^[ \\t]*connect\\(\\)$',
    )
  })
})

describe('the command line', () => {
  it('saves tours that pass the check, with Confluence’s pages as steps', async () => {
    found({ title: '@@@hl@@@Orders@@@endhl@@@ &amp; refunds', url: '/spaces/ENG/pages/1' })
    const save = (format: string) =>
      runCli(['code', 'orders', '--persona', 'bug-fixer', '--format', format, '--save'], account(), repo.dir)
    const paths = (await Promise.all([save('codetour'), save('virgil')])).map(({ stdout }) => stdout.trim())
    expect(paths).toEqual([join('.tours', 'bug-fixer-orders.tour'), join('walkthroughs', 'orders.json')])
    expect(JSON.parse(readFileSync(join(repo.dir, paths[0] ?? ''), 'utf8')).steps).toContainEqual(
      expect.objectContaining({
        title: 'Orders & refunds',
        uri: `${account().CONFLUENCE_URL}/wiki/spaces/ENG/pages/1`,
      }),
    )
    expect(await runCli(['check', ...paths], {}, repo.dir)).toMatchObject({ status: 0, stderr: '' })
  })

  it('takes a narration, and only warns when Confluence fails', async () => {
    reply = { status: 401, body: 'stand-in' }
    const { stops } = await study(shop, { command: 'code' })
    const id = stops.find(({ symbols }) => symbols[0]?.name === 'placeOrder')?.id
    const narration = join(scratchFolder(), 'words.json')
    writeFileSync(narration, JSON.stringify({ stops: [{ id, title: 'Stock is taken before `charge` runs' }] }))
    const { status, stdout, stderr } = await runCli(
      ['code', '--ref', 'HEAD', '--narration', narration],
      account(),
      repo.dir,
    )
    expect([status, stdout]).toEqual([0, expect.stringContaining('Stock is taken before `charge` runs')])
    expect(stderr).toContain('Confluence refused the search (status 401)')
    expect(stderr).not.toContain('stand-in')
  })

  it('takes a wrong persona for a wrong call', async () => {
    expect(await runCli(['code', '--persona', 'chef'], {}, repo.dir)).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('vibecoder'),
    })
  })
})

describe('Confluence', () => {
  async function search(topic: string, env: object = {}) {
    const warnings: string[] = []
    const pages = await backgroundFrom(
      { ...account(), ...env },
      { info() {}, warn: (text) => warnings.push(text) },
    )?.(topic)
    return { pages, warnings }
  }

  it('is asked with an escaped string, and links stay on its site', async () => {
    found({ title: 'A', url: '/x/1' }, { title: 'B', url: 'javascript:alert(1)' }, { title: 7 })
    const { pages } = await search('a" OR space = \\', { CONFLUENCE_URL: `${account().CONFLUENCE_URL}/wiki/` })
    const { pathname, searchParams } = new URL(asked.at(-1)?.url ?? '', account().CONFLUENCE_URL)
    expect([pathname, searchParams.get('cql')]).toEqual([
      '/wiki/rest/api/search',
      'type = page AND text ~ "a\\" OR space = \\\\"',
    ])
    expect(asked.at(-1)?.headers.authorization).toBe(`Basic ${btoa('me@example.com:stand-in')}`)
    expect(pages).toEqual([{ title: 'A', url: `${account().CONFLUENCE_URL}/wiki/x/1` }])
  })

  it.each([
    [{ status: 302, body: '' }, {}, 'did not answer'],
    [{ status: 200, body: '<html>' }, {}, 'no usable answer'],
    [{ status: 200, body: '' }, { CONFLUENCE_URL: 'not an address' }, 'must be an https address'],
    [{ status: 200, body: '' }, { CONFLUENCE_TOKEN: '' }, 'set CONFLUENCE_TOKEN too'],
  ])('warns and goes on: %#', async (answer, env, warning) => {
    reply = answer
    const { pages = [], warnings } = await search('orders', env)
    expect([pages, warnings]).toEqual([[], [expect.stringContaining(warning)]])
    expect(asked.map(({ url }) => url)).not.toContain('/elsewhere')
  })
})
