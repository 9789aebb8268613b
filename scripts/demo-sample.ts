import type { GitFolder } from '../__tests__/support/git.ts'
import { after, before } from '../__tests__/support/sample.ts'

/** The files that name the type of a library's member, by whichever name it has. */
function memberFiles(name: string): Record<string, string> {
  const user = (body: string): string => `import type { ${name} } from './members'\n\n${body}\n`
  return {
    'src/members.ts': `export interface ${name} {\n  id: string\n  email: string\n  joined: Date\n  fines: number[]\n}\n`,
    'src/cards.ts': user(`export function cardNumber(holder: ${name}) {\n  return holder.id.padStart(8, '0')\n}`),
    'src/fines.ts': user(
      `export function owed(debtor: ${name}) {\n  return debtor.fines.reduce((a, b) => a + b, 0)\n}`,
    ),
    'src/letters.ts': user(`export function addressOf(reader: ${name}) {\n  return reader.email.toLowerCase()\n}`),
    'src/reports.ts': user(
      `export function joinedSince(all: ${name}[], day: Date) {\n  return all.filter((one) => one.joined >= day)\n}`,
    ),
  }
}

const changelog = (entry: string): string =>
  `# Changelog\n\n## Unreleased\n\n${entry}## 1.4.0\n\n- Loans can be renewed.\n`

/** The tests' sample, with what a real pull request brings along: a rename, a migration and a changelog entry. */
export function commitDemo(repo: GitFolder): { base: string; head: string; title: string } {
  return {
    base: repo.commit({ ...before, ...memberFiles('Patron'), 'CHANGELOG.md': changelog('') }),
    head: repo.commit({
      ...after,
      ...memberFiles('Member'),
      'migrations/0012_holds.sql':
        'CREATE TABLE holds (book_id integer, member_id integer);\nALTER TABLE books DROP COLUMN reserved_by;\n',
      'CHANGELOG.md': changelog('- A book that someone is waiting for can no longer be renewed.\n\n'),
    }),
    title: 'Refuse to renew a reserved book',
  }
}
