import type { Table } from 'mdast'
import { codeSpan, type Inline, isEmpty, table } from '../../formats/nodes.ts'
import type { EntryPoint } from '../../survey/entry-points.ts'
import type { CodeLinks } from '../links.ts'
import { listed } from '../print.ts'

/** How a kind of entry point is named in a sentence, above a column, and in a heading. */
export const KINDS: Record<EntryPoint['kind'], { noun: string; one: string; many: string }> = {
  main: { noun: 'program', one: 'Program', many: 'Programs' },
  route: { noun: 'route', one: 'Request', many: 'Requests' },
  command: { noun: 'command', one: 'Command', many: 'Commands' },
  job: { noun: 'job', one: 'Job', many: 'Jobs and listeners' },
  export: { noun: 'export', one: 'Export', many: 'What the library offers' },
}

const MOST_GUARDS = 3

/** Entry points of one kind. A column that no row fills is left out. */
export function entryTable(
  entries: readonly EntryPoint[],
  links: CodeLinks,
  last: { title: string; cell: (entry: EntryPoint, index: number) => Inline },
): Table {
  const rows = entries.map((entry, index) => {
    const { label, route, definition, site } = entry
    const isNamed = definition && definition.symbol.kind !== 'route'
    const guards = listed(route?.guards.map(codeSpan) ?? [], MOST_GUARDS)
    const start = isNamed ? links.symbol(definition) : links.site(site)
    return [entry.kind !== 'export' && codeSpan(label), guards, start, last.cell(entry, index)]
  })
  const kind = entries[0]?.kind ?? 'main'
  const head = [KINDS[kind].one, 'Passes first', kind === 'export' ? 'Name' : 'Starts in', last.title]
  return table([head, ...rows].map((row) => row.filter((_, column) => rows.some((each) => !isEmpty(each[column])))))
}
