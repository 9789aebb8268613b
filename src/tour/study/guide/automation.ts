import { posix } from 'node:path'
import { groupBy, unique } from '../../../base/collections.ts'
import type { Codebase } from '../../../survey/codebase.ts'
import { filesLike, type OwnFile } from './own-files.ts'
import { type Recipe, stageOf } from './stages.ts'

export const CI_FILES = /^(\.github\/workflows\/[^/]+|\.gitlab-ci|\.circleci\/config|\.travis|azure-pipelines)\.ya?ml$/
const STARTERS = /^(Dockerfile|Procfile(\.dev)?|(boot|entrypoint|docker-entrypoint)\.sh)$/
const OTHER_WORKFLOW =
  /audit|bench|releas|publish|deploy|pages|codeql|stale|label|docs?\b|docker|triage|lock|fuzz|bump|spam|nightly|packages|binaries/i
/** It reports to a service, leans on an earlier step, or installs too little to work with. */
const NOT_FOR_A_DESK =
  /sonar|coveralls|codecov|--no-(build|restore|dev)|--(prod|production|omit|only)\b| -[DP]\w|\bprod(uction)?\b/
/** It needs a variable, goes on in the next line, or is a key of YAML. */
const PARTIAL = /\$\{?[{A-Za-z(]|[\\&|]$|^[\w-]+:( |$)/
const STAGES_OF = { ci: /^(install|database|build|test|check)$/, docker: /^(install|database|run)$/ }

/** The commands of the workflows that build and test, the main one first. */
export async function ciRecipes(codebase: Codebase): Promise<Recipe[]> {
  const workflows = (await filesLike(codebase, CI_FILES, 40)).filter(testsChanges)
  const isMain = ({ path }: OwnFile): number => Number(/\b(ci|tests?|build|main)\b/i.test(posix.basename(path)))
  return workflows.sort((a, b) => isMain(b) - isMain(a)).flatMap((file) => commandsIn(file, 'ci'))
}

/** The commands of the files that say how the project is started. */
export async function deployedRecipes(codebase: Codebase): Promise<Recipe[]> {
  return (await filesLike(codebase, STARTERS)).flatMap((file) => commandsIn(file, 'docker'))
}

/** For each stage, the first run of commands: later ones repeat it for another platform. */
function commandsIn({ path, lines }: OwnFile, source: keyof typeof STAGES_OF): Recipe[] {
  const parts = lines.flatMap((line, index) =>
    (path.includes('Procfile') ? line.split(';') : [line]).map((text) => ({ text, index })),
  )
  const found = parts.flatMap(({ text, index }) => {
    const command = text
      .trim()
      .replace(/^(- )?((run|command|script|web|release): +|RUN |CMD |exec )?/, '')
      .replace(/^(["'])(.*)\1$/, '$2')
    const isWhole = !PARTIAL.test(command) && !lines[index - 1]?.endsWith('\\')
    // A single word is as likely an item of a list of packages or jobs.
    const stage = isWhole && (command.includes(' ') || /^\s*(- )?run: /.test(text)) ? stageOf(command) : undefined
    const step = lines.slice(Math.max(index - 3, 0), index + 3)
    const isElsewhere = step.some((line) => /working-directory:|^\s*cd /.test(line))
    return stage && !isElsewhere && !NOT_FOR_A_DESK.test(command) && STAGES_OF[source].test(stage)
      ? { command, stage, line: index + 1 }
      : []
  })
  return [...groupBy(found, ({ stage }) => stage)].map(([stage, all]) => {
    const line = all[0]?.line ?? 1
    const near = all.filter((each, index) => each.line === line + index || (stage === 'check' && index < 3))
    return { path, line, stage, source, commands: unique(near.map(({ command }) => command)) }
  })
}

/** Whether a workflow is one that a change has to pass. */
export function testsChanges({ path, lines }: OwnFile): boolean {
  return (
    !OTHER_WORKFLOW.test(posix.basename(path)) &&
    (!path.includes('.github/') ||
      lines.some((line) => /\b(push|pull_request)\b/.test(line) && !/git |run:/.test(line)))
  )
}
