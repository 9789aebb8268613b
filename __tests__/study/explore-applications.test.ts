import { study } from '../../src/commands/study.ts'
import { renderWrittenTour } from '../../src/formats/reading/written.ts'
import type { Files } from '../support/repo.ts'
import { surveyed } from '../survey/facts/surveyed.ts'

function explore(files: Files, ...targets: string[]) {
  return surveyed(files, async (codebase) => {
    const pages = []
    for (const target of targets)
      pages.push(renderWrittenTour(await study(codebase, { command: 'explore', target }), { links: {} }))
    return pages
  })
}

it('shows the checks inside handlers, and sums up what is served', async () => {
  const files = {
    'api/app.js': `const express = require('express')
const books = require('./books')
const app = express()
app.get('/api/books', validate(authorSchema), books.list)
app.put('/api/books/:id', books.change)
app.patch('/api/books/:id', books.change)
app.get('/health', books.list)`,
    'api/books.js': `function list() {}
function change(req) {
  requireAdmin(req)
  db.update(req.body)
}
module.exports = { list, change }`,
    'api/locales/da.js': "module.exports = { 'signin.password': 'adgangskode' }",
    'api/static/main.js': "eval('__webpack_require__(1)')",
  }
  const [top, file, change] = await explore(files, '.', 'books.js', 'books.js:change')
  expect(top).toContain('Serves endpoints under `/api/books` (3) and `/health` (1)')
  expect(top).toContain('`requireAdmin` was found on 2 of the 4 known endpoints')
  expect(top).not.toMatch(/authorSchema|⚠️/)
  expect(file).toContain('| PUT, PATCH | `/api/books/:id` | — | `requireAdmin` |')
  expect(file).toContain('Answers `PUT, PATCH /api/books/:id`. Writes to the database.')
  expect(change).not.toContain('refers to it')
})

it("gives a Rails model its table, and credits neither a patched class nor another language's test", async () => {
  const files = {
    'db/schema.rb': 'ActiveRecord::Schema.define do\n  create_table "books" do |t|\n    t.string "title"\n  end\nend',
    'app/models/book.rb': 'class Book < ApplicationRecord\n  def label\n    String.new("<b>".html_safe)\n  end\nend',
    'config/initializers/text.rb': 'class String\n  def shout\n    upcase\n  end\nend',
    'e2e/book.spec.ts': "test('Book', () => {})",
  }
  const [page] = await explore(files, 'app/models/')
  expect(page).toMatch(/\| `books` .*app\/models\/book\.rb.* \| `id integer` \(primary\) and `title string` \|/)
  expect(page).toContain('No test was matched by name to `book.rb`')
  expect(page).not.toMatch(/`String`|⚠️/)
})

it("does not take an Elixir project's own modules for packages", async () => {
  const files = {
    'lib/web/page.ex':
      'defmodule Desk.Web.Page do\n  alias Desk.{Books}\n  alias Books.Cover\n  import Plug.Conn\n  def show, do: 1\nend',
    'lib/books.ex': 'defmodule Desk.Books do\n  def all, do: []\nend',
  }
  expect((await explore(files, 'lib/web/'))[0]).toContain('it imports `Plug`.')
})

it("shows on a controller's page the request types that it takes from other files", async () => {
  const files = {
    'Desk.cs':
      '[Route("loans")] public class DeskController(IClock clock) : Controller { [HttpPost] public void Lend([FromBody] NewLoan loan) {} }',
    'NewLoan.cs': 'public record NewLoan([Range(1, 9)] int Days);',
  }
  const [page] = await explore(files, 'Desk.cs')
  expect(page).toContain('`Days: int` — `Range(1, 9)`')
  expect(page).toContain('| `clock` | `IClock` |')
})

it('lists the calls that reach a method through its interface', async () => {
  const files = {
    'Loans.java': 'interface Loans { void renew(int days); }',
    'StoredLoans.java': 'class StoredLoans implements Loans { public void renew(int days) { log(days); } }',
    'Desk.java': 'class Desk { Loans loans; void serve() { loans.renew(7); } }',
  }
  const [page] = await explore(files, 'StoredLoans.renew')
  expect(page).toContain('`Desk.serve`: `loans.renew(7)`, through `Loans.renew`')
  expect(page).not.toContain('No call was found')
})
