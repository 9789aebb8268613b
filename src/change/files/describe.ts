import { cached, unique } from '../../base/collections.ts'
import { code, list } from '../../base/prose.ts'
import { pathOn, type Side, SIDES } from '../../repository/diff.ts'
import type { ChangedFile, Role } from '../changed-file.ts'
import { followedBy, onlyFollows, type Relocation } from '../mechanical/moved-files.ts'
import { changelogFacts } from './changelog.ts'
import { type DependencyChange, dependencyChanges, dependencyFact, placeOfDependency } from './dependencies.ts'
import { docFacts, wordEdit } from './docs.ts'
import { changedLinesOf, type Fact } from './fact.ts'
import { type KeyChange, keyChanges, keyFacts } from './keys.ts'
import { commentEdit, lineEdit, lineFacts } from './lines.ts'
import { migrationFacts } from './migrations.ts'
import { scalar, type Tree, treeOf } from './tree.ts'
import { isWorkflowFact, workflowFacts } from './workflows.ts'

export interface Description {
  /** The most telling first. Empty where no rule fits. */
  facts: Fact[]
  dependencies: DependencyChange[]
}

export const FOLLOWING = 'files that follow the move'

const PINNING: ReadonlySet<Role> = new Set(['manifest', 'lock', 'workflow', 'build', 'config'])
/** Finding a fact's line reads the whole diff of the file. */
const MOST_PLACED = 40
/** A new file of settings this short is told by its keys. */
const MOST_LINES_TOLD = 8

export function describeFile(file: ChangedFile, relocations: readonly Relocation[]): Description {
  const following = followingFacts(file, relocations)
  if (following.length > 0) return { facts: following, dependencies: [] }
  const trees = new Map<Side, Tree | undefined>()
  const treeOn = (side: Side): Tree | undefined =>
    cached(trees, side, () => (file.text[side] === undefined ? undefined : treeOf(pathOn(side, file), file.text[side])))
  // Where an action or a hook comes or goes, its step or job says so better.
  const dependencies = (PINNING.has(file.role) ? dependencyChanges(file, treeOn) : []).filter(
    ({ kind }) => kind === 'changed' || (file.role !== 'workflow' && file.role !== 'config'),
  )
  const pins = dependencies.map((change, index) =>
    dependencyFact(change, file.role === 'manifest', index < MOST_PLACED ? placeOfDependency(file, change) : undefined),
  )
  const facts = unique(factsOf(file, treeOn, dependencies, pins), ({ text }) => text)
  return {
    facts: [...facts.filter(({ concern }) => concern), ...facts.filter(({ concern }) => !concern)],
    dependencies,
  }
}

function followingFacts(file: ChangedFile, relocations: readonly Relocation[]): Fact[] {
  const followed =
    file.status === 'modified' && PINNING.has(file.role) ? followedBy(file, relocations.slice(0, MOST_PLACED)) : []
  if (followed.length === 0) return []
  const isAll = onlyFollows(file, followed)
  // Where a file can be parsed, its keys say more about the other edits.
  if (!isAll && file.role !== 'build' && treeOf(file.path, file.text.new ?? '') !== undefined) return []
  const paths = list(
    followed.map(({ from }) => code(from)),
    2,
  )
  return [
    { text: `follows the move of ${paths}${isAll ? ', nothing else' : ', among other edits'}`, headline: FOLLOWING },
  ]
}

function factsOf(
  file: ChangedFile,
  treeOn: (side: Side) => Tree | undefined,
  dependencies: DependencyChange[],
  pins: Fact[],
): Fact[] {
  if (file.status === 'deleted') return []
  if (file.role === 'lock') return pins
  if (file.role === 'migration') return migrationFacts(file)
  const entries = file.role === 'changelog' ? changelogFacts(file) : []
  if (entries.length > 0) return entries
  if (file.role === 'docs' || file.role === 'changelog') return docFacts(file)

  const [old, now] = SIDES.map(treeOn)
  const isWorkflow = file.role === 'workflow' && /(^|\/)workflows\//.test(file.path)
  if (now !== undefined && file.status === 'added') {
    if (isWorkflow) return workflowFacts(file, undefined, now)
    return changedLinesOf(file, 'new').length <= MOST_LINES_TOLD ? keyFacts(file, keyChanges(new Map(), now)) : []
  }
  if (old === undefined || now === undefined) {
    const facts = [...pins, ...lineFacts(file)]
    // Settings in a format that is not parsed may hold a secret under any name.
    const isQuotable = file.role === 'build' || file.role === 'manifest' || /version$/i.test(file.path)
    const words =
      facts.length > 0
        ? undefined
        : (commentEdit(file) ?? (isQuotable ? (wordEdit(file, code) ?? lineEdit(file)) : undefined))
    return words ? [{ text: words }] : [...facts, ...otherLines(file, dependencies, facts)]
  }

  const changes = keyChanges(old, now)
  const workflow = isWorkflow ? workflowFacts(file, old, now) : []
  const grants = workflow.some(({ text }) => text.startsWith('grants'))
  const names = new Set(dependencies.map(({ name }) => name))
  const isSaid = (change: KeyChange): boolean =>
    isAboutVersion(change, names) ||
    (isWorkflow && isWorkflowFact(change)) ||
    (grants && change.path.includes('permissions') && (change.new === 'write' || change.old === undefined))
  if (changes.length === 0 && pins.length === 0) return [{ text: 'no value changes' }]
  return [
    ...workflow,
    ...pins,
    ...keyFacts(
      file,
      changes.filter((change) => !isSaid(change)),
    ),
  ]
}

function isAboutVersion({ path, old, new: now, item }: KeyChange, names: ReadonlySet<string>): boolean {
  const [key = '', parent = ''] = path.toReversed()
  const isNamed = (text: string | undefined): boolean => names.has(/^@?[\w./-]+/.exec(text ?? '')?.[0] ?? '')
  if (key === 'rev') return names.has(parent.slice(parent.lastIndexOf('/') + 1, -1).replace(/\.git$/, ''))
  if (key.startsWith('[')) return names.has(key.slice(1, -1))
  if (key === 'uses' || item) return [old, now].every((value) => value === undefined || isNamed(scalar(value)))
  const holder = key === 'version' ? path.slice(0, -1) : path
  return (
    names.has(holder.at(-1) ?? '') &&
    /dependencies|^require|packages|^(versions|libraries|plugins)$/i.test(holder.at(-2) ?? '')
  )
}

/** So that a line about versions is not taken for the whole change. */
function otherLines(file: ChangedFile, dependencies: DependencyChange[], facts: Fact[]): Fact[] {
  if (dependencies.length === 0 || dependencies.length > MOST_PLACED || facts.length > dependencies.length) return []
  const clues = dependencies.flatMap(({ name, from, to }) => [name, ...from, ...to]).filter(Boolean)
  const others = SIDES.flatMap((side) => changedLinesOf(file, side)).filter(
    ({ text }) => /\w/.test(text) && !clues.some((clue) => text.includes(clue)),
  )
  return others.slice(-1).map(({ side, line }) => ({ text: 'other edits', at: { side, line } }))
}
