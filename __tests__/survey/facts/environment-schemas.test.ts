import { DEFAULT_SETTINGS } from '../../../src/commands/settings-values.ts'
import { GitRepository } from '../../../src/repository/git-repository.ts'
import { Codebase } from '../../../src/survey/codebase.ts'
import { environmentOf } from '../../../src/survey/environment.ts'
import { type Files, TestRepo } from '../../support/repo.ts'

const lines = (...all: string[]) => `${all.join('\n')}\n`

test.each<[string, Files, string[]]>([
  [
    'Go tags, behind their prefixes',
    {
      'config/config.go': lines(
        'package config',
        'type Http struct {',
        '  Port int `env:"PORT,default=8080"`',
        '}',
        'type Config struct {',
        '  Http *Http `env:",prefix=HTTP_"`',
        '  Db struct {',
        '    Url string `env:"URL,required" envDefault:"local"`',
        '  } `envPrefix:"DB_"`',
        '  Name string `json:"NAME" mapstructure:"NAME"`',
        '}',
        'var lookup = envconfig.PrefixLookuper("SHOP_", nil)',
      ),
    },
    ['SHOP_HTTP_PORT=8080', 'SHOP_DB_URL=local'],
  ],
  [
    'no Go tag whose prefix is not plain',
    {
      'c.go': lines('package c', 'type C struct {', '  P int `env:"PORT"`', '}', 'var o = env.Options{Prefix: prefix}'),
    },
    [],
  ],
  [
    'Joi, zod and envalid, but not the schema of a request',
    {
      'a.js': lines(
        "const Joi = require('joi')",
        'Joi.object({ PORT: Joi.number().default(3000), JWT_SECRET: Joi.string().default("abc") }).validate(process.env)',
      ),
      'b.ts': lines("import { z } from 'zod'", 'z.object({ HOST: z.string() }).parse(process.env)'),
      'c.ts': lines(
        "import { cleanEnv, num } from 'envalid'",
        'cleanEnv(process.env, { TOKEN_TTL: num({ default: 60 }) })',
      ),
      'd.ts': lines("import { z } from 'zod'", 'export const item = z.object({ SKU: z.string() })'),
    },
    ['PORT=3000', 'JWT_SECRET=[hidden]', 'HOST', 'TOKEN_TTL=60'],
  ],
  [
    "NestJS's ConfigService",
    {
      'a.ts': lines(
        "import { ConfigService } from '@nestjs/config'",
        "const f = (config: ConfigService) => [config.get('PORT', 80), config.get('app.name')]",
      ),
    },
    ['PORT=80'],
  ],
  [
    "clap's fields, and no default for what is made of a value",
    {
      'src/main.rs': lines(
        'struct Config {',
        '    #[arg(long, env)]',
        '    pub database_url: String,',
        '    #[arg(env = "APP_PORT", default_value_t = 80)]',
        '    port: u16,',
        '}',
        'fn main() { env::var("COLOR").map(|c| c == "on").unwrap_or(false); }',
      ),
    },
    ['DATABASE_URL', 'APP_PORT=80', 'COLOR'],
  ],
  [
    "Spring's placeholders",
    { 'A.java': lines('class A {', '  @Value("${REGION:eu}") String region;', '  // @Value("${OLD}")', '}') },
    ['REGION=eu'],
  ],
])('reads %s', async (_, files, expected) => {
  const repo = new TestRepo()
  repo.commit(files)
  const repository = await GitRepository.open(repo.dir)
  try {
    const reads = await environmentOf(await Codebase.open(repository, repo.git('rev-parse', 'HEAD'), DEFAULT_SETTINGS))
    expect(reads.map(({ name, fallback }) => (fallback ? `${name}=${fallback}` : name))).toEqual(expected)
  } finally {
    await repository.close()
  }
})
