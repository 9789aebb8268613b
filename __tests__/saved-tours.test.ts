import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { LineMap } from '../src/tour/saved/line-map.ts'
import { readSavedTour } from '../src/tour/saved/read.ts'
import { TestRepo } from './support/repo.ts'
import { runCli } from './support/run.ts'
import { commitSample } from './support/sample.ts'
import { startScene } from './support/scene.ts'
import { tourBetween } from './support/tour.ts'

const CART = 'import tax\n\ndef total(cart):\n    return sum(cart)\n\ndef legacy():\n    return None\n'
const MOVED = `import os\nimport sys\n${CART}`
const codeTour = (steps: object[], more = {}) =>
  JSON.stringify({ title: 'Intro', ...more, steps: steps.map((step) => ({ description: 'Here', ...step })) }, null, 2)
const check = (repo: TestRepo, ...args: string[]) => runCli(['check', ...args], {}, repo.dir)
const read = (repo: TestRepo, path: string) => readFileSync(join(repo.dir, path), 'utf8')

describe('check', () => {
  it('reports each kind of fault, and goes on past a file that is no tour', async () => {
    const repo = new TestRepo()
    const steps = [
      { file: 'cart.py', line: 3, description: '[#2], [more][Next#1], `a[i][j]`, [a](./cart.py) and [plain]' },
      { file: 'nowhere.py', title: 'Lost\u001B[2J' },
      { file: 'cart.py', line: 90 },
      { file: 'cart.py', pattern: '^class' },
      { file: 'cart.py', pattern: '(' },
      { directory: 'lib', description: '[#9], [Next#5], [it][Nope] and [b](./b.py)' },
      { file: 'slow.txt', pattern: '(a+)+$' },
      { file: 'deleted.py', contents: 'x', line: 1 },
    ]
    repo.commit({
      'cart.py': CART,
      'slow.txt': `${'a'.repeat(60)}!`,
      '.tours/a.tour': codeTour(steps, { nextTour: 'Next' }),
      '.tours/more/b.tour': codeTour([{}], { title: '2 - Next' }),
      'comma.tour': '{\n  "steps": [],\n}',
      'wide.tour': Buffer.from(`\uFEFF${codeTour([])}`, 'utf16le'),
      'typed.tour': codeTour([{ line: '3' }]),
    })
    const run = await check(repo, 'comma.tour', 'wide.tour', 'typed.tour', 'none.tour', '.tours/a.tour')
    expect(run.status).toBe(1)
    expect(run.stdout.trimEnd().split('\n')).toEqual(
      [
        'comma.tour: it is not strict JSON (line 3',
        'wide.tour: it is not UTF-8',
        'steps[0].line must be of the type number',
        'none.tour: there is no such file',
        'a.tour: it leads to the tour "Next", but none has that title',
        'step 2 (Lost [2J): nowhere.py is missing',
        'step 3: line 90 is past the end of cart.py, which has 7 lines',
        'step 4: the pattern ^class matches nothing',
        'step 5: the pattern ( is no regular expression',
        'step 6: it links to step 9, of 8',
        'step 6: lib is missing',
        'step 6: b.py is missing',
        'step 6: it links to step 5 of "Next", which has 1',
        'step 6: it leads to the tour "Nope"',
        'step 7: the pattern (a+)+$ takes over a second',
        '8 steps, 11 faults',
      ].map((part) => expect.stringContaining(part)),
    )
  })

  it('follows each step from when it was written, and fixes nothing but numbers and paths', async () => {
    const repo = new TestRepo()
    const tour = (title: string, path: string, start: number, end: number) =>
      `\uFEFF{"title":"${title}", "own":1.50,\r\n\t"steps":[{"description":"caf\\u00e9","file":"${path}","line":${end},` +
      `"selection":{"start":{"line":${start},"character":1},"end":{"line":${end},"character":5}}},\r\n` +
      '{"description":"Old","file":"old.py","line":6}]}'
    repo.commit({ 'cart.py': CART, 'old.py': CART.toUpperCase(), 'a.tour': tour('Intor', 'cart.py', 3, 4) })
    repo.commit({ 'cart.py': null, 'shop/cart.py': MOVED, 'a.tour': tour('Intro', 'cart.py', 3, 4) })
    repo.write({ 'old.py': 'IMPORT TAX\n' })
    expect((await check(repo, 'a.tour')).stdout).toContain('cart.py:4,3-4 has moved to shop/cart.py:6,5-6\n')
    await check(repo, 'a.tour', '--fix')
    expect(read(repo, 'a.tour')).toBe(tour('Intro', 'shop/cart.py', 5, 6))
    expect(await check(repo, 'a.tour', '--fix')).toMatchObject({
      status: 1,
      stdout: expect.stringMatching(/^a.tour: step 2: the code on line 6 .* removed.*\n.*2 steps, 1 fault\n$/),
    })
  })

  it('moves a pinned tour on to the new commit, once the code is committed', async () => {
    const repo = new TestRepo()
    const base = repo.commit({ 'cart.py': CART })
    const tours = (commit: string, lines: string) => ({
      'v.json': JSON.stringify({
        title: 'V',
        repository: { commit, baseCommit: base },
        steps: [{ id: 1, title: 'Total', location: `/cart.py:${lines}`, base_location: 'cart.py:3' }],
      }),
      'v.md': `# V\r\n\r\n---\r\ncommit: "${commit}"\r\n---\r\n\r\n## Total\r\n\r\n[Code (${lines})](/cart.py)\r\n\r\n[Top](#total)\r\n`,
    })
    repo.write({ ...tours(base, '3-4, 6'), 'cart.py': MOVED })
    expect((await check(repo, 'v.json', '--fix')).stdout).toContain('cart.py has uncommitted changes')
    const head = repo.commit()
    expect((await check(repo, 'v.json', 'v.md', '--fix')).status).toBe(0)
    expect({ 'v.json': read(repo, 'v.json'), 'v.md': read(repo, 'v.md') }).toEqual(tours(head, '5-6, 8'))
  })

  it('finds what is wrong within a Virgil file', () => {
    const steps = [
      { id: 1, title: 'A - b', body: '[ok](#a-b) [no](#a---b)', location: 'a.ts' },
      { id: 1, parentId: 7, title: 'C', location: 'a b.ts:1', base_location: 'a.ts:1' },
    ]
    const { faults } = readSavedTour('v.json', JSON.stringify({ title: 'V', steps }))
    expect(faults.map(({ text }) => text).join()).toMatch(
      /#a---b.*no lines.*safely.*no base.*its id, 1.*parent's id, 7$/,
    )
  })

  it.each([
    ['past other code', 'a()\nb()\nc()\nd()\n', 'b()\nc()\nd()\n  a()\n', 1, 4],
    ['that was edited too', 'x\ntotal(cart)\ny\n', 'w\nx\nlog()\ntotal(cart, tax)\ny\n', 2, 4],
    ['that has a twin', 'f\ngo()\ng\ngo()\n', 'e\nf\ngo()\ng\ngo()\n', 4, 5],
    ['that was blank', '\nhtml {\n', 'html {\n', 1, 1],
    ['that was removed', 'a\nold()\nb\n', 'a\nb\n', 2, undefined],
  ])('follows a line %s', (_, before, after, from, to) => {
    expect(new LineMap(before, after).follow({ start: from, end: from })?.start).toBe(to)
  })
})

