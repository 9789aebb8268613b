import { groupBy, maxBy, unique } from '../../../base/collections.ts'
import { wordsOf } from '../../../code/words.ts'
import type { Codebase } from '../../../survey/codebase.ts'
import { projectOf } from '../../../survey/project.ts'
import { ciRecipes, deployedRecipes } from './automation.ts'
import { recipesIn } from './doc-recipes.ts'
import { setupDocs } from './docs.ts'
import { byPlace, ecosystemsIn, isSetup, partsOf, type Recipe, type Stage, stageOf, STAGES } from './stages.ts'
import { commandsRunBy, expanded, type Script, scriptRecipes, scriptsOf, stageOfOwn } from './tasks.ts'
import { inEnvironmentOf, usualRecipes } from './usual.ts'

const MOST_IN_STAGE: Partial<Record<Stage, number>> = { get: 1, services: 2, build: 2, run: 2, test: 2, check: 2 }
const MOST_IN_OTHERS = 5
/** A command with a blank to fill in, or one that does a special thing. */
const VARIANT = /<\w.*>|::|\/path\/to|:fix\b|--fix\b|cargo install/
const INSTALLS_TOOL =
  /^(sudo )?((apt(-get)?|dnf|yum|brew|cargo|go|pipx|gem|(dotnet|uv) tool) install|npm (i|install) (-g|--global)) (?!.*--path)(?!\.)/

/** The steps from a fresh clone to passing tests, in the order in which to take them. */
export function recipesOf(codebase: Codebase): Promise<Recipe[]> {
  return codebase.once(recipesOf, async () => {
    const [scripts, tasks, ci, usual, deployed] = await Promise.all([
      scriptsOf(codebase),
      scriptRecipes(codebase),
      ciRecipes(codebase),
      usualRecipes(codebase),
      deployedRecipes(codebase),
    ])
    const others = [...tasks, ...ci, ...usual, ...deployed]
    const recipes = await writtenRecipes(codebase, scripts)
    // Whether to build depends on how the project is run, and whether to make an environment on how it is installed.
    const last: Stage[] = ['build', 'environment']
    for (const stage of [...STAGES.filter((each) => !last.includes(each)), ...last])
      for (const recipe of others.filter((each) => each.stage === stage))
        if (isMissing(recipe, recipes, scripts)) recipes.push(recipe)
    return inOrder(recipes).map((recipe) =>
      recipe.source === 'usual'
        ? { ...recipe, commands: recipe.commands.map((command) => inEnvironmentOf(recipes, scripts, command)) }
        : recipe,
    )
  })
}

/** One way through the docs: on the reader's own machine if they give one, and from as few sections as can be. */
async function writtenRecipes(codebase: Codebase, scripts: readonly Script[]): Promise<Recipe[]> {
  const [docs, { name = '', manifests }] = await Promise.all([setupDocs(codebase), projectOf(codebase)])
  const ownNames = [name, manifests[0]?.name?.split('/').at(-1) ?? ''].flatMap((each) => wordsOf(each).slice(0, 1))
  const classify = (command: string): Stage | undefined => {
    if (!INSTALLS_TOOL.test(command)) return stageOfOwn(command, scripts)
    return wordsOf(command).some((word) => ownNames.includes(word)) ? undefined : 'tools'
  }
  const runsContainers = ({ stage, commands }: Recipe): boolean =>
    stage === 'run' && commands.some((each) => expanded(each, scripts).at(-1)?.startsWith('docker'))
  const all = docs.map((doc) =>
    recipesIn(doc, classify).map((recipe) => (runsContainers(recipe) ? { ...recipe, isContained: true } : recipe)),
  )
  const isNative = all.flat().some(({ stage, isContained }) => !isContained && /^(install|build|run)$/.test(stage))
  const written = all.map((recipes) =>
    recipes.filter(({ isContained, stage }) => !isNative || !isContained || stage === 'get'),
  )
  // One document's steps belong together, so the fullest leads.
  const fullest = maxBy(written, (recipes) => unique(recipes, ({ stage }) => stage).length) ?? []
  const run = fullest.find(({ stage }) => stage === 'run')
  const chosen = STAGES.flatMap((stage) => {
    const offers = [fullest, ...written].map((recipes) => recipes.filter((recipe) => recipe.stage === stage))
    return chosenAmong(offers.find(({ length }) => length > 0) ?? [], stage, run)
  })
  // The docs may enter the clone anew in each section.
  const entered = chosen.find(({ stage }) => stage === 'get')?.commands.findLast((command) => command.startsWith('cd '))
  return chosen.map((recipe) =>
    recipe.stage === 'get' ? recipe : { ...recipe, commands: recipe.commands.filter((command) => command !== entered) },
  )
}

