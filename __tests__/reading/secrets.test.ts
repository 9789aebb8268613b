import { readExtraCode } from '../../src/commands/reading.ts'
import { answerer } from '../../src/narration/answer.ts'
import { gatherEvidence } from '../../src/narration/evidence.ts'
import { GitRepository } from '../../src/repository/git-repository.ts'
import { checkTour } from '../../src/tour/check.ts'
import { linesWithoutSecrets, snippetWithoutSecrets } from '../../src/tour/hide-secrets.ts'
import { assembleStudy } from '../../src/tour/study/assemble.ts'
import { startModel } from '../support/model-server.ts'
import { TestRepo } from '../support/repo.ts'
import { tourBetween } from '../support/tour.ts'

const KEY = ['ghp', 'a1B2c3D4e5F6g7H8i9J0k1L2m3N4o5P6q7R8'].join('_')
const LEAKS = /swordfish|marmalade|tangerine|ghp_/
const DB = 'def connect(retries):\n    password = "swordfish"\n    return login(password, retries)\n'
const APP = `from db import connect\n\ndef start():\n    api_key = "marmalade"\n    return connect(3)\n`

const repo = new TestRepo()
const base = repo.commit({ 'db.py': DB, 'app.py': APP, '.env': 'PIN=tangerine\n' })
const head = repo.commit({ 'db.py': DB.replace('password, retries', `password, retries + 1, "${KEY}"`) })
const repository = await GitRepository.open(repo.dir)
afterAll(() => repository.close())

it("hides secrets in a change's snippets and sentences, in its excerpts and in its callers", async () => {
  const tour = await tourBetween(repo, { base, head })
  const { excerpts = [], neighbors = [] } = await readExtraCode(repository, tour, ['interactive'])
  const shown = [tour, [...excerpts], [...neighbors]].map((part) => JSON.stringify(part))
  expect(shown).toEqual([
    expect.stringContaining('retries + 1, \\"[hidden]\\")'),
    expect.stringContaining('password = [hidden]'),
    expect.stringContaining('api_key = [hidden]'),
  ])
  expect(shown.join()).not.toMatch(LEAKS)
  expect(await checkTour(tour, await repository.diff(base, head), repository)).toEqual([])
})

it('hides them in every part of a tour of code as it stands', async () => {
  const tour = assembleStudy(
    { commit: head },
    {
      title: 'Setting up',
      summary: `Sign in with ${KEY}.`,
      subject: { command: 'guide', focus: 'setup' },
      stops: [
        {
          key: 'db',
          title: 'Connect',
          snippets: [{ path: 'db.py', lines: [{ kind: 'context', line: 2, text: '    password = "swordfish"' }] }],
          passages: [
            { kind: 'verbatim', language: 'yaml', lines: ['port: 5432', 'password: marmalade'] },
            { kind: 'table', columns: ['Value'], rows: [[{ text: '`"swordfish"`' }]] },
          ],
        },
        { key: 'env', title: 'Configure', locations: [{ path: '.env', start: 1 }] },
      ],
    },
  )
  const { excerpts = [] } = await readExtraCode(repository, tour, ['html'])
  const shown = JSON.stringify([tour, [...excerpts]])
  expect(shown).not.toMatch(LEAKS)
  expect(shown).toMatch(/port: 5432.*PIN=\[hidden\]/)
  expect(await checkTour(tour, [], repository)).toEqual([])
})

it("asks a model about a stop's passages with no secret, and never about a file of secrets", async () => {
  const passages = [{ kind: 'list' as const, items: [{ text: 'Called by `start`', at: { path: 'app.py', start: 5 } }] }]
  const stops = ['db.py', '.env'].map((path) => ({
    key: path,
    title: path,
    locations: [{ path, start: 1, end: 3 }],
    passages,
  }))
  const tour = assembleStudy(
    { commit: head },
    { title: 'Db', summary: '', subject: { command: 'code', focus: 'db' }, stops },
  )
  const { excerpts } = await readExtraCode(repository, tour, ['html'])
  const says = '`start` calls `connect` on line 5 of `app.py`.'
  const model = await startModel('anthropic', () => ({ says }))
  const choice = { provider: 'anthropic', id: 'm', baseUrl: model.url, keyPlace: '', timeoutSeconds: 50 } as const
  const answer = answerer(await gatherEvidence(tour, [], repository), choice, {})
  const { signal } = new AbortController()
  const answers = tour.stops.map((stop) =>
    answer({ text: `Is ${KEY} used?`, stop, snippets: excerpts?.get(stop.id) ?? [], signal }),
  )
  expect(await Promise.allSettled(answers)).toMatchObject([
    { value: [says] },
    { reason: { message: expect.stringContaining('may hold secrets') } },
  ])
  expect(model.asked.map(({ user }) => LEAKS.test(user))).toEqual([false])
})

it.each([
  ['a.ts', "sign(user, process.env.JWT_SECRET || 'marmalade')", 'sign(user, process.env.JWT_SECRET || [hidden])'],
  ['a.py', 'os.getenv("DB_PASSWORD", "marmalade")', 'os.getenv("DB_PASSWORD", [hidden])'],
  ['a.py', `password = "it's-marmalade"`, 'password = [hidden]'],
  ['compose.yml', '  - DB_PASSWORD=marmalade', '  - DB_PASSWORD=[hidden]'],
  ['.env.example', 'PORT=3000\nAPP_KEY=marmalade', 'PORT=3000\nAPP_KEY=[hidden]'],
  ['.env', '# Where we listen\nPORT=3000', '# Where we listen\nPORT=[hidden]'],
  ['a.go', `${'MIIEvQIBADANBgkq'.repeat(4)}\nAbcd==\n-----END`, '[hidden]\n[hidden]\n-----END'],
  ['a.rb', `errors = { password: "can't be blank", token: 'token' }`],
  ['a.ts', 'const token = readToken(request)'],
  ['package.json', '"jsonwebtoken": "^9.0.2",'],
  ['ci.yml', 'token: ${{ secrets.TOKEN }}\nuses: actions/checkout@de0fac2e4500dabe0009e67214ff5f5447ce83dd'],
])('in %s, shows %j with no more hidden than its secret', (...[path, text, shown = text]) => {
  expect(linesWithoutSecrets(path, text.split('\n')).join('\n')).toBe(shown)
})

it('hides the start of a secret on a line that was cut short', () => {
  const line = { kind: 'context', line: 1, text: 'password = "swordfi', cut: true } as const
  expect(snippetWithoutSecrets({ path: 'a.py', lines: [line] }).lines).toEqual([
    { ...line, text: 'password = [hidden]' },
  ])
})
