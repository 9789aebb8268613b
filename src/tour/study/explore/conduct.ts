import { codeList, count, list, type Prose } from '../../../base/prose.ts'
import type { Definition } from '../../../code/catalog.ts'
import { writesIn } from '../../../survey/calls/writes.ts'
import { sideEffectsIn } from '../../../survey/side-effects.ts'
import { EFFECTS, labelsOf, OUTSIDE_EFFECTS } from './fact-sections.ts'
import type { Holdings } from './holdings.ts'
import { isFunction } from './symbols.ts'

/** What the facts say of a function or a type, in sentences: the routes that it answers or guards, and what it reaches. */
export function conductOf(holdings: Holdings, definition: Definition): Prose[] {
  const { symbol } = definition
  const routes = holdings.routes.filter(
    ({ handler }) => handler?.symbol === symbol || handler?.symbol.parent === symbol,
  )
  const guards = holdings.guardsIn(definition)
  const kinds = isFunction(definition) ? sideEffectsIn(definition).map(({ kind }) => kind) : []
  const writes = kinds.includes('database') && writesIn(definition).length > 0
  const reached = OUTSIDE_EFFECTS.filter((kind) => kinds.includes(kind) && !(writes && kind === 'database'))
  const guardNames = guards.includes(symbol.shortName) ? 'it' : `its ${codeList(guards, 3)}`
  return [
    routes.length > 0 && `Answers ${routes.length > 2 ? count(routes.length, 'endpoint') : list(labelsOf(routes))}`,
    guards.length > 0 && `Routes pass through ${guardNames}`,
    writes && 'Writes to the database',
    reached.length > 0 && `Reaches ${list(reached.map((kind) => `the ${EFFECTS[kind]}`))}`,
    kinds.includes('event') && 'Sends an event or a job',
  ].filter((each) => each !== false)
}
