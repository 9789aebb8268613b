import { possibleEffectsIn, sideEffectsIn } from '../../../src/survey/side-effects.ts'
import { surveyed } from './surveyed.ts'

test.each<[string, Record<string, string>, string[], number]>([
  [
    'a Ruby constant that is no model',
    {
      'record.rb': 'class Record < ActiveRecord::Base\nend',
      'loan.rb': 'class Loan < Record\nend',
      'shelf.rb': 'class Shelf\n  def self.find(id)\n    ALL[id]\n  end\nend',
      'desk.rb': 'def lend\n  Crawler.find(url)\n  Shelf.find(1)\n  Loan.find(1)\nend',
    },
    ['Loan.find(1)'],
    3,
  ],
  [
    "the project's own store in memory",
    {
      'src/store.rs':
        'pub struct Store {}\nimpl Store { pub fn open() -> Result<Self> {} pub fn add(&mut self, a: u8) { self.all.push(a); } }',
      'src/main.rs':
        'mod store;\nuse crate::store::Store;\nfn lend(tx: &mut Store) { tx.add(1); let db = &mut Store::open()?; db.add(2); }',
    },
    [],
    2,
  ],
  [
    'a map, a class of a library, and a repository that makes no query',
    {
      'loans.ts': 'export class Loans { save() { return prisma.loan.create({}) } count() { return 1 } }',
      'desk.ts': `import { Loans } from './loans'\nimport { Book } from './models'\nimport Canvas from 'canvas'
function lend(loanRepo: Loans) { const db = new Map(); db.get(1); Canvas.create(); Book.create(); loanRepo.count(); loanRepo.save() }`,
    },
    ['Book.create()', 'loanRepo.save()'],
    5,
  ],
])('no query is claimed of %s, though it stays possible', async (_, files, sure, possible) => {
  const found = await surveyed(files, async (codebase) => {
    await codebase.sources()
    const lend = codebase.workspace.named('lend')[0]!
    return [sideEffectsIn(lend).map(({ text }) => text), possibleEffectsIn(lend).length]
  })
  expect(found).toEqual([sure, possible])
})
