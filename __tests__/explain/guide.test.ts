import { DEFAULT_SETTINGS } from '../../src/commands/settings-values.ts'
import { study } from '../../src/commands/study.ts'
import { GitRepository } from '../../src/repository/git-repository.ts'
import { Codebase } from '../../src/survey/codebase.ts'
import { stageOf } from '../../src/tour/study/guide/stages.ts'
import type { Tour } from '../../src/tour/tour.ts'
import { type Files, TestRepo } from '../support/repo.ts'

const fenced = (language: string, ...lines: string[]) => ['```' + language, ...lines, '```', ''].join('\n')
const app = (...lines: string[]) =>
  [
    "import express from 'express'",
    'const app = express()',
    "app.get('/health', (req, res) => res.end())",
    ...lines,
    'app.listen(process.env.PORT || 4100)',
    '',
  ].join('\n')

async function guide(repo: TestRepo, target?: string) {
  const repository = await GitRepository.open(repo.dir)
  try {
    return await study(await Codebase.open(repository, repo.git('rev-parse', 'HEAD'), DEFAULT_SETTINGS), {
      command: 'guide',
      target,
    })
  } finally {
    await repository.close()
  }
}

function repoOf(files: Files) {
  const repo = new TestRepo()
  repo.commit(files)
  return repo
}

const commandsOf = ({ stops }: Tour) =>
  stops.flatMap(({ passages = [] }) =>
    passages.flatMap((each) => (each.kind === 'verbatim' && each.language === 'sh' ? each.lines : [])),
  )
const placesOf = ({ stops }: Tour) =>
  stops.map(({ title, locations: [at] }) => `${title} @ ${at?.path}${at?.start ? `:${at.start}` : ''}`)
const textOf = (tour: Tour, title: string) => JSON.stringify(tour.stops.find((stop) => stop.title === title))

const shop = repoOf({
  'README.md': [
    '# Shop\n\n## Setup\n',
    fenced(
      'sh',
      'cp .env.example .env',
      'pnpm install',
      'docker run -e POSTGRES_PASSWORD=opensesame postgres',
      'pnpm run migrate',
    ),
    'Start the server:\n',
    fenced('console', '$ pnpm dev', 'Listening on 4100'),
    '## Deployment\n',
    fenced('sh', 'docker compose up'),
  ].join('\n'),
  'package.json': JSON.stringify(
    {
      name: 'shop',
      engines: { node: '>=20' },
      scripts: { dev: 'tsx src/app.ts', test: 'vitest run' },
      dependencies: { express: '5' },
    },
    null,
    2,
  ),
  'pnpm-lock.yaml': '',
  '.nvmrc': '22.1.0\n',
  '.env.example': 'LOG_LEVEL=info\nJWT_SECRET=changeme\nDATABASE_URL=postgres://app:letmein@localhost/shop\n',
  '.env': 'REGION=mars\n',
  '.github/workflows/ci.yml':
    'on: pull_request\njobs:\n  ci:\n    services:\n      db:\n        image: postgres:16\n    steps:\n      - run: npx eslint .\n',
  'src/app.ts': app(),
  'price-search.ts': 'export const byPrice = 1\n',
  'title-search.ts': 'export const byTitle = 1\n',
  'src/middleware/cors.ts': 'export function cors() { return 1 }\n',
  'migrations/20240101000000_users.sql': 'CREATE TABLE users (id int);\n',
})
const imports = "import { listOrders } from './orders'"
shop.commit(
  {
    'src/app.ts': `${imports}\n${app("app.get('/orders', listOrders)")}`,
    'src/orders.ts':
      "import { findOrders } from './order-store'\nexport function listOrders(req, res) {\n  res.json(findOrders())\n}\n",
    'src/order-store.ts': 'export function findOrders() { return [] }\n',
    'test/api.test.ts': "test('lists', () => get('/orders'))\n",
    'NOTES.txt': 'More to come\n',
  },
  'List the orders',
)
shop.commit(
  {
    'src/middleware/throttle.ts': 'export function throttle() { return 1 }\n',
    'src/app.ts': `${imports}\nimport { throttle } from './middleware/throttle'\n${app("app.get('/orders', listOrders)", 'app.use(throttle)')}`,
  },
  'Throttle requests',
)
shop.commit({ 'migrations/20240202000000_orders.sql': 'CREATE TABLE orders (id int);\n' }, 'Store orders')

