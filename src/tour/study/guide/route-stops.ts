import { posix } from 'node:path'
import { only, unique } from '../../../base/collections.ts'
import { code, codeList } from '../../../base/prose.ts'
import type { Definition } from '../../../code/catalog.ts'
import { isRunnable, isType } from '../../../code/symbols.ts'
import { wordsOf } from '../../../code/words.ts'
import { CallIndex, type Use } from '../../../survey/call-index.ts'
import type { Codebase } from '../../../survey/codebase.ts'
import type { Route } from '../../../survey/facts.ts'
import { isAside } from '../../../survey/standing.ts'
import { onSymbol, type StudyStop } from '../assemble.ts'
import { shapeOf } from './places.ts'
import { fileNameOf, stopAt } from './stops.ts'

const MOST_CALLED = 2
/** What has more uses than this is a helper, and no layer of one route. */
const MOST_USES = 12
const LAYER =
  /service|repositor|stor(e|age)|dao|dto|serializer|schema|forms?\b|quer(y|ies)|models?\b|context|use.?case/i

/** Where a route is declared, checks its input and does its work. */
export async function routeStops(
  codebase: Codebase,
  route: Route,
  companions: readonly string[],
): Promise<StudyStop[]> {
  return [
    ...declaringStops(route),
    ...(await validatorStops(codebase, route)),
    ...(route.handler ? await calledStops(codebase, route.handler, companions) : []),
  ]
}

function declaringStops({ path, line, method, url, guards, framework, handler }: Route): StudyStop[] {
  const label = code(`${method} ${url}`)
  const guarded =
    guards.length > 0 ? ` A request first goes through ${codeList(guards)}: decide whether yours should.` : ''
  const explanation = `${label} is declared here, with ${framework}.${guarded}`
  const declaration = stopAt({ path, line }, 'Declare the route', explanation)
  if (!handler) return [declaration]
  const { file, symbol } = handler
  if (file.path === path && symbol.top - 1 <= line && line <= symbol.end)
    return [{ ...onSymbol(handler), title: 'Declare the route with its handler', explanation }]
  const answer = `${code(symbol.name)} answers ${label}. ${shapeOf(handler)}`.trim()
  return [declaration, { ...onSymbol(handler), title: 'Write its handler', explanation: answer }]
}

/** The rules that a route names for its input, where they are kept in a file for those. */
async function validatorStops(codebase: Codebase, { guards }: Route): Promise<StudyStop[]> {
  const [, holder = '', name] =
    guards.map((guard) => /\b(\w*(?:valid|schema)\w*)\.(\w+)/i.exec(guard)).find(Boolean) ?? []
  if (name === undefined) return []
  const isNamedSo = (path: string): boolean =>
    wordsOf(holder).every((word) => wordsOf(posix.basename(path)).includes(word))
  const files = (await codebase.sources()).filter(({ path }) => !isAside(codebase, path) && isNamedSo(path))
  const rules = only(
    files.flatMap((file) =>
      file.symbols.filter(({ shortName, parent }) => shortName === name && !parent).map((symbol) => ({ file, symbol })),
    ),
  )
  if (!rules) return []
  const title = `Check its input in ${fileNameOf(rules.file.path)}`
  return [{ ...onSymbol(rules), title, explanation: `The route names ${code(`${holder}.${name}`)}.` }]
}

/** What a handler leaves to the layers below it. */
async function calledStops(
  codebase: Codebase,
  handler: Definition,
  companions: readonly string[],
): Promise<StudyStop[]> {
  const index = await CallIndex.of(codebase)
  const rank = ({ to: { file, symbol } }: Use): number =>
    2 * Number(companions.includes(file.path)) + Number(LAYER.test(file.path) || LAYER.test(symbol.name))
  const isLayer = (use: Use): boolean => {
    const { file, symbol } = use.to
    const isWork = isType(symbol) ? !/service|repository/i.test(symbol.name) : use.reference.call !== undefined
    return isWork && !use.inferred && !symbol.isConstructor && file !== handler.file && rank(use) > 0
  }
  const uses = index
    .usesIn(handler)
    .filter((use) => isLayer(use) && index.usesOf(use.to).length <= MOST_USES)
    .sort((a, b) => rank(b) - rank(a) || Number(isRunnable(b.to.symbol)) - Number(isRunnable(a.to.symbol)))
  return unique(uses, ({ to }) => to.file)
    .slice(0, MOST_CALLED)
    .map(({ to, reference: { holder } }) => {
      // A class answers several requests, and only one of its methods may make the call.
      const caller = isType(handler.symbol) && holder ? code(holder.name) : 'The handler'
      const [task, verb] = isType(to.symbol) ? ['Describe its data', 'uses'] : ['Put the work', 'calls']
      return {
        ...onSymbol(to),
        title: `${task} in ${fileNameOf(to.file.path)}`,
        explanation: `${caller} ${verb} ${code(to.symbol.name)}. ${shapeOf(to)}`.trim(),
      }
    })
}
