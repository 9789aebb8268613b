import { compareText, groupBy, largestGroups, unique } from '../../../base/collections.ts'
import { code, codeList, count, list, type Prose } from '../../../base/prose.ts'
import type { Definition } from '../../../code/catalog.ts'
import type {
  Entity,
  EnvironmentRead,
  Failure,
  RequestField,
  RequestType,
  Route,
  SideEffect,
} from '../../../survey/facts.ts'
import { failuresIn } from '../../../survey/failures.ts'
import type { Item } from '../../passage.ts'
import type { StudyStop } from '../assemble.ts'
import { checksIn } from './access.ts'
import { at, bullets, linkTo, mapGroups, paragraph, section, table } from './page.ts'

const MOST_ROUTES = 60
const MOST_VARIABLE_ROWS = 25
const MOST_TYPES = 12
const MOST_FIELDS = 12
/** These only carry a message, and are no error's name. */
const MAKES_MESSAGE =
  /^(?:ok_or(?:_else)?|map_err|(?:with_)?context|format!|to_string|to_owned|into|fmt\.Errorf|errors\.New)$/

export const EFFECTS: Record<SideEffect['kind'], string> = {
  database: 'database',
  network: 'network',
  file: 'file system',
  process: 'operating system',
  event: 'events',
  log: 'log',
  state: 'state',
}

export const OUTSIDE_EFFECTS = ['database', 'network', 'file', 'process'] as const

/** The file that answers it, which need not be the one that declares it. */
export function homeOf({ handler, path }: Route): string {
  return handler?.file.path ?? path
}

/** One for each path: `GET, POST /login`. */
export function labelsOf(routes: readonly Route[]): Prose[] {
  return [...groupBy(routes, ({ url }) => url)].map(([url, own]) => code(`${methodsOf(own)} ${url}`))
}

function methodsOf(routes: readonly Route[]): string {
  return unique(routes.map(({ method }) => method)).join(', ')
}

export function endpointsSection(routes: readonly Route[]): StudyStop | undefined {
  const shared =
    routes.length > 2
      ? (routes[0]?.guards.filter((guard) => routes.every(({ guards }) => guards.includes(guard))) ?? [])
      : []
  const keyOf = (route: Route): string =>
    [route.url, route.guards, homeOf(route), route.handler?.symbol.start ?? route.line].join('\0')
  const names = (some: string[]): Prose => some.map((name) => code(name)).join(', ')
  const rows = mapGroups(routes, keyOf, (route, own) => {
    const { url, guards, handler } = route
    return [
      methodsOf(own),
      code(url, 120),
      names(guards.filter((guard) => !shared.includes(guard))),
      names(checksIn(route)),
      { text: handler && handler.symbol.kind !== 'route' ? code(handler.symbol.name) : '', at: at(handler ?? route) },
    ]
  })
  return section('Endpoints', [
    paragraph(shared.length > 0 && `All of them pass through ${codeList(shared)}.`),
    table(
      ['Method', 'Route', shared.length > 0 ? 'Other guard' : 'Guard found', 'Check in the handler', 'Handler'],
      rows,
      undefined,
      MOST_ROUTES,
    ),
  ])
}

export function requestTypesSection(types: readonly RequestType[]): StudyStop | undefined {
  const items = types.map((type) => {
    const fieldText = ({ name, type: kind }: RequestField): Prose => code(kind ? `${name}: ${kind}` : name)
    const checked = type.fields.filter(({ rules }) => rules.length > 0).slice(0, MOST_FIELDS)
    const others = list(type.fields.filter((field) => !checked.includes(field)).map(fieldText), MOST_FIELDS)
    const rows = checked.map((field) => ({
      text: `${fieldText(field)} — ${field.rules.map((rule) => code(rule)).join(', ')}`,
    }))
    if (rows.length === 0) return { text: [code(type.name), others].filter(Boolean).join(': '), at: at(type) }
    return { text: code(type.name), at: at(type), items: others ? [...rows, { text: `Also ${others}` }] : rows }
  })
  return section('Request types', [bullets(items, undefined, MOST_TYPES)])
}

export function entitiesSection(entities: readonly Entity[]): StudyStop | undefined {
  const rows = entities.map((entity) => [
    { text: code(entity.name), at: at(entity) },
    list(
      entity.columns.map(({ name, type, key }) => code(`${name} ${type}`.trim()) + (key ? ` (${key})` : '')),
      25,
    ),
    entity.relations.map(({ name, to, cardinality }) => `${code(name)}: ${cardinality} ${code(to)}`).join('; '),
  ])
  return section('Entities', [table(['Entity', 'Columns', 'Relations'], rows, undefined, 20)])
}

/** Too many for a table are grouped by their first words, so that none is lost to the alphabet. */
export function environmentSection(reads: readonly EnvironmentRead[]): StudyStop | undefined {
  const variables = [...groupBy(reads, ({ name }) => name)]
    .sort(([a], [b]) => compareText(a, b))
    .flatMap(([, own]) => {
      const first = own.find(({ fallback }) => fallback) ?? own[0]
      return first ? { ...first, others: unique(own.map(({ path }) => path)).length - 1 } : []
    })
  if (variables.length > MOST_VARIABLE_ROWS)
    return section('Environment variables', [bullets(variableFamilies(variables))])
  const rows = variables.map((each) => [
    code(each.name),
    each.fallback && code(each.fallback),
    linkTo(each),
    each.others > 0 ? count(each.others, 'other file') : '',
  ])
  return section('Environment variables', [table(['Name', 'Default found', 'Read at', 'Also in'], rows)])
}

/** The largest first, and then the variables that belong to none. */
function variableFamilies(variables: readonly EnvironmentRead[]): Item[] {
  const groups = largestGroups(variables, ({ name }) => name.split('_')[0]).map(([, own]) => own)
  const namesOf = (some: EnvironmentRead[]): Prose =>
    list(
      some.map(({ name, fallback }) => code(name) + (fallback ? ` (default ${code(fallback)})` : '')),
      MOST_VARIABLE_ROWS,
    )
  const families = groups.filter(({ length }) => length > 1)
  const alone = groups.filter(({ length }) => length === 1).flat()
  return [
    ...families.flatMap((own) => (own[0] ? { text: namesOf(own), at: at(own[0]) } : [])),
    ...(alone.length > 0 ? [{ text: namesOf(alone) }] : []),
  ]
}

/** Its own failures that its caller sees: none that it only hands on, or catches itself. */
export function raisedBy(definition: Definition): Failure[] {
  return unique(
    failuresIn(definition).filter(({ isPassedOn, isCaught }) => !isPassedOn && !isCaught),
    (failure) => errorText(failure) + (failure.message ? '' : failure.when),
  )
}

export function errorsSection(functions: readonly Definition[]): StudyStop | undefined {
  const items = functions.flatMap((definition) => {
    const failures = raisedBy(definition)
    const shown = failures.slice(0, 3).map((failure) => [errorText(failure), failure.when].filter(Boolean).join(' '))
    const more = failures.length > 3 ? `; and ${count(failures.length - 3, 'other')}` : ''
    return failures[0] ? [[{ text: code(definition.symbol.name), at: at(failures[0]) }, shown.join('; ') + more]] : []
  })
  return section('Errors by function', [table(['Function', 'Fails with'], items, undefined, 15)])
}

export function errorText({ error, message, status }: Failure): Prose {
  if (message && MAKES_MESSAGE.test(error)) return code(`"${message}"`, 122)
  const words = message && message !== `HTTP ${status}` && code(`"${message}"`, 122)
  return [code(error), status && `(HTTP ${status})`, words].filter(Boolean).join(' ')
}
