import { groupBy } from '../base/collections.ts'
import { globTest } from '../base/globs.ts'
import {
  EXECUTABLE_MODE,
  type FileDiff,
  pathOn,
  type Side,
  SIDES,
  SUBMODULE_MODE,
  SYMLINK_MODE,
} from '../repository/diff.ts'
import { type Repository, textOf } from '../repository/repository.ts'
import { type Marks, readAttributes } from './roles/attributes.ts'
import { type ChangedFile, type Role, ROLES } from './changed-file.ts'
import { generatedSign, type Sign } from './roles/generated.ts'
import { hasCodeExtension, isTranslation, roleOfPath } from './roles/path-roles.ts'

export interface RoleRules {
  ignore: string[]
  roles: Partial<Record<Role, string[]>>
}

/** What gave a file its role, where its path did not. */
export type Ground = 'ignored' | 'settings' | 'attributes' | Sign

export interface ClassifiedFile extends ChangedFile {
  ground?: Ground
}

type Commits = { base: string; head: string }

/** The batch that crosses `characters` is the last. */
const READ_BUDGET = { characters: 64_000_000, filesOfOneRole: 2000, filesInBatch: 50 }
const READING_ORDER: readonly Role[] = [
  'source',
  'migration',
  'workflow',
  'manifest',
  'changelog',
  'test',
  'lock',
  'build',
  'config',
  'docs',
  'asset',
]
/** Tools write many of these, and what they say matters all the same. */
const ALWAYS_TELLING: ReadonlySet<Role> = new Set(['lock', 'manifest', 'workflow', 'migration', 'changelog'])

/** Gives each file its role, and its text on both sides where that is worth reading. */
export async function readChangedFiles(
  repository: Repository,
  commits: Commits,
  diffs: readonly FileDiff[],
  rules: RoleRules = { ignore: [], roles: {} },
): Promise<ClassifiedFile[]> {
  const paths = diffs.flatMap((diff) => SIDES.map((side) => pathOn(side, diff)))
  const classify = classifier(rules, await readAttributes(repository, commits.base, paths))
  const files = diffs.map((diff): ClassifiedFile => {
    const [before, after] = [classify(pathOn('old', diff), diff), classify(diff.path, diff)]
    // An edit to source stays in sight, even when the file moves to where nobody looks.
    const isHidden = before.role === 'source' && diff.edits.length > 0 && ['generated', 'vendored'].includes(after.role)
    return { ...diff, ...(isHidden ? before : after), text: {} }
  })

  const byRole = groupBy(files.filter(isWorthReading), (file) => file.role)
  const wanted = READING_ORDER.flatMap((role) => byRole.get(role)?.slice(0, READ_BUDGET.filesOfOneRole) ?? [])
  let left = READ_BUDGET.characters
  for (let start = 0; start < wanted.length && left > 0; start += READ_BUDGET.filesInBatch) {
    left -= await readBatch(repository, commits, wanted.slice(start, start + READ_BUDGET.filesInBatch))
  }
  return files
}

export function classifier(
  rules: RoleRules,
  marksOf: (path: string) => Marks,
): (path: string, file: Pick<FileDiff, 'modes' | 'binary'>) => Pick<ClassifiedFile, 'role' | 'ground'> {
  const isIgnored = globTest(rules.ignore)
  const overrides = ROLES.map((role) => ({ role, matches: globTest(rules.roles[role] ?? []) }))
  return (path, { modes, binary }) => {
    if (isIgnored(path)) return { role: 'generated', ground: 'ignored' }
    const override = overrides.find(({ matches }) => matches(path))
    if (override) return { role: override.role, ground: 'settings' }
    const mode = modes.new ?? modes.old
    if (mode === SUBMODULE_MODE) return { role: 'vendored' }

    const marks = marksOf(path)
    const denied = [...marks.keys()].filter((role) => !marks.get(role))
    const role = roleOfPath(path, denied)
    const marked = ROLES.findLast((each) => marks.get(each))
    if (marked && !ALWAYS_TELLING.has(role)) return { role: marked, ground: 'attributes' }
    if (role === 'fixture' && mode === EXECUTABLE_MODE && !binary && !/\.[^/]*$/.test(path)) return { role: 'test' }
    if (role === 'source' && mode === SYMLINK_MODE) return { role: 'config' }
    // One NUL byte makes git call a script binary, and it still runs.
    if (role === 'source' && binary && !hasCodeExtension(path)) return { role: 'asset' }
    return denied.includes('generated') ? { role, ground: 'attributes' } : { role }
  }
}

function isWorthReading({ edits, role, path }: ChangedFile): boolean {
  return edits.length > 0 && (role !== 'asset' || isTranslation(path))
}

/** Returns how many characters it read. */
async function readBatch(repository: Repository, commits: Commits, files: ClassifiedFile[]): Promise<number> {
  const isRegular = (file: FileDiff, side: Side): boolean => file.modes[side]?.startsWith('100') ?? false
  const pathsOn = (side: Side): string[] =>
    files.filter((file) => isRegular(file, side)).map((file) => pathOn(side, file))
  const [old, current] = await Promise.all([
    repository.read(commits.base, pathsOn('old')),
    repository.read(commits.head, pathsOn('new')),
  ])
  let characters = 0
  for (const file of files) {
    const tooLarge = new Set<Side>()
    for (const side of SIDES.filter((each) => isRegular(file, each))) {
      const content = (side === 'old' ? old : current).get(pathOn(side, file))
      const text = textOf(content)
      if (text !== undefined) file.text[side] = text
      else if (content && 'unread' in content && content.unread === 'too large') tooLarge.add(side)
      characters += text?.length ?? 0
    }
    const sign = file.ground || ALWAYS_TELLING.has(file.role) ? undefined : generatedSign(file, tooLarge)
    if (sign) Object.assign(file, { role: 'generated', ground: sign, text: {} })
  }
  return characters
}
