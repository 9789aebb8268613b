import { unique } from '../../../../base/collections.ts'
import { code, count } from '../../../../base/prose.ts'
import { isTestCase } from '../../../../code/symbols.ts'
import { allStatementsOf } from '../../../../survey/calls/site.ts'
import { outwardEffectsIn } from '../../../../survey/calls/writes.ts'
import { isPublic } from '../../../../survey/standing.ts'
import type { Chapter } from '../ground.ts'
import { functionsOf, testFinder, weightiest } from '../search.ts'
import { EFFECT_WORDS, failureItem, ownFailuresIn } from '../story/remarks.ts'
import { at, described, lengthOf, listed, nameOf, quoted, sentences, visitTo } from '../visits.ts'

const TESTS = 'Tests'
const MOST = { weighed: 120, stops: 4 }

/** A short test of weighty code, to copy. */
export const modelTest: Chapter = async (ground) => {
  const { codebase } = ground
  const testsOf = await testFinder(ground)
  const all = codebase.files.filter(({ role }) => role === 'test').map(({ path }) => path)
  const named = weightiest(ground, MOST.weighed / 4).flatMap((definition) =>
    testsOf(definition)
      .slice(0, 1)
      .map(({ path }) => path),
  )
  for (const path of unique([...named, ...(ground.topic ? [] : all)]).slice(0, 8)) {
    const [file] = await codebase.parse([path])
    const cases = file?.symbols.filter(isTestCase).map((symbol) => ({ symbol, file })) ?? []
    const example = cases.find((each) => lengthOf(each) >= 6 && lengthOf(each) <= 30) ?? cases[0]
    if (!example) continue
    const runners = ground.project.stack.filter(({ kind }) => kind === 'tests').map(({ name }) => name)
    return [
      {
        ...visitTo(example),
        definition: undefined,
        theme: TESTS,
        title: `A test to copy: ${code(example.symbol.shortName)}`,
        explanation: sentences(
          `It is one of ${count(cases.length, 'test')} in its file.`,
          all.length > 1 &&
            `The project has ${count(all.length, 'test file')}${runners[0] ? `, run with ${runners[0]}` : ''}.`,
        ),
      },
    ]
  }
  return []
}

/** Weighty functions with branches, which no test names. */
export const untested: Chapter = async (ground) => {
  const testsOf = await testFinder(ground)
  const bare = weightiest(ground, MOST.weighed)
    .filter(
      (definition) =>
        definition.symbol.kind !== 'route' &&
        !definition.symbol.isConstructor &&
        !definition.symbol.shortName.startsWith('__') &&
        testsOf(definition).length === 0,
    )
    .map((definition) => ({
      definition,
      forks: allStatementsOf(definition.symbol).filter(({ kind }) => ['if', 'unless', 'case', 'catch'].includes(kind)),
    }))
    .filter(({ forks }) => forks.length > 0)
  return unique(bare, ({ definition }) => definition.file)
    .slice(0, MOST.stops)
    .map(({ definition, forks }) => {
      const effects = unique(outwardEffectsIn(definition), ({ kind }) => kind)
      const cases = forks.flatMap(({ subject, node }) =>
        subject
          ? {
              text: code(subject.text.replace(/^\((.*)\)$/s, '$1'), 70),
              at: at({ path: definition.file.path, line: node.line }),
            }
          : [],
      )
      return {
        ...visitTo(definition, forks[0]?.node.line),
        ...quoted(definition),
        theme: TESTS,
        title: `No test names ${nameOf(definition)}, which has ${count(forks.length, 'branch', 'branches')}`,
        explanation: 'A test may still reach it through its callers; only a coverage run can tell.',
        passages: [
          ...listed('Conditions to try both ways', cases, 5),
          ...listed('Errors to expect', ownFailuresIn(definition).map(failureItem), 3),
          ...listed(
            'To stand in for',
            effects.map((effect) => ({
              text: `It ${EFFECT_WORDS[effect.kind]}: ${code(effect.text, 60)}`,
              at: at(effect),
            })),
          ),
        ],
      }
    })
}

/** Code that has tests and few users. */
export const safeGround: Chapter = async (ground) => {
  const { graph, files } = ground
  const testsOf = await testFinder(ground)
  const leaves = functionsOf(files.filter(({ path }) => graph.usersOf(path).length <= 1))
    .filter(
      (definition) =>
        lengthOf(definition) >= 8 &&
        lengthOf(definition) <= 40 &&
        !definition.symbol.isConstructor &&
        isPublic(definition),
    )
    .slice(0, 3 * MOST.weighed)
    .flatMap((definition) =>
      testsOf(definition)
        .slice(0, 1)
        .map((test) => ({ definition, test })),
    )
  const [first, ...others] = unique(leaves, ({ definition }) => definition.file)
  if (!first) return []
  return [
    {
      ...visitTo(first.definition),
      ...quoted(first.definition),
      theme: TESTS,
      title: `A safe place for a first change: ${nameOf(first.definition)}`,
      explanation: 'It is short, at most one other file here uses its file, and a test names it.',
      passages: listed(undefined, [
        { text: 'Its test', at: at(first.test) },
        ...others
          .slice(0, 4)
          .map(({ definition }) => ({ ...described(definition), text: `Likewise ${described(definition).text}` })),
      ]),
    },
  ]
}