describe('setting up', () => {
  let tour: Tour
  beforeAll(async () => {
    tour = await guide(shop)
  })

  test("gives the project's own commands in order, and none for deployment", () => {
    expect(commandsOf(tour)).toEqual([
      'cp .env.example .env',
      'pnpm install',
      'docker run -e POSTGRES_PASSWORD=[hidden] postgres',
      'pnpm run migrate',
      'pnpm dev',
      'pnpm test',
      'npx eslint .',
    ])
  })

  test('gives each tool its versions and their places', () => {
    const table = tour.stops[0]?.passages?.[0]
    expect(
      table?.kind === 'table' &&
        table.rows.map(([tool, version, place]) => `${tool?.text} ${version?.text} ${place?.at?.path}`),
    ).toEqual(['Node.js `22.1.0` .nvmrc', 'Node.js `>=20` package.json', 'pnpm not stated package.json'])
    expect(textOf(tour, 'Have the prerequisites')).toMatch(/services.*PostgreSQL `16`, in CI/)
  })

  test('shows the settings and no secret', () => {
    expect(textOf(tour, 'Know the settings')).toMatch(/LOG_LEVEL=info.*`REGION`.*`PORT`.*4100/)
    expect(JSON.stringify(tour)).not.toMatch(/changeme|letmein|opensesame|mars/)
  })

  test('says what to expect, and where the docs are out of date', () => {
    expect(textOf(tour, 'Run it')).toMatch(/Start the server.*tsx src\/app.ts.*Listening on 4100/)
    expect(textOf(tour, 'Prepare the database')).toMatch(/has no script `migrate`.*2 migrations, in `migrations\/`/)
  })
})

test("a command that the project does not write down is marked, and a README's example is not run", async () => {
  const tour = await guide(
    repoOf({
      'go.mod': 'module example.com/lib\n\ngo 1.22\n',
      'README.md': `# Lib\n\n${fenced('go', 'package main', '', 'func main() {', '  lib.Hello()', '}')}\n${fenced('sh', 'go run main.go')}`,
    }),
  )
  expect(commandsOf(tour)).toEqual(['go build ./...'])
  expect(textOf(tour, 'Build it')).toContain('[INFERENCE]')
  expect(tour.notes).toEqual(['No command that runs tests was found'])
})

test('a repository with nothing to go by gets a clear message', async () => {
  await expect(guide(repoOf({ 'a.txt': 'a' }))).rejects.toThrow('Nothing here says how to set the project up')
})

test.each([
  ['bundle exec rake db:migrate', 'database'],
  ['RAILS_ENV=test bin/rails test', 'test'],
  ['poetry run uvicorn app.main:app', 'run'],
  ['pip install -e ".[dev]"', 'install'],
  ['go run script/build.go', 'build'],
  ['pip install flask', undefined],
  ['npm install express', undefined],
])('%s is for %s', (command, stage) => {
  expect(stageOf(command)).toBe(stage)
})

describe('adding', () => {
  test('a route follows the nearest one from its declaration to its test', async () => {
    const tour = await guide(shop, 'a route for orders')
    expect(tour.summary).toMatch(/`GET \/orders`, the nearest of 2 routes.*“List the orders”/)
    expect(placesOf(tour)).toEqual([
      'Declare the route @ src/app.ts:6',
      'Write its handler @ src/orders.ts:2',
      'Put the work in `order-store.ts` @ src/order-store.ts:1',
      'Test it in `api.test.ts` @ test/api.test.ts:1',
      'See whether these need a change too @ NOTES.txt',
      'Verify with the tests @ package.json',
    ])
  })

  test('a middleware follows the one that a commit of its own added', async () => {
    expect(placesOf(await guide(shop, 'how do I add a new middleware')).slice(0, 2)).toEqual([
      'Create the middleware in a file of its own @ src/middleware/throttle.ts:1',
      'Wire it into `app.ts` @ src/app.ts:7',
    ])
  })

  test('a migration follows the latest, and is then applied', async () => {
    const tour = await guide(shop, 'a migration')
    expect(placesOf(tour)[0]).toBe('Write the migration @ migrations/20240202000000_orders.sql:1')
    expect(commandsOf(tour)).toEqual(['pnpm run migrate', 'pnpm test'])
  })

  test('things at the top are counted and placed in plain English', async () => {
    const { summary, stops } = await guide(shop, 'a search for price')
    expect(summary).toContain('of 2 searches found')
    expect(stops[0]?.explanation).toBe('`price-search` is in the top folder, beside `title-search`.')
  })

  test('a thing with no example gets suggestions', async () => {
    await expect(guide(shop, 'a unicorn')).rejects.toThrow(/no example of "a unicorn".*"a route".*"a migration"/)
  })
})

