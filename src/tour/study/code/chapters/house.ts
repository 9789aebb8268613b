import { posix } from 'node:path'
import { largestGroups, unique } from '../../../../base/collections.ts'
import { folderOf } from '../../../../base/paths.ts'
import { code, codeList, count, list, type Prose } from '../../../../base/prose.ts'
import { headingsOf } from '../../../../change/files/headings.ts'
import { child, entriesOf, itemsOf, scalar, treeOf } from '../../../../change/files/tree.ts'
import { paragraphsOf, quotable, sentencesOf } from '../../../../change/why/sentences.ts'
import { linesOf } from '../../../../repository/diff.ts'
import { lineHolding } from '../../../../survey/project/manifests.ts'
import type { Item } from '../../../passage.ts'
import type { Chapter, Ground, Visit } from '../ground.ts'
import { around, at, folderName, listed, readAround, sentences, tabled } from '../visits.ts'

const HOUSE = 'Around the code'
const MOST = { workflows: 30, documents: 3, jobs: 6 }
const RULE = /\b(?:must|should|please|never|always|do not|don't|make sure|required?)\b/i
const STYLE_FILE =
  /^(?:\.(?:editorconfig|prettierrc|eslintrc|rubocop|golangci|pre-commit-config|clang-format|formatter|oxlintrc)|eslint\.config|\.?rustfmt|phpcs|ruff\.toml|biome)/
const DEPLOYMENT =
  /(?:^|\/)(?:(?:Docker|Container)file[^/]*|(?:docker-)?compose[^/]*\.ya?ml|Procfile|(?:fly|netlify|wrangler)\.toml|vercel\.json|serverless\.yml|Chart\.yaml|main\.tf|[^/]+\.service)$|(?:^|\/)(?:k8s|kubernetes)\/[^/]+\.ya?ml$/
const TELLING_LINE = /^\s{0,8}(?:FROM|EXPOSE|CMD|ENTRYPOINT|USER|image:|kind:|ExecStart=|web:|worker:|resource )/
const AGENT_FILE =
  /(?:^|\/)(?:(?:AGENTS|CLAUDE|GEMINI|SKILL|copilot-instructions)\.md|\.cursorrules|\.?mcp\.json|[^/]+\.(?:prompt|instructions)\.(?:md|ya?ml))$|(?:^|\/)(?:\.cursor\/rules|\.claude|prompts)\//

/** The paths that match, those nearest the top first. */
function filesLike({ codebase }: Ground, pattern: RegExp): string[] {
  return codebase.files
    .filter(({ path, role }) => pattern.test(path) && !['vendored', 'fixture', 'test'].includes(role))
    .map(({ path }) => path)
    .sort((a, b) => a.split('/').length - b.split('/').length)
}

/** A document, told by its sentences that lay down a rule, or else by its headings. */
async function documentAt({ codebase }: Ground, path: string, title: Prose): Promise<Visit> {
  const text = (await codebase.text(path)) ?? ''
  const rules = paragraphsOf(text)
    .flatMap(sentencesOf)
    .filter((sentence) => RULE.test(sentence))
    .flatMap((sentence) => quotable(sentence.replace(/^Please,? /, '')) ?? [])
    .map((rule) => ({ text: `“${rule}”` }))
  const headings = headingsOf(path, text).map(({ title: words, line }) => ({ text: words, at: at({ path, line }) }))
  return {
    key: `document ${path}`,
    theme: HOUSE,
    title,
    locations: [{ path }],
    passages: listed(rules.length > 0 ? 'It asks' : 'It covers', rules.length > 0 ? rules : headings),
  }
}

export const rules: Chapter = async (ground) => {
  const [guide] = filesLike(ground, /(?:^|\/)contributing(?:\.\w+)?$/i)
  const styles = ground.codebase.files
    .filter(({ path }) => folderOf(path) === ground.codebase.folder && STYLE_FILE.test(posix.basename(path)))
    .map(({ path }) => path)
  const explanation = styles.length > 0 ? `Style is set by ${codeList(styles, 4)}.` : undefined
  if (guide) return [{ ...(await documentAt(ground, guide, 'The house rules')), explanation }]
  if (!styles[0]) return []
  return [
    {
      key: 'rules',
      theme: HOUSE,
      title: 'The house rules are in its tools',
      explanation: sentences('It has no guide for contributors.', explanation),
      locations: [{ path: styles[0] }],
    },
  ]
}

export const agentSettings: Chapter = (ground) =>
  Promise.all(
    filesLike(ground, AGENT_FILE)
      .slice(0, MOST.documents)
      .map((path) => documentAt(ground, path, `${code(path)} instructs an agent`)),
  )

/** The workflow that checks a pull request, and the one that ships. */
export const pipelines: Chapter = async ({ codebase }) => {
  const paths = codebase.files
    .filter(({ role, path }) => role === 'workflow' && !path.includes('/actions/'))
    .map(({ path }) => path)
  const workflows = [...(await codebase.workspace.read(paths.slice(0, MOST.workflows)))].map(([path, text = '']) => {
    const tree = treeOf(path, text)
    const on = child(tree, 'on')
    const triggers = on instanceof Map ? [...on.keys()] : [on, ...itemsOf(on)].flatMap((each) => scalar(each) ?? [])
    const jobs = entriesOf(child(tree, 'jobs')).map(([name, job]) => ({
      name,
      needs: [child(job, 'needs'), ...itemsOf(child(job, 'needs'))].flatMap((each) => scalar(each) ?? []),
      commands: itemsOf(child(job, 'steps'))
        .flatMap((step) => scalar(child(step, 'run'))?.trim().split('\n').at(-1)?.trim() ?? [])
        .filter((line) => /^[\w./]+ /.test(line) && !line.startsWith('echo')),
    }))
    const weight =
      Math.min(jobs.flatMap(({ commands }) => commands).length, 8) +
      10 * Number(triggers.includes('pull_request') && /test|check/.test(text)) +
      10 * Number(/\b(?:ci|tests?|checks?)\b/i.test(path))
    return { path, text, triggers, jobs, weight, ships: /release|deploy|publish/i.test(path) }
  })
  const ranked = workflows.sort((a, b) => b.weight - a.weight)
  return unique([...ranked.slice(0, 1), ...ranked.filter(({ ships }) => ships).slice(0, 1)]).map(
    ({ path, text, triggers, jobs }) => ({
      key: `workflow ${path}`,
      theme: HOUSE,
      title:
        triggers.length > 0
          ? `${code(posix.basename(path))} runs ${count(jobs.length, 'job')} on ${codeList(triggers, 3)}`
          : `${code(path)} sets up its CI`,
      explanation: paths.length > 1 ? `It is one of ${paths.length} workflows.` : undefined,
      locations: [around(path, text, lineHolding(text, 'jobs:') + 2)],
      passages: tabled(
        ['Job', 'After', 'Runs'],
        jobs.slice(0, MOST.jobs).map(({ name, needs, commands }) => [
          { text: code(name), at: at({ path, line: lineHolding(text, ` ${name}:`, text.indexOf('jobs:')) }) },
          codeList(needs, 2),
          list(
            unique(commands)
              .slice(-3)
              .map((command) => code(command, 50)),
          ),
        ]),
      ),
    }),
  )
}

export const deployment: Chapter = async (ground) => {
  const paths = filesLike(ground, DEPLOYMENT)
    .filter((path) => !path.includes('.devcontainer/'))
    .slice(0, MOST.jobs)
  if (!paths[0]) return []
  const items = [...(await ground.codebase.workspace.read(paths))].map(([path, text = '']): Item => ({
    text: '',
    at: { path },
    items: linesOf(text)
      .flatMap((line, index) =>
        TELLING_LINE.test(line) ? { text: code(line.trim()), at: at({ path, line: index + 1 }) } : [],
      )
      .slice(-4),
  }))
  return [
    {
      key: 'deployment',
      theme: HOUSE,
      title: 'How it is packed and run',
      locations: [{ path: paths[0] }],
      passages: listed(undefined, items),
    },
  ]
}

export const migrations: Chapter = async (ground) => {
  const all = filesLike(
    ground,
    /(?:^|\/)(?:[mM]igrations?|migrate)\/.*\d[^/]*(?:\/migration)?\.(?:sql|py|rb|exs|[jt]s|cs|php)$/,
  ).sort()
  const [folder = '', own = []] =
    largestGroups(all, (path) => /^.*?(?:[mM]igrations?|migrate)(?=\/)/.exec(path)?.[0] ?? '')[0] ?? []
  const last = own.at(-1)
  if (!last) return []
  return [
    {
      key: 'migrations',
      theme: HOUSE,
      title: `The schema is built by ${count(all.length, 'migration')}`,
      explanation: `${own.length === all.length ? 'They are' : `${own.length} of them are`} in ${folderName(folder)}. This one is the last by name.`,
      locations: [await readAround(ground.codebase, last, 1, 24)],
    },
  ]
}
