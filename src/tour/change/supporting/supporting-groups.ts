import { posix } from 'node:path'
import { groupBy, maxBy } from '../../../base/collections.ts'
import { commonPrefix } from '../../../base/paths.ts'
import type { Prose } from '../../../base/prose.ts'
import type { Role } from '../../../change/changed-file.ts'
import { pinReaderOf } from '../../../change/files/pins.ts'
import type { ClassifiedFile } from '../../../change/read-files.ts'
import { isTranslation } from '../../../change/roles/path-roles.ts'
import { SUBMODULE_MODE } from '../../../repository/diff.ts'

export type Kind = Role | 'translation' | 'ignored' | 'submodule'

/** The files of one lettered line. `locks` ride with their manifests. */
export interface FileGroup {
  kind: Kind
  files: ClassifiedFile[]
  locks: ClassifiedFile[]
  /** How many files of its kind the whole change has. */
  ofKind: number
}

interface KindWords {
  noun: Prose
  /** More files than this share a line with their neighbours. */
  mostApart: number
  headline?: Prose
}

/** In reading order. */
export const KINDS: ReadonlyMap<Kind, KindWords> = new Map<Kind, KindWords>([
  ['migration', { noun: 'migration', mostApart: 6 }],
  ['manifest', { noun: 'manifest', mostApart: 4 }],
  ['lock', { noun: 'lock file', mostApart: 3 }],
  ['submodule', { noun: 'submodule', mostApart: 3 }],
  ['workflow', { noun: 'workflow', mostApart: 5 }],
  ['build', { noun: 'build file', mostApart: 5 }],
  ['config', { noun: 'settings file', mostApart: 5, headline: 'settings' }],
  ['changelog', { noun: 'changelog file', mostApart: 3, headline: 'the changelog' }],
  ['docs', { noun: 'document', mostApart: 5, headline: 'docs' }],
  ['translation', { noun: 'translation file', mostApart: 2 }],
  ['fixture', { noun: 'test data file', mostApart: 1, headline: 'test data' }],
  ['asset', { noun: 'asset', mostApart: 1 }],
  ['generated', { noun: 'generated file', mostApart: 1 }],
  ['vendored', { noun: 'vendored file', mostApart: 1 }],
  ['ignored', { noun: 'ignored file', mostApart: 1 }],
])
const MOST_LINES = 20
const MOST_FOLDERS = 3

export function groupFiles(files: readonly ClassifiedFile[]): FileGroup[] {
  const byKind = groupBy(files, kindOf)
  const locks = groupBy(byKind.get('lock') ?? [], (lock) => manifestOf(lock, byKind.get('manifest') ?? []))
  byKind.set('lock', locks.get(undefined) ?? [])

  const lines = new Map([...KINDS].map(([kind, { mostApart }]) => [kind, split(byKind.get(kind) ?? [], mostApart)]))
  // The least telling kinds give up their lines first.
  for (const [kind, own] of [...lines].reverse()) {
    if (own.length > 1 && [...lines.values()].flat().length > MOST_LINES) lines.set(kind, [own.flat()])
  }
  return [...lines].flatMap(([kind, own]) =>
    own.map((group) => ({
      kind,
      files: group,
      locks: group.flatMap((file) => locks.get(file) ?? []),
      ofKind: own.flat().length,
    })),
  )
}

function kindOf({ role, path, ground, modes }: ClassifiedFile): Kind {
  if (ground === 'ignored') return ground
  if ((modes.new ?? modes.old) === SUBMODULE_MODE) return 'submodule'
  if (role === 'asset' && isTranslation(path)) return 'translation'
  return KINDS.has(role) ? role : 'config'
}

/** The nearest changed manifest of its ecosystem, in the lock file's folder or below. */
function manifestOf(lock: ClassifiedFile, manifests: readonly ClassifiedFile[]): ClassifiedFile | undefined {
  const [ecosystem, folder] = [pinReaderOf(lock.path)?.ecosystem, commonPrefix([lock.path])]
  const near = manifests.filter(
    ({ path }) => path.startsWith(folder) && ecosystem && pinReaderOf(path)?.ecosystem === ecosystem,
  )
  return maxBy(near, ({ path }) => -posix.dirname(`/${path}`).length)
}

function split(files: ClassifiedFile[], mostApart: number): ClassifiedFile[][] {
  if (files.length <= mostApart) return files.map((file) => [file])
  const root = commonPrefix(files.map(({ path }) => path))
  const byFolder = groupBy(files, ({ path }) => path.slice(0, path.indexOf('/', root.length) + 1))
  // Below a shared folder, one line says as much as several.
  return root === '' && byFolder.size <= MOST_FOLDERS ? [...byFolder.values()] : [files]
}
