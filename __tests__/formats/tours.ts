import { lineCount, type Span, type Stop, type Tour, type TourFile } from '../../src/tour/tour.ts'

export const REPO = 'https://github.com/acme/library'
export const LINKS = { repoUrl: REPO, prUrl: `${REPO}/pull/7` }
export const BASE = 'b'.repeat(40)
export const HEAD = 'c0ffee1'.padEnd(40, '0')

export const added = (path: string, start: number, end = start): Span => ({ path, side: 'new', start, end })
export const removed = (path: string, start: number, end = start): Span => ({ path, side: 'old', start, end })

export function stopOf(id: string, parts: Partial<Stop>): Stop {
  const lists = { changes: [], symbols: [], snippets: [], behaviors: [], procedures: [], tests: [], callers: [] }
  const locations = parts.changes ?? []
  return { id, title: id, kind: 'focus', theme: 'Loans', fingerprint: id, ...lists, locations, ...parts }
}

/** The files follow from the stops' changes, and their diffs show lines 1 to 100. */
export function tourOf(stops: Stop[], parts: Partial<Tour> = {}, byPath: Record<string, Partial<TourFile>> = {}): Tour {
  const files = new Map<string, TourFile>()
  for (const span of stops.flatMap((stop) => stop.changes)) {
    const { path } = span
    const shown = { old: [{ start: 1, end: 100 }], new: [{ start: 1, end: 100 }] }
    const blank = { path, status: 'modified', role: 'source', additions: 0, deletions: 0, shown } as const
    const file: TourFile = files.get(path) ?? { ...blank, ...byPath[path] }
    file[span.side === 'old' ? 'deletions' : 'additions'] += lineCount([span])
    files.set(path, file)
  }
  const lists = { edges: [], concerns: [], notes: [], flow: { nodes: [], links: [] } }
  const about = { version: 1, title: 'Loans', summary: '', base: BASE, head: HEAD } as const
  return { ...about, ...lists, files: [...files.values()], stops, ...parts }
}

const ROUTES = 'src/routes/loans.ts'
const DESK = 'src/loans/desk.ts'
const DESK_TEST = 'src/loans/desk.test.ts'
const HOLDS = 'src/loans/holds.ts'
const JOB = 'src/jobs/auto-renew.ts'
const MIGRATION = 'db/0007_holds.sql'
const RENAMED = ['src/catalog/search.ts', 'src/catalog/shelf.ts', 'src/members/loans.ts']

