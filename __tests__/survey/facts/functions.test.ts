import { languageOf } from '../../../src/code/languages/registry.ts'
import { SourceFile } from '../../../src/code/source-file.ts'
import { writesIn } from '../../../src/survey/calls/writes.ts'
import { failuresIn } from '../../../src/survey/failures.ts'
import { environmentIn } from '../../../src/survey/frameworks/environment-reads.ts'
import { possibleEffectsIn, sideEffectsIn } from '../../../src/survey/side-effects.ts'

/** In each language, a function `lend`, with its failures, its side effects and the variables that it reads. */
const CASES: Record<string, [source: string, facts: string[]]> = {
  ts: [
    `class Desk { async lend(id) {
      if (!id) throw new Missing('No id for ' + who)
      const { PORT = 80 } = process.env
      const key = process.env['API_KEY'] ?? 'open sesame'
      process.env.MODE = 'set'
      await this.bookService.findOne(id)
      await prisma.loan.create({ data })
      this.count += 1
      try { await fetch(url, { headers: { token: 'open sesame' } }) } catch (error) { next(error) }
      if (late) res.status(409).send('Too late')
    } }`,
    [
      'Missing: No id for … when `!id`',
      'error (passed on) on catching an error',
      'HTTP 409: Too late when `late`',
      "state process.env.MODE = 'set'",
      'database prisma.loan.create({ data })',
      'state this.count += 1',
      'network fetch(…)',
      'PORT=80',
      'API_KEY=[hidden]',
    ],
  ],
  js: [
    `let total = 0
    function lend(path) { let own = 1; own = 2; total = own; fs.writeFileSync(path); bus.emit('lent'); process.exit(2) }`,
    ['exit(2)', 'state total = own', 'file fs.writeFileSync(path)', "event bus.emit('lent')"],
  ],
  py: [
    `def lend(id, environ):
    # os.getenv('COMMENTED')
    days = os.getenv('DAYS', 14) or environ['PATH_INFO']
    if not id:
        why = 'An id is needed'
        raise ValueError(why)
    if late:
        raise HTTPException(status_code=status.HTTP_409_CONFLICT)
    book = Book.objects.get(id=id) or abort(404)
    subprocess.run(['lp'])`,
    [
      'ValueError: An id is needed when `not id`',
      'HTTPException: HTTP 409 when `late`',
      'HTTP 404',
      'database Book.objects.get(id=id)',
      "process subprocess.run(['lp'])",
      'DAYS=14',
    ],
  ],
  go: [
    `package desk
func (d *Desk) lend(id int) (int, error) {
	if id == 0 { return 0, errors.New("no id") }
	if err := d.db.Exec(query); err != nil { return 0, err }
	if os.Getenv("CLOSED") != "" { http.Error(w, "closed today", http.StatusForbidden) }
	d.count++
	d.last = id
	return id, nil
}`,
    [
      'errors.New: no id when `id == 0`',
      'err (passed on) when `d.db.Exec(query)` fails',
      'HTTP 403: closed today when `os.Getenv("CLOSED") != ""`',
      'database d.db.Exec(query)',
      'state d.count++',
      'state d.last = id',
      'CLOSED',
    ],
  ],
  rs: [
    `fn lend(id: u32) -> Result<(), Fault> {
      let home = env::var("SHELF").unwrap_or("/tmp".into());
      awc::Client::new().get(env!("CARGO_PKG_NAME")).send();
      let book = find(id).ok_or(Fault::Missing)?;
      if book.out { bail!("already out"); }
      fs::write(home, "x").expect("the shelf is writable");
      if late { Err(Fault::Late(id)) } else { Ok(()) }
    }`,
    [
      'Fault::Missing when `find(id)` gives nothing',
      'bail!: already out when `book.out`',
      'panic: the shelf is writable when `fs::write(home, "x")` fails',
      'Fault::Late when `late`',
      'network awc::Client::new().get(env!("CARGO_PKG_NAME")).send()',
      'file fs::write(home, "x")',
      'SHELF=/tmp',
    ],
  ],
  java: [
    `class Desk { int count; void lend(int id) {
      Book book = bookRepository.findById(id).orElseThrow(() -> new Missing("No such book"));
      if (System.getenv("CLOSED") != null) throw new Closed();
      count = id;
      LOG.info("lent");
    } }`,
    [
      'Missing: No such book when `bookRepository.findById(id)` gives nothing',
      'Closed when `System.getenv("CLOSED") != null`',
      'database bookRepository.findById(id)',
      'state count = id',
      'log LOG.info("lent")',
      'CLOSED',
    ],
  ],
  kt: [
    `fun lend(id: Int) {\n  require(!closed) { "closed today" }\n  val days = System.getenv("DAYS") ?: "14"\n  val book = find(id) ?: throw Missing("no book")\n  println(book)\n}`,
    [
      'require: closed today when `closed`',
      'Missing: no book when `find(id)` gives nothing',
      'log println(book)',
      'DAYS=14',
    ],
  ],
  cs: [
    `class Desk { IActionResult lend(Book book) {
      var days = Environment.GetEnvironmentVariable("DAYS") ?? throw new Unset("no days");
      if (book == null) return NotFound();
      context.SaveChanges();
      return Ok();
    } }`,
    [
      'Unset: no days when `Environment.GetEnvironmentVariable("DAYS")` gives nothing',
      'HTTP 404 when `book == null`',
      'database context.SaveChanges()',
      'DAYS',
    ],
  ],
  c: [
    `int lend(void) {\n  FILE *f = fopen(getenv("SHELF"), "r");\n  if (!f) return -ENOENT;\n  if (full) { fprintf(stderr, "full"); exit(1); }\n  return 0;\n}`,
    [
      'return -ENOENT when `!f`',
      'exit(1) when `full`',
      'file fopen(getenv("SHELF"), "r")',
      'log fprintf(stderr, "full")',
      'SHELF',
    ],
  ],
  cpp: [
    `void Desk::lend() {\n  if (!std::getenv("SHELF")) throw std::runtime_error("no shelf");\n  std::cerr << "lent" << 1;\n  count_ = 1;\n}`,
    [
      'std::runtime_error: no shelf when `!std::getenv("SHELF")`',
      'log std::cerr << "lent" << 1',
      'state count_ = 1',
      'SHELF',
    ],
  ],
  rb: [
    `def lend(id)\n  days = ENV.fetch('DAYS', 14)\n  raise Closed, 'closed today' if ENV['CLOSED']\n  head :not_found unless id\n  loan.save!\n  @last = id\nend`,
    [
      "Closed: closed today when `ENV['CLOSED']`",
      'HTTP 404 unless `id`',
      'database loan.save!',
      'state @last = id',
      'DAYS=14',
      'CLOSED',
    ],
  ],
  php: [
    `<?php\nfunction lend($id) {\n  if (getenv('CLOSED')) throw new Closed('closed today');\n  file_put_contents($_ENV['SHELF'], $id);\n}`,
    ["Closed: closed today when `getenv('CLOSED')`", "file file_put_contents($_ENV['SHELF'], $id)", 'CLOSED', 'SHELF'],
  ],
  ex: [
    `def lend(id) do\n  if System.get_env("CLOSED", "no") == "yes", do: raise("closed today")\n  case Repo.get(Book, id) do\n    nil -> {:error, :missing}\n    book -> {:ok, book}\n  end\nend`,
    [
      'RuntimeError: closed today when `System.get_env("CLOSED", "no") == "yes"`',
      '{:error, :missing} when `Repo.get(Book, id)` matches `nil`',
      'database Repo.get(Book, id)',
      'CLOSED=no',
    ],
  ],
  sh: [
    'OWN=1\nlend() {\n  if [ -z "$BOOK" ]; then exit 2; fi\n  curl "${SHOP:-localhost}/$OWN" || return 1\n}',
    [
      'exit 2 when `[ -z "$BOOK" ]`',
      'return 1 unless `curl "${SHOP:-localhost}/$OWN"`',
      'network curl "${SHOP:-localhost}/$OWN"',
      'BOOK',
      'SHOP=localhost',
    ],
  ],
}