test('a remark between prompts is no output', async () => {
  const repo = new TestRepo()
  const block = fenced('sh', '$ npm install', '# Then try it', '$ npm test', 'all 3 pass')
  repo.commit({
    'README.md': `# Shop\n\n## Development\n\n${block}`,
    'package.json': '{"scripts":{"test":"jest"}}',
    'app.js': app(),
  })
  const { stops } = await guide(repo)
  const outputs = stops.flatMap(({ passages = [] }) =>
    passages.flatMap((each) => (each.kind === 'verbatim' && each.language === 'text' ? each.lines : [])),
  )
  expect(outputs).toEqual(['all 3 pass'])
})

const sh = (...lines: string[]) => fenced('sh', ...lines)
const VENV = ['python3 -m venv .venv', 'source .venv/bin/activate']

test.each<[string, Files, string[]]>([
  [
    'a virtual environment comes before pip, wherever the docs put it',
    { 'README.md': `# A\n\n## Setup\n\n${sh('pip install -r requirements.txt')}\n${sh(...VENV)}` },
    [...VENV, 'pip install -r requirements.txt'],
  ],
  [
    'an environment that the install makes is entered after it',
    { 'README.md': `# A\n\n## Shell\n\n${sh('poetry shell')}\n## Setup\n\n${sh('poetry install')}` },
    ['poetry install', 'poetry shell'],
  ],
  [
    'each manifest is installed before a command needs it',
    {
      'README.md': `# A\n\n## Setup\n\n${sh('cp .env.example .env', 'php artisan key:generate', 'php artisan storage:link', 'yarn dev')}`,
      'composer.json': '{}',
      'package.json': '{"scripts":{"dev":"vite","build":"vite build"}}',
      'yarn.lock': '',
    },
    [
      'composer install',
      'yarn install',
      'cp .env.example .env',
      'php artisan key:generate',
      'php artisan storage:link',
      'yarn dev',
    ],
  ],
  [
    'a task is known by what it runs, and what it does is not done twice',
    {
      'README.md': `# A\n\n## Setup\n\n${sh('make init')}\n${sh('make assets')}\n${sh('make go-dev')}\n## More\n\n${sh('make swagger')}`,
      Makefile:
        'init:\n\tuv sync\n\tuv run manage.py migrate\nassets:\n\tsass .\ngo-dev:\n\tuv run manage.py runserver\nswagger:\n\tgo run ./gen\n',
      'uv.lock': '',
      'manage.py': '',
      'tests/test_a.py': '',
    },
    ['make init', 'make assets', 'make go-dev', 'uv run python manage.py test'],
  ],
  [
    'a way through containers is not mixed with the way without',
    {
      'README.md': `# A\n\n## With Docker\n\n${sh('docker compose up', 'docker compose exec app rails db:migrate')}\n## By hand\n\n${sh('app$ bundle install', 'app$ docker compose up -d', 'app$ rails server')}`,
    },
    ['bundle install', 'docker compose up -d', 'rails server'],
  ],
  [
    'a tool is installed, but not the project itself, nor the same thing in two ways',
    {
      'README.md': `# Shop\n\n${sh('brew install shop')}\n## Setup\n\n${sh('cargo install sqlx-cli')}\nCopy \`.env.sample\` to \`.env\`.\n\n${sh('sqlx db setup', '# Or by hand', 'createdb shop')}`,
    },
    ['cargo install sqlx-cli', 'cp .env.sample .env', 'sqlx db setup'],
  ],
  [
    'a variable among the steps is set in its place, and a suggested tool or a build for every platform is no step',
    {
      'README.md': `# A\n\n## Setup\n\n${sh('npm install')}\nYou may run \`npm install -g nodemon\`.\n\n${sh('export MODE=dev')}\n${sh('gulp migrate')}`,
      Makefile: 'build: build-linux build-windows\nbuild-linux:\n\tcc\nbuild-windows:\n\tcc\n',
    },
    ['npm install', 'export MODE=dev', 'gulp migrate'],
  ],
  [
    'a command that works only in CI gives way to the usual one',
    {
      '.github/workflows/ci.yml': 'on: push\njobs:\n  a:\n    steps:\n      - run: dotnet test --no-build\n',
      'Shop.sln': '',
      'tests/CartTests.cs': '',
    },
    ['dotnet build', 'dotnet test'],
  ],
])('%s', async (_, files, commands) => {
  expect(commandsOf(await guide(repoOf(files)))).toEqual(commands)
})

