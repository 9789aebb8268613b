import picomatch from 'picomatch'
import { unique } from '../../base/collections.ts'
import { anchored } from '../../base/globs.ts'
import { linesOf } from '../../repository/diff.ts'
import { type Repository, textOf } from '../../repository/repository.ts'
import type { Role } from '../changed-file.ts'

/** The roles that a path is said to have (`true`) or not to have (`false`). */
export type Marks = Map<Role, boolean>

interface Rule {
  matches: (path: string) => boolean
  /** `undefined` takes back what an earlier rule said. */
  marks: [Role, boolean | undefined][]
}

const ROLE_OF_ATTRIBUTE = new Map<string, Role>([
  ['linguist-generated', 'generated'],
  ['linguist-vendored', 'vendored'],
  ['linguist-documentation', 'docs'],
])
const DEEPEST_FOLDER = 30
const GIT_GLOBS = { dot: true, nobrace: true, noextglob: true, nonegate: true, posix: true, windows: false }

/** Reads every `.gitattributes` above `paths`. As in git, a later line and a deeper file win. */
export async function readAttributes(
  repository: Repository,
  commit: string,
  paths: readonly string[],
): Promise<(path: string) => Marks> {
  const folders = unique(paths.flatMap(foldersAbove))
  const fileIn = (folder: string): string => `${folder}.gitattributes`
  const contents = await repository.read(commit, folders.map(fileIn))
  const rules = new Map(folders.map((folder) => [folder, rulesOf(textOf(contents.get(fileIn(folder))) ?? '')]))
  return (path) => {
    const marks: Marks = new Map()
    for (const folder of foldersAbove(path)) {
      const matching = rules.get(folder)?.filter((rule) => rule.matches(path.slice(folder.length))) ?? []
      for (const [role, value] of matching.flatMap((rule) => rule.marks)) {
        if (value === undefined) marks.delete(role)
        else marks.set(role, value)
      }
    }
    return marks
  }
}

function foldersAbove(path: string): string[] {
  const names = path.split('/').slice(0, -1).slice(0, DEEPEST_FOLDER)
  return ['', ...names.map((_, index) => `${names.slice(0, index + 1).join('/')}/`)]
}

function rulesOf(text: string): Rule[] {
  return linesOf(text).flatMap((line) => {
    const [, quoted, bare, attributes = ''] = /^(?:"([^"]+)"|([^\s#"]\S*))\s(.*)/.exec(line.trim()) ?? []
    const marks = attributes.split(/\s+/).flatMap((attribute): Rule['marks'] => {
      const [, sign, name = '', value] = /^([-!]?)([\w-]+)(?:=(.*))?$/.exec(attribute) ?? []
      const role = ROLE_OF_ATTRIBUTE.get(name)
      return role ? [[role, sign === '!' ? undefined : sign !== '-' && value !== 'false']] : []
    })
    const glob = anchored(quoted ?? bare ?? '')
    return glob && marks.length > 0 ? { matches: picomatch(glob, GIT_GLOBS), marks } : []
  })
}
