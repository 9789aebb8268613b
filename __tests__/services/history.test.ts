import { randomBytes } from 'node:crypto'
import { pathToFileURL } from 'node:url'
import { withPullRepository } from '../../src/commands/pull-repository.ts'
import { GitRepository } from '../../src/repository/git-repository.ts'
import { MOST_COMMITS, type Repository } from '../../src/repository/repository.ts'
import { GitHub } from '../../src/services/github/client.ts'
import { readComparison } from '../../src/services/github/comparison.ts'
import { hostFrom } from '../../src/services/github/host.ts'
import { readPull } from '../../src/services/github/pulls.ts'
import { readAuthorsComments } from '../../src/services/github/review-comments.ts'
import { TOKEN } from '../support/github/stand-in.ts'
import { person } from '../support/github/world.ts'
import { scratchFolder } from '../support/repo.ts'
import { type Scene, startScene } from '../support/scene.ts'

type Reader<Result> = (repository: Repository, base: string, head: string) => Promise<Result>

const log = { info: () => undefined, warn: () => undefined }
const connect = ({ github }: Scene) =>
  new GitHub({ host: hostFrom(github.env), name: { owner: 'acme', repo: 'shop' }, token: TOKEN, log })
const readLog = (repository: Repository, base: string, head: string) => repository.log(base, head)
const refuseGit = ({ github }: Scene) => github.intercept('GIT', () => [403, 'No'], Infinity)

async function readPullWith<Result>(scene: Scene, read: Reader<Result>) {
  const github = connect(scene)
  const pull = await readPull(github, 7)
  const comparison = await readComparison(github, pull)
  return withPullRepository(github, pull, comparison, log, (found) => read(found, comparison.mergeBase, pull.head.sha))
}

/** Two commits of the pull request's own, with two of the base's merged in between them. */
async function sceneWithMerge() {
  const scene = await startScene()
  const { repo, github } = scene
  const base = scene.pull.head
  const first = repo.commit({ 'README.md': null, 'docs/é.md': repo.git('show', 'HEAD:README.md') }, 'Move\n\nWhy.')
  repo.git('checkout', '-q', '-b', 'trunk', base)
  repo.commit({ 'theirs.txt': 'one' }, 'Theirs')
  const tip = repo.commit({ 'theirs.txt': 'two' }, 'Theirs again')
  repo.git('checkout', '-q', 'main')
  repo.git('merge', '-q', '--no-edit', 'trunk')
  const head = repo.commit({ 'src/fines.ts': 'export {}\n' }, 'Add fines')
  github.addPull(7, { base, head })
  github.branches.set('main', tip)
  const commits = [
    { sha: first, message: 'Move\n\nWhy.', paths: ['README.md', 'docs/é.md'] },
    { sha: head, message: 'Add fines', paths: ['src/fines.ts'] },
  ]
  return { scene, tip, head, commits }
}

it("gives the pull request's own commits from a clone, a fetch and the API", async () => {
  const { scene, tip, head, commits } = await sceneWithMerge()
  expect(await (await GitRepository.open(scene.repo.dir)).log(tip, head)).toEqual(commits)
  expect(await readPullWith(scene, readLog)).toEqual(commits)
  refuseGit(scene)
  expect(await readPullWith(scene, readLog)).toEqual(commits)
})

it('gives none from a clone too shallow to tell whose they are', async () => {
  const { scene, tip, head } = await sceneWithMerge()
  const shallow = scratchFolder()
  scene.repo.git('clone', '-q', '--depth=3', pathToFileURL(scene.repo.dir).href, shallow)
  expect(await (await GitRepository.open(shallow)).log(tip, head)).toEqual([])
})

it('gives the newest of many commits, and downloads no file that only they had', async () => {
  const scene = await startScene()
  for (let count = 0; count < MOST_COMMITS; count++) scene.repo.git('commit', '--allow-empty', '-qm', 'Again')
  scene.repo.commit({ 'dump.bin': randomBytes(500_000) }, 'Add a dump')
  scene.pull.head = scene.repo.commit({ 'dump.bin': null }, 'Drop the dump')
  let bytes = 0
  scene.github.intercept(
    'GIT',
    async (proceed) => {
      const reply = await proceed()
      bytes += (reply[1] as Buffer).length
      return reply
    },
    Infinity,
  )
  const commits = await readPullWith(scene, readLog)
  expect(commits).toHaveLength(MOST_COMMITS)
  expect(commits.slice(-3).map(({ paths }) => paths)).toEqual([[], ['dump.bin'], ['dump.bin']])
  expect(bytes).toBeLessThan(100_000)
})

it('fetches nothing more for one commit, and does without a history that cannot be fetched', async () => {
  const logOffline =
    (scene: Scene) =>
    (repository: Repository, base: string, head: string): Promise<unknown[]> => {
      refuseGit(scene)
      return repository.log(base, head)
    }
  const [single, { scene: several }] = [await startScene(), await sceneWithMerge()]
  expect(await readPullWith(single, logOffline(single))).toMatchObject([{ sha: single.pull.head }])
  expect(await readPullWith(several, logOffline(several))).toEqual([])
})

it('lists a folder alike by git and by the API', async () => {
  const scene = await startScene()
  scene.pull.head = scene.repo.commit({ ':a*/b/c.txt': '', ':a*/d.txt': '', ':ab/e.txt': '' })
  const list: Reader<string[][]> = (repository, _, head) =>
    Promise.all(['', ':a*', 'README.md', 'missing'].map((folder) => repository.list(head, folder)))
  const expected = [[':a*', ':ab', 'README.md', 'package.json', 'src'], [':a*/b', ':a*/d.txt'], [], []]
  expect(await readPullWith(scene, list)).toEqual(expected)
  refuseGit(scene)
  expect(await readPullWith(scene, list)).toEqual(expected)
})

it("reads only the author's review comments on current lines", async () => {
  const scene = await startScene()
  const place = { path: 'src/loans.ts', line: 6, body: 'Why' }
  const current = { ...place, side: 'RIGHT', user: person('author'), commit_id: scene.pull.head }
  scene.pull.reviewComments = [
    current,
    { ...current, side: 'LEFT' },
    { ...current, user: person('reviewer') },
    { ...current, user: null },
    { ...current, line: null },
    { ...current, commit_id: scene.pull.base },
    { ...current, subject_type: 'file' },
    { ...current, in_reply_to_id: 1 },
  ]
  const github = connect(scene)
  expect(await readAuthorsComments(github, await readPull(github, 7))).toEqual([
    { ...place, side: 'new' },
    { ...place, side: 'old' },
  ])
})