test('a password is hidden whole, though it holds an @ or its address has no scheme', async () => {
  const template = 'PG=postgres://app:left@right@localhost/shop\nMY=app:sesame@tcp(localhost)/shop\n'
  const text = JSON.stringify(await guide(repoOf({ '.example.env': template })))
  expect(text).toContain('postgres://app:[hidden]@localhost/shop')
  expect(text).not.toMatch(/left|right|sesame/)
})

test('a migration is undone, listed and applied, with no command that empties the database', async () => {
  const tour = await guide(
    repoOf({
      'README.md': `# A\n\n## Setup\n\n${sh('make db-setup')}`,
      Makefile: 'db-setup:\n\tdropdb a\nmigrate-up:\n\tmigrate up\n',
      'db/migrations/sqlite/9_users.up.sql': 'CREATE TABLE users (id int);\n',
      'db/migrations/sqlite/10_orders.up.sql': 'CREATE TABLE orders (id int);\n',
      'db/migrations/sqlite/10_orders.down.sql': 'DROP TABLE orders;\n',
      'db/sqlite.go': 'package db\n\nvar all = []string{"sqlite/9_users", "sqlite/10_orders"}\n',
    }),
    'a migration for orders',
  )
  expect(placesOf(tour)).toEqual(
    expect.arrayContaining([
      'Write the way back @ db/migrations/sqlite/10_orders.down.sql',
      'List it in `sqlite.go` @ db/sqlite.go:3',
    ]),
  )
  expect(commandsOf(tour)).toEqual(['make migrate-up'])
})

test("a route leads to its input's rules, and to a test that spells out its path", async () => {
  const repo = repoOf({
    'src/cart.validation.ts': 'export const add = { id: 1 }\n',
    'test/http.test.ts': "test('adds', () => post('/carts'))\n",
  })
  repo.commit({
    'src/app.ts': `import * as cartValidation from './cart.validation'\n${app("app.post('/carts', validate(cartValidation.add), (req, res) => res.end())")}`,
  })
  expect(placesOf(await guide(repo, 'a route for carts')).slice(1, 3)).toEqual([
    'Check its input in `cart.validation.ts` @ src/cart.validation.ts:1',
    'Test it in `http.test.ts` @ test/http.test.ts:1',
  ])
})

test('a route of an unknown framework is shown as it is written', async () => {
  const repo = repoOf({ 'web/router.go': 'package web\n\nfunc Mount(r Odd) {\n\tr.Route("/carts", carts)\n}\n' })
  expect(placesOf(await guide(repo, 'a route'))).toEqual(['Add the route to `router.go` @ web/router.go:4'])
})

