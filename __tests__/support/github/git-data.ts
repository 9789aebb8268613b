import { spawnSync } from 'node:child_process'
import { cached } from '../../../src/base/collections.ts'
import type { Pull, World } from './world.ts'

const STATUSES = { A: 'added', D: 'removed', R: 'renamed' }

/** Git's output, or nothing where it fails. */
function git(world: World, ...args: string[]) {
  const env = { PATH: process.env.PATH }
  const { status, stdout } = spawnSync('git', ['-C', world.gitDir, ...args], { env, maxBuffer: Infinity })
  return status === 0 ? stdout : undefined
}

/** For a question about commits that are named by their hashes, whose answer cannot change. */
function gitOnce(world: World, ...args: string[]) {
  return cached(world.gitAnswers, args.join(' '), () => git(world, ...args))
}

export function mergeBase(world: World, base: string, head: string) {
  return gitOnce(world, 'merge-base', '--', base, head)?.toString().trim()
}

/** The newest 250 that `base` lacks, oldest first. */
export function commitsBetween(world: World, base: string, head: string) {
  const log = gitOnce(world, 'log', '-z', '-250', '--reverse', '--topo-order', '--format=%H %P%n%B', head, `^${base}`)
  return [...String(log).matchAll(/(\w+) (.*)\n([^\0]*)\0/g)].map(([, sha, parents = '', message]) => ({
    sha,
    parents: (parents.match(/\w+/g) ?? []).map((parent) => ({ sha: parent })),
    commit: { message },
  }))
}

export function treeAt(world: World, commit: string) {
  const listing = git(world, 'ls-tree', '-r', '-t', '-z', commit)?.toString() ?? ''
  return [...listing.matchAll(/(\d+) (\w+) (\w+)\t([^\0]*)\0/g)].map(([, mode, type, sha, path]) => ({
    path,
    mode,
    type,
    sha,
  }))
}

/** `expression` is `<commit>:<path>`. */
export function blobAt(world: World, expression: string) {
  return git(world, 'cat-file', 'blob', expression)
}

/** As the API lists them: a patch has no header, and is absent where it is binary, empty or large. */
export function changedFiles(world: World, pull: Pick<Pull, 'base' | 'head'>) {
  const base = mergeBase(world, pull.base, pull.head) ?? ''
  const diff = (...format: string[]) =>
    gitOnce(world, 'diff-tree', '-r', '-M', ...format, base, pull.head)?.toString() ?? ''
  const patches = diff('--patch')
    .split(/^diff --git .*\n/m)
    .slice(1)
  const records = diff('-z').matchAll(/:\d+ \d+ \w+ (\w+) (?:(R)\d+\0([^\0]*)|(\w))\0([^\0]*)\0/g)
  return [...records].map(([, sha, renamed, previous, letter = renamed, filename]) => {
    // A change of type is two patches.
    const patch = /^@@ .*/ms.exec(patches.splice(0, letter === 'T' ? 2 : 1).join(''))?.[0].replace(/\n$/, '')
    return {
      sha,
      filename,
      previous_filename: previous,
      status: STATUSES[letter ?? ''] ?? 'modified',
      patch: patch && letter !== 'T' && patch.length <= world.limits.patchBytes ? patch : undefined,
    }
  })
}
