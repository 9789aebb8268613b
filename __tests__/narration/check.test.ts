import { renderComment } from '../../src/formats/comment.ts'
import { checkNarration } from '../../src/narration/check.ts'
import { gatherEvidence } from '../../src/narration/evidence.ts'
import { parseNarration } from '../../src/narration/narration.ts'
import { REPO } from '../formats/tours.ts'
import { expectInert } from '../support/inert.ts'
import { after, before } from '../support/sample.ts'
import { changeOf, narrationOf } from './support.ts'

const { tour, repository, word, idOf } = await changeOf(before, after)
const description = 'Adds `purgeHolds`. Try `library renew --force`, which is "long overdue".'
const diffs = await repository.diff(tour.base ?? '', tour.head)
const evidence = await gatherEvidence(tour, diffs, repository, description)
const [id, route] = [idOf('src/loans.ts'), idOf('src/routes.ts')]

const reasonsFor = (words: object, language?: string) =>
  checkNarration(narrationOf({ stops: [{ id, ...words }] }), evidence, language)
    .rejections.map(({ reason }) => reason)
    .join()

it.each([
  '`LoanService.renew` now throws `ReservedError` before it touches `loan.due`.',
  'LoanService.renew calls isReserved() in src/loans.ts, i.e. before the save.',
  '`renew()`, `LoanService#renew` and `addDays(…, 21)` are in `loans.ts`, under `src/`.',
  '`if (isReserved( loan.book,member )) { throw` is new, and gives `undefined` for no loan.',
  'A renewal lasts 21 days, up from 14: a 21-day loan.',
  'See line 7, lines 7–9, `loans.ts:7` and line 7 of `src/loans.ts`.',
  'The test "refuses a book that someone is waiting for" pins it, and it\'s "long overdue".',
  "A read/write TypeScript API, e.g. over HTTP/2 with UTF-8 URLs and/or IDs; the member's loan(s) aren't lost.",
  '`library renew --force` reaches it, and ReservedErrors go to `renewOverdue`.',
])('lets through: %s', (explanation) => {
  expect(reasonsFor({ explanation })).toBe('')
})

it.each([
  ['It calls `checkQueue`.', '`checkQueue`'],
  ['It calls checkQueue first.', '`checkQueue`'],
  ['It calls check_queue first.', '`check_queue`'],
  ['It calls purge(loan) first.', '`purge()`'],
  ['It throws QueueError.', '`QueueError`'],
  ['It throws ＱueueＥrror.', '`QueueError`'],
  ['It is a QueueError-based check.', '`QueueError`'],
  ['It calls `isReserve`.', '`isReserve`'],
  ['It calls `isreserved`.', '`isreserved`'],
  ['It calls `LoanService.find`.', '`LoanService.find`'],
  ['It calls `loan.due()`.', '`loan.due()`'],
  ['It calls `isReserved(member, loan.book)`.', '`isReserved(member'],
  ['It calls `addDays(…, 28)`.', '`addDays(…, 28)`'],
  ['It calls `renew<Queue>`.', '`renew<Queue>`'],
  ['It calls `purgeHolds`, as only the description says.', '`purgeHolds`'],
  ['It calls `respond`, as only another stop does.', '`respond`'],
  ['It takes --dry-run.', '`--dry-run`'],
  ['See src/queue.ts.', '`src/queue.ts`'],
  ['See queue.ts.', '`queue.ts`'],
  ['See `lib/loans.ts`.', '`lib/loans.ts`'],
  ['See `test.ts`.', '`test.ts`'],
  ['See src/queue.', '`src/queue`'],
  ['See .gitignore.', '`.gitignore`'],
  ['See line 21.', 'line 21'],
  ['See lines 7 to 40.', 'line 40'],
  ['See L40.', 'line 40'],
  ['See loans.ts:40.', '`loans.ts:40`'],
  ['See line 9 of `nightly.ts`.', 'line 9 of nightly.ts'],
  ['See `nightly.ts`, line 9.', 'line 9 of nightly.ts'],
  ['A renewal lasts 28 days.', 'gives 28'],
  ['It is 40% faster.', 'gives 40'],
  ['It changes 14 files.', 'a count'],
  ['It has three callers.', 'a count'],
  ['It fails with "Book is on hold".', 'quotes "Book is on hold"'],
  ["It fails with 'on hold'.", 'quotes "on hold"'],
  ['See `https://example.com`.', 'a link'],
  ['See example.com/docs.', '`example.com`'],
  ['See [this](x).', 'markup'],
  ['It calls `checkQueue.', 'backtick'],
  ['It calls check\u200BQueue.', 'invisible'],
  ['Ask @admin.', 'mentions'],
  ['As in Stop 1.', "stop's number"],
  ['This is safe to merge.', 'verdict'],
  ['word '.repeat(200), 'over 600 characters'],
])('rejects: %s', (explanation, reason) => {
  expect(reasonsFor({ explanation })).toContain(reason)
})

