import { code } from '../../../base/prose.ts'
import { wordsOf } from '../../../code/words.ts'
import type { Codebase } from '../../../survey/codebase.ts'
import { entitiesOf } from '../../../survey/entities.ts'
import { singular } from '../../../survey/steps/names.ts'
import type { StudyStop } from '../assemble.ts'
import { spanOf } from './own-files.ts'
import { stopAt } from './places.ts'
import type { Precedent } from './precedent.ts'
import { scriptsOf } from './scripts.ts'

/** The tool that writes a migration, by where its migrations lie. */
const GENERATORS: [path: RegExp, tool: string, command: string][] = [
  [/\/versions\/[^/]+\.py$/, 'Alembic', 'alembic revision --autogenerate -m NAME'],
  [/\/migrations\/\d{4}_[^/]+\.py$/, 'Django', 'python manage.py makemigrations'],
  [/(^|\/)db\/migrate\/[^/]+\.rb$/, 'Rails', 'bin/rails generate migration NAME'],
  [/\/migrations\/[^/]+\.exs$/, 'Ecto', 'mix ecto.gen.migration NAME'],
  [/prisma\/migrations\//, 'Prisma', 'npx prisma migrate dev --name NAME'],
  [/(^|\/)database\/migrations\/[^/]+\.php$/, 'Laravel', 'php artisan make:migration NAME'],
  [/Migrations\/[^/]+\.cs$/, 'Entity Framework', 'dotnet ef migrations add NAME'],
]

/** The model that a migration follows: one that changed with it, or else one whose table it names. */
export async function modelStops(codebase: Codebase, { example, companions }: Precedent): Promise<StudyStop[]> {
  const words = new Set(wordsOf((await codebase.text(example.path)) ?? '').map(singular))
  const entities = (await entitiesOf(codebase)).filter(
    ({ path, name }) =>
      !/migrat|schema\.rb$|\.sql$/i.test(path) && wordsOf(name).every((word) => words.has(singular(word))),
  )
  const isNamed = ({ name }: { name: string }): boolean =>
    wordsOf(example.label).map(singular).includes(singular(name.toLowerCase()))
  const changed = entities.filter(({ path }) => companions.includes(path))
  const model = changed.find(isNamed) ?? changed[0] ?? entities.find(isNamed)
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
    scripts.find(({ name }) => /migrat\w*[:_-]create/.test(name))
  const [, tool, usual] = GENERATORS.find(([pattern]) => pattern.test(path)) ?? []
  const isFlasks =
    tool === 'Alembic' &&
    (await codebase.text(path.replace(/versions\/[^/]+$/, 'env.py')))?.includes("extensions['migrate']")
  const command = script?.command ?? (isFlasks ? 'flask db migrate -m NAME' : usual)
  if (command === undefined) return []
  const origin = script
    ? { text: 'The project has a task for it', at: spanOf(script) }
    : { text: `[INFERENCE] The migrations are laid out for ${tool}, whose usual command is:` }
  return [
    {
      key: 'generate',
      title: 'Generate the migration',
      locations: [spanOf({ path: script?.path ?? path, line: 0 })],
      passages: [
        { kind: 'paragraph', ...origin },
        { kind: 'verbatim', language: 'sh', lines: [command] },
      ],
    },
  ]
}
