import { posix } from 'node:path'
import { unique } from '../../../base/collections.ts'
import { code, INFERENCE, type Prose } from '../../../base/prose.ts'
import type { Codebase } from '../../../survey/codebase.ts'
import type { Passage } from '../../passage.ts'
import type { StudyStop } from '../assemble.ts'
import { withoutSecretValues } from './hidden.ts'
import { outcomeOf } from './outcomes.ts'
import { pathsLike, spanOf } from './own-files.ts'
import { recipesOf } from './recipes.ts'
import { type Recipe, type Stage, taskIn } from './stages.ts'
import { type Script, scriptRunBy, scriptsFor, scriptsOf } from './tasks.ts'

const LONGEST_BODY = 140
const TITLES: Record<Stage, Prose> = {
  get: 'Get the code',
  tools: 'Get the right tools',
  environment: 'Use a virtual environment',
  prepare: 'Finish the setup',
  configure: 'Make your own settings',
  install: 'Install the dependencies',
  services: 'Start the services',
  database: 'Prepare the database',
  build: 'Build it',
  run: 'Run it',
  test: 'Verify with the tests',
  check: 'Check the style',
}

/** Nothing for a stage that the project has no command for. */
export async function stageStop(codebase: Codebase, stage: Stage): Promise<StudyStop | undefined> {
  const recipes = (await recipesOf(codebase)).filter((recipe) => recipe.stage === stage)
  return recipes.length > 0 ? stopOf(codebase, stage, recipes) : undefined
}

/** A stop for each run of steps of one stage. The docs may come back to a stage. */
export async function stageStops(codebase: Codebase): Promise<StudyStop[]> {
  const runs: { stage: Stage; recipes: Recipe[] }[] = []
  for (const recipe of await recipesOf(codebase)) {
    if (runs.at(-1)?.stage !== recipe.stage) runs.push({ stage: recipe.stage, recipes: [] })
    runs.at(-1)?.recipes.push(recipe)
  }
  return Promise.all(
    runs.map(async ({ stage, recipes }, index) => {
      const stop = await stopOf(codebase, stage, recipes)
      const part = runs.slice(0, index + 1).filter((run) => run.stage === stage).length
      return part > 1 ? { ...stop, key: `${stage} ${part}`, title: `${stop.title}, part ${part}` } : stop
    }),
  )
}

async function stopOf(codebase: Codebase, stage: Stage, recipes: readonly Recipe[]): Promise<StudyStop> {
  const scripts = await scriptsOf(codebase)
  const isTold = recipes.some(({ output, outcome }) => output ?? outcome)
  const outcome = isTold ? undefined : await outcomeOf(codebase, stage, recipes)
  return {
    key: stage,
    title: TITLES[stage],
    locations: unique(recipes.map(({ path }) => path)).map((path) => ({ path, side: 'new' })),
    passages: [
      ...recipes.flatMap((recipe) => passagesOf(codebase, recipe, scripts)),
      ...(outcome ? [{ kind: 'paragraph' as const, ...outcome }] : []),
    ],
  }
}

function passagesOf(codebase: Codebase, recipe: Recipe, scripts: readonly Script[]): Passage[] {
  const { commands, output, outcome } = recipe
  const remarks = commands.flatMap((command) => remarkOn(codebase, command, recipe, scripts) ?? [])
  return [
    {
      kind: 'paragraph',
      text: withoutSecretValues(originOf(recipe)),
      at: recipe.source === 'usual' ? undefined : spanOf(recipe),
    },
    { kind: 'verbatim', language: 'sh', lines: commands.map(withoutSecretValues) },
    ...remarks,
    ...(output
      ? [
          {
            kind: 'verbatim' as const,
            title: 'The docs show this output:',
            language: 'text',
            lines: output.map(withoutSecretValues),
          },
        ]
      : []),
    ...(outcome ? [{ kind: 'paragraph' as const, text: `Then: “${withoutSecretValues(outcome)}”` }] : []),
  ]
}

function originOf({ source, lead, heading, path }: Recipe): Prose {
  if (source === 'docs') return lead ? `“${lead}”` : heading ? `From the section “${heading}”` : 'From the docs'
  if (source === 'usual') return `${INFERENCE} The usual command, given ${code(path)}:`
  return { script: 'The project has a task for it', ci: 'CI runs this', docker: 'Its deployment runs this' }[source]
}

/** What a script runs, or that the docs name something which is gone. */
function remarkOn(
  codebase: Codebase,
  command: string,
  { source, commands }: Recipe,
  scripts: readonly Script[],
): Passage | undefined {
  const [runner = '', ...operands] = command.split(/ +/)
  const name = taskIn(command)
  // The tasks that are known are those at the top.
  if (source === 'docs' && commands.some((each) => /(^|&& )cd /.test(each))) return undefined
  const own = scriptsFor(command, scripts)
  const script = scriptRunBy(command, scripts)
  if (script?.body && (script.runner === 'make' || !/^(install|ci)$/.test(script.name)))
    return {
      kind: 'paragraph',
      text: `${code(script.name)} runs ${code(withoutSecretValues(script.body), LONGEST_BODY)}`,
      at: source === 'script' ? undefined : spanOf(script),
    }
  if (source !== 'docs') return undefined
  const copied =
    runner === 'cp' && /^[\w./-]+$/.test(operands[0] ?? '') && !operands[0]?.startsWith('-') ? operands[0] : undefined
  const isGone =
    copied !== undefined && !codebase.files.some(({ path }) => `/${path}`.endsWith(`/${posix.normalize(copied)}`))
  if (isGone) return { kind: 'paragraph', text: `⚠️ The repository has no ${code(copied)}.` }
  const isUndefined =
    own[0] &&
    operands[0] === 'run' &&
    name !== undefined &&
    !script &&
    pathsLike(codebase, /(^|\/)package\.json$/).length === 1 &&
    runner !== 'make'
  return isUndefined
    ? { kind: 'paragraph', text: `⚠️ ${code(own[0]?.path ?? '')} has no script ${code(name)}.` }
    : undefined
}
