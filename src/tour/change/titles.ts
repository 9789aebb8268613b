import { posix } from 'node:path'
import { maxBy, unique } from '../../base/collections.ts'
import { describeOddity } from '../../change/files/oddities.ts'
import type { Substitution } from '../../change/repeats.ts'
import { capitalized, code, count, list, type Prose, uncapitalized } from '../../base/prose.ts'
import type { Difference } from '../../change/behavior/difference.ts'
import { changeOf, effectOf, type Part, symbolOf } from '../../change/parts.ts'
import { isTestPart } from '../../change/uses.ts'
import { isRunnable, isTestCase } from '../../code/symbols.ts'
import type { Group } from './groups.ts'

const LONGEST_HEADLINE = 95

export function nameOf(part: Part): Prose {
  return code(symbolOf(part)?.name ?? posix.basename(part.file.path))
}

/** What the stop's lead does now, by its weightiest difference that is short enough to read at a glance. */
export function titleOf({ lead, parts, mechanical }: Group, differences: readonly Difference[]): Prose {
  if (typeof mechanical === 'object') return capitalized(list(mechanical.substitutions.map(substitutionWords)))
  if (mechanical) {
    const effects = unique(parts.map((part) => (effectOf(part) === 'layout' ? 'formatting' : 'comments'))).sort()
    return `${capitalized(list(effects))} in ${list(unique(parts.map(nameOf)), 2)}`
  }
  const { file, old } = lead
  const [name, fileName] = [nameOf(lead), code(posix.basename(file.path))]
  if (isTestPart(lead)) return testsTitle(parts)
  if (file.status === 'deleted') return `Remove ${lead.old ? `${name}, with its file` : fileName}`
  if (file.edits.length === 0) return fileName
  if (lead.kind === 'imports') return `Imports of ${fileName}`
  if (lead.kind === 'other')
    return file.status === 'added' ? `New ${fileName}` : `${file.code.new ? 'Top level of' : 'Lines in'} ${fileName}`
  const change = changeOf(lead)
  if (change === 'added') return `New ${isOverload(lead) ? 'overload of ' : ''}${name}`
  if (change === 'removed') return `Remove ${isOverload(lead) ? 'an overload of ' : ''}${name}`
  if (change === 'renamed') return `Rename ${code(old?.name ?? '')} to ${name}`
  const headlines = differences.flatMap(({ headline, after, weight }) => {
    const text = headline ?? (after && uncapitalized(after))
    return text && text.length <= LONGEST_HEADLINE && !isCutShort(text) ? { text, weight } : []
  })
  const best = maxBy(headlines, ({ text, weight }) => weight - text.length / LONGEST_HEADLINE)
  const ownValue = `sets ${code(lead.new?.shortName ?? '')} to `
  const isValue = lead.new && !isRunnable(lead.new)
  return best ? `${name} ${isValue ? best.text.replace(ownValue, 'is ') : best.text}` : `Edits inside ${name}`
}

/** Code that breaks off may have lost the very part that changed. */
function isCutShort(text: Prose): boolean {
  return /`…|… ?`/.test(text)
}

function substitutionWords({ from, to }: Substitution): Prose {
  const shown = (text: string): Prose => (text.trim() ? code(text.trim(), 50) : 'spacing')
  if (from && to) return `replace ${shown(from)} with ${shown(to)}`
  return to ? `add ${shown(to)}` : `remove ${shown(from)}`
}

/** Whether a function that comes or goes has a namesake on the other side. */
function isOverload(part: Part): boolean {
  const symbol = symbolOf(part)
  const others = part.file.code[part.new ? 'old' : 'new']?.symbols ?? []
  return symbol !== undefined && isRunnable(symbol) && others.some(({ fullName }) => fullName === symbol.fullName)
}

function testsTitle(parts: readonly Part[]): Prose {
  const cases = parts.filter((part) => [part.new ?? part.old].some((symbol) => symbol && isTestCase(symbol)))
  const tallies = Object.entries({ added: 'new', modified: 'edited', renamed: 'renamed', removed: 'removed' }).flatMap(
    ([change, word]) => {
      const amount = cases.filter((part) => changeOf(part) === change).length
      return amount > 0 ? count(amount, `${word} test`) : []
    },
  )
  const files = list(unique(parts.map((part) => code(posix.basename(part.file.path)))), 2)
  return `${list(tallies) || 'Test code'} in ${files}`
}

/** What else the stop holds. */
export function subtitleOf({ lead, parts, mechanical }: Group): Prose | undefined {
  const files = unique(parts.map((part) => part.file)).length
  if (mechanical === 'cosmetic') return 'these lines change no code'
  if (mechanical) return `the same edit ${mechanical.times} times in ${count(files, 'file')}`
  const oddity = describeOddity(lead.file)
  if (oddity && files === 1) return oddity
  if (isTestPart(lead)) return undefined
  const wholes = new Set(parts.filter((part) => !(part.old && part.new)).map(symbolOf))
  const isWithin = (part: Part): boolean => symbolOf(part)?.parent !== undefined && wholes.has(symbolOf(part)?.parent)
  const others = parts.filter((part) => part !== lead && part.kind === 'symbol' && !isWithin(part))
  const label = (part: Part): Prose =>
    `${part.new ? (part.old ? '' : isOverload(part) ? 'a new overload of ' : 'new ') : isOverload(part) ? 'a removed overload of ' : 'removed '}${nameOf(part)}`
  const names = unique(others.map(label))
  if (names.length === 0) return files > 1 ? `with ${count(files - 1, 'more file')}` : undefined
  return `with ${list(names, 2)}${files > 1 ? `, in ${files} files` : ''}`
}
