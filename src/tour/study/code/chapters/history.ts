import { shortCommit } from '../../../../base/hashes.ts'
import { groupBy, largestGroups, maxBy, unique } from '../../../../base/collections.ts'
import { code, codeList, count, INFERENCE, type Prose, shorten } from '../../../../base/prose.ts'
import { proseOf } from '../../../../change/files/markup.ts'
import { bestQuote } from '../../../../change/why/sentences.ts'
import type { Definition } from '../../../../code/catalog.ts'
import { linesOf } from '../../../../repository/diff.ts'
import { type Commit, MOST_COMMITS, textOf } from '../../../../repository/repository.ts'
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
  return { text: `${code(shortCommit(commit.sha))} ${subjectOf(commit)}` }
}

/** The files that changed the most often. */
export const hotSpots: Chapter = async (ground) => {
  const commits = await recentCommits(ground)
  const touches = largestGroups(
    commits.flatMap((commit) => commit.paths.map((path) => ({ path, commit }))),
    ({ path }) => path,
  )
  return touches
    .filter(([, own]) => own.length > 1)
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
  const visits: Visit[] = []
  for (const commit of unique(await recentCommits(ground), ({ paths }) => paths[0]).slice(0, MOST.commits)) {
    const changed = await mostChanged(ground, commit)
    const name = code(shortCommit(commit.sha))
    const reason = bestQuote(commit.message.split('\n').slice(1).join('\n'))
    const others = codeList(
      commit.paths.filter((path) => path !== changed?.definition.file.path),
      2,
    )
    const deeds = [
      changed &&
        `wrote ${count(changed.lines.length, 'line')} of ${nameOf(changed.definition)}, from line ${changed.lines[0]}`,
      others && `changed ${others}`,
    ]
    const remarks = changed
      ? await Promise.all([failures, users, tests].map(async (remark) => remark(changed.definition, ground)))
      : []
    visits.push({
      ...(changed
        ? { ...visitTo(changed.definition, changed.lines[0]), ...quoted(changed.definition) }
        : { locations: commit.paths.slice(0, 1).map((path) => ({ path })) }),
      ...(reason && { why: { text: reason, source: `commit ${name}` } }),
      key: `commit ${commit.sha}`,
      theme: LATELY,
      title: subjectOf(commit),
      explanation: `Commit ${name} ${deeds.filter(Boolean).join(', and ')}.`,
      passages: remarks.flat(),
    })
  }
  return visits
}

/** The function that still has the most of a commit's lines, and where those are now. */
async function mostChanged(
  { codebase, files }: Ground,
  { sha, paths }: Commit,
): Promise<{ definition: Definition; lines: number[] } | undefined> {
  const { repository } = codebase
  const parent = await repository.lookUp(`${sha}^`)
  if (!parent) return undefined
  // Only these files' old texts are read, since a partial clone may lack others.
  const [before, after] = await Promise.all([repository.read(parent.commit, paths), repository.read(sha, paths)])
  const touched = files
    .filter(({ path }) => paths.includes(path))
    .flatMap((file) => {
      const old = new Set(linesOf(textOf(before.get(file.path)) ?? ''))
      const added = new Set(
        linesOf(textOf(after.get(file.path)) ?? '').filter((text) => !old.has(text) && /\w/.test(text)),
      )
      const lines = linesOf(file.root.source.text).flatMap((text, index) => (added.has(text) ? index + 1 : []))
      return functionsOf([file]).map((definition) => ({
        definition,
        lines: lines.filter((line) => definition.symbol.start <= line && line <= definition.symbol.end),
      }))
    })
  return maxBy(
    touched.filter(({ lines }) => lines.length > 0),
    ({ lines }) => lines.length,
  )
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
      explanation: `They may share a rule that no compiler checks ${INFERENCE}, so move them together.`,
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
