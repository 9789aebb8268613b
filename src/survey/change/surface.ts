import { unique } from '../../base/collections.ts'
import type { ParsedFile } from '../../change/parse-files.ts'
import { roleOfPath } from '../../change/roles/path-roles.ts'
import { LANGUAGES } from '../../code/languages/registry.ts'
import type { SourceFile } from '../../code/source-file.ts'
import { type Side, SIDES } from '../../repository/diff.ts'
import type { Entity, EnvironmentRead, Route } from '../facts.ts'
import { prismaEntities } from '../frameworks/entities/prisma.ts'
import { DECLARES_MODEL, modelsAmong } from '../frameworks/entities/registry.ts'
import { environmentIn } from '../frameworks/environment-reads.ts'
import { FRAMEWORKS, routesAmong } from '../frameworks/routes/registry.ts'
import { type Revisions, Sides } from './sides.ts'

/** A handler's lines stand in for it. */
export interface ServedRoute extends Omit<Route, 'handler'> {
  handler?: { path: string; start: number; end: number }
}

/** What an application shows to the outside, on each side of a change, as far as the changed files bear on it. */
export interface Surface {
  routes: ServedRoute[]
  entities: Entity[]
  /** Only the variables that no source file names on the other side. */
  environment: EnvironmentRead[]
}

const MOST_VARIABLES = 6
const EXTENSIONS = unique(LANGUAGES.flatMap(({ extensions }) => extensions))

/** A change that shows no sign of a framework costs no search and no parsing. */
export async function surfaceOf(revisions: Revisions): Promise<Record<Side, Surface>> {
  const sources = revisions.files.filter(({ role }) => role === 'source')
  const [routes, models] = [await routesAround(revisions, sources), await modelsAround(revisions, sources)]
  const on = async (side: Side, other: Side): Promise<Surface> => ({
    routes: routes?.[side] ?? [],
    entities: [...(models?.[side] ?? []), ...prismaOn(side, revisions.files)],
    environment: await readOnlyOn(side, other, revisions, sources),
  })
  return { old: await on('old', 'new'), new: await on('new', 'old') }
}

function sidesOf(files: readonly ParsedFile[]): SourceFile[] {
  return files.flatMap(({ code }) => SIDES.flatMap((side) => code[side] ?? []))
}

async function routesAround(
  revisions: Revisions,
  sources: ParsedFile[],
): Promise<Record<Side, ServedRoute[]> | undefined> {
  const frameworks = FRAMEWORKS.filter(({ family, handles }) =>
    sidesOf(sources).some(({ language, root }) => language.family === family && handles.test(root.source.text)),
  )
  const families = frameworks.map(({ family }) => family)
  return withSides(revisions, families, async (sides) => {
    for (const { wiring } of frameworks) if (!(await sides.include(wiring.words, wiring.text))) return undefined
    const settings = frameworks.flatMap(({ settingsFor }) => sources.flatMap(({ path }) => settingsFor?.(path) ?? []))
    return sides.compare(
      (values) =>
        routesAmong(values, frameworks).map(({ handler, ...route }) => {
          const { path = '', start = 0, end = 0, members = [] } = handler?.symbol ?? {}
          return handler && members.length === 0 ? { ...route, handler: { path, start, end } } : route
        }),
      unique(settings),
    )
  })
}

function modelsAround(revisions: Revisions, sources: ParsedFile[]): Promise<Record<Side, Entity[]> | undefined> {
  const declarers = sidesOf(sources).filter(({ root }) => DECLARES_MODEL.test(root.source.text))
  return withSides(
    revisions,
    declarers.map(({ language }) => language.family),
    (sides) => sides.compare(modelsAmong, []),
  )
}

async function withSides<Facts>(
  revisions: Revisions,
  families: string[],
  use: (sides: Sides) => Promise<Facts | undefined>,
): Promise<Facts | undefined> {
  if (families.length === 0) return undefined
  const sides = new Sides(revisions, families)
  return (await sides.open()) ? use(sides) : undefined
}

function prismaOn(side: Side, files: readonly ParsedFile[]): Entity[] {
  const schemas = files.filter(({ path, role }) => path.endsWith('.prisma') && role !== 'test' && role !== 'fixture')
  return prismaEntities(new Map(schemas.map(({ path, text }) => [path, text[side]])))
}

async function readOnlyOn(
  side: Side,
  other: Side,
  revisions: Revisions,
  sources: ParsedFile[],
): Promise<EnvironmentRead[]> {
  // A script cannot tell its environment from what another script has set.
  const reads = sources.flatMap(({ code }) =>
    code[side] && code[side].language.family !== 'bash' ? environmentIn(code[side]) : [],
  )
  const candidates = unique(reads, ({ name }) => name).filter(
    ({ name }) => !sources.some(({ text }) => text[other]?.includes(name)),
  )
  const found: EnvironmentRead[] = []
  for (const read of candidates.slice(0, MOST_VARIABLES)) {
    const hits = await revisions.repository.search(revisions[other], [read.name], EXTENSIONS)
    if (hits.every((path) => roleOfPath(path) === 'test')) found.push(read)
  }
  return found
}
