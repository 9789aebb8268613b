import { encodeState, stateIn } from '../../src/commands/comment-state.ts'
import { stateOf } from '../../src/commands/news.ts'
import type { Worded } from '../../src/commands/wording.ts'
import { renderComment } from '../../src/formats/comment.ts'
import { gatherEvidence } from '../../src/narration/evidence.ts'
import { Memory } from '../../src/narration/memory.ts'
import { type Asked, honest, startModel } from '../support/model-server.ts'
import { after, before } from '../support/sample.ts'
import { changeOf, choiceOf } from './support.ts'

const first = await changeOf(before, after)
const loweredBy = (lines: number) => {
  const lowered = (files: Record<string, string>) => ({
    ...files,
    'src/routes.ts': files['src/routes.ts']?.replace('\n', '\n'.repeat(lines + 1)) ?? '',
  })
  return changeOf(lowered(before), lowered(after))
}
const [high, low] = [await loweredBy(2), await loweredBy(3)]
const [loans, route] = [first.idOf('src/loans.ts'), first.idOf('src/routes.ts')]

function commentOf({ tour, wordsIn }: Worded, style?: 'walkthrough') {
  const words = wordsIn?.(renderComment(tour, { links: {}, style }))
  return renderComment(tour, { links: {}, style, state: encodeState({ ...stateOf(tour, undefined), words }) })
}

const telling = (id: string, words: object) => (asked: Asked) => {
  const { summary, stops } = honest(asked)
  return { says: { summary, stops: stops.map((own) => (own.id === id ? { id, ...words } : own)) } }
}

const at = { path: 'src/loans.ts', side: 'new' }
const rich = {
  title: 'Throw `ReservedError` & stop < >',
  explanation: 'A *hold* | wins: `if (isReserved(loan.book, member)) {` — 日本語.',
  behaviors: [
    { ...at, line: 7, before: 'renewed any loan.', after: 'Refuses | `throw`' },
    { ...at, line: 10, after: 'Adds 21 days' },
  ],
}

it.each([undefined, 'walkthrough'] as const)(
  'reads the words back from the style %s, and asks nothing',
  async (style) => {
    const server = await startModel('openai', telling(loans, rich))
    const model = choiceOf('openai', server.url)
    const comment = commentOf(await first.word({ model }), style)
    expect(comment).toContain('日本語')
    expect(JSON.stringify(stateIn(comment))).not.toContain('日本語')
    const again = await first.word({ model, comment: comment.replaceAll('\n', '\r\n') })
    expect(commentOf(again, style)).toBe(comment)
    expect(server.asked).toHaveLength(1)
  },
)

it('remembers a merge, and a stop that failed twice', async () => {
  const entries = [{ id: loans, absorbs: [route], title: 'Both at once' }]
  const server = await startModel('openai', () => ({ says: { summary: 'Adds `nothing`.', stops: entries } }))
  const model = choiceOf('openai', server.url)
  const comment = commentOf(await first.word({ model }))
  expect(comment).toContain('Both at once')
  expect(commentOf(await first.word({ model, comment }))).toBe(comment)
  expect(server.asked).toHaveLength(2)
})

it.each([
  ['Passes the member on.', []],
  ['Line 6 passes the member on.', [route]],
])('after a shift in lines, with "%s", asks for %j', async (explanation, ids) => {
  const behaviors = [{ after: 'Names the member', path: 'src/routes.ts', side: 'new', line: 6 }]
  const server = await startModel('openai', telling(route, { explanation, behaviors }))
  const model = choiceOf('openai', server.url)
  const comment = commentOf(await high.word({ model }))
  server.play = telling(route, { explanation, behaviors: [{ ...behaviors[0], line: 7 }] })
  expect(commentOf(await low.word({ model, comment }))).toContain('Names the member (line 7)')
  expect(server.asked.slice(1).flatMap(({ stops }) => stops.map(({ id }) => id))).toEqual(ids)
})

it('asks anew for another model, another language or an edited comment', async () => {
  const server = await startModel('openai')
  const model = choiceOf('openai', server.url)
  const comment = commentOf(await first.word({ model }))
  await first.word({ model: { ...model, id: 'test-2' }, comment })
  await first.word({ model, language: 'Dutch', comment })
  const { tour } = await first.word({ model, comment: comment.replace('plain words', 'other words') })
  expect(tour.summary).toBe('A summary in plain words.')
  expect(server.asked.slice(1)).toMatchObject([
    { stops: server.asked[0]?.stops },
    {},
    { stops: [], wantsSummary: true },
  ])
})

it('checks words whose seal is forged', async () => {
  const { tour, repository } = first
  const evidence = await gatherEvidence(tour, await repository.diff(tour.base ?? '', tour.head), repository)
  const memory = new Memory(evidence, 'openai:test-1', {})
  const recalled = (title: string) => {
    const memo = { ids: [loans], texts: [title, ''], rows: [999] }
    return memory.recall([{ ...memo, seal: memory.sealOf(memo) }]).stops
  }
  expect(recalled('Call `isReserved`')).toMatchObject([{ id: loans, behaviors: [] }])
  expect(recalled('Call `checkQueue`')).toEqual([])
})
