import { study } from '../../../src/commands/study.ts'
import { entryPointsOf } from '../../../src/survey/entry-points.ts'
import { modulesOf } from '../../../src/survey/modules.ts'
import { headlineOf } from '../../../src/survey/purpose.ts'
import type { Files } from '../../support/repo.ts'
import { codebaseOf, titlesOf } from './support.ts'

const tourOf = async (files: Files) => study(await codebaseOf(files), { command: 'code' })
const traceOf = async (files: Files, target: string) => study(await codebaseOf(files), { command: 'trace', target })
const entriesOf = async (files: Files) =>
  (await entryPointsOf(await codebaseOf(files))).map(({ kind, site }) => `${kind} ${site.path}`)
const work = (end = '') => Array.from({ length: 12 }, (_, step) => `    step${step}()${end}\n`).join('')

describe('doc comments', () => {
  const SERVER = {
    'go.mod': 'module example.com/tea\n',
    'main.go': `package main\nfunc main() {\n    heat()\n    brew()\n${work()}}\nfunc heat() {\n${work()}}\n\n// brew boils the water and blocks forever.\nfunc brew() {\n${work()}}\n`,
  }

  it('are quoted in a tour of the code', async () => {
    const tour = await tourOf(SERVER)
    expect(titlesOf(tour)).toContain('`brew` “boils the water and blocks forever”')
    expect(JSON.stringify(tour).replace(/“.*?”|\/\/ brew[^"]*/g, '')).not.toContain('forever')
  })

  it('are quoted in the titles and the summary of a trace', async () => {
    const tour = await traceOf(SERVER, 'brew')
    expect(titlesOf(tour)).toContain('`brew` “boils the water and blocks forever”')
    expect(tour.summary).toContain('Its doc comment says: “brew boils the water and blocks forever.”')
  })

  it('are not used where the first sentence runs into a list', async () => {
    const tour = await tourOf({
      'tea.py': `def heat():\n${work()}\ndef main():\n    heat()\n    brew()\n${work()}\ndef brew():\n    """\n    Flow:\n    1. Boil\n    2. Pour\n    """\n${work()}\nif __name__ == "__main__":\n    main()\n`,
    })
    expect(titlesOf(tour)).toContain('Inside `brew`')
    expect(JSON.stringify(tour)).not.toContain('Flow: 1')
  })

  it.each([
    [
      'Makes a green, black or herbal pot of tea based on the order that was passed.',
      'Makes a green, black or herbal pot of tea…',
    ],
    ['Makes a green, black or herbal pot of tea for each of the guests at the long table.', undefined],
  ])('are cut only after a whole clause: %s', (purpose, headline) => {
    expect(headlineOf(purpose)).toBe(headline)
  })
})

describe('a Rust crate', () => {
  const command = (name: string, body: string) =>
    `use crate::cli::{${name}, Run};\nimpl Run for ${name} {\n  fn run(&self) {\n${body}  }\n}\n`
  const BINARY = {
    'Cargo.toml': '[package]\nname = "tea"\n',
    'install.sh': `fetch_release() {\n  curl "$1"\n}\n`,
    'src/main.rs': 'mod cli;\nuse crate::cli::{Cli, Run};\nfn main() {\n  Cli::parse().run();\n}\n',
    'src/cli.rs':
      'pub struct Brew;\npub struct Pour;\npub enum Cli { Brew(Brew), Pour(Pour) }\npub trait Run { fn run(&self); }\nimpl Run for Cli {\n  fn run(&self) {\n    match self {\n      Cli::Brew(it) => it.run(),\n      Cli::Pour(it) => it.run(),\n    }\n  }\n}\n',
    'src/brew.rs': command('Brew', work(';')),
    'src/pour.rs': command('Pour', '    tip();\n'),
    'src/util.rs': 'pub fn weigh() { scale(); }\n',
  }

  it('offers nothing where it has only a binary', async () => {
    expect(await entriesOf(BINARY)).toEqual(['main src/main.rs'])
  })

  it.each([
    { 'src/lib.rs': 'pub mod util;\n' },
    { 'Cargo.toml': '[package]\nname = "tea"\n[lib]\npath = "src/util.rs"\n' },
  ])('offers its functions where it has a library too', async (library) => {
    expect(await entriesOf({ ...BINARY, ...library })).toContain('export src/util.rs')
  })

  it('is followed through its enum of commands', async () => {
    expect(titlesOf(await tourOf(BINARY)).join('\n')).toContain('`Brew.run`')
  })

  it("lists no private method as used, and counts a type's users as a lower bound", async () => {
    const user = (name: string) => `use crate::pot::Pot;\nfn ${name}() { let pot = Pot::fill(); pot.fill().err(); }\n`
    const tour = await tourOf({
      ...BINARY,
      'src/pot.rs':
        'pub(crate) struct Pot {\n  a: u8,\n  b: u8,\n  c: u8,\n}\nimpl Pot {\n  pub(crate) fn fill() { tap(); }\n  fn err(&self) { spill(); }\n}\n',
      ...Object.fromEntries(['one', 'two', 'three'].map((name) => [`src/${name}.rs`, user(name)])),
    })
    const stop = tour.stops.find(({ title }) => title === '`Pot`, which at least 3 other files depend on')
    expect(stop?.passages).toMatchObject([{ items: [{ text: '`Pot.fill`' }] }])
  })
})

describe('a module that builds an app', () => {
  const APP = { 'src/app.ts': "import { createApp } from 'web'\nconst app = createApp()\nexport default app\n" }

  it('is no program where another file serves it', async () => {
    const index = "import app from './app'\nserve({ fetch: app.fetch })\n"
    expect(await entriesOf({ ...APP, 'src/index.ts': index })).toEqual(['main src/index.ts'])
  })

  it('is the program where none does', async () => {
    expect(await entriesOf(APP)).toEqual(['main src/app.ts'])
  })
})

it("sets no folder of the product aside for one file's name", async () => {
  const ruby = (name: string) => `class ${name}\n  def call\n    work\n  end\nend\n`
  const graph = await modulesOf(
    await codebaseOf({
      'app/models/feed.rb': ruby('Feed'),
      'app/commands/run.rb': ruby('Run'),
      'app/commands/feed/fetch.rb': ruby('Fetch'),
      'app/commands/feed/find_stories.rb': ruby('FindStories'),
      'app/commands/feed/fetch_mock.rb': ruby('FetchMock'),
      'app/ui/button.stories.tsx': 'export const Plain = {}\n',
    }),
  )
  expect(graph.modules.filter(({ isAside }) => isAside).map(({ path }) => path)).toEqual(['app/ui'])
  expect(graph.isProduct('app/commands/feed/find_stories.rb')).toBe(true)
})
