import { spawnSync } from 'node:child_process'
import { resolve } from 'node:path'
import { TestRepo } from '../support/repo.ts'

const [origin, clone] = [new TestRepo(), new TestRepo()]
clone.git('remote', 'add', 'origin', origin.dir)

function release(tag: string, version = tag.slice(1)) {
  const commit = clone.commit({ 'package.json': JSON.stringify({ version }) })
  clone.git('tag', '-a', '-m', tag, tag)
  const script = resolve('scripts/move-major-tag.mjs')
  return { commit, ...spawnSync(process.execPath, [script, tag], { cwd: clone.dir, encoding: 'utf8' }) }
}

it('moves the major tag forward, and never back', () => {
  release('v1.9.0')
  const { commit } = release('v1.10.0')
  expect(release('v1.9.1').stdout).toContain('v1.10.0 is later')
  expect(origin.git('rev-parse', 'v1')).toBe(commit)
})

it.each([
  ['v2.0.0-beta', '2.0.0-beta', "not a release's tag"],
  ['v2.0.0', '1.10.0', 'package.json has version 1.10.0'],
])('refuses %s with version %s', (tag, version, reason) => {
  expect(release(tag, version)).toMatchObject({ status: 1, stderr: expect.stringContaining(reason) })
  expect(origin.git('tag', '--list', 'v2')).toBe('')
})