/** Has every part that a tour can have. */
export function fullTour(): Tour {
  const stops = [
    stopOf('route', {
      title: '`renewLoan` passes `req.member` on',
      subtitle: 'handles `POST /loans/:id/renew`',
      changes: [added(ROUTES, 12, 14), removed(ROUTES, 12)],
      locations: [added(ROUTES, 12, 14), removed(ROUTES, 12)].map((span) => ({ ...span, symbol: 'renewLoan' })),
      symbols: [{ path: ROUTES, name: 'renewLoan', kind: 'function', change: 'modified', start: 10, end: 18 }],
      behaviors: [
        { before: 'Called `renew` with `loan`', after: 'Also passes `req.member`', at: added(ROUTES, 12) },
        { after: 'Calls `res.status(409)` when `!loan || loan.held`', at: added(ROUTES, 13) },
      ],
    }),
    stopOf('desk', {
      title: '`Desk.renew` returns early when `isHeld`',
      subtitle: 'new parameter `member`',
      changes: [added(DESK, 30, 33), removed(DESK, 30), added(DESK_TEST, 50, 69)],
      locations: [added(DESK, 30, 33), removed(DESK, 30)].map((span) => ({ ...span, symbol: 'Desk.renew' })),
      symbols: [{ path: DESK, name: 'Desk.renew', kind: 'method', change: 'modified', start: 30, end: 120 }],
      why: { text: 'Let the next reader have their turn', source: 'commit `1a2b3c4`' },
      explanation: 'We arrive here from Stop 1, and ask `isHeld` (Stop 3) before we extend anything.',
      snippets: [
        {
          path: DESK,
          lines: [
            { kind: 'removed', line: 30, text: '  renew(loan: Loan) {' },
            { kind: 'added', line: 30, text: '  renew(loan: Loan, member: Member) {' },
            { kind: 'added', line: 31, text: '    if (isHeld(loan.copy, member)) {' },
            { kind: 'added', line: 32, text: '      return { ...loan, held: true }' },
            { kind: 'added', line: 33, text: '    }' },
            { kind: 'skipped' },
            { kind: 'context', line: 36, text: '    return this.ledger.extend(loan,', cut: true },
          ],
        },
      ],
      behaviors: [
        { before: 'Always called `ledger.extend`', after: 'Returns early when `isHeld(…)`', at: added(DESK, 31) },
      ],
      tests: [{ verb: 'adds', titles: ['keeps a held book', 'renews a free one'], at: added(DESK_TEST, 50, 69) }],
      callers: [
        { path: ROUTES, name: 'renewLoan', line: 12, updated: true, inferred: false },
        { path: JOB, name: 'autoRenew', line: 21, updated: false, inferred: true },
      ],
    }),
    stopOf('holds', {
      title: 'New `isHeld`',
      changes: [added(HOLDS, 1, 6)],
      locations: [{ ...added(HOLDS, 1, 6), symbol: 'isHeld', note: 'exported' }],
      symbols: [{ path: HOLDS, name: 'isHeld', kind: 'function', change: 'added', start: 1, end: 6 }],
      procedures: [
        {
          path: HOLDS,
          name: 'isHeld',
          steps: [
            { text: 'Return `false` when `member.isStaff`', line: 3 },
            { text: 'Return whether `copy.holds` has another member', line: 5 },
          ],
          more: 0,
        },
      ],
    }),
    stopOf('rename', {
      kind: 'mechanical',
      title: 'Rename `Patron` to `Member`',
      subtitle: 'the same edit in 3 files, nothing else',
      changes: RENAMED.flatMap((path) => [removed(path, 4), added(path, 4)]),
      locations: [],
      snippets: [
        {
          path: 'src/catalog/search.ts',
          lines: [
            { kind: 'removed', line: 4, text: 'function search(by: Patron) {' },
            { kind: 'added', line: 4, text: 'function search(by: Member) {' },
          ],
        },
      ],
    }),
    stopOf('manifest', {
      kind: 'supporting',
      title: '`luxon` 2.5.0 → 3.4.0 (major)',
      subtitle: '`luxon` 2 → 3',
      changes: [added('package.json', 9), removed('package.json', 9), added('package-lock.json', 40, 43)],
      locations: [added('package.json', 9)],
    }),
    stopOf('migration', {
      kind: 'supporting',
      title: 'changes two tables',
      subtitle: 'one migration',
      changes: [added(MIGRATION, 1, 2)],
      behaviors: [
        { after: 'Creates `holds`', at: added(MIGRATION, 1) },
        { after: 'Drops `loans.queue`', at: added(MIGRATION, 2) },
      ],
    }),
    stopOf('changelog', {
      kind: 'supporting',
      title: 'one entry under “Next”',
      subtitle: 'the changelog',
      changes: [added('CHANGELOG.md', 3)],
    }),
  ]
  return tourOf(stops, {
    why: { text: 'A book on hold can no longer be renewed.', source: '`CHANGELOG.md`' },
    summary: 'Most of it is in `Desk.renew` and the new `isHeld`. The rest is a rename, tests and an upgrade.',
    start: 'desk',
    concerns: [
      { text: '`Desk.renew` needs `member`, which one caller does not pass', evidence: added(JOB, 21), stop: 'desk' },
      { text: 'A migration drops `loans.queue`.', evidence: added(MIGRATION, 2), stop: 'migration' },
    ],
    notes: ['`package-lock.json` is generated, and was not parsed.'],
    flow: {
      nodes: [
        { id: 'a', label: 'renewLoan', stop: 'route' },
        { id: 'b', label: 'Desk.renew', stop: 'desk' },
        { id: 'c', label: 'isHeld', stop: 'holds' },
        { id: 'd', label: 'autoRenew' },
        { id: 'e', label: 'Ledger.extend' },
      ],
      links: [
        { from: 'a', to: 'b', inferred: false },
        { from: 'd', to: 'b', inferred: true },
        { from: 'b', to: 'c', inferred: false },
        { from: 'b', to: 'e', inferred: false },
      ],
    },
  })
}

/** Text that means something to Markdown, HTML, GitHub or Mermaid. */
export const HOSTILE = [
  ['</details>', '</summary>', '<details>', '<img src=x>', '<T>', '<!--', '-->', '<!-- pr-tour:v1 x -->'],
  ['`', '``', '```', '`'.repeat(300), '~~~', '~x~', '**', '_x_', '__init__', '|', '\\|', '\\', '!', '[x](y)'],
  ['![x](y)', '[^1]', '[ ] ', '# ', '> ', '- ', '1. ', '---', '===', '\n', '\n\n', '\r', '\t', '    ', '"', "'"],
  ['@octocat', '@acme/team', '&#64;x', '&commat;x', '#12', 'GH-12', 'a/b#1', 'deadbeef1', ':tada:', '$x$', '$$x$$'],
  ['https://evil.test', 'www.evil.test', 'a@evil.test', 'mailto:a', '../', '//', 'javascript:x', '(', ')', ']'],
  ['\u202E', '\u200B', '\u0000', '\u001B[2J', '\u2028', '\uD800', '\u{E0041}', 'é', '日本語', '🎉'],
  ['%%{init: {}}%%', 'direction LR', 'click n1 call x()', 'fa:fa-car', '"] --> x["', '#quot;', 'style x:#1;'],
].flat()
