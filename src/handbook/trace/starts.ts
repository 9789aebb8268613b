import { unique } from '../../base/collections.ts'
import type { Definition } from '../../code/catalog.ts'
import { isType } from '../../code/symbols.ts'
import { isFunction, type Passing } from '../../survey/calls/process-graph.ts'
import type { EntryPoint } from '../../survey/entry-points.ts'
import { purposeOf } from '../../survey/purpose.ts'
import { isPublic } from '../../survey/standing.ts'
import { MIGRATION } from '../discover/section.ts'
import { functionsOf, isOwn, sectionOf, type Setting } from './setting.ts'

/** Where a way through a section's code could begin. */
export interface Start {
  start: Definition
  /** The entry point whose handler it is, if any. */
  entry?: EntryPoint
  /** The calls to it from other sections. */
  callers: Passing[]
}

/** What a function is worth as a start, beside its substance. */
const WORTH = {
  program: 100,
  invoked: 6,
  entry: 3,
  offered: 1.5,
  called: 1,
  eachDoublingOfUsers: 0.25,
  uncalled: 0.5,
  uncalledInProgram: 0.15,
  inner: 0.25,
  ceremony: 0.4,
  forTests: 0.2,
}

const FOR_TESTS = /(?:^|[/_.-])(?:test|testing|debug\w*)[/_.-]/

/** Python and PHP run these when an object is called. */
const INVOKED = /^__(?:call__|invoke)$/

/** Each function and handler of the section, with what it is worth as a start. */
export function startsOf(setting: Setting): (Start & { worth: number })[] {
  const { graph, section } = setting
  const entries = new Map(section.entries.toReversed().map((entry) => [entry.definition?.symbol, entry]))
  const handlers = section.entries.flatMap(({ definition }) =>
    definition?.symbol.body && !isType(definition.symbol) && !isFunction(definition.symbol) ? definition : [],
  )
  const mostUsers = Math.max(...section.files.map(({ path }) => graph.usersOf(path).length))
  const worthOfFile = (path: string): number =>
    FOR_TESTS.test(path) ? WORTH.forTests : Math.sqrt((1 + graph.usersOf(path).length) / (1 + mostUsers))

  return [...functionsOf(setting), ...handlers]
    .filter(({ file }) => !MIGRATION.test(file.path) || section.standing !== 'aside')
    .map((start) => {
      const { symbol, file } = start
      const callers = graph
        .callsTo(start)
        .filter(({ from }) => !isOwn(setting, from) && sectionOf(setting, from)?.standing !== 'aside')
      const entry = entries.get(symbol)
      const isOffered = entries.get(symbol.parent)?.kind === 'export' && isPublic(start)
      const isCeremony = symbol.isConstructor || (symbol.shortName.startsWith('__') && !INVOKED.test(symbol.shortName))
      const worth =
        worthOf({ start, entry, callers }, isOffered, setting) *
        (isCeremony ? WORTH.ceremony : 1) *
        (entry && entry.kind !== 'export' ? 1 : worthOfFile(file.path))
      return { start, entry, callers, worth }
    })
}

/** `isOffered` is for a public member of what a library exports. */
function worthOf({ start, entry, callers }: Start, isOffered: boolean, { graph, plan }: Setting): number {
  if (entry?.kind === 'main') return WORTH.program
  if (entry) return entry.kind === 'export' ? WORTH.offered : WORTH.entry
  if (isOffered && (INVOKED.test(start.symbol.shortName) || /\bentry.?point\b/i.test(purposeOf(start) ?? '')))
    return WORTH.invoked
  const users = unique(callers, ({ from }) => from.file).length
  if (users > 0) return (isOffered ? WORTH.offered : WORTH.called) + WORTH.eachDoublingOfUsers * Math.log2(users)
  if (graph.callsTo(start).length > 0) return WORTH.inner
  if (isOffered) return WORTH.offered
  return plan.isLibrary && isPublic(start) ? WORTH.uncalled : WORTH.uncalledInProgram
}
