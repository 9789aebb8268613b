import { existsSync, mkdtempSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { z } from 'zod'
import { type Files, GitFolder } from '../../__tests__/support/git.ts'
import { after, before } from '../../__tests__/support/sample.ts'
import { modules } from '../scale-cases.ts'

export interface Case {
  name: string
  /** The git repository. */
  dir: string
  base: string
  head: string
}

const LIST = z.array(z.object({ repo: z.string(), number: z.number(), base: z.string(), head: z.string() }))

/** Each repository is at `owner+name/repo` or `owner+name` in `repos`. */
export function listedCases(list: string, repos: string): Case[] {
  return LIST.parse(JSON.parse(readFileSync(list, 'utf8'))).map(({ repo, number, base, head }) => {
    const folder = join(repos, repo.replace('/', '+'))
    const dir = [join(folder, 'repo'), folder].find(existsSync)
    if (!dir) throw new Error(`There is no copy of ${repo} at ${folder}.`)
    return { name: `${repo}#${number}`, dir, base, head }
  })
}

export function builtCase(scratch: string, name: string, old: Files, now: Files): Case {
  const repo = new GitFolder(mkdtempSync(join(scratch, 'repo-')))
  return { name, dir: repo.dir, base: repo.commit(old), head: repo.commit(now) }
}

export function builtCases(scratch: string): Case[] {
  return [
    builtCase(scratch, 'the sample change', before, after),
    builtCase(scratch, '4 of 100 files', modules(100, 1), modules(4, 2)),
    builtCase(scratch, '20 of 600 files', modules(600, 1), modules(20, 2)),
  ]
}

/** Pairs in which the second is ten times the first. */
export function growthCases(scratch: string): [Case, Case][] {
  const change = (files: number, functions: number): Case =>
    builtCase(
      scratch,
      `${files} files of ${functions * 10} lines`,
      modules(files, 1, functions),
      modules(files, 2, functions),
    )
  return [
    [change(40, 5), change(400, 5)],
    [change(4, 50), change(4, 500)],
  ]
}