test.each(Object.entries(CASES))(
  'failures, side effects and variables in .%s',
  async (extension, [source, expected]) => {
    const definition = await lendIn(extension, source)
    const { file } = definition
    expect([
      ...failuresIn(definition).map(({ error, message, when, isPassedOn }) =>
        [message ? `${error}: ${message}` : error, isPassedOn && '(passed on)', when].filter(Boolean).join(' '),
      ),
      ...sideEffectsIn(definition).map(({ kind, text }) => `${kind} ${text}`),
      ...environmentIn(file).map(({ name, fallback }) => (fallback ? `${name}=${fallback}` : name)),
    ]).toEqual(expected)
  },
)

async function lendIn(extension: string, source: string) {
  const path = `desk.${extension}`
  const file = (await SourceFile.parse(path, source, languageOf(path)!)) as SourceFile
  return { file, symbol: file.symbols.find(({ shortName }) => shortName === 'lend')! }
}

test.each([
  [
    'py',
    `from desk.models import Loan
def lend(loan, form, cover):
    form.save(commit=False)
    cover.save('cover.png')
    loan.save(update_fields=['due'])
    Loan.objects.filter(late=True).delete()`,
    ["loan.save(update_fields=['due'])", 'Loan.objects.filter(late=True).delete()'],
  ],
  ['py', 'def lend(sheet):\n    sheet.save()', []],
  [
    'js',
    `const { Loan } = require('../models')\nasync function lend(loan) { Object.create(null); await Loan.create({}); await loan.save() }`,
    ['Loan.create({})', 'loan.save()'],
  ],
  ['go', 'package desk\nfunc lend() { given := db.CreateLoanParams{Days: 7}; db.Exec(given) }', ['db.Exec(given)']],
  ['js', 'function lend(brush) { brush.save() }', []],
  [
    'rb',
    'def lend\n  Billing::Invoice.create(sum: 1)\n  shelf.save(book)\n  @loan.update(loan_params)\n  Loan.find(1)\nend',
    ['@loan.update(loan_params)', 'Loan.find(1)'],
  ],
  [
    'java',
    'class Desk { LoanRepository loans; List<Loan> seen; void lend(Loan loan) { seen.add(loan); this.loans.save(loan); } }',
    ['this.loans.save(loan)'],
  ],
])('a model is told from its namesakes in .%s', async (extension, source, expected) => {
  const effects = sideEffectsIn(await lendIn(extension, source))
  expect(effects.filter(({ kind }) => kind === 'database').map(({ text }) => text)).toEqual(expected)
})

