import { study } from '../../../src/commands/study.ts'
import { entryPointsOf } from '../../../src/survey/entry-points.ts'
import { modulesOf } from '../../../src/survey/modules.ts'
import { storyFrom } from '../../../src/survey/story.ts'
import { wayTo } from '../../../src/survey/ways.ts'
import type { Files } from '../../support/repo.ts'
import { codebaseOf, titlesOf } from './support.ts'

const tourOf = async (files: Files) => study(await codebaseOf(files), { command: 'code' })
const labelsOf = async (files: Files, wanted: string) =>
  (await entryPointsOf(await codebaseOf(files))).flatMap(({ kind, label }) => (kind === wanted ? label : [])).sort()
const work = (end = '') => Array.from({ length: 9 }, (_, step) => `    step${step}()${end}\n`).join('')

async function definitionIn(files: Files, name: string) {
  const codebase = await codebaseOf(files)
  await codebase.sources()
  const [definition] = codebase.workspace.named(name)
  if (!definition) throw new Error(`No ${name}`)
  return [codebase, definition] as const
}

describe('commands', () => {
  const variable = (name: string, rest = '') => `var ${name}Cmd = &cobra.Command{\n\tUse: "${name}",\n${rest}}\n`
  const TEA = {
    'go.mod': 'module example.com/tea\n',
    'main.go': `package main\n${variable('teapot', '\tRunE: serve,\n')}func main() { teapotCmd.Execute() }\nfunc init() { teapotCmd.AddCommand(configCmd, manualCmd) }\nfunc serve() {\n${work()}}\n`,
    'config.go': `package main\n${variable('config')}`,
    'manual.go': `package main\n${variable('manual', '\tRun: func() { print(teapotCmd) },\n')}`,
    'reset.go': `package main\n${variable('reset')}func init() { configCmd.AddCommand(resetCmd) }\nfunc layOut() {\n${work().repeat(3)}}\n`,
  }

  it('puts one under the command that it is added to, whoever else names it', async () => {
    expect(await labelsOf(TEA, 'command')).toEqual(['teapot', 'teapot config', 'teapot config reset', 'teapot manual'])
  })

  it('follows the function that a command in a variable runs', async () => {
    expect(titlesOf(await tourOf(TEA))).toContain('`teapot` begins in `serve`')
  })

  it('puts the others of one function under the command that it returns', async () => {
    const literal = (name: string) => `&cobra.Command{Use: "${name}"}`
    const text = `package main\nfunc newRoot() *cobra.Command {\n\tcmd := ${literal('tea')}\n\tcmd.AddCommand(newPots())\n\treturn cmd\n}\nfunc newPots() *cobra.Command {\n\tlist := ${literal('list')}\n\tpots := ${literal('pots')}\n\tpots.AddCommand(list)\n\treturn pots\n}\n`
    expect(await labelsOf({ 'main.go': text }, 'command')).toEqual(['tea', 'tea pots', 'tea pots list'])
  })

  it('nests none for being registered from the file of another', async () => {
    const files = {
      'cli.js': "import { addPour } from './pour.js'\nprogram.command('brew')\naddPour(program)\n",
      'pour.js': "export function addPour(program) {\n  program.command('pour')\n}\n",
    }
    expect(await labelsOf(files, 'command')).toEqual(['brew', 'pour'])
  })
})

it('counts a folder that the product imports as the product, whatever its name', async () => {
  const files = {
    'src/main.rs': 'use benchmark::runner::measure;\nmod benchmark;\nfn main() {\n    measure();\n}\n',
    'src/benchmark/mod.rs': 'pub mod runner;\npub mod clock;\n',
    'src/benchmark/runner.rs': `use super::clock::read_clock;\npub fn measure() {\n    read_clock();\n${work(';')}}\n`,
    'src/benchmark/clock.rs': 'pub fn read_clock() {}\n',
    'benches/speed.rs': 'fn main() {}\n',
  }
  const [codebase] = await definitionIn(files, 'measure')
  const { isProduct } = await modulesOf(codebase)
  expect(Object.keys(files).filter((path) => !isProduct(path))).toEqual(['benches/speed.rs'])
  expect(titlesOf(await tourOf(files)).join()).toContain('`measure`')
})

it.each([
  ['Shop.cs', `class Shop {\n  void Pay() {\n    Go(nameof(Thank));\n  }\n  void Thank() {\n${work(';')}  }\n}\n`],
  ['shop.py', `def Pay():\n    go(Thank.__name__)\n\ndef Thank():\n${work()}`],
  ['shop.ts', `function Pay() {\n  go<typeof Thank>()\n}\nfunction Thank() {\n${work()}}\n`],
])('takes the mere name of a function for no call, in %s', async (path, text) => {
  expect(await storyFrom(...(await definitionIn({ [path]: text }, 'Pay')))).toHaveLength(1)
  expect(await wayTo(...(await definitionIn({ [path]: text }, 'Thank')))).toHaveLength(1)
})

