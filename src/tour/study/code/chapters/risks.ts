import { unique } from '../../../../base/collections.ts'
import { code, count, type Prose } from '../../../../base/prose.ts'
import type { Definition } from '../../../../code/catalog.ts'
import { statementsOf } from '../../../../code/statements.ts'
import { allStatementsOf } from '../../../../survey/calls/site.ts'
import { TODO_MARK } from '../../../../survey/todos.ts'
import type { Chapter, Ground, Visit } from '../ground.ts'
import { functionsOf, hitsOf, holdersOf, weightiest } from '../search.ts'
import { changesIn, commentAt, failureItem, loopsIn, ownFailuresIn, tests, users, WARNING } from '../story/remarks.ts'
import { around, at, lengthOf, listed, nameOf, quoted, visitTo } from '../visits.ts'

const FAULTS = 'Where it can go wrong'
const MOST = { read: 40, stops: 3 }
const LONG_FUNCTION = 60

/** The likeliest holders of a clue that the tour has not stopped at. */
function suspects(ground: Ground, clue: RegExp): Definition[] {
  return holdersOf(ground, hitsOf(ground.files, clue))
    .map(({ definition }) => definition)
    .filter(({ symbol }) => !ground.visited.has(symbol))
    .slice(0, MOST.read)
}

/** The functions with the most ways to refuse. */
export const failing: Chapter = (ground) => {
  const found = suspects(ground, /\b(?:throw|raise|panic|abort|bail!|Errorf|errors\.New|Err\(|:error)/)
    .map((definition) => ({ definition, own: ownFailuresIn(definition) }))
    .filter(({ own }) => own.length > 0)
    .sort((a, b) => Math.min(b.own.length, 4) - Math.min(a.own.length, 4))
  return Promise.all(
    unique(found, ({ definition }) => definition.file)
      .slice(0, MOST.stops)
      .map(async ({ definition, own }) => ({
        ...visitTo(definition, own[0]?.line),
        ...quoted(definition),
        theme: FAULTS,
        title: `${nameOf(definition)} can fail in ${own.length > 1 ? `${own.length} ways` : 'one way'}`,
        explanation: 'Hold an error’s message against these to find the check that tripped.',
        passages: [...listed(undefined, own.map(failureItem)), ...(await tests(definition, ground))],
      })),
  )
}

export const swallowed: Chapter = (ground) => {
  const found = suspects(ground, /\b(?:catch|except|rescue)\b/).flatMap((definition) =>
    allStatementsOf(definition.symbol)
      .filter(
        ({ kind, children }) =>
          kind === 'catch' && children.every(({ node }) => /^(?:pass|nil|continue);?$/.test(node.text)),
      )
      .map(({ node, subject }) => ({ definition, subject, line: node.line })),
  )
  const [first] = found
  if (!first) return []
  return [
    {
      ...visitTo(first.definition, first.line),
      key: 'swallowed',
      theme: FAULTS,
      title: `${nameOf(first.definition)} drops an error without a word`,
      explanation: 'A failure in such a place leaves no trace, and shows only later as something missing.',
      passages: listed(
        undefined,
        found.map(({ definition, subject, line }) => ({
          text: `${nameOf(definition)} ignores ${subject ? code(subject.text, 40) : 'every error'}`,
          at: at({ path: definition.file.path, line }),
        })),
      ),
    },
  ]
}

export const state: Chapter = (ground) =>
  weightiest(ground, 3 * MOST.read)
    .filter(({ symbol }) => !ground.visited.has(symbol))
    .map((definition) => ({ definition, own: changesIn(definition) }))
    .filter(({ own }) => own.length > 1)
    .slice(0, 2)
    .map(({ definition, own }) => ({
      ...visitTo(definition, own[0]?.line),
      ...quoted(definition),
      theme: 'What it leaves behind',
      title: `${nameOf(definition)} changes lasting state in ${own.length} places`,
      explanation: 'If it stops between two of them, later calls meet what it left half done.',
      passages: listed(
        undefined,
        own.map((effect) => ({ text: code(effect.text), at: at(effect) })),
      ),
    }))

export const hotLoops: Chapter = (ground) =>
  suspects(ground, /\b(?:for|foreach|while)\b|\.each\b/)
    .map((definition) => ({ definition, own: loopsIn(definition).sort((a, b) => Number(b.leaves) - Number(a.leaves)) }))
    .filter(({ own }) => own.length > 0)
    .sort((a, b) => Number(b.own[0]?.leaves) - Number(a.own[0]?.leaves))
    .slice(0, MOST.stops)
    .map(({ definition, own }) => ({
      ...visitTo(definition, own[0]?.at?.start),
      ...quoted(definition),
      theme: 'Where time goes',
      title: `${nameOf(definition)} ${own[0]?.leaves ? 'leaves the process inside a loop' : 'nests its loops'}`,
      explanation: 'Nothing was measured: this is where cost can grow with the input, so profile before you change it.',
      passages: listed(
        undefined,
        own.map(({ text, at: span }) => ({ text, at: span })),
        4,
      ),
    }))

export const giants: Chapter = (ground) =>
  Promise.all(
    functionsOf(ground.files)
      .filter((definition) => lengthOf(definition) >= LONG_FUNCTION && !ground.visited.has(definition.symbol))
      .sort((a, b) => lengthOf(b) - lengthOf(a))
      .slice(0, 2)
      .map(async (definition) => {
        const blocks = statementsOf(definition.symbol)
          .map(({ node }) => node)
          .filter((node) => node.endLine - node.line >= 10 && node.endLine - node.line < 0.8 * lengthOf(definition))
          .sort((a, b) => b.end - b.start - (a.end - a.start))
        return {
          ...visitTo(definition),
          theme: 'What is owed',
          title: `${nameOf(definition)} runs to ${count(lengthOf(definition), 'line')}`,
          passages: [
            ...listed(
              'Its largest blocks, which could stand alone',
              blocks.slice(0, 3).map((node) => ({
                text: `${node.endLine - node.line + 1} lines from ${code(node.text.split('\n', 1)[0] ?? '', 50)}`,
                at: at({ path: definition.file.path, line: node.line }),
              })),
            ),
            ...(await users(definition, ground)),
            ...(await tests(definition, ground)),
          ],
        }
      }),
  )

export const debts: Chapter = (ground) =>
  remarked(ground, TODO_MARK, 'debts', (amount) => `The authors left ${count(amount, 'note')} of work to do`)

export const traps: Chapter = (ground) =>
  remarked(ground, WARNING, 'traps', (amount) => `What bites: ${count(amount, 'warning')} in the comments`)

function remarked({ files, graph }: Ground, pattern: RegExp, key: string, titleOf: (amount: number) => Prose): Visit[] {
  const hits = hitsOf(files, pattern, 'comments').sort(
    (a, b) => graph.usersOf(b.path).length - graph.usersOf(a.path).length,
  )
  const notes = unique(hits, ({ path }) => path)
    .slice(0, MOST.read)
    .flatMap((hit) => {
      const note = commentAt(hit.file.root.source.text.split('\n'), hit)
      return note ? { ...note, hit } : []
    })
  const [first] = notes
  if (!first) return []
  return [
    {
      key,
      theme: 'What is owed',
      title: titleOf(hits.length),
      explanation: hits.length > 1 ? 'These are in the files that the most code depends on.' : undefined,
      locations: [around(first.path, first.hit.file.root.source.text, first.line)],
      passages: listed(
        undefined,
        notes.slice(0, 6).map((note) => ({ text: `“${note.text}”`, at: at(note) })),
      ),
    },
  ]
}
