import type { Prose } from '../../../base/prose.ts'
import type { Site } from '../../../survey/facts.ts'

/** In the order that a newcomer meets them. */
export const STAGES = [
  'get',
  'tools',
  'environment',
  'install',
  'configure',
  'services',
  'database',
  'prepare',
  'build',
  'run',
  'test',
  'check',
] as const
export type Stage = (typeof STAGES)[number]

/** Commands that one place gives together. */
export interface Recipe extends Site {
  stage: Stage
  commands: string[]
  /** `usual` is a tool's standard command, which the project does not write down. */
  source: 'docs' | 'script' | 'ci' | 'docker' | 'usual'
  /** Where in its line a sentence gives it. */
  column?: number
  /** The words that lead up to it in the docs. */
  lead?: Prose
  /** The heading that it stands under in the docs. */
  heading?: Prose
  /** The line of that heading. */
  section?: number
  /** Whether it belongs to a way of running everything in a container or a virtual machine. */
  isContained?: boolean
  /** What the docs show or say of its result. */
  output?: string[]
  outcome?: Prose
}

/** What runs another command, or says where that lies. */
const PREFIX =
  /^(?:(?:\[?sudo\]?|(?:pnpm|yarn|bun)(?= (?:prisma|drizzle-kit|knex|vitest|jest|eslint) )|time|xvfb-run|env|bundle exec|(?:poetry|uv|pipenv|pdm|hatch) run(?: --[\w-]+)*|npx|bunx|pnpm (?:exec|dlx)|python[\d.]* -m|docker[- ]compose (?:-f \S+ )?(?:exec|run)(?: --?[\w-]+)* [\w-]+|[A-Z_]+=\S*) +|\.?\/?(?:vendor\/|\.?venv\/)?bin\/(?=r|p|console))+/
const TASK =
  /^(?:(?:npm|yarn|pnpm|bun|composer)(?: run(?:-script)?)?|deno task|make(?: -j\S*)?|just|task|poe|inv(?:oke)?|mage|(?:pdm|hatch|pipenv|rye|pixi|mise) run|rake|gulp|grunt|nx|mix|rails|php artisan) +(\w[\w:.-]*)/
const OWN_COMMAND =
  /^((npm|bun|composer) run|make|just|task|poe|invoke|mage|rake|gulp|grunt|rails|flask|php (artisan|bin\/console)|(python[\d.]* )?\S*manage\.py) \w|^\.\/\w|^(ba)?sh [\w./-]+\.sh\b/
const SERVICE = /(db|database|postgres\w*|pg|mysql|mariadb|redis|valkey|mongo\w*|rabbitmq|nats|kafka|elasticsearch)\b/
  .source
