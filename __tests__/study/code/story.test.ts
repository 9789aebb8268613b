import { study } from '../../../src/commands/study.ts'
import type { Tour } from '../../../src/tour/tour.ts'
import type { Files } from '../../support/repo.ts'
import { codebaseOf, titlesOf } from './support.ts'

const tourOf = async (files: Files) => study(await codebaseOf(files), { command: 'code' })
const storyOf = ({ stops }: Tour) => stops.filter(({ theme }) => theme === 'The main path')
const pathOf = (tour: Tour) => storyOf(tour).map(({ symbols }) => symbols[0]?.name)
const work = (indent: string, end = '') =>
  Array.from({ length: 9 }, (_, step) => `${indent}step${step}()${end}\n`).join('')
const python = (name: string, ...lines: string[]) =>
  `def ${name}:\n${lines.map((line) => `    ${line}\n`).join('')}${work('    ')}\n`

describe('a command line with two programs', () => {
  let tour: Tour
  beforeAll(async () => {
    tour = await tourOf({
      'README.md': '# Brew\n\nBrew is a maker of tea.\n\n```sh\n$ brew green\n$ brew --strong black\n```\n',
      'pyproject.toml':
        '[project]\nname = "kettle"\n\n[project.scripts]\nadmin = "tea.admin:main"\nbrew = "tea.launch:main"\n',
      'tea/admin.py': `from tea.core import program\n\n${python('main()', 'program(None)')}`,
      'tea/launch.py': 'def main():\n    from tea.core import program\n    return program(read())\n',
      'brew/__main__.py': 'from tea.launch import main\n\nmain()\n',
      'tea/plugins.py': python('load_plugins()', 'scan()') + python('scan()'),
      'tea/core.py': `from tea.plugins import load_plugins\nfrom tea.steps import make_cup\n\n${python('program(args)', 'load_plugins()', 'make_cup(args)')}`,
      'tea/steps.py': [
        python(
          'make_cup(args)',
          '"""Make a cup."""',
          'size = size_of(args)',
          '# Cold water spoils the leaves',
          'process_water(size)',
          '',
          'if (args.milk or args.cream) and ready(args):',
          '    add_milk(size)',
          'strain_and_pour(size)',
          'filter_leaves(size)',
        ),
        'def size_of(args):\n    return args.size or 1\n\n',
        ...['process_water(size)', 'add_milk(size)', 'strain_and_pour(size)', 'filter_leaves(size)'].map((name) =>
          python(name),
        ),
      ].join(''),
    })
  })

  it('follows the one that the README runs, and shows it in use', () => {
    expect(tour.summary).toContain('The tour follows `brew`')
    expect(titlesOf(tour)).toContain('It is 2 programs, each with its own start')
    expect(tour.stops[0]).toMatchObject({
      explanation: 'It is 2 programs, `brew` and `admin`, in 6 files of Python.',
      passages: [{ lines: ['brew green', 'brew --strong black'] }],
    })
  })

  it('passes by the plugins and a one-line helper', () => {
    expect(pathOf(tour).slice(0, 3)).toEqual(['program', 'make_cup', 'process_water'])
    expect(pathOf(tour)).not.toContain('size_of')
  })

  it('titles a stop by its calls where the doc comment only echoes the name', () => {
    expect(storyOf(tour)[1]?.title).toBe('`make_cup` processes the water and adds the milk')
  })

  it('gives a call its condition whole, or the comment above it', () => {
    const passages = JSON.stringify(storyOf(tour)[1]?.passages)
    expect(passages).toContain('`add_milk`, if `(args.milk or args.cream) and ready(args)`')
    expect(passages).toContain('`process_water`: “Cold water spoils the leaves”')
  })
})

it('follows a server’s route that makes something, and not its larger chore', async () => {
  const view = (url: string, name: string) => `@app.route('${url}', methods=['POST'])\n${python(`${name}()`)}`
  const tour = await tourOf({
    'app.py': `from flask import Flask\napp = Flask(__name__)\n\n${view('/notes/import', 'import_notes')}${view('/notes/new', 'new_note')}@app.cli.command()\n${python('rebuild()', 'one()', 'two()', 'three()')}`,
  })
  expect(titlesOf(tour)).toContain('`POST /notes/new` arrives in `new_note`')
})

it('goes on through a handler whose class is chosen at run time, and calls that a guess', async () => {
  const php = (name: string, body: string) => `<?php\nclass ${name}\n{\n${body}}\n`
  const handle = (body: string) => `    public function handle($request)\n    {\n${body}    }\n`
  const tour = await tourOf({
    'README.md': '# Kernel\n\nKernel is a small framework.\n',
    'src/Kernel.php': php(
      'Kernel',
      `    public function __construct($stack)\n    {\n        $this->next = $stack->around(new Runner());\n    }\n${handle(`${work('        ', ';')}        return $this->next->handle($request);\n`)}`,
    ),
    'src/Runner.php': php('Runner', handle(work('        ', ';'))),
    'src/Other.php': php('Other', handle(work('        ', ';').repeat(2))),
  })
  expect(pathOf(tour)).toEqual(['Kernel.handle', 'Runner.handle'])
  expect(storyOf(tour)[1]?.explanation).toContain('[INFERENCE]. The class of `$this->next` is a guess.')
})

it('follows a form of a user interface to the call that sends it', async () => {
  const tour = await tourOf({
    'package.json': JSON.stringify({ name: 'notes', scripts: { dev: 'vite' }, dependencies: { react: '19' } }),
    'src/main.tsx': 'ready().then(() => {\n  createRoot(root).render(<Pages />)\n})\n',
    'src/spinner.tsx': 'export const Spinner = () => <svg />\n',
    'src/login.tsx': 'export const Login = () => <form onSubmit={signIn} />\n',
    'src/create-note.tsx': `import { useCreateNote } from './api'
import { Spinner } from './spinner'
export const CreateNote = () => {
  const mutation = useCreateNote()
  return <form onSubmit={mutation.mutate}><Spinner /></form>
}
`,
    'src/api.ts': `export const createNote = (note) => api.post('/notes', note)
export const useCreateNote = () => {
  const client = useQueryClient()
  const refresh = () => client.invalidateQueries()
  return useMutation({ mutationFn: createNote, onSuccess: refresh })
}
`,
  })
  expect(tour.stops[0]?.explanation).toContain('an application with a user interface')
  expect(titlesOf(tour)).toContain('The process starts in `src/main.tsx`')
  expect(pathOf(tour)).toEqual(['CreateNote', 'useCreateNote', 'createNote'])
})
