import { GitRepository } from '../../src/repository/git-repository.ts'
import { excerptOf, readExcerpts } from '../../src/tour/excerpts.ts'
import { readNeighbors } from '../../src/tour/neighbors.ts'
import { stopOf } from '../formats/tours.ts'
import { TestRepo } from '../support/repo.ts'
import { studyTour } from './study-tour.ts'

const TEXT = Array.from({ length: 60 }, (_, index) =>
  index === 14 ? '}' : index === 24 ? '' : `step(${index + 1})`,
).join('\n')

it.each([
  ['one line gets those around it, less an edge that says nothing', 20, 20, [16, 24]],
  ['a short function gets none of its neighbors', 30, 32, [30, 32]],
  ['a long one says that it goes on', 1, 60, [1, 'skipped']],
])('%s', (_, start, end, edges) => {
  const lines = excerptOf('a.ts', TEXT, [{ path: 'a.ts', start, end }])
  expect([lines[0], lines.at(-1)].map((row) => (row?.kind === 'context' ? row.line : row?.kind))).toEqual(edges)
})

it('cuts a long line between characters', () => {
  const start = 'a '.repeat(119) + 'a'
  expect(excerptOf('a.md', `${start}😀 and more`, [{ path: 'a.md', start: 1 }])).toEqual([
    { kind: 'context', line: 1, text: start, cut: true },
  ])
})

it('passes over the opening of a long function, to the lines that its stop speaks of', async () => {
  const repo = new TestRepo()
  const head = repo.commit({ 'a.ts': TEXT })
  const stop = stopOf('long', {
    locations: [{ path: 'a.ts', start: 1, end: 60 }],
    passages: [{ kind: 'paragraph', text: 'It saves', at: { path: 'a.ts', start: 58 } }],
  })
  const repository = await GitRepository.open(repo.dir)
  const excerpts = await readExcerpts(repository, { ...studyTour(), head, stops: [stop] })
  await repository.close()
  expect(excerpts.get('long')?.[0]?.lines.map((row) => ('line' in row ? row.line : '⋮'))).toEqual([
    1,
    '⋮',
    57,
    58,
    59,
    60,
  ])
})

it('keeps an excerpt within its function, and finds callers and callees along a path', async () => {
  const repo = new TestRepo()
  const head = repo.commit({ 'a.py': 'def start():\n    save()\n\ndef save():\n    pass\n' })
  const on = (name: string, start: number) => ({
    locations: [{ path: 'a.py', start }],
    symbols: [{ path: 'a.py', name, kind: 'function', change: 'unchanged' as const, start, end: start + 1 }],
  })
  const reachedFrom = [{ stop: 'start', line: 2, isCall: true }]
  const tour = {
    ...studyTour(),
    head,
    stops: [stopOf('start', on('start', 1)), stopOf('save', { ...on('save', 4), reachedFrom })],
  }
  const repository = await GitRepository.open(repo.dir)
  const [excerpts, neighbors] = [await readExcerpts(repository, tour), await readNeighbors(repository, tour)]
  await repository.close()
  expect(excerpts.get('save')).toMatchObject([{ lines: [{ line: 4 }, { line: 5 }] }])
  expect([...neighbors.values()]).toMatchObject([
    [{ relation: 'callee', name: 'save', line: 4 }],
    [{ relation: 'caller', name: 'start', line: 2 }],
  ])
})