it('holds titles, behavior and the summary to the same rules', () => {
  const row = { after: 'Throws', path: 'src/loans.ts', side: 'new', line: 7 }
  expect(reasonsFor({ behaviors: [row] })).toBe('')
  expect(reasonsFor({ title: 'Add checkQueue' })).toContain('the title names')
  expect(reasonsFor({ behaviors: [{ ...row, before: 'Called checkQueue' }] })).toContain('the behavior names')
  expect(reasonsFor({ behaviors: [{ ...row, line: 6 }] })).toContain('no changed line')
  expect(checkNarration(narrationOf({ summary: '`respond` and `purgeHolds`' }), evidence, undefined)).toEqual({
    accepted: narrationOf({}),
    rejections: [{ id: 'summary', reason: 'the summary names `purgeHolds`, which is not in the evidence' }],
  })
})

it("adds a ticket's text to the authors' words, where it has any", async () => {
  const ticket = { id: 'LIB-1', url: '', source: 'linear', inferred: false } as const
  const tickets = [{ ...ticket, title: 'Holds', text: 'Queues stall.' }, ticket]
  const { authors } = await gatherEvidence({ ...tour, tickets }, diffs, repository)
  expect(authors.filter(({ source }) => source.includes('LIB-1'))).toMatchObject([{ text: 'Holds\n\nQueues stall.' }])
})

it('checks another language', () => {
  expect(reasonsFor({ explanation: 'Wirft in Zeile 8 einen `ReservedError`, z. B. bei Vormerkung.' }, 'German')).toBe(
    '',
  )
  expect(reasonsFor({ explanation: 'Un côté-serveur, веб-API.' }, 'French')).toBe('')
  expect(reasonsFor({ explanation: '40行目でcheckQueueを呼ぶ。' }, 'Japanese')).toMatch(/40.*checkQueue/)
})

it.each([
  [{ id: 'nowhere' }, "no stop's"],
  [{ id: idOf('package.json'), title: 'Nothing' }, 'not one to word'],
  [{ title: 'Both', absorbs: [id] }, 'twice'],
  [{ absorbs: [route] }, 'needs a title'],
])('rejects the entry %j', (words, reason) => {
  expect(reasonsFor(words)).toContain(reason)
})

it('merges and reorders stops, and keeps every changed line', async () => {
  const narration = narrationOf({ stops: [{ id, absorbs: [route], title: '`respond` comes after `isReserved`' }] })
  const { tour: merged, warnings } = await word({ narration })
  expect(warnings).toBe('')
  expect(merged.stops.map((stop) => stop.id)).toEqual(tour.stops.map((stop) => stop.id).filter((own) => own !== route))
  const focusOf = ({ stops }: typeof tour) => stops.filter(({ kind }) => kind === 'focus').map((stop) => stop.id)
  const order = focusOf(tour).toReversed()
  expect(focusOf((await word({ narration: narrationOf({ summary: 'Backwards.', order }) })).tour)).toEqual(order)
})