test.each([
  [
    'rs',
    'struct Command {}\nfn lend() { Command::new(a); std::process::Command::new(b); }',
    ['std::process::Command::new(b)'],
  ],
  ['rs', 'use crate::job::Command;\nfn lend() { Command::new(a); }\nfn run(it: std::process::Command) {}', []],
  [
    'ts',
    "import { spawn } from './pool'\nfunction emit() {}\nfunction lend() { spawn(a); emit(b); fetch(c) }",
    ['fetch(c)'],
  ],
  [
    'py',
    'class Desk:\n  def open(self): pass\n  def publish(self): pass\n  def lend(self):\n    self.publish()\n    open(a)',
    ['open(a)'],
  ],
  [
    'php',
    `<?php class Desk { private DispatcherInterface $dispatcher; private EventDispatcherInterface $news;
      function lend() { $this->dispatcher->dispatch($method, $uri); $this->news->dispatch($loan); } }`,
    ['$this->news->dispatch($loan)'],
  ],
])("the project's own namesake of an effect is none in .%s", async (extension, source, expected) => {
  expect(sideEffectsIn(await lendIn(extension, source)).map(({ text }) => text)).toEqual(expected)
})

test('a namesake is still a possible effect, since its module may only hand it on', async () => {
  const lend = await lendIn('js', "import { execSync } from './shell'\nfunction lend() { execSync(a) }")
  expect(possibleEffectsIn(lend).map(({ kind }) => kind)).toEqual(['process'])
})

test.each([
  ['py', 'def lend():\n  Loan.objects.select_for_update().get(id=1)\n  Loan.objects.select_for_update().delete()', [3]],
  [
    'ts',
    "function lend() {\n  loanRepo.createQueryBuilder('a').addSelect('b').getOne()\n  loanRepo.createOrder(a)\n}",
    [3],
  ],
  ['java', 'class Desk { void lend() {\n  loanRepo.findByIdForUpdate(1);\n  loanRepo.save(a);\n} }', [3]],
])('to lock rows or to build a query is no write in .%s', async (extension, source, lines) => {
  expect(writesIn(await lendIn(extension, source)).map(({ line }) => line)).toEqual(lines)
})

test("Go's failures name what `ok` tells, and come through the application's own helpers", async () => {
  const source = `package desk
func lend(id string) {
	if _, ok := shelf[id]; !ok { sendError(w, http.StatusNotFound, "no such book") }
	record(http.StatusConflict)
}`
  expect(failuresIn(await lendIn('go', source))).toMatchObject([
    { error: 'HTTP 404', message: 'no such book', when: 'when `shelf[id]` is not `ok`' },
  ])
})

test('an error is caught only by a handler that does not throw it again', async () => {
  const source = `function lend() {
  try { throw new Late() } catch (error) { throw new Refused(409, 'Too late') }
  try { throw new Lost() } catch (error) { throw error }
}`
  const failures = failuresIn(await lendIn('js', source))
  expect(failures.filter(({ isCaught }) => isCaught).map(({ error }) => error)).toEqual(['Late'])
  expect(failures.find(({ error }) => error === 'Refused')?.status).toBe('409')
})

test('a template is no message', async () => {
  const [failure] = failuresIn(await lendIn('rb', `def lend\n  render 'shared/error', status: :not_found\nend`))
  expect([failure?.error, failure?.message]).toEqual(['HTTP 404', undefined])
})
