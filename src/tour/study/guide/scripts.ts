import { posix } from 'node:path'
import { groupBy } from '../../../base/collections.ts'
import type { Codebase } from '../../../survey/codebase.ts'
import type { Site } from '../../../survey/facts.ts'
import { folderOf, projectOf } from '../../../survey/project.ts'
import { filesLike, type OwnFile, pathsLike } from './own-files.ts'
import { type Recipe, type Stage, stageOf, stageOfTask } from './stages.ts'

/** A task that the project defines for a runner such as npm or make. */
export interface Script extends Site {
  runner: string
  name: string
  /** How to run it. */
  command: string
  /** What it runs in turn. */
  body: string
}

const LOCK_FILES = { 'pnpm-lock.yaml': 'pnpm', 'yarn.lock': 'yarn', 'bun.lock': 'bun', 'bun.lockb': 'bun' }
export const CI_FILES = /^(\.github\/workflows\/[^/]+|\.gitlab-ci|\.circleci\/config|\.travis|azure-pipelines)\.ya?ml$/
const OTHER_WORKFLOW =
  /audit|releas|publish|deploy|pages|codeql|stale|label|docs?\b|docker|triage|lock|fuzz|bump|spam|nightly|packages|binaries/i
/** A tool's standard commands, by the file that shows that the project uses it. The first that fits a stage is taken. */
const USUAL: [file: RegExp, Partial<Record<Stage, string>>][] = [
  [/^uv\.lock$/, { install: 'uv sync' }],
  [/^poetry\.lock$/, { install: 'poetry install' }],
  [/^Pipfile$/, { install: 'pipenv install --dev' }],
  [/^requirements\.txt$/, { install: 'pip install -r requirements.txt' }],
  [/^(pyproject\.toml|setup\.py)$/, { install: 'pip install -e .' }],
  [
    /^manage\.py$/,
    { database: 'python manage.py migrate', run: 'python manage.py runserver', test: 'python manage.py test' },
  ],
  [/^(pytest\.ini|(tests?\/)?conftest\.py)$/, { test: 'pytest' }],
  [/^tests?\.py$/, { test: 'python -m unittest' }],
  [/^\.flaskenv$/, { run: 'flask run' }],
  [/^Gemfile$/, { install: 'bundle install' }],
  [/^\.rspec$/, { test: 'bundle exec rspec' }],
  [/^bin\/rails$/, { database: 'bin/rails db:migrate', run: 'bin/rails server', test: 'bundle exec rake test' }],
  [/^composer\.json$/, { install: 'composer install' }],
  [/^mix\.exs$/, { install: 'mix deps.get', test: 'mix test' }],
  [/^go\.mod$/, { build: 'go build ./...', test: 'go test ./...' }],
  [/^Cargo\.toml$/, { build: 'cargo build', test: 'cargo test' }],
  [/^src\/main\.rs$/, { run: 'cargo run' }],
  [/^mvnw$/, { test: './mvnw test' }],
  [/^gradlew$/, { test: './gradlew test' }],
  [/^pom\.xml$/, { test: 'mvn test' }],
  [/^[^/]+\.slnx?$/, { build: 'dotnet build', test: 'dotnet test' }],
]

export async function packageManagerOf(codebase: Codebase): Promise<string> {
  const [manifest] = await filesLike(codebase, /^package\.json$/)
  const declared = /"packageManager": *"(npm|pnpm|yarn|bun)@/.exec(manifest?.lines.join('\n') ?? '')?.[1]
  const locked = Object.entries(LOCK_FILES).find(([name]) => codebase.roleOf(posix.join(codebase.folder, name)))
  return declared ?? (pathsLike(codebase, /^package-lock\.json$/).length > 0 ? undefined : locked?.[1]) ?? 'npm'
}

export function scriptsOf(codebase: Codebase): Promise<Script[]> {
  return codebase.once(scriptsOf, async () => {
    const [{ manifests }, manager, makefiles] = await Promise.all([
      projectOf(codebase),
      packageManagerOf(codebase),
      filesLike(codebase, /^((GNU)?[mM]akefile|\.?[jJ]ustfile)$/),
    ])
    const declared = manifests
      .filter(({ path }) => folderOf(path) === codebase.folder)
      .flatMap(({ path, scripts }) => {
        const runner = path.endsWith('composer.json') ? 'composer' : manager
        const isShort = (name: string): boolean =>
          runner !== 'bun' && (runner !== 'npm' || name === 'test' || name === 'start')
        return scripts.map(({ name, command: body, line }) => ({
          path,
          line,
          runner,
          name,
          body,
          command: `${runner} ${isShort(name) ? '' : 'run '}${name}`,
        }))
      })
    const rakefiles = await filesLike(codebase, /^Rakefile$/)
    return [...makefiles.flatMap(targetsIn), ...rakefiles.flatMap(rakeTasksIn), ...declared]
  })
}