/** The first match decides. A command with no stage is one that a user of the project would run, or is no setup. */
const COMMANDS: [RegExp, Stage][] = [
  [/^git (clone|submodule (update|init))\b/, 'get'],
  [/^(pyenv|nvm|rbenv|rvm|asdf|mise|fnm|volta|sdk|corepack|rustup) (?!run|exec)[a-z]|^nix develop/, 'tools'],
  [
    /^(python[\d.]* -m )?(venv|(mk)?virtualenv) |^(\.|source) \S*bin\/activate|^uv venv|^(poetry|pipenv) shell|^conda (env create|create|activate)/,
    'environment',
  ],
  [/^(cp|copy|mv) .*(\.env|example|sample|\.dist|template)|^touch \.env|^echo .*>> ?\.env|key:generate/, 'configure'],
  [
    /^(npm (ci|i|install)|yarn install|pnpm (i|install)|bun (i|install)|bundle install|composer (install|update)|(poetry|pipenv|pdm) install|uv sync|go mod (download|tidy)|mix (deps\.get|setup)|dotnet (tool )?restore|cargo fetch|pre-commit install)( +(--(with|without|extras?|group|only|prefix) \S+|-(?!g\b|-global)[-\w=.]+))*( (dev|test|true))?$|^(yarn|bundle)( +--[-\w]+)*$/,
    'install',
  ],
  [
    /^((uv )?pip3?|\$\(\w*PIP\)) install .*(-r |-e |--editable |(^| )["']?\.(\[|$))|^((ba)?sh )?(\.\/)?(bin|scripts?)\/(setup|bootstrap)\b/,
    'install',
  ],
  [
    new RegExp(
      `^(docker[- ]compose|\\$\\(\\w+\\)) (.*\\bup\\b.* ${SERVICE}|--profile ${SERVICE} up)|^docker run .*\\b(postgres|mysql|mariadb|redis|mongo)\\b(:\\S+)?$`,
    ),
    'services',
  ],
  [/^(redis-server|mongod|brew services start)\b/, 'services'],
  [/^docker[- ]compose .*\bup\b|^vagrant up/, 'run'],
  [
    /^(prisma (generate|migrate (?!reset)|db)|alembic upgrade|flask db upgrade|create(db|user)|dotnet ef database update|drizzle-kit (push|migrate)|knex (migrate:latest|seed:run)|(diesel|sqlx) (setup|(db|database) (setup|create)|migrat\w+ run)|(goose|migrate|dbmate) (.* )?up$)|manage\.py (migrate|loaddata|createsuperuser)|\bcreatedb |doctrine:(database:create|migrations:migrate|fixtures:load)|artisan migrate:fresh/,
    'database',
  ],
  [
    /^(pytest|tox|nox|unittest|jest|vitest|rspec|phpunit|ctest|bats|(go|cargo|dotnet|deno|swift) test|cargo nextest|make( -j\S*)? check|\.\/\w+_test)\b|manage\.py test|^(\.\/)?(mvnw?|gradlew?) .*\b(test|verify|check)\b|^python[\d.]* tests?\.py|^\S*run[-_]tests?\b|^\.\/\S+ test$/,
    'test',
  ],
  [/^(go|dotnet) run .*\bbuild\b/, 'build'],
  [
    /^(\.\/)?(mvnw? .*spring-boot:run|gradlew? .*(bootRun|run$))|^(flask( --\S+ \S+)* run|uvicorn|gunicorn|fastapi (dev|run)|(go|cargo|dotnet) run|rackup|puma|php -S|iex -S mix|(foreman|honcho|overmind) start|heroku local|symfony (serve|server:start)|(\.\/)?bin\/dev)\b|manage\.py runserver|^(node|python[\d.]*) (\S+\/)?(app|main|server|index|run)\.(js|py)$|^java -jar \S*(target|build)\//,
    'run',
  ],
  [
    /^((go|cargo|dotnet|swift) build|cmake|autoreconf|meson (setup|compile)|\.\/(configure|autogen)\S*|tsc|cargo install .*--path)\b|^(make|ninja)( +-j ?\S*)?$|^(\.\/)?(mvnw?|gradlew?) .*\b(package|install|compile|build|assemble)( |$)|^\.\/\S+ (build|layout)$/,
    'build',
  ],
  [
    /^(eslint|prettier|ruff|flake8|mypy|pyright|black|rubocop|standardrb|(\.\/)?(gradlew?|mvnw?) spotless\w*|pint|phpcs|phpstan|golangci-lint run|go vet|cargo (fmt|clippy)|dotnet format|pre-commit run)\b/,
    'check',
  ],
]
/** The names that tasks go by, the likeliest to be a newcomer's first. */
const TASKS: Partial<Record<Stage, string>> = {
  install: 'setup bootstrap deps install-deps install-dependencies',
  database:
    'db:setup db:prepare ecto.setup db:migrate db-migrate migrate migrate-up migration:run ecto.migrate db:push db-push db:schema:load db-setup db:create db-create ecto.create db:seed db-seed seed',
  build: 'build compile',
  run: 'dev start:dev develop serve server run start s phx.server',
  test: 'test tests spec test:unit unittest unit-test unit-tests test:all',
  check: 'lint check typecheck test:typecheck test:code format:check credo vet sniffer phpstan format fmt',
}
/** Who installs for each kind of manifest, and runs what it installed. */
const ECOSYSTEMS = {
  node: /\b(npm|npx|yarn|pnpm|bun)\b/,
  python: /\b(pip3?|uv|poetry|pipenv|pdm|conda|tox|hatch)\b|PIP\)/,
  ruby: /\bbundle\b/,
  php: /\bcomposer\b/,
  elixir: /\bmix\b/,
}

/** Below zero where, in one document, the first comes before the second. */
export function byPlace(a: Recipe, b: Recipe): number {
  return a.line - b.line || (a.column ?? 0) - (b.column ?? 0)
}

/** The commands that a line joins, less its comment. */
export function partsOf(line: string): string[] {
  return line
    .slice(0, 400)
    .replace(/\s+#.*/, '')
    .split(/&&|;/)
    .map((part) => part.trim())
}

export function stageOf(command: string): Stage | undefined {
  for (const part of partsOf(command)) {
    const bare = part.replace(PREFIX, '')
    const found =
      COMMANDS.find(([pattern]) => pattern.test(bare) || pattern.test(part))?.[1] ??
      stageOfTask(taskIn(bare) ?? taskIn(part) ?? '')
    if (found) return found
  }
  return undefined
}

export function taskNamesOf(stage: Stage): string[] {
  return TASKS[stage]?.split(' ') ?? []
}

function stageOfTask(name: string): Stage | undefined {
  return STAGES.find((stage) => taskNamesOf(stage).includes(name))
}

/** Whether it is done once, before the project is first run. */
export function isSetup(stage: Stage): boolean {
  return STAGES.indexOf(stage) < STAGES.indexOf('run')
}

/** Whether it runs a task or a script of the project's. */
export function isOwnCommand(command: string): boolean {
  return OWN_COMMAND.test(command.replace(PREFIX, ''))
}

export function ecosystemsIn(commands: readonly string[]): string[] {
  return Object.entries(ECOSYSTEMS).flatMap(([name, pattern]) =>
    commands.some((each) => pattern.test(each)) ? name : [],
  )
}

/** `test` in `npm run test` and `make test`. */
export function taskIn(command: string): string | undefined {
  return TASK.exec(command)?.[1]
}
