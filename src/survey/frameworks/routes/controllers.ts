import type { Definition } from '../../../code/catalog.ts'
import type { SourceFile } from '../../../code/source-file.ts'
import { isRunnable } from '../../../code/symbols.ts'
import type { Syntax } from '../../../code/syntax.ts'
import { UNKNOWN } from '../../facts.ts'
import { argumentOf, type Invocation, marksOf, siteOf } from '../reading/invocations.ts'
import { itemsOf, unqualified } from '../reading/literals.ts'
import { typesIn } from '../reading/outline.ts'
import type { Values } from '../reading/values.ts'
import { type FoundRoute, joined, withoutLastSlash } from './framework.ts'

/** A framework in which marks on a class and on its methods declare routes. */
export interface ControllerTable {
  /** `marks` are those of the class and of the classes that it extends. */
  isController: (marks: Invocation[], type: Definition) => boolean
  /** The mark that gives a class its prefix, or a method a path with no verb. */
  prefix: string
  /** Its first group is the verb. With none, or `All`, the route answers any. */
  verb: RegExp
  /** The keywords that may give a mark its path, in place of its first argument. */
  pathKeys: string[]
  /** The library's own base classes. Any other that is not in the repository may bring a prefix. */
  plainBases?: RegExp
  /** The guards that these marks set, the class's before the method's. */
  guards: (marks: Invocation[]) => string[]
  /** The whole path, where that is more than the two parts joined. */
  url?: (prefix: string, path: string, handler: Definition, controller: Definition) => string
}

export function controllerRoutes(table: ControllerTable, files: SourceFile[], values: Values): FoundRoute[] {
  return typesIn(files)
    .filter(({ symbol }) => symbol.kind !== 'interface' && !symbol.modifiers?.includes('abstract'))
    .filter(
      ({ symbol }) =>
        symbol.shortName.endsWith('Controller') ||
        [symbol, ...symbol.members].some(({ decorators }) => decorators.length > 0),
    )
    .flatMap((controller) => routesOfClass(table, controller, values))
}

function routesOfClass(table: ControllerTable, controller: Definition, values: Values): FoundRoute[] {
  const ancestry = values.ancestry(controller)
  const classMarks = ancestry.flatMap(({ symbol }) => marksOf(symbol))
  if (!table.isController(classMarks, controller)) return []
  const pathsOf = (mark: Invocation): string[] => {
    const given = argumentOf(mark, ...table.pathKeys, 0)
    return given?.type === 'object' ? [] : itemsOf(given).map((item) => values.text(item))
  }
  const prefixesIn = (marks: Invocation[]): string[] =>
    marks.filter(({ name }) => name === table.prefix).flatMap(pathsOf)
  const prefixes = ancestry.map(({ symbol }) => prefixesIn(marksOf(symbol))).find(({ length }) => length > 0) ?? [
    hasUnseenBase(controller, table, values) ? UNKNOWN : '',
  ]
  const methods = values.membersOf(controller).filter(({ symbol }) => isRunnable(symbol))
  return methods.flatMap((method) => {
    const marks = marksOf(method.symbol)
    const isOwn = method.symbol.parent === controller.symbol
    const handler = isOwn ? method : (values.member(controller, method.symbol.shortName) ?? method)
    const overriding = handler.symbol === method.symbol ? [] : marksOf(handler.symbol)
    if (overriding.some(({ name }) => table.verb.test(name))) return []
    const verbs = marks.filter(({ name }) => table.verb.test(name))
    const declaring = verbs.length > 0 ? verbs : marks.filter(({ name }) => name === table.prefix)
    const guards = table.guards([...classMarks, ...marks, ...overriding])
    return declaring.flatMap((mark) => {
      const paths = [pathsOf(mark), prefixesIn(marks), ['']].find(({ length }) => length > 0) ?? []
      const urls = prefixes.flatMap((prefix) =>
        paths.map((path) => table.url?.(prefix, path, handler, controller) ?? withoutLastSlash(joined(prefix, path))),
      )
      return methodsOf(mark, table).flatMap((verb) =>
        urls.map((url) => ({ ...siteOf(mark.node), method: verb, url, guards, handler })),
      )
    })
  })
}

function hasUnseenBase(controller: Definition, { plainBases }: ControllerTable, values: Values): boolean {
  const isPlain = ({ text }: Syntax): boolean => plainBases?.test(unqualified(text.split('<')[0] ?? '')) ?? true
  return values.basesOf(controller).some((base) => !isPlain(base) && !values.definitionOf(base))
}

function methodsOf(mark: Invocation, table: ControllerTable): string[] {
  const verb = table.verb.exec(mark.name)?.[1]
  if (verb !== undefined && verb !== 'All') return [verb.toUpperCase()]
  const listed = itemsOf(argumentOf(mark, 'method')).map(({ text }) => unqualified(text))
  return listed.length > 0 ? listed : ['ANY']
}
