import { isDefined, only } from '../../../base/collections.ts'
import { lastSteps } from '../../../base/paths.ts'
import { escapePattern } from '../../../base/patterns.ts'
import { code, INFERENCE, type Prose } from '../../../base/prose.ts'
import { wordsOf } from '../../../code/words.ts'
import type { Codebase } from '../../../survey/codebase.ts'
import { entitiesOf } from '../../../survey/entities.ts'
import { singular } from '../../../survey/steps/names.ts'
import type { Remark } from '../../passage.ts'
import type { StudyStop } from '../assemble.ts'
import type { Example } from './examples.ts'
import { withoutSecretValues } from './hidden.ts'
import { filesLike, matchesIn } from './own-files.ts'
import type { Precedent } from './precedent.ts'
import { recipesOf } from './recipes.ts'
import { stageStop } from './stage-stops.ts'
import { partsOf } from './stages.ts'
import { fileNameOf, spanOf, stopAt } from './stops.ts'
import { scriptRecipes, scriptsOf } from './tasks.ts'
import { inEnvironmentOf } from './usual.ts'

type Step = Remark & { command: string }

/** The tool that writes and applies a migration, by where its migrations lie. */
const TOOLS: [path: RegExp, tool: string, generate: string, apply: string][] = [
  [/\/versions\/[^/]+\.py$/, 'Alembic', 'alembic revision --autogenerate -m NAME', 'alembic upgrade head'],
  [/\/migrations\/\d{4}_[^/]+\.py$/, 'Django', 'python manage.py makemigrations', 'python manage.py migrate'],
  [/(^|\/)db\/migrate\/[^/]+\.rb$/, 'Rails', 'bin/rails generate migration NAME', 'bin/rails db:migrate'],
  [/\/migrations\/[^/]+\.exs$/, 'Ecto', 'mix ecto.gen.migration NAME', 'mix ecto.migrate'],
  [/prisma\/migrations\//, 'Prisma', 'npx prisma migrate dev --create-only --name NAME', 'npx prisma migrate dev'],
  [/(^|\/)database\/migrations\/[^/]+\.php$/, 'Laravel', 'php artisan make:migration NAME', 'php artisan migrate'],
  [/Migrations\/[^/]+\.cs$/, 'Entity Framework', 'dotnet ef migrations add NAME', 'dotnet ef database update'],
]
/** Unlike a command that sets a database up, it keeps the data that is there. */
const APPLIES =
  /\b(migrate|migrate-?up|migrate deploy|migration:run|upgrade( head)?|database update|migrate (run|dev|up)|migrate:latest)$/
const MAY_LIST = /(^|\/)[^/\d]*(migrat|sqlite|mysql|postgres|pg)[^/\d]*\.(go|rs|[jt]s|py)$/i
const MOST_LISTS = 20

/** What comes before and after `own`, the stop on the migration itself. */
export async function aroundMigration(codebase: Codebase, precedent: Precedent, own: StudyStop): Promise<StudyStop[]> {
  const { example } = precedent
  return [
    await modelStop(codebase, precedent),
    await generatorStop(codebase, example.path),
    own,
    undoStop(codebase, example.path),
    await listStop(codebase, example),
  ].filter(isDefined)
}

/** The model that a migration follows: one that changed with it, or else one whose table it names. */
async function modelStop(codebase: Codebase, { example, companions }: Precedent): Promise<StudyStop | undefined> {
  const words = new Set(wordsOf((await codebase.text(example.path)) ?? '').map(singular))
  const spelled = wordsOf(example.label).map(singular)
  const entities = (await entitiesOf(codebase))
    .filter(
      ({ path, name }) =>
        !/migrat|schema\.rb$|\.sql$/i.test(path) &&
        (words.has(name.toLowerCase()) || wordsOf(name).every((word) => words.has(singular(word)))),
    )
    .sort((a, b) => b.name.length - a.name.length)
  const isNamed = ({ name }: { name: string }): boolean =>
    spelled.includes(singular(name.toLowerCase())) ||
    ` ${spelled.join(' ')} `.includes(` ${wordsOf(name).map(singular).join(' ')} `)
  const changed = entities.filter(({ path }) => companions.includes(path))
  const model = changed.find(isNamed) ?? only(changed) ?? entities.find(isNamed)
  const file = companions.find((path) => /(^|\/)(models?|entit(y|ies))[/.]/.test(path))
  if (!model)
    return file ? stopAt({ path: file }, 'Change the model', 'This file changed with the migration.') : undefined
  const why = changed.includes(model) ? 'and its file changed with the migration' : 'which has to match the table'
  return stopAt(model, 'Change the model', `The migration names ${code(model.name)}, ${why}.`)
}

/** The project's own task for writing a migration, or else its tool's. */
async function generatorStop(codebase: Codebase, path: string): Promise<StudyStop | undefined> {
  const scripts = await scriptsOf(codebase)
  const script =
    scripts.find(({ name }) => /(migrat\w*|db)[:_-](gen|make|new)|makemigrations/.test(name)) ??
    scripts.find(({ name }) => /migrat\w*[:_-]create|(new|create|make)[:_-]migration/.test(name))
  const step = script
    ? { text: 'The project has a task for it', at: spanOf(script), command: script.command }
    : await usualStep(codebase, path, 'generate')
  return step && commandStop('generate', 'Generate the migration', path, step)
}

/** The command that the setup or a task has for it, or else the tool's. */
export async function applyStop(codebase: Codebase, path: string): Promise<StudyStop | undefined> {
  const [recipes, tasks] = await Promise.all([recipesOf(codebase), scriptRecipes(codebase)])
  const [told] = [...recipes, ...tasks]
    .filter(({ stage, source }) => stage === 'database' && (source === 'docs' || source === 'script'))
    .flatMap((recipe) => {
      const command = recipe.commands.find((each) => APPLIES.test(partsOf(each).join()))
      const text = recipe.source === 'docs' ? 'The docs give this command' : 'The project has a task for it'
      return command ? { text, at: spanOf(recipe), command } : []
    })
  const step = told ?? (await usualStep(codebase, path, 'apply'))
  return step ? commandStop('database', 'Apply the migration', path, step) : stageStop(codebase, 'database')
}

async function usualStep(codebase: Codebase, path: string, task: 'generate' | 'apply'): Promise<Step | undefined> {
  const [, tool, generate = '', apply = ''] = TOOLS.find(([pattern]) => pattern.test(path)) ?? []
  if (tool === undefined) return undefined
  const isFlasks =
    tool === 'Alembic' &&
    (await codebase.text(path.replace(/versions\/[^/]+$/, 'env.py')))?.includes("extensions['migrate']")
  const commands = isFlasks ? { generate: 'flask db migrate -m NAME', apply: 'flask db upgrade' } : { generate, apply }
  return {
    text: `${INFERENCE} The migrations are laid out for ${tool}, whose usual command is:`,
    command: inEnvironmentOf(await recipesOf(codebase), await scriptsOf(codebase), commands[task]),
  }
}

function commandStop(key: string, title: Prose, path: string, { text, at, command }: Step): StudyStop {
  return {
    key,
    title,
    locations: [spanOf({ path: at?.path ?? path })],
    passages: [
      { kind: 'paragraph', text, at },
      { kind: 'verbatim', language: 'sh', lines: [withoutSecretValues(command)] },
    ],
  }
}

function undoStop(codebase: Codebase, path: string): StudyStop | undefined {
  const down = path.replace(/([./])up\.sql$/, '$1down.sql')
  if (down === path || !codebase.roleOf(down)) return undefined
  return stopAt({ path: down }, 'Write the way back', 'This file goes with the example, to undo it.')
}

/** The code that lists the migrations by name. */
async function listStop(codebase: Codebase, example: Example): Promise<StudyStop | undefined> {
  const name = lastSteps(example.path, 2).replace(/(\.up)?\.\w+$/, '')
  const files = await filesLike(codebase, MAY_LIST, MOST_LISTS)
  const [site] = files.flatMap((file) => matchesIn(file, new RegExp(escapePattern(name))))
  return site && stopAt(site, `List it in ${fileNameOf(site.path)}`, `This line names ${code(example.label)}.`)
}
