import { posix } from 'node:path'
import { isDefined } from '../../../base/collections.ts'
import { folderOf } from '../../../base/paths.ts'
import type { Codebase } from '../../../survey/codebase.ts'
import type { Site } from '../../../survey/facts.ts'
import { projectOf } from '../../../survey/project.ts'
import { filesLike, linesUntil, matchesIn, type OwnFile, pathsLike } from './own-files.ts'
import { partsOf, type Recipe, type Stage, stageOf, STAGES, taskIn, taskNamesOf } from './stages.ts'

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
/** npm's placeholder, and a build for every platform. */
const NOT_FOR_A_DESK = /no test specified|linux.*(windows|darwin)|(windows|darwin).*linux/
const RAKE_TASK = /^(?:task :?(\w+)|\S+(Test|Rake)Task\.(?:new|create)(?:[( ]+:(\w+))?)/
const DEEPEST_TASK = 3
const MOST_EXPANDED = 12
/** A task that undoes or ships is no step of a setup, whatever it runs. */
const OTHER_TASK = /releas|deploy|publish|clean|docs?\b|image|bench|down|stop|reset|drop|prod|updat|upgrad/
/** Many tasks run a program or a checker on their way, so for these stages the name has to agree. */
const NAMED_FOR: Partial<Record<Stage, RegExp>> = {
  run: /run|serve|start|dev|\bup\b/,
  test: /test|spec|check/,
  check: /lint|style|format|fmt|check/,
}

export function packageManagerOf(codebase: Codebase): Promise<string> {
  return codebase.once(packageManagerOf, async () => {
    const [manifest] = await filesLike(codebase, /^package\.json$/)
    const declared = /"packageManager": *"(npm|pnpm|yarn|bun)@/.exec(manifest?.lines.join('\n') ?? '')?.[1]
    const locked = Object.entries(LOCK_FILES).find(([name]) => codebase.roleOf(posix.join(codebase.folder, name)))
    return declared ?? (pathsLike(codebase, /^package-lock\.json$/).length > 0 ? undefined : locked?.[1]) ?? 'npm'
  })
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

/** The targets that one depends on stand first in its body. */
function targetsIn({ path, lines }: OwnFile): Script[] {
  const runner = /justfile$/i.test(path) ? 'just' : 'make'
  const heads = lines.map((text) => /^([a-z][\w-]*) *:(?!:?=)([^#=]*)(?:#|$)/i.exec(text))
  const names = new Set(heads.map((head) => head?.[1]))
  return heads.flatMap((head, index) => {
    const [, name, needs = ''] = head ?? []
    if (name === undefined) return []
    const own = linesUntil(lines.slice(index + 1, index + 30), (line) => /^[^\s#]/.test(line))
      .map((line) => line.trim().replace(/^@ ?/, ''))
      .filter((line) => !/^(echo\b|#|$)/.test(line))
    const first = needs.split(/\s+/).flatMap((each) => (names.has(each) ? `${runner} ${each}` : []))
    const body = [...first, ...own].join('; ').replaceAll('\\; ', '')
    return { path, line: index + 1, runner, name, command: `${runner} ${name}`, body }
  })
}

function rakeTasksIn(file: OwnFile): Script[] {
  return matchesIn(file, RAKE_TASK).flatMap(({ path, line, groups: [plain, kind, given] }) => {
    const name = plain ?? given ?? (kind === 'Test' ? 'test' : undefined)
    return name ? { path, line, runner: 'rake', name, command: `bundle exec rake ${name}`, body: '' } : []
  })
}

/** Whether a command begins with the task's runner, or with one that reads the same file. */
export function isForRunnerOf({ runner }: Script, command: string): boolean {
  const family = (name: string): string => name.replace(/^(yarn|pnpm|bun)$/, 'npm')
  return family(runner) === family(command.split(' ')[0] ?? '')
}

export function scriptRunBy(command: string, scripts: readonly Script[]): Script | undefined {
  const name = taskIn(command)
  return scripts.find((script) => script.name === name && isForRunnerOf(script, command))
}

/** All that the recipes of some stages run, through their tasks too. */
export function commandsRunBy(
  recipes: readonly Recipe[],
  isWanted: (stage: Stage) => boolean,
  scripts: readonly Script[],
): string[] {
  const written = recipes.flatMap(({ stage, commands }) => (isWanted(stage) ? commands : []))
  return written.flatMap((command) => expanded(command, scripts))
}

/** A command, and those that its task runs in turn. */
export function expanded(command: string, scripts: readonly Script[], depth = DEEPEST_TASK): string[] {
  return partsOf(command)
    .slice(0, MOST_EXPANDED)
    .flatMap((part) => {
      const body = depth > 0 && scriptRunBy(part, scripts)?.body
      return [part, ...(body ? expanded(body, scripts, depth - 1).slice(0, 2 * MOST_EXPANDED) : [])]
    })
}

/** A task with an unusual name is known by what it runs. */
export function stageOfOwn(command: string, scripts: readonly Script[]): Stage | undefined {
  const name = scriptRunBy(command, scripts)?.name
  const known = stageOf(command)
  if (known || name === undefined || OTHER_TASK.test(name)) return known
  const stages = expanded(command, scripts).map(stageOf).filter(isDefined)
  const named = STAGES.find((stage) => NAMED_FOR[stage]?.test(name) && stages.includes(stage))
  return named ?? (['install', 'services', 'database', 'build'] as const).find((stage) => stages.includes(stage))
}

/** For each stage, the task with the likeliest name. */
export async function scriptRecipes(codebase: Codebase): Promise<Recipe[]> {
  const files = pathsLike(codebase, /^(bin|scripts?)\/(setup|bootstrap|dev|server|test)(\.sh)?$/).map((path) => ({
    path,
    line: 1,
    name: posix.basename(path, '.sh'),
    command: `./${posix.relative(codebase.folder || '.', path)}`,
  }))
  const tasks = [...(await scriptsOf(codebase)).filter(({ body }) => !NOT_FOR_A_DESK.test(body)), ...files]
  return STAGES.flatMap((stage): Recipe[] => {
    const [task] = taskNamesOf(stage).flatMap((name) =>
      tasks.filter((each) => each.name === name && each.command !== 'make check'),
    )
    const found = task ?? tasks.find(({ command }) => stage === 'test' && command === 'make check')
    return found ? [{ path: found.path, line: found.line, stage, commands: [found.command], source: 'script' }] : []
  })
}
