import { existsSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { stateOf } from '../src/commands/news.ts'
import { renderWalkthrough } from '../src/formats/walkthrough.ts'
import type { Tour } from '../src/tour/tour.ts'
import { TestRepo } from './support/repo.ts'
import { runCli } from './support/run.ts'
import { tourBetween } from './support/tour.ts'

type Texts = Record<string, string>

/** Commits `files`, and then the same with each `OLD` turned into `NEW`. */
function changeOf(files: Texts) {
  const repo = new TestRepo()
  const edited = Object.entries(files).map(([path, text]) => [path, text.replaceAll('OLD', 'NEW')])
  return { repo, base: repo.commit(files), head: repo.commit(Object.fromEntries(edited)) }
}

async function walk(files: Texts) {
  const { repo, ...commits } = changeOf(files)
  const tour = await tourBetween(repo, { ...commits, hops: true })
  const text = renderWalkthrough(tour, { links: {} })
  return { tour, text, path: pathOf(tour), steps: text.split(/^(?=## )/m).slice(2) }
}

/** Each step's first symbol, in brackets where it is unchanged. */
function pathOf({ stops }: Tour) {
  return stops
    .filter(({ symbols }) => symbols.length > 0)
    .map(({ kind, symbols: [first] }) => (kind === 'context' ? `(${first!.name})` : first!.name))
}

const FEE = 'export function fee(days) {\n  return days * rates.OLD\n}\n'
const LIBRARY = {
  'src/routes.ts': `import express from 'express'
import { renew } from './loans/desk'
const app = express()
app.post('/renew', (req, res) => {
  const loan = renew(req.body)
  res.json(loan)
})
`,
  'src/jobs.ts': `import { renew } from './loans/desk'
export function nightly(loans) {
  for (const loan of loans) renew(loan)
}
`,
  'src/loans/README.md': '# Loans\n\nEverything about lending a book. Ask at the desk.\n',
  'src/loans/desk.ts': `import { charge } from './fines'
/** Extends a loan by a week. Staff only. */
export function renew(loan) {
  if (loan.held) throw new Error('held')
  if (loan.isLate) {
    const days = lateDays(loan)
    charge(loan, days)
  }
  return extend(loan)
}
`,
  'src/loans/fines.ts': `import { saveFine } from './ledger'
export function charge(loan, days) {
  const amount = days * rates.OLD
  saveFine(loan, amount)
}
`,
  'src/loans/ledger.ts': `/** Writes the fine to the ledger. */
export function saveFine(loan, amount) {
  if (amount === 0) return
  const row = { id: loan.id, amount }
  db.insert(row)
}
`,
}

describe('a change deep in a service', () => {
  const walked = walk(LIBRARY)

  it('runs from the route to the outcome, with an arrow for each call', async () => {
    const { path, text } = await walked
    expect(path).toEqual(['(POST /renew)', '(renew)', 'charge', '(saveFine)'])
    expect(text.match(/n\d\[\/?"\d/g)).toEqual(['n1[/"1', 'n2[/"2', 'n3["3', 'n4[/"4'])
    expect(text.match(/n\d --> n\d/g)?.sort()).toEqual(['n1 --> n2', 'n2 --> n3', 'n3 --> n4'])
  })

  it('tells a hop in order, with its whole function and the condition on the call that leads on', async () => {
    const [, hop] = (await walked).steps
    expect(hop).toContain(
      'Step 2. `renew` calls `charge`\n\n**Reference:** [renew](src/loans/desk.ts#L3-L10)\n\n### Behavior\n',
    )
    expect(hop).toContain('> Extends a loan by a week')
    expect(hop?.match(/\(line \d+\)/g)).toEqual([4, 5, 6, 7, 9].map((line) => `(line ${line})`))
    expect(hop).toMatch(
      /^2\. When `loan.isLate` .*\n.*\n {3}2\. We .*charge.* \(line 7\), which takes us to Step 3\.$/m,
    )
  })

  it('says how each step is reached, and who else calls a hop', async () => {
    const [route, hop, focus, outcome] = (await walked).steps
    expect(route).toContain('We start in `POST /renew`, the handler of that route.')
    expect(hop).toContain('We arrive here from Step 1. It is also reached from `nightly`.')
    expect(focus).toMatch(/We arrive here from Step 2\.[^]*From here we call into Step 4 \(line 4\)\./)
    expect(outcome).toContain('Step 4. `saveFine` writes the fine to the ledger\n')
  })

  it('introduces a folder and a framework once', async () => {
    const { steps } = await walked
    const stepsWith = (words: string) => steps.flatMap((step, index) => (step.includes(words) ? index + 1 : []))
    expect(stepsWith('We are in `src/loans/`: “Everything about lending a book”')).toEqual([2])
    expect(stepsWith('uses a web framework')).toEqual([1])
  })

  it("leaves the changed stops' identity, and so the news, as it is without hops", async () => {
    const { repo, ...commits } = changeOf(LIBRARY)
    const plain = await tourBetween(repo, commits)
    expect(pathOf(plain)).toEqual(['charge'])
    expect(stateOf((await walked).tour, undefined)).toEqual(stateOf(plain, undefined))
  })

  it('is saved with links that work from its own folder', async () => {
    const { repo, base } = changeOf(LIBRARY)
    const { stdout } = await runCli(['diff', base, '--save'], {}, repo.dir)
    const saved = readFileSync(join(repo.dir, stdout.trim()), 'utf8')
    const targets = new Set([...saved.matchAll(/\]\(([^#)]+)/g)].map(([, target]) => target!))
    expect(targets).toContain('../src/routes.ts')
    expect([...targets].filter((target) => !existsSync(join(repo.dir, 'walkthroughs', target)))).toEqual([])
  })
})

it.each<[string, Texts, string[], string]>([
  [
    'a decorated Python handler',
    { 'app.py': "@app.get('/fee')\ndef show():\n    return fee(2)\n\ndef fee(days):\n    return days * OLD\n" },
    ['(show)', 'fee'],
    "a handler marked `@app.get('/fee')`",
  ],
  [
    "Go's main, rather than a generator's",
    {
      'go.mod': 'module lib\n',
      'fees/fee.go': 'package fees\nfunc Fee(days int) error {\n\treturn bill(days * OLD)\n}\n',
      'cmd/gen-docs/main.go': 'package main\nimport "lib/fees"\nfunc main() {\n\tfees.Fee(0)\n}\n',
      'cmd/lend/main.go':
        'package main\nimport "lib/fees"\nfunc main() {\n\tif err := run(); err != nil {\n\t\tpanic(err)\n\t}\n}\nfunc run() error {\n\treturn fees.Fee(2)\n}\n',
    },
    ['(main)', '(run)', 'Fee'],
    "a program's entry point",
  ],
  [
    "a command's callback",
    {
      'cmd.go':
        'package cmd\nfunc Root() { NewFee() }\nfunc NewFee() *Command {\n\treturn &Command{RunE: func() error {\n\t\treturn fee(2)\n\t}}\n}\nfunc fee(days int) error {\n\treturn bill(days * OLD)\n}\n',
    },
    ['(NewFee)', 'fee'],
    'which gives `RunE` a function to run later',
  ],
  [
    'a handler that a table names',
    { 'fee.ts': `${FEE}function show() {\n  return fee(2)\n}\napp.get('/fee', show)\n` },
    ['(show)', 'fee'],
    'which top-level code names at `fee.ts:7`',
  ],
  [
    'a Java overload, on the way to a constructor',
    {
      'Fee.java':
        'class Fee {\n  Fee(int days) {\n    this.amount = days * OLD;\n  }\n  static Fee of() {\n    return of(1);\n  }\n  static Fee of(int days) {\n    return new Fee(days);\n  }\n}\n',
    },
    ['(Fee.of)', '(Fee.of)', 'Fee.Fee'],
    'We start in `Fee.of`: no call to it was found',
  ],
  [
    'the public method above a private one',
    {
      'desk.ts':
        'export class Desk {\n  bill() {\n    return this.#fee(2)\n  }\n  #fee(days) {\n    return days * OLD\n  }\n}\n',
    },
    ['(Desk.bill)', 'Desk.#fee'],
    'We start in `Desk.bill`',
  ],
  [
    'a method that is called through an interface, and says so',
    {
      'fee.ts': `${FEE}interface Job { run(): void }\nclass Billing implements Job {\n  run() {\n    fee(2)\n  }\n}\nexport function start(job: Job) {\n  job.run()\n}\n`,
    },
    ['(Billing.run)', 'fee'],
    'whose callers could not be traced for sure',
  ],
])('starts at %s', async (_, files, expected, words) => {
  const { path, steps } = await walk(files)
  expect(path).toEqual(expected)
  expect(steps[0]).toContain(words)
  expect(steps[0]?.match(/takes us to Step \d/g)).toEqual(['takes us to Step 2'])
})

it('goes through no test, example or guessed caller', async () => {
  const { path } = await walk({
    'src/desk.ts': 'export class Desk {\n  lateFee(days) {\n    return days * OLD\n  }\n}\n',
    'src/guess.ts': 'export function guess(thing) {\n  return thing.lateFee(1)\n}\n',
    'src/desk.test.ts': "import { Desk } from './desk'\nfunction make() {\n  new Desk().lateFee(1)\n}\n",
    'examples/demo.ts': "import { Desk } from '../src/desk'\nfunction main() {\n  new Desk().lateFee(1)\n}\n",
  })
  expect(path).toEqual(['Desk.lateFee'])
})

it('keeps the call that leads on, however late it comes in a long function', async () => {
  const lines = Array.from({ length: 30 }, (_, index) => `  prepare${index}()\n`).join('')
  const { steps } = await walk({ 'fee.ts': `${FEE}export function bill() {\n${lines}  fee(2)\n}\n` })
  expect(steps[0]).toMatch(
    /\n7\. .*fee\(2\).* \(line 35\), which takes us to Step 2\.\n\nWe pass over 24 other statements/,
  )
})

it('adds a few hops to a long chain or a cycle, and says that the path began earlier', async () => {
  const chain = Array.from({ length: 12 }, (_, index) => `function f${index}() {\n  f${(index + 1) % 12}()\n}\n`)
  const { path, steps } = await walk({ 'fee.ts': FEE + chain.join('').replace('f0()\n', 'f0()\n  fee(1)\n') })
  expect(path).toEqual(['(f11)', 'fee'])
  expect(steps[0]).toContain('We pick up the path in `f11`, which is reached from `f10`.')
})

it('makes one process of two changes that one caller reaches, in the order of its calls', async () => {
  const { path, text } = await walk({
    'a/fee.ts': FEE,
    'b/notice.ts': 'export function notice(member) {\n  if (member.isOLD) throw new Error(member.name)\n}\n',
    'main.ts':
      "import { fee } from './a/fee'\nimport { notice } from './b/notice'\nfunction main() {\n  notice(member)\n  fee(2)\n}\n",
  })
  expect(path).toEqual(['(main)', 'notice', 'fee'])
  expect(text.match(/flowchart TD/g)).toHaveLength(1)
})

it('refers to the changed function, and not to its tests', async () => {
  const { steps } = await walk({
    'fee.py': 'def fee(days):\n    return days * OLD\n',
    'test_fee.py': 'from fee import fee\n\ndef test_fee():\n    assert fee(1) == "OLD price"\n',
  })
  expect(steps[0]).toContain('**Reference:** [fee](fee.py#L1-L2)\n')
})

it('marks a submodule, and not a file of one line', async () => {
  const repo = new TestRepo()
  const base = repo.commit({ VERSION: '1\n' })
  repo.commit({ VERSION: '2\n' })
  repo.git('update-index', '--add', '--cacheinfo', `160000,${base},lib`)
  repo.git('commit', '-qm', 'Add lib')
  const { files } = await tourBetween(repo, { base, head: repo.git('rev-parse', 'HEAD') })
  expect(files.filter(({ submodule }) => submodule).map(({ path }) => path)).toEqual(['lib'])
})
