import { posix } from 'node:path'
import { code, INFERENCE, type Prose } from '../../../base/prose.ts'
import { wordsOf } from '../../../code/words.ts'
import type { Codebase } from '../../../survey/codebase.ts'
import { entitiesOf } from '../../../survey/entities.ts'
import { singular } from '../../../survey/steps/names.ts'
import type { Remark } from '../../passage.ts'
import type { StudyStop } from '../assemble.ts'
import type { Example } from './examples.ts'
import { withoutSecretValues } from './hidden.ts'
import { filesLike, spanOf } from './own-files.ts'
import { stopAt } from './places.ts'
import type { Precedent } from './precedent.ts'
import { recipesOf } from './recipes.ts'
import { stageStop } from './stage-stops.ts'
import { isSetup, partsOf } from './stages.ts'
import { expanded, scriptRecipes, scriptsOf } from './tasks.ts'
import { inEnvironmentOf } from './usual.ts'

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

/** The model that a migration follows: one that changed with it, or else one whose table it names. */
export async function modelStops(codebase: Codebase, { example, companions }: Precedent): Promise<StudyStop[]> {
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
  const model = changed.find(isNamed) ?? (changed.length === 1 ? changed[0] : undefined) ?? entities.find(isNamed)
  const file = companions.find((path) => /(^|\/)(models?|entit(y|ies))[/.]/.test(path))
  if (!model) return file ? [stopAt(file, 0, 'Change the model', 'This file changed with the migration.')] : []
  const why = changed.includes(model) ? 'and its file changed with the migration' : 'which has to match the table'
  return [stopAt(model.path, model.line, 'Change the model', `The migration names ${code(model.name)}, ${why}.`)]
}

/** The project's own task for writing a migration, or else its tool's. */
export async function generatorStops(codebase: Codebase, path: string): Promise<StudyStop[]> {
  const scripts = await scriptsOf(codebase)
  const script =
    scripts.find(({ name }) => /(migrat\w*|db)[:_-](gen|make|new)|makemigrations/.test(name)) ??
    scripts.find(({ name }) => /migrat\w*[:_-]create|(new|create|make)[:_-]migration/.test(name))
  const usual = await usualCommands(codebase, path)
  const told = script && { text: 'The project has a task for it', at: spanOf(script), command: script.command }
  const step = told ?? (usual && { ...usual, command: usual.generate })
  return step ? [commandStop('generate', 'Generate the migration', path, step)] : []
}

/** The command that the setup or a task has for it, or else the tool's. */
export async function applyStop(codebase: Codebase, path: string): Promise<StudyStop | undefined> {
  const [recipes, tasks, usual] = await Promise.all([
    recipesOf(codebase),
    scriptRecipes(codebase),
    usualCommands(codebase, path),
  ])
  const [told] = [...recipes, ...tasks]
    .filter(({ stage, source }) => stage === 'database' && (source === 'docs' || source === 'script'))
    .flatMap((recipe) => {
      const command = recipe.commands.find((each) => APPLIES.test(partsOf(each).join()))
      const text = recipe.source === 'docs' ? 'The docs give this command' : 'The project has a task for it'
      return command ? { text, at: spanOf(recipe), command } : []
    })
  const step = told ?? (usual && { ...usual, command: usual.apply })
  return step ? commandStop('database', 'Apply the migration', path, step) : stageStop(codebase, 'database')
}

async function usualCommands(
  codebase: Codebase,
  path: string,
): Promise<{ text: Prose; generate: string; apply: string } | undefined> {
  const [, tool, ...commands] = TOOLS.find(([pattern]) => pattern.test(path)) ?? []
  if (tool === undefined) return undefined
  const isFlasks =
    tool === 'Alembic' &&
    (await codebase.text(path.replace(/versions\/[^/]+$/, 'env.py')))?.includes("extensions['migrate']")
  const scripts = await scriptsOf(codebase)
  const setup = (await recipesOf(codebase)).flatMap((recipe) => (isSetup(recipe.stage) ? recipe.commands : []))
  const [generate = '', apply = ''] = (isFlasks ? ['flask db migrate -m NAME', 'flask db upgrade'] : commands).map(
    (command) =>
      inEnvironmentOf(
        setup.flatMap((each) => expanded(each, scripts)),
        command,
      ),
  )
  return { text: `${INFERENCE} The migrations are laid out for ${tool}, whose usual command is:`, generate, apply }
}

function commandStop(
  key: string,
  title: Prose,
  path: string,
  { text, at, command }: Remark & { command: string },
): StudyStop {
  return {
    key,
    title,
    locations: [spanOf({ path: at?.path ?? path, line: 0 })],
    passages: [
      { kind: 'paragraph', text, at },
      { kind: 'verbatim', language: 'sh', lines: [withoutSecretValues(command)] },
    ],
  }
}

/** The file that undoes it, and the code that lists it by name. */
export async function besideStops(codebase: Codebase, { path, label }: Example): Promise<StudyStop[]> {
  const down = path.replace(/([./])up\.sql$/, '$1down.sql')
  const lists = await filesLike(
    codebase,
    /(^|\/)[^/\d]*(migrat|sqlite|mysql|postgres|pg)[^/\d]*\.(go|rs|[jt]s|py)$/i,
    20,
  )
  const name = path
    .split('/')
    .slice(-2)
    .join('/')
    .replace(/(\.up)?\.\w+$/, '')
  const listed = lists.flatMap((file) => {
    const line = file.lines.findIndex((text) => text.includes(name)) + 1
    return line > 0
      ? stopAt(file.path, line, `List it in ${code(posix.basename(file.path))}`, `This line names ${code(label)}.`)
      : []
  })
  const hasDown = down !== path && codebase.roleOf(down) !== undefined
  return [
    ...(hasDown ? [stopAt(down, 0, 'Write the way back', 'This file goes with the example, to undo it.')] : []),
    ...listed.slice(0, 1),
  ]
}
