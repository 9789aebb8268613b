import { readChangedFiles } from '../src/change/read-files.ts'
import { checkedOrPlain } from '../src/commands/checked-tour.ts'
import { GitRepository } from '../src/repository/git-repository.ts'
import { checkTour } from '../src/tour/check.ts'
import type { Tour } from '../src/tour/tour.ts'
import { TestRepo } from './support/repo.ts'
import { commitSample } from './support/sample.ts'
import { tourBetween } from './support/tour.ts'

const repo = new TestRepo()
const commits = commitSample(repo)
const repository = await GitRepository.open(repo.dir)
const diffs = await repository.diff(commits.base, commits.head)
const sound = await tourBetween(repo, commits)

function broken(spoil: (tour: Tour) => unknown) {
  const tour: Tour = JSON.parse(JSON.stringify(sound))
  spoil(tour)
  return tour
}

it('passes a sound tour', async () => {
  expect(await checkTour(sound, diffs, repository)).toEqual([])
})

it.each<[string, (tour: Tour) => unknown]>([
  ['is in 0 stops', (tour) => tour.stops[1]!.changes.pop()],
  ['is in 2 stops', (tour) => tour.stops[0]!.changes.push(tour.stops[1]!.changes[0]!)],
  ['did not change', (tour) => tour.stops[0]!.changes.push({ path: 'src/routes.ts', side: 'new', start: 1, end: 1 })],
  ['README.md is in no stop', (tour) => tour.stops.pop()],
  ['not in the diff', (tour) => tour.stops[0]!.changes.push({ path: 'src/dates.ts' })],
  ['does not show new line 90', (tour) => (tour.stops[0]!.locations[0]!.end = 90)],
  ['has no new line 90', (tour) => Object.assign(tour.concerns[0]!.evidence, { start: 90, end: 90 })],
  ['snippet differs', (tour) => Object.assign(tour.stops[0]!.snippets[0]!.lines[0]!, { text: 'invented()' })],
  [
    'snippet differs from line 1',
    (tour) => tour.stops[0]!.snippets[0]!.lines.push({ kind: 'context', line: 1, text: 'invented()' }),
  ],
  ['the diff shows other lines', (tour) => tour.files[0]!.shown.new.push({ start: 50, end: 60 })],
  ['same id', (tour) => (tour.stops[0]!.id = tour.stops[1]!.id)],
  ['supporting stop', (tour) => (tour.stops[0]!.kind = 'supporting')],
])('finds the fault "%s"', async (fault, spoil) => {
  expect(await checkTour(broken(spoil), diffs, repository)).toContainEqual(expect.stringContaining(fault))
})

it.each([
  ['is rejected', () => Promise.resolve(broken((tour) => tour.stops.pop()))],
  ['cannot be made', () => Promise.reject(new Error('no tour'))],
])('falls back on a plain tour, with a warning, when the tour %s', async (_how, plan) => {
  const warnings: string[] = []
  const files = await readChangedFiles(repository, commits, diffs)
  const log = { info: () => undefined, warn: (message: string) => void warnings.push(message) }
  const tour = await checkedOrPlain(plan(), files, { ...commits, notes: [] }, repository, log)
  expect(warnings).toEqual([expect.stringContaining('failed its check')])
  expect(tour.notes).toEqual([expect.stringContaining('plain tour by hunks')])
  expect(tour.stops).toHaveLength(diffs.length)
})
