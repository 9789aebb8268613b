import { unique } from '../../../base/collections.ts'
import { code, count, list, type Prose } from '../../../base/prose.ts'
import { isTestPart, type Part, symbolOf } from '../../../change/parts.ts'
import { type CodeSymbol, isRunnable, isType } from '../../../code/symbols.ts'
import type { Group } from '../groups/group.ts'
import { heaviestFirst } from '../groups/weight.ts'
import { comesOrGoes, filesOf, isCase } from '../part-traits.ts'
import { nameOf } from '../wording.ts'

/** What else a stop holds: functions and types by name, since fields and imports come with any change. */
export function companyOf(group: Group): Prose | undefined {
  const { lead, parts } = group
  if (isTestPart(lead)) return testCompanyOf(parts)
  const others = unique(heaviestFirst(namedBeside(group)), nameOf)
  if (others.length === 0) return undefined
  const isMixed = others.some(comesOrGoes)
  const label = (part: Part): Prose => {
    const symbol = symbolOf(part)
    const name = symbol?.owner === symbolOf(lead)?.owner ? code(symbol?.shortName ?? '') : nameOf(part)
    if (comesOrGoes(part)) return `${part.new ? 'new' : 'removed'} ${name}`
    return isMixed ? `edited ${name}` : name
  }
  const files = filesOf(parts).length
  return `with ${list(unique(others.map(label)), 2)}${files > 2 ? `, in ${files} files` : ''}`
}

function testCompanyOf(parts: readonly Part[]): Prose | undefined {
  const titled = filesOf(parts.filter(isCase)).length
  const others = filesOf(parts).length - titled
  return titled > 0 && others > 0 ? `with other test code in ${count(others, 'more file')}` : undefined
}

/** The parts that the lead's name, or that of a type that comes or goes whole, does not stand for. */
function namedBeside({ lead, parts, echoes }: Group): Part[] {
  const wholes = new Set(parts.filter(comesOrGoes).map((part) => symbolOf(part)?.shortName))
  const leadNames = [symbolOf(lead)?.shortName, symbolOf(lead)?.owner]
  return parts.filter((part) => {
    const symbol = symbolOf(part)
    if (!symbol || leadNames.includes(symbol.shortName) || echoes.includes(part)) return false
    if (comesOrGoes(part) && isRestatement(symbol)) return false
    const isWithin = symbol.owner !== undefined && wholes.has(symbol.owner)
    return !isWithin && (isRunnable(symbol) || isType(symbol) || !lead.new || !isRunnable(lead.new))
  })
}

/** A prototype in a header, or a module that is only opened again. */
function isRestatement(symbol: CodeSymbol): boolean {
  if (symbol.kind === 'module') return symbol.members.length === 1
  return isRunnable(symbol) && !symbol.body && /\.h\w*$/.test(symbol.path)
}
