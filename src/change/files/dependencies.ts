import { shortCommit } from '../../base/hashes.ts'
import { compareText, groupBy, only, unique } from '../../base/collections.ts'
import { code, list, type Prose } from '../../base/prose.ts'
import type { Side } from '../../repository/diff.ts'
import type { ChangedFile } from '../changed-file.ts'
import { bare, type Fact, type Place, placeOf } from './fact.ts'
import { type Pin, pinReaderOf } from './pins.ts'
import { looksSecret } from './secrets.ts'
import type { Tree } from './tree.ts'

export interface DependencyChange {
  name: string
  kind: 'changed' | 'added' | 'dropped'
  /** Several where the file holds the package at several versions. */
  from: string[]
  to: string[]
  indirect: boolean
  isDev?: boolean
}

/** Major upgrades first, and what the project only inherits last. */
export function dependencyChanges(file: ChangedFile, treeOn: (side: Side) => Tree | undefined): DependencyChange[] {
  const reader = pinReaderOf(file.path)
  const { old: oldText, new: newText } = file.text
  if (!reader || oldText === undefined || newText === undefined) return []
  const [oldPins, newPins] = [reader.read(oldText, () => treeOn('old')), reader.read(newText, () => treeOn('new'))]
  if (!oldPins || !newPins) return []
  const [before, after] = [groupBy(oldPins, ({ name }) => name), groupBy(newPins, ({ name }) => name)]
  // A reader of lines may have missed another way to write it.
  const words = reader.exact ? undefined : { old: wordsOf(oldText), new: wordsOf(newText) }
  const isAbsent = (name: string, side: Side): boolean => !words?.[side].has(name.split(':').at(-1) ?? name)

  const changes = unique([...after.keys(), ...before.keys()]).flatMap((name): DependencyChange[] => {
    const [olds, news] = [before.get(name) ?? [], after.get(name) ?? []]
    const [from, to] = [surplus(olds, news), surplus(news, olds)]
    const change = { name, from, to, indirect: [...olds, ...news].every((pin) => pin.indirect) }
    if (olds.length === 0)
      return isAbsent(name, 'old') ? [{ ...change, kind: 'added', isDev: news.every((pin) => pin.isDev) }] : []
    if (news.length === 0) return isAbsent(name, 'new') ? [{ ...change, kind: 'dropped' }] : []
    return from.some(Boolean) && to.some(Boolean) ? [{ ...change, kind: 'changed' }] : []
  })
  const rank = (change: DependencyChange): number =>
    change.indirect ? 4 : majorsOf(change) ? 0 : ['changed', 'added', 'dropped'].indexOf(change.kind) + 1
  return changes.sort((a, b) => rank(a) - rank(b))
}

function wordsOf(text: string): Set<string> {
  return new Set(text.split(/[^\w./-]+/))
}

/** The versions that `pins` has more often than `others`. */
function surplus(pins: Pin[], others: Pin[]): string[] {
  const left = groupBy(others, ({ version }) => version)
  return unique(pins.map(({ version }) => version).filter((version) => !left.get(version)?.pop())).sort(compareText)
}

/** The two major versions, where one plain version gives way to a higher one. A year or a range of majors is none. */
function majorsOf({ from, to }: DependencyChange): [number, number] | undefined {
  const [old, now] = [from, to].map((versions) =>
    Number(/^(?:\^|~>?|~=|={1,2})? ?v?(\d{1,3})(?:\.[\w.*+-]*)?$/.exec(only(versions) ?? '')?.[1]),
  )
  return old !== undefined && now !== undefined && now > old ? [old, now] : undefined
}

/** `isDirect`: the file is where people choose the project's dependencies. */
export function dependencyFact(change: DependencyChange, isDirect: boolean, at: Place | undefined): Fact {
  const name = code(change.name)
  const [from, to] = [change.from, change.to].map((versions) => list(versions.filter(Boolean).map(shown), 3))
  if (change.kind === 'added')
    return { text: `adds ${name} ${to}`.trim() + (change.isDev ? ' (dev)' : ''), headline: `the new ${name}`, at }
  if (change.kind === 'dropped') return { text: `drops ${name}`, headline: `${name} dropped`, at }
  const majors = majorsOf(change)
  const text = from === to ? `repins ${name}` : `${name} ${from} → ${to}`
  if (!majors) return { text, headline: text.split(' ').length <= 5 ? text : `a ${name} update`, at }
  const concern = isDirect && !change.indirect ? `${name} goes up a major version, from ${from} to ${to}.` : undefined
  return { text: `${text} (major)`, headline: `${name} ${majors.join(' → ')}`, concern, at }
}

export function placeOfDependency(file: ChangedFile, { name, kind, from, to }: DependencyChange): Place | undefined {
  return kind === 'dropped' ? placeOf(file, 'old', name, from[0] ?? '') : placeOf(file, 'new', name, to[0] ?? '')
}

function shown(version: string): Prose {
  if (/^[\da-f]{40}$/.test(version)) return code(shortCommit(version))
  // Go's name for a commit ends in its time and hash.
  const short = version.replace(/[-.]\d{14}-([\da-f]{7})[\da-f]{5}/, '-$1').replace(/^==?(?=\d)/, '')
  return looksSecret(short) ? '(not shown)' : bare(short)
}
