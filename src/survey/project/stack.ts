import { unique } from '../../base/collections.ts'
import type { Manifest } from './manifests.ts'

/** A well-known dependency, which says what kind of program this is or what it talks to. */
export interface StackItem {
  name: string
  kind: 'web' | 'interface' | 'command line' | 'database' | 'queue' | 'network' | 'security' | 'model' | 'tests'
  /** The manifest that asks for it. */
  path: string
}

/** A product's name, and after `=` the pattern of its packages where that is not the name. */
const KNOWN: Record<StackItem['kind'], string> = {
  web: String.raw`Express; Fastify; Koa; Hono; NestJS=@nestjs/core; Next.js=next; Nuxt; Flask; Django; Django REST framework=djangorestframework; FastAPI; Rails; Sinatra; Rack; Phoenix; Plug; Laravel=laravel/framework; Symfony=symfony/framework-bundle; Slim=slim/slim; Spring Boot=(?:.*:)?spring-boot-starter(?:-web\w*)?; Thymeleaf=.*thymeleaf; Ktor=io\.ktor:.*; ASP.NET Core=Microsoft\.AspNetCore\..*|Swashbuckle\.AspNetCore; Gin=.*/gin-gonic/gin; Echo=.*/labstack/echo.*; chi=.*/go-chi/chi.*; gorilla/mux=.*/gorilla/mux; axum; Actix Web=actix-web; GraphQL`,
  interface: String.raw`React; Vue; Svelte; Angular=@angular/core; Electron; Redux=redux|@reduxjs/toolkit; Jotai; Bubble Tea=.*/bubbletea.*`,
  'command line': String.raw`Cobra=.*/spf13/cobra; urfave/cli=.*/urfave/cli.*; clap; Click; Typer; Commander; yargs; Thor; picocli=(?:.*:)?picocli; Symfony Console=symfony/console`,
  database: String.raw`Prisma=@prisma/client; TypeORM; Sequelize; Mongoose; Drizzle=drizzle-orm; Knex; SQLAlchemy=(?:flask-)?sqlalchemy; SQLModel; Ecto=ecto(?:_sql)?|phoenix_ecto; JPA=.*data-jpa|.*hibernate-core; Entity Framework=Microsoft\.EntityFrameworkCore.*; GORM=gorm\.io/gorm; Diesel; sqlx; Doctrine=doctrine/orm; PostgreSQL=pg|psycopg.*|asyncpg|postgrex|(?:.*:)?postgresql|Npgsql.*|.*/lib/pq|.*/jackc/pgx.*; MySQL=mysql2?|pymysql|.*mysql-connector.*|.*/go-sql-driver/mysql; SQLite=(?:better-)?sqlite3|rusqlite|.*\.Sqlite; MongoDB=mongodb|pymongo; Redis=(?:io)?redis|.*/go-redis.*; Elasticsearch; Firebase`,
  queue: String.raw`Celery; RQ; Sidekiq; GoodJob=good_job; Oban; BullMQ=bull(?:mq)?; Kafka=kafkajs|.*kafka-\w+|.*spring-kafka; RabbitMQ=amqplib|pika`,
  network: String.raw`Axios; Requests; HTTPX; reqwest; Faraday; Guzzle=guzzlehttp/guzzle; OkHttp=(?:.*:)?okhttp; gRPC=grpcio|.*/grpc|@grpc/.*; Socket.IO=socket\.io(?:-client)?; Octokit=@?octokit.*; AWS SDK=boto3|@aws-sdk/.*|aws-sdk.*; Stripe`,
  security: String.raw`JWT=jsonwebtoken|(?:py|express-)?jwt|.*JwtBearer|.*/golang-jwt/.*; Passport; Devise; Guardian; Flask-Login; Spring Security=.*starter-security; bcrypt=bcrypt(?:js|_elixir)?; Argon2`,
  model: String.raw`OpenAI; Anthropic=anthropic|@anthropic-ai/sdk; LangChain=@?langchain.*; MCP=mcp|@modelcontextprotocol/sdk`,
  tests: String.raw`Jest; Vitest; Mocha; Playwright=@playwright/test; pytest; RSpec=rspec(?:-rails)?; Minitest; JUnit=(?:.*:)?junit(?:-jupiter.*)?; xUnit; NUnit; PHPUnit=phpunit/phpunit; testify=.*/stretchr/testify`,
}

const TABLE = (Object.keys(KNOWN) as StackItem['kind'][]).flatMap((kind) =>
  KNOWN[kind].split('; ').map((row) => {
    const [name = '', pattern = name] = row.split('=')
    return { name, kind, pattern: new RegExp(`^(?:${pattern})$`, 'i') }
  }),
)
const LONGEST_NAME = 200

/** What is needed only for development counts only if it runs the tests. */
export function stackOf(manifests: readonly Manifest[]): StackItem[] {
  const own = new Set(manifests.map(({ name }) => name?.toLowerCase()))
  const direct = manifests.flatMap(({ path, dependencies }) =>
    dependencies
      .filter(({ name, indirect }) => !indirect && name.length <= LONGEST_NAME && !own.has(name.toLowerCase()))
      .map((pin) => ({ ...pin, path })),
  )
  const pins = unique(direct, ({ name, isDev }) => `${name} ${isDev}`)
  return TABLE.flatMap(({ name, kind, pattern }) => {
    const pin = pins.find((each) => (kind === 'tests' || !each.isDev) && pattern.test(each.name))
    return pin ? { name, kind, path: pin.path } : []
  })
}