/** A later section repeats the first or varies it, unless it is for another part of the project or a further step. */
function chosenAmong(recipes: readonly Recipe[], stage: Stage, run: Recipe | undefined): Recipe[] {
  const isBeforeRun = (recipe: Recipe): boolean => run?.path === recipe.path && byPlace(recipe, run) < 0
  const usable = recipes.filter((recipe, index) => {
    // What is built only after the project has run is built for another purpose.
    if (stage === 'build' && run?.path === recipe.path && !isBeforeRun(recipe)) return false
    const mayVary = (index === 0 && stage !== 'run') || (isSetup(stage) && stage !== 'build')
    return mayVary || !VARIANT.test(recipe.commands.join(' '))
  })
  const native = usable.filter(({ isContained }) => !isContained)
  const all = stage === 'get' && native.length > 0 ? native : usable
  const ecosystemOf = (recipe: Recipe | undefined): string => ecosystemsIn(recipe?.commands ?? []).join()
  const firsts = unique(all, ecosystemOf).filter((recipe) => ecosystemOf(recipe) && ecosystemOf(all[0]))
  const isWanted = (recipe: Recipe): boolean => {
    if (/\bprod(uction)?\b/i.test(recipe.lead ?? '')) return false
    if (stage === 'test') return firsts.includes(recipe)
    // A second copy to one file would undo the first.
    if (copyTargetOf(recipe) && all.find((each) => copyTargetOf(each) === copyTargetOf(recipe)) !== recipe) return false
    if (recipe.section === all[0]?.section || stage === 'tools' || stage === 'configure') return true
    if (stage === 'database') return isBeforeRun(recipe) || /_ENV=test\b/.test(recipe.commands.join())
    const isForPart = recipe.commands.some((command) => /^cd \S*(front|back|client|server|web|api)/.test(command))
    return (stage === 'install' || stage === 'run') && (firsts.includes(recipe) || isForPart)
  }
  // Of a sentence and a block that give the same command, the block knows what comes of it.
  const alike = groupBy(
    all.filter((recipe, index) => index === 0 || isWanted(recipe)),
    ({ commands }) =>
      commands
        .flatMap(partsOf)
        .join()
        .replace(/\.\/(mvn|gradle)w/, '$1'),
  )
  return [...alike.values()]
    .flatMap((same) => same.find(({ outcome, output }) => outcome ?? output) ?? same[0] ?? [])
    .slice(0, MOST_IN_STAGE[stage] ?? MOST_IN_OTHERS)
}

function copyTargetOf({ commands }: Recipe): string {
  const isCopy = commands.some((command) => command.startsWith('cp '))
  return isCopy ? commands.map((command) => command.replace(/^cp \S+/, '')).join() : ''
}

