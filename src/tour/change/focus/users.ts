import { groupBy, isDefined, unique } from '../../../base/collections.ts'
import { isTestPart, type Part, symbolOf } from '../../../change/parts.ts'
import type { Use } from '../../../change/uses.ts'
import { isRunnable, isTestCase } from '../../../code/symbols.ts'
import type { Caller, TestNote } from '../../tour.ts'
import type { Group } from '../groups/group.ts'
import { isCase } from '../part-traits.ts'
import { fileLocationsOf } from '../spans.ts'

const MOST_REACHING_FILES = 2

/** The tests that change with the group, or where none does, those that already refer to its lead. */
export function testsOf({ lead, parts, tests, strays }: Group, uses: readonly Use[]): TestNote[] {
  const own = tests.filter((part) => !strays.has(part) || (part.file.status === 'added' && part.file.role === 'test'))
  return [...testNotesOf(isTestPart(lead) ? parts : own), ...(own.length > 0 ? [] : reachingTests(uses, lead))]
}

function testNotesOf(tests: readonly Part[]): TestNote[] {
  return [...groupBy(tests, (part) => part.file).values()].flatMap((own) => {
    const cases = own.filter(isCase)
    const verbOf = (part: Part): TestNote['verb'] => {
      const hasCases = cases.length > 0
      if (hasCases ? !part.old : part.file.status === 'added') return 'adds'
      return (hasCases ? !part.new : part.file.status === 'deleted') ? 'removes' : 'changes'
    }
    return [...groupBy(cases.length > 0 ? cases : own, verbOf)].flatMap(([verb, parts]) => {
      const titles = parts
        .filter(isCase)
        .map((part) => `${symbolOf(part)?.shortName}${part.new?.isSkipped ? ' (skipped)' : ''}`)
      return fileLocationsOf(parts)
        .slice(0, 1)
        .map((at) => ({ verb, titles, at }))
    })
  })
}

function reachingTests(uses: readonly Use[], lead: Part): TestNote[] {
  const tests = uses.filter(
    ({ target, from, isTest, inferred, reference: { holder } }) =>
      target === lead && !from && isTest && !inferred && holder && isTestCase(holder),
  )
  return [...groupBy(tests, ({ reference }) => reference.file.path)]
    .slice(0, MOST_REACHING_FILES)
    .map(([path, own]) => {
      const line = own[0]?.reference.node.line
      const titles = unique(own.map(({ reference }) => reference.holder?.shortName).filter(isDefined))
      return { verb: 'reaches', titles, at: { path, side: 'new', start: line, end: line } }
    })
}

/** Of the lead alone, since the title names no other. */
export function callersOf(uses: readonly Use[], lead: Part): Caller[] {
  const calls = uses.filter(
    ({ isTest, reference, target }) =>
      target === lead &&
      !isTest &&
      reference.call &&
      !(reference.holder?.name === lead.new?.name && reference.file === lead.file.code.new),
  )
  return (lead.old && isRunnable(lead.old) ? calls : []).map(
    ({ reference: { file, holder, node }, isUpdated, inferred }) => ({
      path: file.path,
      name: holder?.name ?? file.path,
      line: node.line,
      updated: isUpdated,
      inferred,
    }),
  )
}