test('nothing is claimed of the tests that a command finds, or of how they end', async () => {
  const tour = await guide(repoOf({ 'package.json': '{"scripts":{"test":"jest src"}}', 'test/a.test.ts': 'test()\n' }))
  expect(commandsOf(tour)).toContain('npm test')
  expect(textOf(tour, 'Verify with the tests')).not.toMatch(/failure|test\//)
})

test('a usual command does not claim that the project has none', async () => {
  const tour = await guide(repoOf({ 'go.mod': 'module shop\n', 'main.go': 'package main\n' }))
  expect(commandsOf(tour)).toEqual(['go run .'])
  expect(textOf(tour, 'Run it')).toContain('[INFERENCE] The usual command, given `main.go`')
})

test.each([
  ['You will need to make changes in the following files:', false],
  ['You will need to do the following:', false],
  ['You will need the following:', true],
  ['You need to install these:', true],
])('whether the list after “%s” is of prerequisites: %s', async (lead, isQuoted) => {
  const tour = await guide(repoOf({ 'go.mod': 'go 1.22\n', 'CONTRIBUTING.md': `# Help\n\n${lead}\n\n* Widget\n` }))
  expect(textOf(tour, 'Have the prerequisites').includes('Widget')).toBe(isQuoted)
})

test.each([
  ['# <div align="center">Corner Shop</div>', 'Set up Corner Shop'],
  ['# <div align="center">', 'Set up shop'],
  ['# About The Project', 'Set up shop'],
])('the title under %s', async (heading, title) => {
  const tour = await guide(repoOf({ 'package.json': '{"name":"shop"}', 'README.md': `${heading}\n` }))
  expect(tour.title).toBe(title)
})

test('a switch is shown whatever its name, and a secret is not', async () => {
  const tour = await guide(
    repoOf({
      '.env.example': 'USE_AUTH=off\nSHOW_KEY=${SHOW_KEY:-False}\nAPI_KEY=offbeat\nDB_KEY=${DB_KEY:-nonesuch}\n',
      'settings.py': [
        'import os',
        'a = os.getenv("ENABLE_AUTH", "False")',
        'b = os.getenv("REQUIRE_TOKEN", "False")',
        'c = os.getenv("PRIVATE_MODE", "no")',
        'd = os.getenv("SECRET_KEY", "falsehood")',
        '',
      ].join('\n'),
    }),
  )
  const text = textOf(tour, 'Know the settings')
  expect(text).toContain('"USE_AUTH=off","SHOW_KEY=${SHOW_KEY:-False}"')
  expect(text.match(/`(False|no)`/g)).toHaveLength(3)
  expect(text).not.toMatch(/offbeat|nonesuch|falsehood/)
})

test('a default that only some reads have is not shown', async () => {
  const reads = ['"DB_NAME", base()', '"DB_NAME", "shop"', '"DB_PORT", "5432"'].map((each) => `os.getenv(${each})`)
  const tour = await guide(repoOf({ 'settings.py': ['import os', ...reads, ''].join('\n') }))
  expect(textOf(tour, 'Know the settings').match(/`(shop|5432)`/g)).toEqual(['`5432`'])
})

test("the docs' steps keep their folders, scripts and warnings, and lose what is for one system or undoes another", async () => {
  const tour = await guide(
    repoOf({
      'docs/running.md': [
        '# Shop\n\n## Setup\n',
        fenced('sh', 'mkdir -p ~/work', 'cd ~/work'),
        fenced('sh', 'git clone https://example.com/shop.git'),
        fenced('sh', 'cp env-example-sql .env'),
        'From the `backend` directory, install and prepare:\n',
        fenced('sh', 'uv sync', 'uv run bash scripts/prepare.sh', 'alembic upgrade head'),
        'macOS only - set this:\n',
        fenced('sh', 'export LDFLAGS=-L/opt/lib'),
        '> Skip this the second time.\n',
        fenced('sh', 'npm run tailor'),
        'Go to the Api folder and run `dotnet run`. Then from the Web folder run `dotnet run --launch-profile Web`.\n',
        '## With documents\n',
        fenced('sh', 'cp env-example-document .env'),
      ].join('\n'),
    }),
  )
  expect(commandsOf(tour)).toEqual([
    'mkdir -p ~/work',
    'cd ~/work',
    'git clone https://example.com/shop.git',
    'cp env-example-sql .env',
    'uv sync',
    'uv run bash scripts/prepare.sh',
    'alembic upgrade head',
    'npm run tailor',
    'dotnet run',
    'dotnet run --launch-profile Web',
  ])
  expect(textOf(tour, 'Prepare the database')).toContain('From the `backend` directory')
  expect(textOf(tour, 'Finish the setup')).toContain('Skip this the second time')
})

test('keeps every step of a line of the docs, in its order', async () => {
  const tour = await guide(
    repoOf({
      Makefile: 'build:\n\tgo build\ndist: build\nrun:\n\tgo run .\n',
      'CONTRIBUTING.md': [
        '# Shop\n\n## Setup\n',
        '1. Run `go mod download` and then `npm ci`, or `npm install`.',
        '2. `make dist` builds it. Then run `./shop --init` once. From then on, use `make run`.',
      ].join('\n'),
    }),
  )
  expect(commandsOf(tour)).toEqual(['go mod download', 'npm ci', 'make dist', './shop --init', 'make run'])
})

test.each(['poe test', 'poetry run poe test', 'invoke test', 'pdm run test', 'mage test'])(
  'takes `%s` from the docs over the usual command',
  async (command) => {
    const tour = await guide(
      repoOf({ 'tests/conftest.py': '', 'CONTRIBUTING.md': `# Shop\n\n* Running tests:\n  * \`${command}\`\n` }),
    )
    expect(commandsOf(tour)).toEqual([command])
  },
)