/** Whether the steps so far leave undone what this one does. */
function isMissing(
  { stage, commands, source }: Recipe,
  recipes: readonly Recipe[],
  scripts: readonly Script[],
): boolean {
  const setup = commandsRunBy(recipes, (each) => /^(get|install|database|prepare|build)$/.test(each), scripts)
  const running = commandsRunBy(recipes, (each) => each === 'run', scripts)
  // What a script file does is not read, and it is there to do everything.
  const isScripted = setup.some((command) => /\/(setup|bootstrap)\b/.test(command))
  const isContained = runsContained(recipes)
  const isGiven = recipes.some((each) => each.stage === stage)
  switch (stage) {
    case 'install': {
      const installed = ecosystemsIn(setup.filter((command) => stageOf(command) === 'install'))
      const [ecosystem] = ecosystemsIn(commands)
      if (isScripted || (isGiven && (ecosystem === undefined || source === 'script'))) return false
      // Beside another manifest, one is often there for a tool alone.
      const isUsed = ecosystem !== 'python' || !isGiven || commands.some((command) => !command.endsWith('-e .'))
      return isUsed && !installed.includes(ecosystem ?? '')
    }
    case 'environment':
      return !isGiven && recipes.some(isPipInstall)
    case 'configure':
      return (
        !isGiven &&
        !isScripted &&
        !setup.some((command) => /\.env\b/.test(command)) &&
        !['install', 'run'].every((told) => recipes.some((each) => each.stage === told && each.source === 'docs'))
      )
    case 'database':
      return (
        !isGiven &&
        !isScripted &&
        !isContained &&
        ![...setup, ...running].some(
          (command) => stageOf(command) === 'database' || /^mix setup|migrat|[:-]db\b/i.test(command),
        )
      )
    case 'build':
      // In these languages, to build is to make a package.
      if (/^(python|ruby|php)$/.test(ecosystemsIn(setup).join())) return false
      return (
        !isGiven &&
        !isContained &&
        (running.length === 0 || running.some((command) => /\b(dist|build|target)\/|next start/.test(command)))
      )
    case 'run':
      // A bundler that watches the assets is not the server of a project in another language.
      return (
        !isGiven ||
        (source === 'usual' &&
          /manage\.py|artisan|rails/.test(commands.join()) &&
          running.every((command) => /^(npm|yarn|pnpm|bun|vite|webpack|rollup)\b/.test(command)))
      )
    default:
      return !isGiven
  }
}

/** By stage, but the steps of one section keep the order that it gives them. */
function inOrder(recipes: readonly Recipe[]): Recipe[] {
  const isContained = runsContained(recipes)
  const isMade = recipes.some(({ stage, commands }) => stage === 'environment' && /env |create/.test(commands.join()))
  const rank = ({ stage, source }: Recipe): number => {
    // An environment that the install makes can only be entered afterwards.
    if (stage === 'environment' && !isMade) return STAGES.indexOf('install') + 0.5
    // Where containers run the project, only the tests need anything installed.
    const isForTests = isContained && source !== 'docs' && /^(environment|install)$/.test(stage)
    return isForTests ? STAGES.indexOf('run') + STAGES.indexOf(stage) / STAGES.length : STAGES.indexOf(stage)
  }
  const sorted = recipes.toSorted((a, b) => rank(a) - rank(b))
  const isMovable = (recipe: Recipe): boolean =>
    recipe.source === 'docs' &&
    recipe.stage !== 'get' &&
    (isSetup(recipe.stage) || (recipe.stage === 'run' && isContained))
  const sectionOf = ({ path, section }: Recipe): string => `${path} ${section}`
  const sections = groupBy(sorted.filter(isMovable).sort(byPlace), sectionOf)
  const told = sorted.map((recipe) => (isMovable(recipe) && sections.get(sectionOf(recipe))?.shift()) || recipe)
  // Whatever the docs' order, pip installs into the environment that is active.
  const pip = told.findIndex(isPipInstall)
  const late = told.filter(({ stage }, index) => stage === 'environment' && pip >= 0 && index > pip)
  return told.filter((recipe) => !late.includes(recipe)).toSpliced(pip, 0, ...late)
}

function runsContained(recipes: readonly Recipe[]): boolean {
  return recipes.some(({ stage, isContained }) => stage === 'run' && isContained)
}

function isPipInstall({ stage, commands }: Recipe): boolean {
  return stage === 'install' && commands.some((command) => /^(python\S* -m )?pip3? /.test(command))
}
