import type { Invocation } from '../reading/invocations.ts'
import { literalsOf } from '../reading/literals.ts'

interface ResourceAction {
  action: string
  method: string
  /** Whether its path is below one item. */
  isMember: boolean
  suffix: string
}

const RESOURCE_ACTIONS: ResourceAction[] = [
  { action: 'index', method: 'GET', isMember: false, suffix: '' },
  { action: 'new', method: 'GET', isMember: false, suffix: 'new' },
  { action: 'create', method: 'POST', isMember: false, suffix: '' },
  { action: 'show', method: 'GET', isMember: true, suffix: '' },
  { action: 'edit', method: 'GET', isMember: true, suffix: 'edit' },
  { action: 'update', method: 'PATCH', isMember: true, suffix: '' },
  { action: 'update', method: 'PUT', isMember: true, suffix: '' },
  { action: 'destroy', method: 'DELETE', isMember: true, suffix: '' },
]

/** The actions of a `resources` call, where the framework calls the last one `removal`. */
export function resourceActions(
  options: Invocation['options'],
  isSingular: boolean,
  removal: string,
): ResourceAction[] {
  return RESOURCE_ACTIONS.map((each) => (each.action === 'destroy' ? { ...each, action: removal } : each)).filter(
    ({ action }) => !(isSingular && action === 'index') && isChosen(action, options),
  )
}

/** By the keywords `only` and `except`. */
export function isChosen(action: string, options: Invocation['options']): boolean {
  const [only, except] = [options.get('only'), options.get('except')]
  return (!only || literalsOf(only).includes(action)) && !literalsOf(except).includes(action)
}