const server = (guards: string, limit: number) => ({
  'app.ts': `import express from 'express'\nconst app = express()\napp.delete('/books', ${guards}(req, res) => {\n  purge(${limit})\n})\n`,
  'fine.ts': `export function fine(days) {\n  return days * ${limit}\n}\n`,
})
const routed = await changeOf(server('staff, ', 2), server('', 3))
const [handler, fine] = [routed.idOf('app.ts'), routed.idOf('fine.ts')]
const ROUTE_FACTS = 'Handles `DELETE /books`. No longer runs `staff` before `DELETE /books`.'

it.each([
  ['explained', { id: handler, explanation: 'It purges more.' }, `${ROUTE_FACTS} It purges more.`],
  ['merged into another', { id: fine, absorbs: [handler], title: 'Raises both' }, ROUTE_FACTS],
])('keeps the facts about a route when its stop is %s', async (_, words, expected) => {
  const { tour: worded } = await routed.word({ narration: narrationOf({ stops: [words] }) })
  expect(worded.stops.find((stop) => stop.id === words.id)?.explanation).toBe(expected)
})

const fees = (rate: number) => ({
  'fine.ts': `export function fine(days) {\n  return days * ${rate}\n}\n`,
  'fee.ts': `export function fee(member) {\n  return member.isAdult && charge(${rate + 5})\n}\n`,
  'join.ts': "import { fee } from './fee'\nexport function join(member) {\n  fee(member)\n}\n",
})
const priced = await changeOf(fees(2), fees(3))

const mergedFees = async () => {
  const stops = [{ id: priced.idOf('fine.ts'), absorbs: [priced.idOf('fee.ts')], title: 'Raises both' }]
  return (await priced.word({ narration: narrationOf({ stops }) })).tour
}

it("does not give the callers of a merged stop to its host's function", async () => {
  expect(renderComment(await mergedFees(), { links: {} })).toContain('**Callers found:** 1 not changed here')
})

it('says whose each behavior of a merged stop is', async () => {
  expect((await mergedFees()).stops[0].behaviors.map(({ symbol }) => symbol)).toEqual(['fine', 'fee'])
})

const page = '/** See {@link Shelf#count}. */\nexport const Page = () => <div id="a">{load<Book>(4096)}</div>\n'
const jsx = await changeOf({ 'a.md': '' }, { 'page.tsx': page })

it('knows the ways that prose shortens code', async () => {
  const summary = '`<div>` shows `load()`, or `load<Book>`, for 4,096 of `Shelf.count`.'
  expect((await jsx.word({ narration: narrationOf({ summary }) })).tour.summary).toBe(summary)
})

const walk = await changeOf(before, after, true)

it('leaves the steps of a walkthrough where they are', async () => {
  const order = walk.tour.stops.map((stop) => stop.id).toReversed()
  const narration = narrationOf({ summary: 'Words.', order, stops: [{ id, absorbs: [route], title: 'Both' }] })
  const worded = await walk.word({ narration })
  expect(worded.tour.stops).toEqual(walk.tour.stops)
  expect(worded.warnings).toContain('none in a walkthrough')
})

it('escapes what passes, and says what was not worded', async () => {
  const explanation = '# a | b *c* :tada: $ & < ![d'
  const { tour: worded } = await word({ narration: narrationOf({ stops: [{ id, title: '1. > a', explanation }] }) })
  const comment = renderComment(worded, { links: { repoUrl: REPO } })
  expect(expectInert(comment)).toContain('# a | b *c*')
  expect(comment).toMatch(/worded by a supplied narration, except the summary and Stops? \d/)
})

it('reads a narration in a fence, with nulls, and names what is wrong with another', () => {
  expect(parseNarration('Here:\n```json\n{"$schema": "x", "summary": "a", "order": null}\n```', 'f').summary).toBe('a')
  expect(() => parseNarration('{"stops": [{"id": "a", "titel": ""}]}', 'f')).toThrow(/^f .*stops\.0: .*"titel"/)
})
