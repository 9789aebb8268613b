import { tourChange } from '../../../src/commands/change-tour.ts'
import { GitRepository } from '../../../src/repository/git-repository.ts'
import { SIDES_BUDGET } from '../../../src/survey/change/sides.ts'
import { type Files, TestRepo } from '../../support/repo.ts'
import { tourBetween } from '../../support/tour.ts'

const router = (...lines: string[]) =>
  `import { Router } from 'express'\nconst books = Router()\n${lines.join('\n')}\nexport default books\n`
const LIST = `books.get('/', signedIn, (req, res) => {\n  res.json(all())\n})`
const REMOVE = `books.delete('/:id', signedIn, staff, (req, res) => {\n  remove(req.params.id)\n})`
const model = (field: string) =>
  `from django.db import models\nfrom .base import Row\n\nclass Book(Row):\n    title = models.TextField()\n${field}`
const BASE = {
  'app.ts': `import express from 'express'\nimport books from './books'\nimport { ROOT } from './paths'\nconst app = express()\napp.use(ROOT + '/books', throttle, books)\n`,
  'paths.ts': `export const ROOT = '/api'\n`,
  'books.ts': router(LIST, REMOVE),
  'loose.ts': router(LIST),
  'mail.ts': `export function send() {\n  return post(process.env.MAIL_HOST, process.env.OLD_RELAY)\n}\n`,
  'plain.ts': 'export function double(n) {\n  return n * 2\n}\n',
  'shop/base.py':
    'from django.db import models\n\nclass Row(models.Model):\n    class Meta:\n        abstract = True\n',
  'shop/models.py': model('    pages = models.IntegerField()\n'),
  'schema.prisma': 'model Loan {\n  id Int @id\n}\n',
  'config/routes.rb': `Rails.application.routes.draw do\n  namespace :desk do\n    resources :fines, only: :show\n  end\nend\n`,
  'app/controllers/desk/fines_controller.rb':
    'class Desk::FinesController < Staffed\n  def show\n    render 1\n  end\nend\n',
  'app/controllers/staffed.rb': 'class Staffed\n  before_action :require_staff\nend\n',
}
const edited = (path: keyof typeof BASE, from: string, to: string) => ({ [path]: BASE[path].replace(from, to) })

const repo = new TestRepo()
const base = repo.commit(BASE)

function headWith(files: Files) {
  repo.git('checkout', '-q', '--detach', base)
  return repo.commit(files)
}

test.each<[string, Files, string[]]>([
  [
    'a changed handler',
    edited('books.ts', 'all()', 'some()'),
    ['Handles `GET /api/books`, behind `throttle` and `signedIn`.'],
  ],
  [
    'a handler whose route and guard are in other files',
    edited('app/controllers/desk/fines_controller.rb', 'render 1', 'render 2'),
    ['Handles `GET /desk/fines/:id`, behind `require_staff`.'],
  ],
  [
    'a lost guard',
    edited('books.ts', 'signedIn, staff', 'signedIn'),
    [
      'Handles `DELETE /api/books/:id`, behind `throttle` and `signedIn`. No longer runs `staff` before `DELETE /api/books/:id`.',
    ],
  ],
  [
    'a new route',
    { 'books.ts': router(LIST, REMOVE, `books.post('/', (req, res) => {\n  add(req.body)\n})`) },
    ['Adds the route `POST /api/books`, behind `throttle`.'],
  ],
  [
    'a guard that a mount loses',
    edited('app.ts', 'throttle, ', ''),
    ['No longer runs `throttle` before `GET /api/books` and `DELETE /api/books/:id`.'],
  ],
  ['a removed route', { 'books.ts': router(LIST) }, ['Removes the route `DELETE /api/books/:id`.']],
  ['a route with an unknown prefix', edited('loose.ts', 'all()', 'some()'), []],
  [
    'a router that only moves',
    { 'books.ts': null, 'shelf.ts': BASE['books.ts'], ...edited('app.ts', './books', './shelf') },
    [],
  ],
  [
    'a column in place of another',
    { 'shop/models.py': model('    isbn = models.TextField()\n') },
    ['Adds the column `Book.isbn`. Removes the column `Book.pages`.'],
  ],
  ["a column in Prisma's schema", edited('schema.prisma', '}', '  due DateTime\n}'), ['Adds the column `Loan.due`.']],
  [
    'a variable in place of another',
    edited('mail.ts', 'OLD_RELAY', 'MAIL_PORT ?? 25'),
    [
      'Now reads the environment variable `MAIL_PORT` (default `25`). No longer reads the environment variable `OLD_RELAY`.',
    ],
  ],
  ['a variable that another file has read all along', edited('plain.ts', '2', 'process.env.MAIL_HOST'), []],
])('%s', async (_, files, expected) => {
  const tour = await tourBetween(repo, { base, head: headWith(files) })
  expect(tour.stops.flatMap(({ explanation }) => explanation ?? [])).toEqual(expected)
})

test('nothing is said where too many files may mount the router', async () => {
  const crowd = Object.fromEntries(
    Array.from({ length: SIDES_BUDGET.files }, (_, index) => [`more/${index}.ts`, router()]),
  )
  const crowded = headWith(crowd)
  const tour = await tourBetween(repo, { base: crowded, head: repo.commit(edited('books.ts', 'all()', 'some()')) })
  expect(tour.stops.map(({ explanation }) => explanation)).toEqual([undefined])
})

test('a change with no sign of a framework searches only for its own names', async () => {
  const head = headWith(edited('plain.ts', '2', '3'))
  const repository = await GitRepository.open(repo.dir)
  const search = repository.search.bind(repository)
  const sought: string[] = []
  repository.search = (commit, words, extensions) => (sought.push(...words), search(commit, words, extensions))
  await tourChange(repository, { base, head }, console)
  await repository.close()
  expect(sought).toEqual(['double'])
})
