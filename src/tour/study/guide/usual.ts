import type { Codebase } from '../../../survey/codebase.ts'
import { pathsLike, withinProject } from './own-files.ts'
import { isSetup, type Recipe, type Stage, STAGES } from './stages.ts'
import { commandsRunBy, packageManagerOf, type Script } from './tasks.ts'

const ENV_TEMPLATE = /^(\.?env[._-](example|sample|template|dist)|\.?(example|sample)\.env)$/
const VENV = 'python3 -m venv .venv\nsource .venv/bin/activate'
/** A tool's standard commands, by the file that shows that the project uses it. The first that fits a stage is taken. */
const USUAL: [file: RegExp, Partial<Record<Stage, string>>][] = [
  [/^uv\.lock$/, { install: 'uv sync' }],
  [/^poetry\.lock$/, { install: 'poetry install' }],
  [/^Pipfile$/, { install: 'pipenv install --dev' }],
  [/^requirements\.txt$/, { environment: VENV, install: 'pip install -r requirements.txt' }],
  [/^(pyproject\.toml|setup\.py)$/, { environment: VENV, install: 'pip install -e .' }],
  [
    /^manage\.py$/,
    { database: 'python manage.py migrate', run: 'python manage.py runserver', test: 'python manage.py test' },
  ],
  [/^(pytest\.ini|(tests?\/)?conftest\.py)$/, { test: 'pytest' }],
  [/^tests?\.py$/, { test: 'python -m unittest' }],
  [/^\.flaskenv$/, { run: 'flask run' }],
  [/^alembic\.ini$/, { database: 'alembic upgrade head' }],
  [/^prisma\/migrations\/migration_lock\.toml$/, { database: 'npx prisma migrate dev' }],
  [/^Gemfile$/, { install: 'bundle install' }],
  [/^\.rspec$/, { test: 'bundle exec rspec' }],
  [/^bin\/rails$/, { database: 'bin/rails db:setup', run: 'bin/rails server', test: 'bin/rails test' }],
  [/^composer\.json$/, { install: 'composer install' }],
  [/^artisan$/, { database: 'php artisan migrate', run: 'php artisan serve', test: 'php artisan test' }],
  [/^phpunit(\.dist)?\.xml(\.dist)?$/, { test: 'vendor/bin/phpunit' }],
  [/^priv\/repo\/seeds\.exs$/, { database: 'mix ecto.create\nmix ecto.migrate' }],
  [/^lib\/\w+_web\/endpoint\.ex$/, { run: 'mix phx.server' }],
  [/^mix\.exs$/, { install: 'mix deps.get', test: 'mix test' }],
  [/^go\.mod$/, { build: 'go build ./...', test: 'go test ./...' }],
  [/^main\.go$/, { run: 'go run .' }],
  [/^Cargo\.toml$/, { build: 'cargo build', test: 'cargo test' }],
  [/^src\/main\.rs$/, { run: 'cargo run' }],
  [/^mvnw$/, { test: './mvnw test' }],
  [/^gradlew$/, { test: './gradlew test' }],
  [/^pom\.xml$/, { test: 'mvn test' }],
  [/^[^/]+\.slnx?$/, { build: 'dotnet build', test: 'dotnet test' }],
]

export async function usualRecipes(codebase: Codebase): Promise<Recipe[]> {
  const [template] = pathsLike(codebase, /^\.env$/).length > 0 ? [] : pathsLike(codebase, ENV_TEMPLATE)
  const rows: typeof USUAL = [
    ...USUAL,
    [/^package\.json$/, { install: `${await packageManagerOf(codebase)} install` }],
    [ENV_TEMPLATE, template ? { configure: `cp ${withinProject(codebase, template)} .env` } : {}],
  ]
  // Rust keeps its tests inside the source.
  const hasTests = codebase.files.some(({ role, path }) => role === 'test' || path.endsWith('.rs'))
  return rows.flatMap(([file, commands]) => {
    const [path] = pathsLike(codebase, file)
    return STAGES.flatMap((stage): Recipe[] => {
      const command = stage === 'test' && !hasTests ? undefined : commands[stage]
      return path && command ? [{ path, line: 1, stage, commands: command.split('\n'), source: 'usual' }] : []
    })
  })
}

/** What runs a Python program among the packages that the recipes install, where those are kept apart. */
export function inEnvironmentOf(recipes: readonly Recipe[], scripts: readonly Script[], command: string): string {
  const setup = commandsRunBy(recipes, isSetup, scripts)
  const manager = setup.map((each) => /^(uv(?= sync)|poetry|pipenv|pdm) (sync|install)/.exec(each)?.[1]).find(Boolean)
  const isActive = setup.some((each) => /activate|^\w+ shell/.test(each))
  return manager && !isActive && /^(python|pytest|flask|alembic)\b/.test(command)
    ? `${manager} run ${command}`
    : command
}
