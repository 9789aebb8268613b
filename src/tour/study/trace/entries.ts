import { maxBy } from '../../../base/collections.ts'
import type { Definition } from '../../../code/catalog.ts'
import type { EntryPoint } from '../../../survey/entry-points.ts'

/** How control comes to a function from outside. A form's handler does its work on the method that is not `GET`. */
export function entryAmong(entries: readonly EntryPoint[], at: Definition | undefined): EntryPoint | undefined {
  const own = entries.filter(({ kind, definition }) => kind !== 'export' && at && definition?.symbol === at.symbol)
  return maxBy(own, ({ route }) => Number(route?.method !== 'GET'))
}
