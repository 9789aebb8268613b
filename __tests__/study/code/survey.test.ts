import { entryPointsOf } from '../../../src/survey/entry-points.ts'
import { modulesOf } from '../../../src/survey/modules.ts'
import { projectOf } from '../../../src/survey/project.ts'
import { readReadme } from '../../../src/survey/project/readme.ts'
import { isAside } from '../../../src/survey/standing.ts'
import type { Files } from '../../support/repo.ts'
import { codebaseOf } from './support.ts'

const entriesOf = async (files: Files) =>
  (await entryPointsOf(await codebaseOf(files))).map(
    ({ kind, label, isAside }) => `${kind} ${label}${isAside ? ' (aside)' : ''}`,
  )

it.each([
  [
    '# Tea [![CI](a.svg)](b)\n\nTea is a [kettle](x) for the web. It boils a litre fast. See more.',
    'Tea',
    'Tea is a kettle for the web. It boils a litre fast.',
  ],
  [
    '<p align="center">\n<img src="x"><br>\nA <i>tiny</i> kettle with no lid.\n</p>',
    undefined,
    'A tiny kettle with no lid.',
  ],
  [
    '# Getting started\n\n```\nTea is a command here\n```\n\n## Use\n\nThis is a minimal example of it.',
    undefined,
    undefined,
  ],
  [
    '# Tea\n\nThe migration guide is available on the site.\n\nTea is the kettle of kettles.',
    'Tea',
    'Tea is the kettle of kettles.',
  ],
  ['# Tea\n\n## Intro\n\nWe wanted a kettle that whistles.', 'Tea', 'We wanted a kettle that whistles.'],
])('reads a README’s title and purpose: %#', (text, title, purpose) => {
  const readme = readReadme('README.md', text)
  expect([readme.title, readme.purpose?.text]).toEqual([title, purpose])
})

it.each([
  ['examples/a/app.py', true],
  ['tools/release.go', true],
  ['src/tools/search.ts', false],
  ['src/main/java/org/example/demo/App.java', false],
  ['src/ParseBenchmark.java', true],
  ['src/app.config.ts', false],
])('tells whether %s is beside the product', (path, expected) => {
  expect(isAside({ folder: '' }, path)).toBe(expected)
})

it('ranks a Go program and its nested commands above a script', async () => {
  const command = (name: string, rest = '') =>
    `func New() *cobra.Command {\n\tcmd := &cobra.Command{\n\t\tUse: "${name} [flags]",\n\t}\n${rest}\treturn cmd\n}\n`
  expect(
    await entriesOf({
      'go.mod': 'module example.com/tea\n',
      'cmd/tea/main.go': 'package main\nimport "example.com/tea/root"\nfunc main() { root.New().Execute() }\n',
      'root/root.go': `package root\nimport "example.com/tea/root/brew"\n${command('tea', '\tcmd.AddCommand(brew.New())\n')}`,
      'root/brew/brew.go': `package brew\n${command('brew')}`,
      'scripts/gen/main.go': 'package main\nfunc main() {}\n',
    }),
  ).toEqual(['main tea', 'command tea brew', 'command tea', 'main gen (aside)'])
})

it('puts a library’s exports before the program and the job that come with it', async () => {
  const entries = await entriesOf({
    'pyproject.toml': '[project]\nname = "kettle"\n[project.scripts]\nboil = "kettle.cli:run"\n',
    'kettle/__init__.py': 'from .core import Kettle\n',
    'kettle/core.py': 'class Kettle:\n    def boil(self):\n        pass\n\ndef _hidden():\n    pass\n',
    'kettle/cli.py':
      'from .core import Kettle\n\ndef run():\n    Kettle().boil()\n\n@shared_task\ndef descale():\n    pass\n',
  })
  expect(entries[0]).toBe('export Kettle')
  expect(entries.slice(-2)).toEqual(['main boil', 'job descale'])
  expect(entries.join()).not.toContain('_hidden')
})

it('finds a manifest’s program by its source, and the uses between modules', async () => {
  const codebase = await codebaseOf({
    'package.json':
      '{ "name": "tea", "description": "Brews tea on demand", "bin": { "brew": "dist/cli/run.js" }, "dependencies": { "commander": "1" }, "devDependencies": { "express": "5" } }',
    'src/cli/run.ts':
      "import { Pot } from '../core/pot'\nimport { Cup } from '../core/cup'\nconst glob = 'a/*'\nnew Pot() // not Cup\n",
    'src/core/pot.ts': 'export class Pot {}\n',
    'src/core/cup.ts': 'export class Cup {}\n',
  })
  const [project, graph, [entry]] = await Promise.all([
    projectOf(codebase),
    modulesOf(codebase),
    entryPointsOf(codebase),
  ])
  expect(project).toMatchObject({
    name: 'tea',
    purpose: { text: 'Brews tea on demand', path: 'package.json' },
    stack: [{ name: 'Commander' }],
  })
  expect(entry).toMatchObject({ kind: 'main', label: 'brew', site: { path: 'src/cli/run.ts' } })
  expect(
    graph.uses.map(({ from, to, mentions }) => [from.name, to.name, mentions.map((each) => each.to.symbol.name)]),
  ).toEqual([['cli', 'core', ['Pot']]])
  expect(graph.usersOf('src/core/pot.ts')).toEqual(['src/cli/run.ts'])
})

it.each([
  ['setup.cfg', '[options.entry_points]\nconsole_scripts =\n    boil = kettle.cli:run\n'],
  ['setup.py', "setup(entry_points={'console_scripts': ['boil = kettle.cli:run']})\n"],
])('finds the programs that %s installs', async (path, text) => {
  expect(await entriesOf({ [path]: text, 'kettle/cli.py': 'def run():\n    heat()\n' })).toContain('main boil')
})
