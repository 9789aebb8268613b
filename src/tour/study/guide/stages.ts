import type { Prose } from '../../../base/prose.ts'
import type { Site } from '../../../survey/facts.ts'

/** In the order that a newcomer meets them. */
export const STAGES = [
  'get',
  'tools',
  'configure',
  'install',
  'services',
  'database',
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
  /** The words that lead up to it in the docs. */
  lead?: Prose
  /** The heading that it stands under in the docs. */
  heading?: Prose
  /** What the docs show or say of its result. */
  output?: string[]
  outcome?: Prose
}

const PREFIX =
  /^(?:(?:\[?sudo\]?|(?:pnpm|yarn|bun)(?= (?:prisma|drizzle-kit|knex|vitest|jest|eslint) )|time|xvfb-run|env|bundle exec|(?:poetry|uv|pipenv|pdm|hatch) run(?: --[\w-]+)*|npx|bunx|pnpm (?:exec|dlx)|python[\d.]* -m|[A-Z_]+=\S*) +|\.?\/?(?:vendor\/)?bin\/(?=r|php|console))+/
const TASK =
  /^(?:(?:npm|yarn|pnpm|bun|composer)(?: run(?:-script)?)?|deno task|make(?: -j\S*)?|just|task|rake|nx|mix|rails|php artisan) +([\w:.-]+)/
/** The first match decides. A command with no stage is one that a user of the project would run, or is no setup. */
const COMMANDS: [RegExp, Stage][] = [
  [/^git (clone|submodule (update|init))\b/, 'get'],
  [/^(pyenv|nvm|rbenv|rvm|asdf|mise|fnm|volta|sdk|corepack|rustup) [a-z]/, 'tools'],
  [
    /^(python[\d.]* -m )?(venv|virtualenv) |^(\.|source) \S*activate|^uv venv|^(poetry|pipenv) shell|^nix develop/,
    'install',
  ],
  [/^(cp|copy|mv) .*(\.env|example|sample|\.dist|template)|^touch \.env|^echo .*>> ?\.env|key:generate/, 'configure'],
  [
    /^(npm (ci|i|install)|yarn( install)?|pnpm (i|install)|bun install|bundle( install)?|composer (install|update)|(poetry|pipenv|pdm) install|uv sync|go mod (download|tidy)|mix (deps\.get|setup)|dotnet (tool )?restore|cargo fetch|pre-commit install)( +-[-\w=.]+)*( (dev|test|true))?$/,
    'install',
  ],
  [/^(uv )?pip3? install .*(-r |-e |(^| )["']?\.(\[|$))|^(\.\/)?(bin|scripts?)\/(setup|bootstrap)\b/, 'install'],
  [/^docker[- ]compose .*\bup\b.* [a-z][\w-]*$|^docker run .*\b(postgres|mysql|mariadb|redis|mongo)\b/, 'services'],
  [/^docker[- ]compose .*\bup\b/, 'run'],
  [
    /^(prisma (generate|migrate|db)|alembic upgrade|flask db upgrade|createdb|dotnet ef database|drizzle-kit (push|migrate)|knex (migrate:latest|seed:run)|(diesel|sqlx) (setup|migrat\w+ run))|manage\.py (migrate|loaddata|createsuperuser)|\bcreatedb /,
    'database',
  ],
  [
    /^(pytest|tox|nox|unittest|jest|vitest|rspec|phpunit|ctest|bats|(go|cargo|dotnet|deno|swift) test|cargo nextest|make( -j\S*)? check|\.\/\w+_test)\b|manage\.py test|^(\.\/)?(mvnw?|gradlew?) .*\b(test|verify|check)\b|^python[\d.]* tests?\.py|^\S*run[-_]tests?\b|^\.\/\S+ test$/,
    'test',
  ],
  [/^(go|dotnet) run .*\bbuild\b/, 'build'],
  [
    /^(\.\/)?(mvnw? .*spring-boot:run|gradlew? .*(bootRun|run$))|^(flask( --\S+ \S+)* run|uvicorn|gunicorn|fastapi (dev|run)|(go|cargo|dotnet) run|rackup|puma|php -S|iex -S mix|foreman start|(\.\/)?bin\/dev)\b|manage\.py runserver|^(node|python[\d.]*) (\S+\/)?(app|main|server|index|run)\.(js|py)$|^java -jar \S*(target|build)\//,
    'run',
  ],
  [
    /^((go|cargo|dotnet|swift) build|cmake|autoreconf|meson (setup|compile)|\.\/(configure|autogen)\S*|tsc|cargo install .*--path)\b|^(make|ninja)( +-j ?\S*)?$|^(\.\/)?(mvnw?|gradlew?) .*\b(package|install|compile|build|assemble)( |$)|^\.\/\S+ (build|layout)$/,
    'build',
  ],
  [
    /^(eslint|prettier|ruff|flake8|mypy|pyright|black|rubocop|phpcs|phpstan|golangci-lint run|go vet|cargo (fmt|clippy)|dotnet format|pre-commit run)\b/,
    'check',
  ],
]
const TASKS: [RegExp, Stage][] = [
  [/^(setup|bootstrap|deps|install-dep\w+)$/, 'install'],
  [
    /^(db[:.-](create|migrate|setup|seed|prepare|push|schema:load)|ecto\.(create|migrate|setup)|migrate|migration:run|seed)$/,
    'database',
  ],
  [/^(build|compile|all)$/, 'build'],
  [/^(dev|develop|start|start:dev|serve|server|s|run|phx\.server)$/, 'run'],
  [/^(tests?|spec|test:(unit|all)|unit-tests?)$/, 'test'],
  [/^(lint|format|fmt|check|typecheck|test:(typecheck|code)|credo|vet|sniffer|phpstan|format:check)$/, 'check'],
]

export function stageOf(command: string): Stage | undefined {
  const parts = command
    .slice(0, 400)
    .replace(/\s+#.*/, '')
    .split(/ *(?:&&|;) */)
  for (const part of parts.map((each) => each.trim())) {
    const bare = part.replace(PREFIX, '')
    const found =
      COMMANDS.find(([pattern]) => pattern.test(bare) || pattern.test(part))?.[1] ?? stageOfTask(taskIn(bare) ?? '')
    if (found) return found
  }
  return undefined
}

export function stageOfTask(name: string): Stage | undefined {
  return TASKS.find(([pattern]) => pattern.test(name))?.[1]
}

/** `test` in `npm run test` and `make test`. */
export function taskIn(command: string): string | undefined {
  return TASK.exec(command)?.[1]
}
