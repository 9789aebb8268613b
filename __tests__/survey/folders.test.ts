import { mkdirSync, readdirSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { type CodebaseOptions, withCodebase } from '../../src/cli/codebase.ts'
import { GitFolder } from '../support/git.ts'
import { scratchFolder, TestRepo } from '../support/repo.ts'

const log = { info: () => undefined, warn: () => undefined }
const CODE = 'export function total() {}\n'

function folderWith(files: Record<string, string>) {
  const dir = scratchFolder()
  for (const [path, text] of Object.entries(files)) {
    mkdirSync(dirname(join(dir, path)), { recursive: true })
    writeFileSync(join(dir, path), text)
  }
  return dir
}

const open = (options: CodebaseOptions) =>
  withCodebase(options, log, async ({ codebase, uncommitted }) => ({
    uncommitted,
    commit: codebase.commit,
    folder: codebase.folder,
    files: codebase.files.map(({ path }) => path),
    sources: (await codebase.sources()).map(({ path }) => path),
  }))

it('reads a folder with no git, without dependencies, output or secrets, and writes nothing there', async () => {
  const kept = ['.env.example', '.gitignore', 'inner/b.ts', 'src/build/a.ts']
  const leftOut = ['.env', 'node_modules/x/x.js', 'build/a.js', 'dist/a.js', 'notes.log', 'walkthrough-a.html']
  const files = Object.fromEntries([...kept, ...leftOut].map((path) => [path, CODE]))
  const repo = folderWith({ ...files, '.gitignore': '*.log\n', 'video.bin': 'x'.repeat(2_000_001) })
  new GitFolder(join(repo, 'inner')).git('add', '.')
  const before = readdirSync(repo, { recursive: true })

  const opened = await open({ repo })
  expect(opened).toMatchObject({ uncommitted: true, files: kept, sources: ['inner/b.ts', 'src/build/a.ts'] })
  expect((await open({ repo })).commit).toBe(opened.commit)
  expect(readdirSync(repo, { recursive: true })).toEqual(before)
})

it('reads a repository with no commit, and says when there is nothing to read', async () => {
  const repo = new TestRepo()
  await expect(open({ repo: repo.dir })).rejects.toThrow('has no files to tour')
  repo.write({ 'a.ts': CODE })
  expect(await open({ repo: repo.dir })).toMatchObject({ uncommitted: true, sources: ['a.ts'] })
  expect(repo.git('status', '--short')).toBe('?? a.ts')
})

it('refuses what needs a commit where there is none, and a missing folder', async () => {
  const repo = folderWith({ 'a.ts': CODE })
  await expect(open({ repo, ref: 'main' })).rejects.toThrow('is not a git repository')
  await expect(open({ repo, format: 'virgil' })).rejects.toThrow('Virgil reads files from commits')
  await expect(open({ repo: join(repo, 'gone') })).rejects.toThrow('There is no folder at')
})

it('keeps to a subfolder that is named, with paths from the top', async () => {
  const repo = new TestRepo()
  const commit = repo.commit({
    '.gitignore': 'node_modules\n',
    'api/a.ts': CODE,
    'apis/b.ts': CODE,
    'tests/c.ts': CODE,
  })
  repo.write({ 'node_modules/x/x.js': CODE })
  const within = (folder: string) => open({ repo: join(repo.dir, folder) })

  expect(await within('api')).toMatchObject({ commit, uncommitted: false, folder: 'api', files: ['api/a.ts'] })
  expect((await within('tests')).sources).toEqual(['tests/c.ts'])
  expect(await within('node_modules/x')).toMatchObject({ uncommitted: true, sources: ['node_modules/x/x.js'] })
  mkdirSync(join(repo.dir, 'empty'))
  await expect(within('empty')).rejects.toThrow('The folder empty has no files')
})