function targetsIn({ path, lines }: OwnFile): Script[] {
  const runner = /justfile$/i.test(path) ? 'just' : 'make'
  return lines.flatMap((text, index) => {
    const name = /^([a-z][\w-]*) *:(?!=)/i.exec(text)?.[1]
    if (name === undefined) return []
    const rest = lines.slice(index + 1, index + 9)
    const end = rest.findIndex((line) => !/^\s/.test(line))
    const body = rest.slice(0, end < 0 ? undefined : end).map((line) => line.trim().replace(/^@ ?/, ''))
    return {
      path,
      line: index + 1,
      runner,
      name,
      command: `${runner} ${name}`,
      body: body.join('; ').replaceAll('\\; ', ''),
    }
  })
}

export async function scriptRecipes(codebase: Codebase): Promise<Recipe[]> {
  const setups = pathsLike(codebase, /^(bin|scripts?)\/(setup|bootstrap|dev|server|test)(\.sh)?$/).map((path) => ({
    path,
    line: 1,
    name: posix.basename(path, '.sh'),
    command: `./${posix.relative(codebase.folder || '.', path)}`,
  }))
  return [...(await scriptsOf(codebase)), ...setups].flatMap(({ path, line, name, command }): Recipe[] => {
    const stage = command === 'make check' ? 'test' : stageOfTask(name)
    return stage ? [{ path, line, stage, commands: [command], source: 'script' }] : []
  })
}

/** The commands of the workflows that build and test, and of the files that say how the project is started. */
export async function automatedRecipes(codebase: Codebase): Promise<Recipe[]> {
  const workflows = (await filesLike(codebase, CI_FILES, 40)).filter(testsChanges)
  const isMain = ({ path }: OwnFile): number => Number(/\b(ci|tests?|build|main)\b/i.test(posix.basename(path)))
  const starters = await filesLike(codebase, /^(Dockerfile|Procfile(\.dev)?|(boot|entrypoint|docker-entrypoint)\.sh)$/)
  return [
    ...workflows.sort((a, b) => isMain(b) - isMain(a)).flatMap((file) => commandsIn(file, 'ci')),
    ...starters.flatMap((file) => commandsIn(file, 'docker')),
  ]
}

/** For each stage, the first run of commands: later ones repeat it for another platform. */
function commandsIn({ path, lines }: OwnFile, source: Recipe['source']): Recipe[] {
  const parts = lines.flatMap((line, index) =>
    (path.includes('Procfile') ? line.split(';') : [line]).map((text) => ({ text, index })),
  )
  const found = parts.flatMap(({ text, index }) => {
    const command = text
      .trim()
      .replace(/^(- )?((run|command|script|web|release): +|RUN |CMD |exec )?/, '')
      .replace(/^(["'])(.*)\1$/, '$2')
    const isWhole = !/\$\{?[{A-Za-z(]|[\\&|]$|^[\w-]+:( |$)/.test(command) && !lines[index - 1]?.endsWith('\\')
    // A single word is as likely an item of a list of packages or jobs.
    const stage = isWhole && (command.includes(' ') || /^\s*(- )?run: /.test(text)) ? stageOf(command) : undefined
    const step = lines.slice(Math.max(index - 3, 0), index + 3)
    const isElsewhere = step.some((line) => /working-directory:|^\s*cd /.test(line))
    return stage && !isElsewhere && !/^(get|tools|configure)$/.test(stage) ? { command, stage, line: index + 1 } : []
  })
  return [...groupBy(found, ({ stage }) => stage)].map(([stage, all]) => {
    const line = all[0]?.line ?? 1
    const near = all.filter((each, index) => each.line === line + index || (stage === 'check' && index < 3))
    return { path, line, stage, source, commands: [...new Set(near.map(({ command }) => command))] }
  })
}

export async function usualRecipes(codebase: Codebase): Promise<Recipe[]> {
  const rows: typeof USUAL = [[/^package\.json$/, { install: `${await packageManagerOf(codebase)} install` }], ...USUAL]
  // Rust keeps its tests inside the source.
  const hasTests = codebase.files.some(({ role, path }) => role === 'test' || path.endsWith('.rs'))
  return rows.flatMap(([file, commands]) =>
    pathsLike(codebase, file)
      .slice(0, 1)
      .flatMap((path) =>
        Object.entries(commands).flatMap(([stage, command]): Recipe[] =>
          stage === 'test' && !hasTests
            ? []
            : [{ path, line: 1, stage: stage as Stage, commands: [command], source: 'usual' }],
        ),
      ),
  )
}

/** Whether a workflow is one that a change has to pass. */
export function testsChanges({ path, lines }: OwnFile): boolean {
  return (
    !OTHER_WORKFLOW.test(posix.basename(path)) &&
    (!path.includes('.github/') ||
      lines.some((line) => /\b(push|pull_request)\b/.test(line) && !/git |run:/.test(line)))
  )
}

function rakeTasksIn({ path, lines }: OwnFile): Script[] {
  return lines.flatMap((text, index) => {
    const found = /^(?:task :?(\w+)|\S+(Test|Rake)Task\.(?:new|create)(?:[( ]+:(\w+))?)/.exec(text)
    const name = found && (found[1] ?? found[3] ?? (found[2] === 'Test' ? 'test' : undefined))
    return name ? { path, line: index + 1, runner: 'rake', name, command: `bundle exec rake ${name}`, body: '' } : []
  })
}