it.each([
  ['a method', 'class Pot:\n    def pour(self):\n        pass\n\nclass Jug:\n    def pour(self):\n        pass\n'],
  ['a function', 'def pour():\n    pass\n'],
])('does not say that nothing calls %s whose name is called', async (_, text) => {
  const files = { 'pot.py': text, 'use.py': 'def use(name):\n    load(name).pour()\n' }
  const [first] = await wayTo(...(await definitionIn(files, 'pour')))
  expect(first?.entry?.text).toContain('whose callers could not be traced for sure')
})

describe('a C# application', () => {
  const service = (name: string) =>
    `namespace Shop.Core;\npublic class ${name} {\n  public ${name}(IRepository repository, IComposer composer, IClock clock, ITax tax, IMailer mailer) {}\n}\n`
  const FILES = {
    'Web/Program.cs':
      'using Shop.Core;\nvar builder = WebApplication.CreateBuilder(args);\nbuilder.Services.AddScoped<Orders>();\n',
    'Core/Baskets.cs': service('Baskets'),
    'Core/Orders.cs': service('Orders'),
    'Core/Stock.cs': service('Stock'),
    'Core/Prices.cs': service('Prices'),
  }

  it('lists what the program names, and no other file of a namespace that it imports', async () => {
    const stop = (await tourOf(FILES)).stops.find(({ title }) => title.startsWith('The process starts'))
    expect(stop?.passages).toMatchObject([{ items: [{ text: '`Orders`' }] }])
  })

  it('starts in the program that serves the route which it follows', async () => {
    const tour = await tourOf({
      ...FILES,
      'Api/Program.cs': `${FILES['Web/Program.cs']}builder.Services.AddScoped<Stock>();\nbuilder.Services.AddScoped<Prices>();\n`,
      'Web/CartController.cs': `public class CartController : Controller {\n  [HttpPost("/cart")]\n  public void Add() {\n${work(';')}  }\n}\n`,
    })
    expect(titlesOf(tour)).toContain('The process starts in `Web/Program.cs`')
  })

  it('counts all that a constructor is given', async () => {
    expect(titlesOf(await tourOf(FILES))).toContain('`Orders` is handed `IRepository`, `IComposer` and 3 more')
  })
})

it.each([
  [['a', 'a'], 'The tests are in `a/tests/`.'],
  [['a', 'a', 'b'], "Most of the tests' files are in `a/tests/`."],
  [['a', 'a', 'b', 'c', 'd'], 'The tests are in several places, such as in `a/tests/` and in `b/tests/`.'],
])('says where the tests are: %j', async (homes, sentence) => {
  const tests = Object.fromEntries(homes.map((home, index) => [`${home}/tests/test_${index}.py`, 'x = 1\n']))
  const { stops } = await tourOf({
    'a/one.py': 'def one():\n    pass\n',
    'b/two.py': 'def two():\n    pass\n',
    ...tests,
  })
  expect(stops.map(({ explanation }) => explanation).join()).toContain(sentence)
})

it('calls the receiver of a signal a listener, and no job', async () => {
  const files = {
    'app/signals.py': '@receiver(post_save)\ndef saved(sender):\n    pass\n',
    'app/tasks.py': '@shared_task\ndef sweep():\n    pass\n',
    'app/main.py': `def main():\n${work()}`,
  }
  const tour = await study(await codebaseOf(files), { command: 'code', persona: 'platform-engineer' })
  expect(titlesOf(tour)).toContain('A framework runs 1 job and 1 listener')
})

it('tells a function that is handed on from one that is called', async () => {
  const body = (name: string, rest = '') => `function ${name}() {\n${rest}${work().repeat(2)}}\n`
  const text = `${body('main', '    heat()\n    cups.map(pour)\n')}${body('heat')}${body('pour')}main()\n`
  expect(JSON.stringify(await tourOf({ 'main.js': text }))).toContain('`pour`, handed to `map`')
})

it('follows a route about what is stored, and not a larger one about something else', async () => {
  const view = (url: string, name: string, body: string) =>
    `from app import app\n\n@app.route('${url}', methods=['POST'])\ndef ${name}():\n${body}`
  const tour = await tourOf({
    'app.py': 'from flask import Flask\napp = Flask(__name__)\n',
    'models.py': 'class Order(db.Model):\n    id = db.Column(db.Integer, primary_key=True)\n',
    'pay.py': view('/pay', 'pay', `    Order.query.get(1)\n${work()}`),
    'theme.py': view('/theme', 'theme', work().repeat(3)),
  })
  expect(titlesOf(tour)).toContain('`POST /pay` arrives in `pay`')
})