it('notes the steps of a checked-in tour that a change breaks, and no others', async () => {
  const repo = new TestRepo()
  const steps = (line: number) => [
    { file: 'cart.py', line: 3 },
    { file: 'cart.py', pattern: 'def total' },
    { file: 'cart.py', line: 90 },
    { file: 'cart.py', line },
    { directory: 'lib' },
  ]
  const base = repo.commit({
    'cart.py': CART,
    'lib/tax.py': 'RATE = 1\n',
    '.tours/a.tour': codeTour(steps(6)),
    '.tours/released.tour': codeTour(steps(6), { ref: 'v1.0' }),
    'walkthroughs/other.json': '[]',
  })
  const head = repo.commit({ 'cart.py': MOVED, 'lib/tax.py': null, '.tours/a.tour': codeTour(steps(8)) })
  const { notes } = await tourBetween(repo, { base, head })
  expect(notes[0]).toMatch(/^This change breaks the checked-in tour `.tours\/a.tour` \(steps 1 and 5\):/)
})

it('saves tours that pass the check, again and again, until a reader adds to one', async () => {
  const repo = new TestRepo()
  const { base } = commitSample(repo)
  repo.git('branch', 'trunk', base)
  repo.git('branch', '-m', 'holds')
  repo.git('remote', 'add', 'origin', 'https://me:secret@git.example.test/acme/shop.git')
  const save = (format: string) => runCli(['diff', '--format', format, '--save'], {}, repo.dir)
  const [tour, json, markdown] = ['.tours/pr-reviewer-holds.tour', 'walkthroughs/holds.json', 'walkthroughs/holds.md']
  expect(await save('codetour')).toEqual({ status: 0, stdout: `${tour}\n`, stderr: '' })
  const first = read(repo, tour)
  expect(await save('virgil')).toEqual({ status: 0, stdout: `${json}\n`, stderr: '' })
  await save('codetour')
  expect(read(repo, tour)).toBe(first)
  expect(JSON.parse(read(repo, json)).repository.remote).toBe('https://git.example.test/acme/shop')

  repo.write({ [json]: read(repo, json).replace('"id": 1,', '"id": 1, "comments": [],') })
  expect((await save('virgil')).stderr).toMatch(/uncommitted work is left out[^]*not as pr-tour wrote it/)
  await save('virgil-md')
  expect(await check(repo, tour, json, markdown)).toMatchObject({ status: 0, stderr: '' })
})

it('exports the editor formats from the Action', async () => {
  const scene = await startScene()
  const { workspace } = await scene.push({ exports: 'codetour virgil virgil-md', 'output-dir': 'out' })
  const exported = (name: string) => readFileSync(join(workspace, 'out', name), 'utf8')
  expect(JSON.parse(exported('codetour.tour')).steps).toContainEqual(
    expect.objectContaining({ file: 'src/holds.ts', selection: expect.anything() }),
  )
  for (const name of ['virgil.json', 'virgil.md']) expect(exported(name)).toContain('PR #7: Refuse to renew')
})
