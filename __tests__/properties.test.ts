import fc from 'fast-check'
import { tourChange } from '../src/commands/change-tour.ts'
import { DEFAULT_SETTINGS } from '../src/commands/settings.ts'
import { renderComment } from '../src/formats/comment.ts'
import { GitRepository } from '../src/repository/git-repository.ts'
import type { Tour } from '../src/tour/tour.ts'
import { LINKS } from './formats/tours.ts'
import { expectInert } from './support/inert.ts'
import { commitTrees, randomChange, type Tree } from './support/random-change.ts'
import { TestRepo } from './support/repo.ts'

const { PROPERTY_SEED = 1, PROPERTY_RUNS = 25 } = process.env

const repo = new TestRepo()
const randomOptions = fc.record({
  hops: fc.boolean(),
  order: fc.constantFrom('flow', 'foundations'),
  ignore: fc.subarray(['*.md', 'app.*']),
  ignoreChanges: fc.subarray([{ path: '*', pattern: String.raw`\d` }]),
})

function linesAt(tree: Tree, path: string) {
  const text = Buffer.from(tree.get(path)?.text ?? '').toString()
  return text.match(/[^\n]*\n|[^\n]+/g) ?? []
}

/** Goes by the two trees alone, and so shares no fault with the checker or the reader of patches. */
function expectFaithful(tour: Tour, trees: Record<'old' | 'new', Tree>) {
  const paths = new Set([...trees.old.keys(), ...trees.new.keys()])
  const changed = [...paths].filter(
    (path) => JSON.stringify(trees.old.get(path)) !== JSON.stringify(trees.new.get(path)),
  )
  const listed = tour.files.flatMap(({ path, oldPath }) => (oldPath ? [path, oldPath] : path))
  expect(changed).toEqual(expect.arrayContaining(listed))
  expect(listed).toEqual(expect.arrayContaining(changed))

  const spans = tour.stops.flatMap((stop) => stop.changes)
  const oldPaths = new Map(tour.files.map(({ path, oldPath }) => [path, oldPath ?? path]))
  const linesOn = (side: 'old' | 'new', path: string) =>
    linesAt(trees[side], side === 'old' ? oldPaths.get(path)! : path)
  for (const { path } of tour.files) {
    const own = spans.filter((span) => span.path === path)
    expect(own).not.toEqual([])
    const [kept, stillKept] = (['old', 'new'] as const).map((side) => {
      const owners = (line: number) =>
        own.filter((span) => span.side === side && span.start! <= line && line <= span.end!)
      const lines = linesOn(side, path)
      expect(lines.filter((_, index) => owners(index + 1).length > 1)).toEqual([])
      return lines.filter((_, index) => owners(index + 1).length === 0).join('')
    })
    // With the stops' lines taken out, the two sides of a text file are the same.
    const isBinary = `${kept}${stillKept}`.includes('\0')
    expect(isBinary ? kept : stillKept).toBe(kept)
  }
  for (const { path, oldPath = path, lines } of tour.stops.flatMap((stop) => stop.snippets)) {
    for (const quoted of lines.filter((line) => line.kind !== 'skipped')) {
      const line = (quoted.kind === 'removed' ? linesOn('old', oldPath) : linesOn('new', path))[
        quoted.line - 1
      ]?.replace(/\r?\n?$/, '')
      expect(quoted.cut ? line?.slice(0, quoted.text.length) : line).toBe(quoted.text)
    }
  }
}

it(
  'tours any change faithfully, with no fallback, in a comment that its text cannot steer',
  async () => {
    const repository = await GitRepository.open(repo.dir)
    const property = fc.asyncProperty(randomChange, randomOptions, async (change, { hops, ...settings }) => {
      const [base = '', head = ''] = commitTrees(repo, [change.old, change.new], change.words)
      const warnings: string[] = []
      const request = { base, head, title: change.words, description: change.words, hops }
      const tour = await tourChange(
        repository,
        { ...request, settings: { ...DEFAULT_SETTINGS, ...settings } },
        { info: () => undefined, warn: (message) => warnings.push(message) },
      )
      expect(warnings).toEqual([])
      expectFaithful(tour, change)
      expectInert(renderComment(tour, { links: LINKS, style: hops ? 'walkthrough' : 'tour' }))
    })
    await fc.assert(property, { seed: Number(PROPERTY_SEED), numRuns: Number(PROPERTY_RUNS), endOnFailure: true })
  },
  Number(PROPERTY_RUNS) * 3000,
)
