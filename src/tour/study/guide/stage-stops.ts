import { posix } from 'node:path'
import { unique } from '../../../base/collections.ts'
import { code, INFERENCE, type Prose } from '../../../base/prose.ts'
import type { Codebase } from '../../../survey/codebase.ts'
import type { Passage } from '../../passage.ts'
import type { StudyStop } from '../assemble.ts'
import { withoutSecretValues } from './hidden.ts'
import { outcomeOf } from './outcomes.ts'
import { pathsLike } from './own-files.ts'
import { recipesOf } from './recipes.ts'
import { type Recipe, type Stage, taskIn } from './stages.ts'
import { spanOf } from './stops.ts'
import { isForRunnerOf, type Script, scriptRunBy, scriptsOf } from './tasks.ts'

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
  const passages = recipes.flatMap((recipe) => passagesOf(codebase, recipe, scripts))
  if (outcome) passages.push({ kind: 'paragraph', ...outcome })
  const locations = unique(recipes.map(({ path }) => path)).map((path) => spanOf({ path }))
  return { key: stage, title: TITLES[stage], locations, passages }
}

function passagesOf(codebase: Codebase, recipe: Recipe, scripts: readonly Script[]): Passage[] {
  const { source, commands, outcome } = recipe
  const output = recipe.output?.map(withoutSecretValues)
  const passages: Passage[] = [
    {
      kind: 'paragraph',
      text: withoutSecretValues(originOf(recipe)),
      at: source === 'usual' ? undefined : spanOf(recipe),
    },
    { kind: 'verbatim', language: 'sh', lines: commands.map(withoutSecretValues) },
    ...commands.flatMap((command) => remarkOn(codebase, command, recipe, scripts) ?? []),
  ]
  if (output) passages.push({ kind: 'verbatim', title: 'The docs show this output:', language: 'text', lines: output })
  if (outcome) passages.push({ kind: 'paragraph', text: `Then: “${withoutSecretValues(outcome)}”` })
  return passages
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
  // The tasks that are known are those at the top.
  if (source === 'docs' && commands.some((each) => /(^|&& )cd /.test(each))) return undefined
  const script = scriptRunBy(command, scripts)
  if (script?.body && (script.runner === 'make' || !/^(install|ci)$/.test(script.name)))
    return {
      kind: 'paragraph',
      text: `${code(script.name)} runs ${code(withoutSecretValues(script.body), LONGEST_BODY)}`,
      at: source === 'script' ? undefined : spanOf(script),
    }
  const lack = source === 'docs' && !script ? lackIn(codebase, command, scripts) : undefined
  return lack ? { kind: 'paragraph', text: `⚠️ ${lack}` } : undefined
}

/** The file that a command copies or the script that it runs, where the repository has none such. */
function lackIn(codebase: Codebase, command: string, scripts: readonly Script[]): Prose | undefined {
  const [runner, operand = ''] = command.split(/ +/)
  if (runner === 'cp' && /^[\w./][\w./-]*$/.test(operand)) {
    const isThere = codebase.files.some(({ path }) => `/${path}`.endsWith(`/${posix.normalize(operand)}`))
    return isThere ? undefined : `The repository has no ${code(operand)}.`
  }
  const sibling = scripts.find((script) => isForRunnerOf(script, command))
  const name = taskIn(command)
  if (!sibling || !name || operand !== 'run' || runner === 'make') return undefined
  const isSoleManifest = pathsLike(codebase, /(^|\/)package\.json$/).length === 1
  return isSoleManifest ? `${code(sibling.path)} has no script ${code(name)}.` : undefined
}
