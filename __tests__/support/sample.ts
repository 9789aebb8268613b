import type { GitFolder } from './git.ts'

export const before = {
  'src/routes.ts': `import { LoanService } from './loans'

export async function renewLoan(request: Request, loans: LoanService) {
  const loan = await loans.renew(request.params.id)
  return respond(200, loan)
}
`,
  'src/loans.ts': `import { addDays } from './dates'

export class LoanService {
  async renew(id: string) {
    const loan = await this.store.find(id)
    loan.due = addDays(loan.due, 14)
    return this.store.save(loan)
  }
}
`,
  'src/dates.ts': `export function addDays(date: Date, days: number) {
  return new Date(date.getTime() + days * 86400000)
}
`,
  'src/nightly.ts': `import { LoanService } from './loans'

export async function renewOverdue(loans: LoanService, ids: string[]) {
  for (const id of ids) await loans.renew(id)
}
`,
  'src/loans.test.ts': `import { LoanService } from './loans'

it('moves the due date', async () => {
  expect(await new LoanService().renew('1')).toBeDefined()
})
`,
  'package.json': '{\n  "dependencies": {\n    "zod": "3.25.1"\n  }\n}\n',
  'README.md': '# Library\n\n## Renewals\n\nA loan can be renewed.\n',
}

export const after = {
  'src/routes.ts': before['src/routes.ts'].replace('params.id)', 'params.id, request.member)'),
  'src/loans.ts': before['src/loans.ts']
    .replace("'./dates'\n", "'./dates'\nimport { isReserved } from './holds'\n")
    .replace('id: string', 'id: string, member: Member')
    .replace(
      '    loan.due = addDays(loan.due, 14)',
      '    if (isReserved(loan.book, member)) {\n      throw new ReservedError(loan.book)\n    }\n    loan.due = addDays(loan.due, 21)',
    ),
  'src/holds.ts': `export function isReserved(book: Book, member: Member) {
  return book.holds.some((hold) => hold.member !== member.id)
}
`,
  'src/loans.test.ts': `${before['src/loans.test.ts'].replace("'1'", "'1', reader")}
it('refuses a book that someone is waiting for', async () => {
  await expect(new LoanService().renew('2', reader)).rejects.toThrow(ReservedError)
})
`,
  'package.json': before['package.json'].replace('3.25.1', '4.1.0'),
  'README.md': before['README.md'].replace('renewed.', 'renewed, unless the book is reserved.'),
}

/** A small pull request to an invented lending library. */
export function commitSample(repo: GitFolder) {
  return {
    base: repo.commit(before),
    head: repo.commit(after),
    title: 'Refuse to renew a reserved book',
    body: 'Renewals now stop at a hold, so that people in the queue get their turn.',
  }
}
