import { unique } from '../../../base/collections.ts'
import { code, INFERENCE, list } from '../../../base/prose.ts'
import { excerpt } from '../../../change/behavior/excerpt.ts'
import { guardsOf } from '../../../change/behavior/guards.ts'
import type { Reference } from '../../../code/references.ts'
import { flatten } from '../../../code/statements.ts'
import { type CodeSymbol, isTestCase } from '../../../code/symbols.ts'
import { wordsOf } from '../../../code/words.ts'
import type { Codebase } from '../../../survey/codebase.ts'
import type { Item } from '../../passage.ts'
import type { StudyStop } from '../assemble.ts'
import type { Diagnosis } from './diagnosis.ts'
import { nameOf, spanOf, type Spot, type Stack, statementAt } from './spot.ts'

const MOST_TESTS = 3
const MOST_TESTED_FRAMES = 3

export async function fixStop(codebase: Codebase, { remedies }: Diagnosis, spots: Stack): Promise<StudyStop> {
  const items = [
    ...remedies.map(({ text, spot }) => ({ text: `${INFERENCE} ${text}`, at: spanOf(spot) })),
    ...nearestHandler(spots),
    await testItem(codebase, spots),
  ]
  return {
    key: 'fix',
    title: 'Where a fix would go',
    locations: [{ path: (remedies[0]?.spot ?? spots[0]).file.path }],
    passages: [{ kind: 'list', items }],
  }
}

function nearestHandler(spots: readonly Spot[]): Item[] {
  for (const spot of spots) {
    const statement = statementAt(spot)
    const guards = statement ? guardsOf(statement) : []
    const tried = guards.find(
      ({ holder, held }) => holder.kind === 'try' && held?.kind !== 'catch' && held?.kind !== 'finally',
    )
    const handlers = tried?.holder.children.filter(({ kind }) => kind === 'catch') ?? []
    if (!handlers[0]) continue
    const rest = handlers.length > 1 ? 'any other error' : 'any error'
    const caught = handlers.map(({ subject }) => (subject ? excerpt(subject, 40) : rest))
    const raises = flatten(handlers).some(({ kind, subject }) => kind === 'throw' && !subject)
    const text = `The nearest handler on the way is in ${nameOf(spot)}, and catches ${list(caught, 3)}${raises ? '; it can raise the error again' : ''}.`
    return [{ text, at: spanOf({ ...spot, line: handlers[0].node.line }) }]
  }
  return []
}

/** The tests of the innermost frame that has any. */
async function testItem(codebase: Codebase, spots: Stack): Promise<Item> {
  const places = spots.flatMap(({ file, symbol }) => (symbol ? { file, symbol } : [])).slice(0, MOST_TESTED_FRAMES)
  await codebase.mentioning(places.map(({ symbol }) => symbol.shortName).filter((name) => /^\w+$/.test(name)))
  for (const place of places) {
    const tests = testCallsOf(codebase, place.symbol)
    if (tests.length === 0) continue
    const items = unique(tests, ({ holder, file }) => holder ?? file)
      .slice(0, MOST_TESTS)
      .map(({ holder, file, node }) => ({
        text: holder ? code(holder.name) : '',
        at: { path: file.path, start: node.line },
      }))
    return { text: `A test of the fix can go beside those that call ${nameOf(place)}:`, items }
  }
  return { text: `No test was found that calls ${nameOf(places[0] ?? spots[0])} by name.` }
}

function testCallsOf(codebase: Codebase, symbol: CodeSymbol): Reference[] {
  const { resolver } = codebase.workspace
  return codebase.workspace.referencesTo(new Set([symbol.shortName])).filter((reference) => {
    const { file, holder, call, receiver, name } = reference
    if (!call || !(codebase.roleOf(file.path) === 'test' || (holder && isTestCase(holder)))) return false
    const meant = resolver.resolve(reference)
    if (meant) return meant.symbol === symbol
    // A test often gets its object from a fixture, whose type the code does not show.
    return receiver && !resolver.typeOf(receiver, reference) && symbol.owner && wordsOf(name).length > 1
  })
}
