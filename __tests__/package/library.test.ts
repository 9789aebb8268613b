import { buildTour, formatTour } from '../../src/library/index.ts'
import { TestRepo } from '../support/repo.ts'
import { commitSample } from '../support/sample.ts'

const sample = new TestRepo()
const { base } = commitSample(sample)
const repo = sample.dir

it('prints a stored tour with no repository, where the format shows no more code', async () => {
  const stored = JSON.parse(await formatTour(await buildTour({ repo, range: base }), 'json'))
  const options = { repo: new TestRepo().dir, repoUrl: 'https://github.com/acme/shop' }
  expect(await formatTour(stored, 'comment', options)).toContain(`/acme/shop/blob/${stored.head}/src/loans.ts`)
  await expect(formatTour(stored, 'markdown', options)).rejects.toThrow('or fetch it')
})

it('passes warnings on', async () => {
  const warnings: string[] = []
  sample.write({ 'own.yml': 'stile: tour' })
  await buildTour({ repo, range: base, config: `${repo}/own.yml`, onWarning: (text) => warnings.push(text) })
  expect(warnings).toEqual([expect.stringContaining('stile')])
})

it.each([
  [{ rnage: 'main' }, 'rnage'],
  [{ command: 'scratch' }, 'command'],
  [{ command: 'code', depth: 'bottomless' }, 'depth'],
])('names the wrong option in %j', async (options, name) => {
  await expect(buildTour({ repo, ...(options as object) })).rejects.toThrow(name)
})
