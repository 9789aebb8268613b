import { groupBy, unique } from '../../base/collections.ts'
import { code, codeList, list, type Prose } from '../../base/prose.ts'
import type { FileDiff } from '../../repository/diff.ts'
import { type Fact, placeOf } from './fact.ts'
import { looksSecret } from './secrets.ts'
import { child, entriesOf, itemsOf, scalar, type Tree } from './tree.ts'

/** With `item`, a value that joined or left the list at `path`. */
export interface KeyChange {
  path: string[]
  old?: Tree
  new?: Tree
  item?: true
}

/** What names an entry of a list. */
const NAMING_KEYS = ['name', 'id', 'uses', 'repo', 'package-ecosystem', 'path', 'run', 'os']
const LONGEST_VALUE = 50
const MOST_FACTS = 40

export function keyChanges(old: Tree | undefined, now: Tree | undefined, path: string[] = []): KeyChange[] {
  if (old instanceof Map && now instanceof Map) {
    return unique([...now.keys(), ...old.keys()]).flatMap((key) =>
      keyChanges(old.get(key), now.get(key), [...path, key]),
    )
  }
  // In YAML, a key with nothing under it is often an empty mapping.
  if (now instanceof Map && now.size > 0 && (old === '' || old === 'null')) return keyChanges(new Map(), now, path)
  if (Array.isArray(old) && Array.isArray(now)) return listChanges(old, now, path)
  return old === now ? [] : [{ path, old, new: now }]
}

function listChanges(old: Tree[], now: Tree[], path: string[]): KeyChange[] {
  const without = (items: Tree[], others: Tree[]): Tree[] => {
    const left = groupBy(others, identityOf)
    return items.filter((item) => left.get(identityOf(item))?.pop() === undefined)
  }
  const [removed, added] = [without(old, now), without(now, old)]
  if (removed.length + added.length === 0) return identityOf(old) === identityOf(now) ? [] : [{ path, old, new: now }]
  const [before, after] = [groupBy(removed, pairingLabelOf), groupBy(added, pairingLabelOf)]
  return unique([...after.keys(), ...before.keys()]).flatMap((label): KeyChange[] => {
    const [olds, news] = [before.get(label) ?? [], after.get(label) ?? []]
    // Namesakes are paired in order; entries with no name only where there is one of each.
    const isPaired = olds.length === news.length && (label !== undefined || olds.length === 1)
    if (isPaired) return olds.flatMap((from, index) => keyChanges(from, news[index], [...path, `[${label ?? ''}]`]))
    if (label === undefined || (olds.length > 0 && news.length > 0)) return [{ path, old, new: now }]
    return [...news.map((item) => ({ new: item })), ...olds.map((item) => ({ old: item }))].map((change) => ({
      path,
      item: true,
      ...change,
    }))
  })
}

function identityOf(tree: Tree): string {
  return JSON.stringify(tree, (_, value: unknown) => (value instanceof Map ? { entries: [...value] } : value))
}

