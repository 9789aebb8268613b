import { renderComment } from '../../src/formats/comment.ts'
import { diffAnchor } from '../../src/formats/links.ts'
import type { Tour } from '../../src/tour/tour.ts'
import { renderAsGitHub } from '../support/render.ts'
import { added, fullTour, HEAD, LINKS, removed, REPO, stopOf, tourOf } from './tours.ts'

const commentOn = (tour: Tour, options = {}) => renderComment(tour, { links: LINKS, ...options })
const wordsOf = (tour: Tour, options = {}) => renderAsGitHub(commentOn(tour, options)).replace(/<[^>]+>/g, '')
const unlinkedIn = (comment: string, tour: Tour) => tour.files.filter(({ path }) => !comment.includes(diffAnchor(path)))

describe('a full tour', () => {
  test.each([
    'A book on hold can no longer be renewed (from CHANGELOG.md). Most of it',
    'which one caller does not pass. auto-renew.ts:21 (Stop 2)',
    'A migration drops loans.queue. 0007_holds.sql:2 (b)',
    'Stop 2: Desk.renew returns early when isHeld — new parameter member · +24 −1 · start here\n',
    'Stop 4: Rename Patron to Member — the same edit in 3 files, nothing else\n',
    '📍 routes/loans.ts — renewLoan · before\n',
    '📍 holds.ts — isHeld (exported)\n',
    'Let the next reader have their turn — commit 1a2b3c4',
    '-renew(loan: Loan) {\n+renew(loan: Loan, member: Member) {\n+  if',
    'Calls res.status(409) when !loan || loan.held (line 13)',
    'Tests: desk.test.ts adds “keeps a held book” and “renews a free one”.',
    'Callers found: 1 updated here, 1 not: auto-renew.ts:21 [INFERENCE].',
    'search.ts, shelf.ts, members/loans.ts',
    'Non-execution file changes — luxon 2 → 3, one migration, the changelog',
    '(a) package.json: luxon 2.5.0 → 3.4.0 (major) (also package-lock.json)',
    'Drops loans.queue\n',
    'package-lock.json is generated',
    '11 of 11 files and 50 of 50 changed lines covered at c0ffee1',
  ])('says %j', (words) => {
    expect(wordsOf(fullTour())).toContain(words)
  })

  test('links every file and opens only the stop to start at', () => {
    const comment = commentOn(fullTour())
    expect(unlinkedIn(comment, fullTour())).toEqual([])
    expect(comment.match(/<details open>\n.*?:/g)).toEqual(['<details open>\n<summary><strong>Stop 2:'])
  })

  test('carries state, news and hints only when given them', () => {
    const comment = commentOn(fullTour(), { state: 'abc', news: 'Stop 2 changed.', bot: true })
    expect(comment).toMatch(/^<!-- pr-tour:v1 abc -->\n## Code Tour\n\nStop 2 changed\.\n[^]*`\/tour` refreshes/)
    expect(commentOn(fullTour(), { state: '--> x' })).toMatch(/^<!-- pr-tour:v1 -->\n/)
    expect(commentOn(fullTour())).not.toContain('`/tour')
  })

  test('shows a gap in coverage', () => {
    const tour = fullTour()
    expect(wordsOf({ ...tour, stops: tour.stops.slice(0, -1) })).toContain('10 of 11 files and 49 of 50 changed lines')
  })
})

describe('stops', () => {
  const inFile = (id, parts = {}) => stopOf(id, { changes: [added(`${id}.ts`, 1)], ...parts })

  test('get a heading for each theme, when there are several', () => {
    const tour = tourOf([inFile('a'), inFile('b'), inFile('c', { theme: 'Fines' })])
    expect(commentOn(tour).match(/^\*\*\w+\*\*$/gm)).toEqual(['**Loans**', '**Fines**'])
    expect(commentOn(fullTour())).not.toContain('**Loans**')
  })

  test('name a file once, show both paths of a rename, and link the lines of a folded file', () => {
    const locations = ['one', 'two'].map((symbol, index) => ({ ...added('lib/a.ts', index + 1), symbol }))
    const tour = tourOf(
      [stopOf('a', { changes: [added('lib/a.ts', 1, 2), added('extra.ts', 1)], locations }), inFile('big')],
      {},
      { 'lib/a.ts': { status: 'renamed', oldPath: 'src/a.ts' }, 'big.ts': { folded: true } },
    )
    expect(wordsOf(tour)).toContain('📍 src/a.ts → lib/a.ts — one · two\nAlso changed: extra.ts')
    expect(commentOn(tour)).toContain(`${diffAnchor('big.ts')}"`)
    expect(commentOn(tour)).toContain(`${REPO}/blob/${HEAD}/big.ts#L1"`)
  })

  test('list behaviors that have only one side, by symbol', () => {
    const behaviors = [
      { symbol: 'one', after: 'Logs', at: added('a.ts', 1) },
      { symbol: 'two', before: 'Threw', at: removed('a.ts', 2) },
    ]
    const tour = tourOf([inFile('a', { behaviors }), inFile('b')])
    expect(commentOn(tour)).toContain('- `one`: Logs (line 1)\n- `two`: Before: threw (old line 2)')
  })

  test('are lettered past z', () => {
    const tour = tourOf(Array.from({ length: 28 }, (_, index) => inFile(`f${index}`, { kind: 'supporting' })))
    expect(wordsOf(tour)).toMatch(/\(z\) f25.*\n\(aa\) f26.*\n\(ab\) f27/)
  })
})

describe('a change with one thing to say', () => {
  test('has nothing to expand', () => {
    const tour = tourOf(fullTour().stops.slice(0, 1))
    expect(commentOn(tour)).not.toMatch(/<details|Stop 1|\| -/)
    expect(wordsOf(tour)).toContain('Also passes req.member (line 12). Before: called renew with loan')
  })

  test('folds when that one thing takes many lines', () => {
    const behaviors = Array.from({ length: 30 }, () => ({ after: 'Logs', at: added('a.ts', 1) }))
    expect(commentOn(tourOf([stopOf('a', { changes: [added('a.ts', 1)], behaviors })]))).toContain('<details')
  })

  test('is one line for a dependency bump', () => {
    const tour = tourOf(fullTour().stops.filter(({ id }) => id === 'manifest'))
    expect(wordsOf(tour).trim().split('\n').slice(1, -1)).toEqual([expect.stringMatching(/^package\.json: luxon/)])
  })

  test('says that a diff is empty', () => {
    expect(wordsOf(tourOf([]))).toContain('The diff is empty')
  })
})

describe('the data flow', () => {
  const withFlow = (pairs: string[]) => {
    const nodes = [...new Set(pairs.join(''))].map((id) => ({ id, label: id }))
    const links = pairs.map((pair) => ({ from: pair.charAt(0), to: pair.charAt(1), inferred: false }))
    return commentOn({ ...fullTour(), flow: { nodes, links } })
  }

  test('is a line for a chain, a chart for a loop, and nothing with no links', () => {
    expect(withFlow(['bc', 'ab'])).toContain('\n`a` → `b` → `c`\n')
    expect(withFlow(['ab', 'ba'])).toContain('flowchart TD')
    expect(withFlow([])).not.toContain('Data flow')
  })

  test('numbers stops, and marks unchanged code and guesses', () => {
    expect(commentOn(fullTour())).toMatch(/n2\["2#46; Desk\.renew"\][^]*n4\[\/"autoRenew"\\\][^]*n4 -\.-> n2/)
  })

  test('draws 12 nodes at most', () => {
    const comment = withFlow('bcdefghijklmno'.split('').map((id) => `a${id}`))
    expect(comment.match(/^ {2}n\d+\[/gm)).toHaveLength(12)
    expect(comment).toContain('Not shown: 3 more nodes')
  })
})

describe.each(['tour', 'walkthrough'])('the size of a %s', (style) => {
  const fullTourUrl = `${REPO}/actions/runs/1`
  const wideTour = (files: number) => {
    const paths = Array.from({ length: files }, (_, index) => `packages/part-${index % 4}/source/file-${index}.ts`)
    const changes = paths.flatMap((path) => [added(path, 1, 9), removed(path, 1), added(path, 20), removed(path, 20)])
    const docs = changes.filter((_, index) => index % 8 === 0).map(({ path }) => added(`${path}.md`, 1))
    const supporting = docs.map((span) => stopOf(span.path, { kind: 'supporting', changes: [span] }))
    return tourOf([...fullTour().stops.slice(1, 2), stopOf('wide', { changes }), ...supporting])
  }

  test('gives up snippets first, then explanations, and says so', () => {
    const tour = fullTour()
    for (const { lines } of tour.stops.flatMap(({ snippets }) => snippets)) {
      lines.push({ kind: 'context', line: 90, text: 'x'.repeat(200) })
    }
    const smaller = (than: string) => commentOn(tour, { style, fullTourUrl, mostCharacters: than.length - 1 })
    const second = smaller(commentOn(tour, { style }))
    expect(second).toMatch(/We arrive here[^]*leaves out code snippets\. See .*actions\/runs\/1/)
    expect(second).not.toContain('```diff')
    expect(smaller(second)).toContain('leaves out code snippets and explanations.')
    expect(smaller(second)).not.toContain('We arrive here')
  })

  test('keeps a link to each of 150 files', () => {
    const tour = wideTour(98)
    const comment = commentOn(tour, { style })
    expect(tour.files.length).toBeGreaterThan(145)
    expect(comment.length).toBeLessThan(65_536)
    expect(unlinkedIn(comment, tour)).toEqual([])
  })

  test('rolls thousands of files up by folder', () => {
    const words = wordsOf(wideTour(3_400), { style })
    expect(words).toContain('packages/part-0/source/ (850 files)')
    expect(words).toContain('5,102 of 5,102 files')
  })

  test.each([0, 30, 200, 700, 3_000, 6_000])('never passes a limit of %i', (limit) => {
    const tour = { ...fullTour(), summary: '語'.repeat(5_000) }
    const options = { style, state: 'x'.repeat(300), fullTourUrl }
    expect(commentOn(tour, { ...options, mostCharacters: limit }).length).toBeLessThanOrEqual(limit)
    expect(Buffer.byteLength(commentOn(tour, { ...options, mostBytes: limit }))).toBeLessThanOrEqual(limit)
  })
})
