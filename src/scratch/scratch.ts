import type { Log } from '../base/log.ts'
import { count, list, plainText } from '../base/prose.ts'
import { visible } from '../formats/visible.ts'
import type { Model } from '../narration/model.ts'
import type { Codebase } from '../survey/codebase.ts'
import { linesWithoutSecrets } from '../tour/hide-secrets.ts'
import { ScratchFolder } from './folder.ts'
import { Author } from './model.ts'
import { sourcesOf } from './plan/headers.ts'
import { type Plan, planScripts } from './plan/plan.ts'
import { watchWorkTree } from './run/changes.ts'
import { scriptEnvironment, secretValues } from './run/environment.ts'
import { outcomeOf } from './run/outcome.ts'
import { runProcess } from './run/process.ts'
import { FOLDER, type Script } from './script.ts'
import { commandLine, textOf } from './text.ts'
import type { Trial } from './tutorial/parts.ts'
import { tutorialOf } from './tutorial/tutorial.ts'

export interface ScratchTask {
  /** The top of the work tree, with no link in its path. */
  root: string
  topic?: string
  model?: Model
  seconds: number
  env: NodeJS.ProcessEnv
  /** Asked after what would run has been shown. With none, the scripts are only written. */
  consent?: (question: string) => Promise<boolean>
}

export interface ScratchResult {
  trials: Trial[]
  wasInterrupted: boolean
}

export const TUTORIAL = 'Tutorial.md'
const MOST_MENDS = 2

/** Writes the scripts, runs them if it may, and writes the tutorial from what happened. */
export async function scratch(codebase: Codebase, task: ScratchTask, log: Log): Promise<ScratchResult> {
  const folder = new ScratchFolder(task.root)
  await folder.check([TUTORIAL])
  const plan = await planScripts(codebase, task.root, task.topic, task.model !== undefined)
  // Before any token is spent.
  await folder.check([...filesOf(plan.scripts).keys()])
  const author = task.model && new Author(task.model, plan, log)
  const scripts = author ? await author.writeAll() : plan.scripts
  const trials: Trial[] = scripts.map((script) => ({ script, mends: 0 }))
  await folder.replace(filesOf(scripts).set(TUTORIAL, await tutorialOf(plan, trials, [])))
  introduce(plan, scripts, log)
  if (scripts.length === 0 || !task.consent) return { trials, wasInterrupted: false }

  log.info("They run this repository's code as you, with no sandbox, but without your tokens and keys.")
  if (!(await task.consent(`Run ${count(scripts.length, 'script')}?`))) return { trials, wasInterrupted: false }
  const changes = await watchWorkTree(task.root)
  let wasInterrupted = false
  for (const trial of trials) if (!wasInterrupted) wasInterrupted = await attempt(trial, folder, task, author, log)
  const changed = await changes()
  if (changed.length > 0) log.warn(`While the scripts ran, ${list(changed, 5)} changed outside ${FOLDER}/.`)
  await folder.write(TUTORIAL, await tutorialOf(plan, trials, changed))
  return { trials, wasInterrupted }
}

/** Runs a script, and each mended one that the user allows. Answers whether it was interrupted. */
async function attempt(
  trial: Trial,
  folder: ScratchFolder,
  task: ScratchTask,
  author: Author | undefined,
  log: Log,
): Promise<boolean> {
  const { root, seconds, env } = task
  for (;;) {
    const { script } = trial
    const ending = await runProcess(script.command, {
      cwd: root,
      env: scriptEnvironment(env, folder.temporary),
      seconds,
    })
    const outcome = (trial.outcome = outcomeOf(script, ending, { root, seconds, secrets: secretValues(env) }))
    log.info(`${script.name}: ${plainText(outcome.verdict)}`)
    await folder.annotate(script.name, textOf(script, outcome))
    if (ending.how === 'interrupted') return true
    const isMendable = !outcome.isSuccess && ending.how !== 'not started' && trial.mends < MOST_MENDS
    const mended = isMendable ? await author?.mend(script, outcome) : undefined
    if (mended?.name !== script.name || mended.body === script.body) return false
    describe(mended, log)
    if (!(await task.consent?.('Run the mended script?'))) return false
    for (const [name, text] of filesOf([mended])) await folder.write(name, text)
    Object.assign(trial, { script: mended, mends: trial.mends + 1 })
  }
}

function filesOf(scripts: Script[]): Map<string, string> {
  return new Map(
    scripts.flatMap((script): [string, string][] => [[script.name, textOf(script)], ...Object.entries(script.kit)]),
  )
}

function introduce({ place, packages, passedOver }: Plan, scripts: Script[], log: Log): void {
  if (packages > 1)
    log.info(`Of ${packages} packages, the most central is the one ${place.home ? `in ${place.home}` : 'at the top'}.`)
  if (scripts.length === 0)
    for (const { path, why } of passedOver.slice(0, 3)) log.warn(`${path} has no script: ${plainText(why)}.`)
  else log.info(`Wrote ${count(scripts.length, 'script')} to ${FOLDER}/:`)
  for (const script of scripts) describe(script, log)
}

/** What a model wrote is shown whole. */
function describe({ name, command, modules, examples, starts = [], body }: Script, log: Log): void {
  log.info(`  ${commandLine(command)}`)
  log.info(`      ${list(modules)}${examples.length > 0 ? `: ${sourcesOf(examples)}` : ''}`)
  for (const each of starts) log.info(`      $ ${commandLine(each)}`)
  if (examples.some(({ origin }) => origin === 'model'))
    for (const line of linesWithoutSecrets(name, body.split('\n'))) log.info(`      | ${visible(line)}`)
}