/** A requirement is the same one with another version or marker. */
function pairingLabelOf(tree: Tree): string | undefined {
  return labelOf(tree)?.replace(/^([\w.-]+) ?(;|[<>=~!]=|[<>[]).*/, '$1')
}

function labelOf(tree: Tree): string | undefined {
  if (typeof tree === 'string') return tree
  const key = NAMING_KEYS.find((each) => scalar(child(tree, each)))
  const label = key && scalar(child(tree, key))
  // A step is the same step at another version.
  return key === 'uses' ? label?.split('@')[0] : label
}

/** Changes of one kind under one key share a fact. */
export function keyFacts(file: FileDiff, changes: readonly KeyChange[]): Fact[] {
  const kindOf = (change: KeyChange): string =>
    change.old === undefined ? 'adds' : change.new === undefined ? 'removes' : 'sets'
  const parentOf = ({ path, item }: KeyChange): string[] => (item ? path : path.slice(0, -1))
  const groups = groupBy(changes, (change) => {
    const kind = kindOf(change)
    if (kind === 'sets' && !valuesOf(change).every(Boolean)) return 'edits'
    return JSON.stringify([kind, change.item, kind === 'sets' ? change.path : parentOf(change)])
  })
  return [...groups].flatMap(([key, group], index): Fact[] => {
    const [first] = group
    if (!first || (first.path.length === 0 && !first.item)) return []
    const [kind, parent] = [kindOf(first), parentOf(first)]
    const labelIn = (change: KeyChange): string =>
      (change.item ? labelOf(change.new ?? change.old ?? '') : change.path.at(-1)) ?? ''
    const clues = [labelIn(first), scalar(first.new ?? first.old) ?? '']
    const at = index < MOST_FACTS ? placeOf(file, kind === 'removes' ? 'old' : 'new', ...clues) : undefined
    if (key === 'edits')
      return [{ text: `edits ${list(unique(group.map(({ path }) => stepOf(path) ?? nameOf(path))), 3)}`, at }]
    const isPlainKey = !first.item && /^[\w-]+$/.test(labelIn(first))
    if (kind === 'sets' || (group.length === 1 && isPlainKey)) return [{ text: describe(first), at }]
    if (kind === 'adds' && !first.item && group.length <= 2 && group.every((change) => valuesOf(change)[1]))
      return [{ text: list(group.map(describe)), at }]
    const labels = group.map(labelIn)
    const isShown = labels.every((label) => isPrintable(label, first.item ? parent : []))
    if (!isShown) return parent.length > 0 ? [{ text: `edits ${nameOf(parent)}`, at }] : []
    const where = parent.length > 0 ? ` ${kind === 'adds' ? 'to' : 'from'} ${nameOf(parent)}` : ''
    return [
      {
        text: `${kind} ${codeList(unique(labels), 3)}${where}`,
        at,
      },
    ]
  })
}

/** Each side's value, where it may be printed. */
function valuesOf({ path, old, new: now }: KeyChange): (Prose | undefined)[] {
  return [old, now].map((value) => {
    const text = value === undefined ? undefined : flowOf(value)
    return text !== undefined && isPrintable(text, [...path, ...keysIn(value)]) ? code(text) : undefined
  })
}

/** A tree on one line, as YAML's flow style has it. */
function flowOf(tree: Tree): string {
  if (typeof tree === 'string') return tree
  if (Array.isArray(tree)) return `[${tree.map(flowOf).join(', ')}]`
  return `{${entriesOf(tree)
    .map(([key, value]) => `${key}: ${flowOf(value)}`)
    .join(', ')}}`
}

function keysIn(tree: Tree | undefined): string[] {
  return [...entriesOf(tree).flatMap(([key, value]) => [key, ...keysIn(value)]), ...itemsOf(tree).flatMap(keysIn)]
}

function describe(change: KeyChange): Prose {
  const { path, old, new: now } = change
  const [from, to] = valuesOf(change)
  if (now === undefined) return `removes ${nameOf(path)}`
  if (old === undefined) return to ? `sets ${nameOf(path)} to ${to}` : `adds ${nameOf(path)}`
  return `${nameOf(path)} ${from} → ${to}`
}

function isPrintable(value: string, path: readonly string[]): boolean {
  return value.length > 0 && value.length <= LONGEST_VALUE && !value.includes('\n') && !looksSecret(value, path)
}

/** The named step of a pipeline that holds `path`. */
function stepOf(path: readonly string[]): Prose | undefined {
  const label = path.includes('steps') ? /^\[(.+)\]$/.exec(path[path.indexOf('steps') + 1] ?? '')?.[1] : undefined
  return label && isPrintable(label, []) ? `the step ${code(label)}` : undefined
}

function nameOf(path: readonly string[]): Prose {
  const [step, inStep] = [stepOf(path), path.slice(path.indexOf('steps') + 2)]
  if (step) return inStep.length > 0 ? `${code(inStep.join('.'))} of ${step}` : step
  const safe = path.map((key) => (key.startsWith('[') && !isPrintable(key, []) ? '[]' : key))
  const joined = (keys: string[]): string => keys.join('.').replaceAll('.[', '[')
  return code(joined(safe).length > 70 && safe.length > 2 ? `…${joined(safe.slice(-2))}` : joined(safe))
}
