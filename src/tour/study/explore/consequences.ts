import { unique } from '../../../base/collections.ts'
import { capitalized, code, count } from '../../../base/prose.ts'
import type { Definition } from '../../../code/catalog.ts'
import { writesIn } from '../../../survey/calls/writes.ts'
import type { SideEffect } from '../../../survey/facts.ts'
import { failuresIn } from '../../../survey/failures.ts'
import { sideEffectsIn } from '../../../survey/side-effects.ts'
import type { Item } from '../../passage.ts'
import type { StudyStop } from '../assemble.ts'
import { EFFECTS, errorText, raisedBy } from './fact-sections.ts'
import { at, linkTo, section, table } from './page.ts'

const MOST_OF_CALLEES = 8

/** What leaves the process comes first, whether by its own code or a callee's; then its state, and last its log. */
export function effectItems(definition: Definition, callees: readonly Definition[]): Item[] {
  const isOutward = ({ kind }: SideEffect): boolean => kind !== 'log' && kind !== 'state'
  const itemOf = (effect: SideEffect, callee?: Definition): Item => ({
    text: `${capitalized(EFFECTS[effect.kind])}${callee ? `, in ${code(callee.symbol.name)}` : ''}: ${code(effect.text)}`,
    at: at(effect),
  })
  const own = unique(sideEffectsIn(definition), ({ text }) => text)
  const [log, ...otherLogs] = own.filter(({ kind }) => kind === 'log').map((effect) => itemOf(effect))
  return [
    ...own.filter(isOutward).map((effect) => itemOf(effect)),
    ...callees.flatMap((callee) =>
      unique([...writesIn(callee), ...sideEffectsIn(callee).filter(isOutward)], ({ kind }) => kind).map((effect) =>
        itemOf(effect, callee),
      ),
    ),
    ...own.filter(({ kind }) => kind === 'state').map((effect) => itemOf(effect)),
    ...(log
      ? [{ ...log, text: log.text + (otherLogs.length > 0 ? ` and ${count(otherLogs.length, 'other message')}` : '') }]
      : []),
  ]
}

export function exceptionsSection(definition: Definition, callees: readonly Definition[]): StudyStop | undefined {
  const own = failuresIn(definition).map((failure) => [
    errorText(failure) + (failure.isCaught ? ', caught here' : failure.isPassedOn ? ', passed on' : ''),
    failure.when,
    linkTo(failure),
  ])
  // A callee that always "fails" only makes an error for its caller.
  const failing = callees
    .map((callee) => ({ callee, failures: raisedBy(callee).filter(({ when }) => when) }))
    .filter(({ failures }) => failures.length > 0)
  const theirs = failing.flatMap(({ callee, failures }) =>
    failures
      .slice(0, Math.ceil(MOST_OF_CALLEES / failing.length))
      .map((failure) => [code(callee.symbol.name), errorText(failure), failure.when, linkTo(failure)]),
  )
  return section('Exceptions', [
    table(['Error', 'Condition', 'At'], own, undefined, 15),
    table(
      ['Function', 'Error', 'Condition', 'At'],
      theirs,
      'Among those of the functions that it calls',
      MOST_OF_CALLEES,
    ),
  ])
}
