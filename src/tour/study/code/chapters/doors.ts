import { largestGroups, unique } from '../../../../base/collections.ts'
import { code, count, list } from '../../../../base/prose.ts'
import { wordsOf } from '../../../../code/words.ts'
import { routeLabel } from '../../../../survey/facts.ts'
import { failuresIn } from '../../../../survey/failures.ts'
import type { Chapter } from '../ground.ts'
import { definitionsOf } from '../search.ts'
import { failureItem } from '../story/remarks.ts'
import { at, lengthOf, listed, nameOf, quoted, readAround, sentences, tabled, visitTo } from '../visits.ts'

const MOST_OPEN_ROUTES = 10
const READS = /^(?:GET|HEAD|OPTIONS)$/
/** The words of middleware that decides who gets in, as against one that compresses or logs. */
const ADMITS =
  /\b(?:auth|authent\w*|authori[sz]\w*|login|logged|signed|require[sd]?|permissions?|tokens?|jwt|admin\w*|staff|roles?|sessions?|secur\w*|guard|protect\w*|policy|owner|ensure|current user|api key)\b/

/** Which guard stands before which routes, and which routes show none. */
export const doors: Chapter = async ({ entries, codebase, files }) => {
  const routes = entries.flatMap(({ route }) => (route ? { ...route, guards: route.guards.filter(admits) } : []))
  const open = routes
    .filter(({ guards }) => guards.length === 0)
    .sort((a, b) => Number(READS.test(a.method)) - Number(READS.test(b.method)))
  const guards = largestGroups(
    routes.flatMap((route) => route.guards.map((guard) => ({ guard, route }))),
    ({ guard }) => guard,
  )
  const first = open[0] ?? routes[0]
  if (!first) return []
  const all = definitionsOf(files)
  const keepers = guards.flatMap(([guard, own]) => {
    // In `auth.require(role)` it is `require` that guards.
    const name = guard.match(/\w+[?!]?/g)?.findLast(admits)
    const [definition, ...namesakes] = all.filter(({ symbol }) => symbol.shortName === name && symbol.kind !== 'field')
    return definition && namesakes.length === 0 && lengthOf(definition) > 2 ? { definition, amount: own.length } : []
  })
  return [
    {
      key: 'doors',
      theme: 'Where trust changes',
      title: `${routes.length - open.length || 'None'} of ${count(routes.length, 'route')} ${routes.length - open.length > 1 ? 'show' : 'shows'} a guard`,
      explanation: sentences(
        'A guard here is a middleware, decorator or filter whose name speaks of who gets in.',
        open.length > 0 &&
          'One that shows none may still be checked in its handler, or by something that wraps the whole server.',
      ),
      locations: [await readAround(codebase, first.path, first.line)],
      passages: [
        ...tabled(
          ['Guard', 'Routes', 'Such as'],
          guards
            .slice(0, 6)
            .map(([guard, own]) => [
              code(guard, 50),
              String(own.length),
              list(own.slice(0, 2).map(({ route }) => code(routeLabel(route)))),
            ]),
        ),
        ...listed(
          'With no guard, those that write first',
          open.map((route) => ({ text: code(routeLabel(route)), at: at(route) })),
          MOST_OPEN_ROUTES,
        ),
      ],
    },
    ...unique(keepers, ({ definition }) => definition.symbol)
      .slice(0, 2)
      .map(({ definition, amount }) => ({
        ...visitTo(definition),
        ...quoted(definition),
        theme: 'Where trust changes',
        title: `${nameOf(definition)} stands before ${count(amount, 'route')}`,
        passages: listed(
          'How it refuses',
          [definition, ...definition.symbol.members.map((symbol) => ({ symbol, file: definition.file }))]
            .flatMap(failuresIn)
            .map(failureItem),
        ),
      })),
  ]
}

function admits(name: string): boolean {
  return ADMITS.test(wordsOf(name).join(' '))
}
