import { groupBy, unique } from '../../../../base/collections.ts'
import { code, count, list, type Prose, shorten } from '../../../../base/prose.ts'
import { proseOf } from '../../../../change/files/markup.ts'
import { bestQuote } from '../../../../change/why/sentences.ts'
import { type Commit, MOST_COMMITS } from '../../../../repository/repository.ts'
import type { Item } from '../../../passage.ts'
import type { Chapter, Ground, Visit } from '../ground.ts'
import { functionsOf } from '../search.ts'
import { failures, tests, users } from '../story/remarks.ts'
import { listed, nameOf, quoted, visitTo } from '../visits.ts'

const LATELY = 'What changed lately'
const MOST = { files: 3, commits: 4, subject: 90, sweep: 20 }
const LEAST_TOGETHER = 2

/** The newest first, each with the paths that the tour covers. A sweep over many files says nothing of any. */
async function recentCommits({ codebase, covers }: Ground): Promise<Commit[]> {
  const { repository, commit, folder } = codebase
  const all = await codebase.once(recentCommits, async () => {
    const oldest = (await repository.commitsTo(commit, folder, MOST_COMMITS + 1)).at(-1)
    return oldest === undefined ? [] : (await repository.log(oldest, commit)).toReversed()
  })
  return all
    .filter(({ message, paths }) => message !== '' && paths.length <= MOST.sweep)
    .map((each) => ({ ...each, paths: each.paths.filter(covers) }))
    .filter(({ paths }) => paths.length > 0)
}

function subjectOf({ message }: Commit): Prose {
  return shorten(proseOf(message.split('\n', 1)[0] ?? ''), MOST.subject)
}

function itemOf(commit: Commit): Item {
  return { text: `${code(commit.sha.slice(0, 7))} ${subjectOf(commit)}` }
}

/** The files that changed the most often. */
export const hotSpots: Chapter = async (ground) => {
  const commits = await recentCommits(ground)
  const touches = groupBy(
    commits.flatMap((commit) => commit.paths.map((path) => ({ path, commit }))),
    ({ path }) => path,
  )
  return [...touches]
    .filter(([, own]) => own.length > 1)
    .sort(([, a], [, b]) => b.length - a.length)
    .slice(0, MOST.files)
    .map(([path, own]) => {
      const dependents = ground.graph.usersOf(path).length
      return {
        key: `hot ${path}`,
        theme: LATELY,
        title: `${code(path)} changed in ${own.length} of the last ${commits.length} commits to this code`,
        explanation: dependents > 0 ? `${count(dependents, 'file depends', 'files depend')} on it.` : undefined,
        locations: [{ path }],
        passages: listed(
          undefined,
          own.map(({ commit }) => itemOf(commit)),
          MOST.commits,
        ),
      }
    })
}

/** The last commits, each at the function that it changed the most. */
export const latest: Chapter = async (ground) => {
  const { codebase, files } = ground
  const visits: Visit[] = []
  for (const commit of unique(await recentCommits(ground), ({ paths }) => paths[0]).slice(0, 2 * MOST.commits)) {
    const parent = await codebase.repository.lookUp(`${commit.sha}^`)
    // Against the tour's own commit, the lines are where the reader will find them.
    const diffs = parent ? await codebase.repository.diff(parent.commit, codebase.commit) : []
    const own = parent ? await codebase.repository.diff(parent.commit, commit.sha) : []
    const added = new Set(own.flatMap(({ edits }) => edits.flatMap((edit) => edit.new.lines)))
    const [changed] = functionsOf(files.filter(({ path }) => commit.paths.includes(path)))
      .map((definition) => {
        const { path, start, end } = definition.symbol
        const edits = diffs.find((diff) => diff.path === path)?.edits ?? []
        const lines = edits.flatMap((edit) =>
          edit.new.lines.flatMap((text, index) => (added.has(text) && /\w/.test(text) ? edit.new.start + index : [])),
        )
        return { definition, lines: lines.filter((line) => start <= line && line <= end) }
      })
      .filter(({ lines }) => lines.length > 0)
      .sort((a, b) => b.lines.length - a.lines.length)
    if (!changed) continue
    const { definition, lines } = changed
    const reason = bestQuote(commit.message.split('\n').slice(1).join('\n'))
    const remarks = await Promise.all([failures, users, tests].map(async (remark) => remark(definition, ground)))
    visits.push({
      ...visitTo(definition, lines[0]),
      ...(reason ? { why: { text: reason, source: `commit ${code(commit.sha.slice(0, 7))}` } } : quoted(definition)),
      key: `commit ${commit.sha}`,
      theme: LATELY,
      title: subjectOf(commit),
      explanation: `Commit ${code(commit.sha.slice(0, 7))} wrote ${count(lines.length, 'line')} of ${nameOf(definition)}, from line ${lines[0]}${
        commit.paths.length > 1
          ? `, and changed ${list(
              commit.paths.filter((path) => path !== definition.file.path).map((path) => code(path)),
              2,
            )}`
          : ''
      }.`,
      passages: remarks.flat(),
    })
    if (visits.length === MOST.commits) break
  }
  return visits
}

/** Files that change together though neither names the other. */
export const hiddenCoupling: Chapter = async (ground) => {
  const { graph } = ground
  const pairs = (await recentCommits(ground)).flatMap((commit) =>
    commit.paths.flatMap((a, index) => commit.paths.slice(index + 1).map((b) => ({ a, b, commit }))),
  )
  const coupled = [...groupBy(pairs, ({ a, b }) => `${a}\0${b}`).values()]
    .flatMap((own) => (own[0] && own.length >= LEAST_TOGETHER ? { ...own[0], times: own.length } : []))
    .filter(({ a, b }) => !graph.usersOf(a).includes(b) && !graph.usersOf(b).includes(a))
    .sort((x, y) => y.times - x.times)
  const [first] = coupled
  if (!first) return []
  return [
    {
      key: 'coupling',
      theme: LATELY,
      title: 'Some files change together, though neither names the other',
      explanation: 'They may share a rule that no compiler checks [INFERENCE], so move them together.',
      locations: [{ path: first.a }],
      passages: listed(
        undefined,
        coupled.map(({ a, b, times, commit }) => ({
          text: `${code(a)} and ${code(b)}, ${times} times, last in ${itemOf(commit).text}`,
        })),
        MOST.commits,
      ),
    },
  ]
}
