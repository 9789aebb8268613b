import { planSupportingStops } from '../../src/tour/change/supporting/supporting-stops.ts'
import { wholeChange } from '../../src/tour/draft.ts'
import type { Files } from '../support/repo.ts'
import { changedFiles } from './changed.ts'

const stopsOf = async (before: Files, after: Files) => planSupportingStops(await changedFiles(before, after))
/** In `text`, «old|new» marks the edit. */
async function stopOf(path: string, text: string) {
  const side = (pick: string) => ({ [path]: `${text.replace(/«([^|»]*)\|([^»]*)»/g, pick)}\n` })
  const [stop] = await stopsOf(side('$1'), side('$2'))
  return { ...stop, warnings: stop?.concerns?.map(({ text }) => text) }
}
const V = '1.«2|3».0'
const WORKFLOW = '.github/workflows/ci.yml'

it.each([
  ['package.json', `{"dependencies": {"left": "${V}"}}`],
  ['package-lock.json', `{"packages": {"node_modules/a/node_modules/left": {\n"version": "${V}"}}}`],
  ['yarn.lock', `left@^1.0.0:\n  version "${V}"`],
  ['pnpm-lock.yaml', `packages:\n  left@${V}:\n    resolution: {}`],
  ['Cargo.toml', `[dependencies]\nleft = { version = "${V}" }`],
  ['uv.lock', `[[package]]\nname = "left"\nversion = "${V}"`],
  ['pyproject.toml', `[project]\ndependencies = ["left[x]==${V}"]`],
  ['requirements.txt', `left==${V}  # pinned`],
  ['Gemfile', `gem 'left', '${V}', require: false`],
  ['Gemfile.lock', `GEM\n  specs:\n    left (${V})`],
  ['composer.lock', `{"packages": [{"name": "left", "version": "${V}"}]}`],
  ['mix.exs', `  {:left, "${V}"},`],
  ['pom.xml', `<artifactId>own</artifactId>\n<dependencies>\n<artifactId>left</artifactId>\n<version>${V}</version>`],
  ['build.gradle.kts', `id("left") version "${V}"`],
  ['libs.versions.toml', `[libraries]\nleft = "org.example:left:${V}"`],
  ['A.csproj', `<PackageReference Include="left" Version="${V}" />`],
  ['Dockerfile', `FROM left:${V} AS build`],
  [
    '.pre-commit-config.yaml',
    `repos:\n  - repo: https://example.com/left\n    rev: ${'a'.repeat(40)}  # frozen: ${V}`.replace(
      'a'.repeat(40),
      `«${'a'.repeat(40)}|${'b'.repeat(40)}»`,
    ),
  ],
  [WORKFLOW, `jobs:\n  a:\n    steps:\n      - uses: left@${V}\n      - uses: left@${V}`],
])('reads a version from %s', async (path, text) => {
  expect(await stopOf(path, text)).toMatchObject({ title: '`left` 1.2.0 → 1.3.0', warnings: [] })
})

it.each([
  ['go.mod', 'require (\n\ta.io/b v«1|2».0.0 // indirect\n)', '`a.io/b` v1.0.0 → v2.0.0 (major)'],
  [
    'pom.xml',
    '<artifactId>own</artifactId>\n<version>«1|2».0</version>',
    '`<version>1.0</version>` → `<version>2.0</version>`',
  ],
  ['Gemfile', "gem 'a', '1.«0|1»'\n«|ruby '3'\n»", '`a` 1.0 → 1.1, other edits'],
  ['tsconfig.json', '{ // why\n"a": {"strict": «false|true»,},\n}', '`a.strict` `false` → `true`'],
  ['a.json', '{"__proto__": «1|2»}', '`__proto__` `1` → `2`'],
  ['a.yml', 'python: [3.9«|, 3.10»]', 'adds `3.10` to `python`'],
  ['a.toml', '[db]\npassword = "«a|b»"\nurl = "pg://me:«a|b»@host"', 'edits `db.password` and `db.url`'],
  ['a.yml', '# «one|two»\na: 1', 'no value changes'],
  ['a.json', '{"a": «1}|2»', '+1 −1'],
  ['a.yml', 'a: &a [*a]\nb: «1|2»', '+1 −1'],
  ['.env', 'DB=«one|two»', '+1 −1'],
  ['Makefile', 'all:\n\tcc a.c\n«|lint:\n\tcheck\n»', 'adds the target `lint`'],
  ['.gitignore', 'a\n«b|c»', 'adds the pattern `c`, removes the pattern `b`'],
  ['a.md', '# Use\n\nIt is «teh|the» way.', '“teh” → “the” under “Use”'],
  ['a.md', '# Use\n\n```sh\n# note\n«|run it with care\n»```', 'edits under “Use”'],
  ['a.rst', 'Use\n---\n\nText.\n«|\nMore\n----\n\nWords.\n»', 'adds the heading “More”'],
  ['a.adoc', '== Use\n«\n== Old\n\nText.\n|»', 'removes the heading “Old”'],
  ['CHANGELOG.md', '## Unreleased\n### Fixed\n«|- Holds expire\n»- Other', 'one entry under “Unreleased”'],
  [WORKFLOW, 'on: [push«|, schedule»]\njobs:\n  a: {}\n«|  b: {}»', 'now runs on `schedule`, adds the job `b`'],
  [WORKFLOW, '«|permissions:\n  issues: write\n»jobs:\n  a: {}', 'grants `issues: write`'],
  ['migrations/1.sql', "«|-- drop table a;\ninsert into log values ('; drop table a;');»", 'inserts into `log`'],
  ['migrations/1.sql', '«|create table a (b int);\n-- +goose Down\ndrop table a;»', 'creates the table `a`'],
  ['migrations/1.sql', '«|drop table a;\nalter table b rename to a;»', 'drops the table `a`, renames `b` to `a`'],
  ['migrations/1.sql', '«|alter table a drop constraint b;»', 'alters `a`'],
])('says of %s, %j, with no alarm', async (path, text, title) => {
  expect(await stopOf(path, text)).toMatchObject({ title, warnings: [] })
})

it.each([
  [
    'migrations/7.sql',
    '«|ALTER TABLE "loans" ADD due date,\n DROP COLUMN note;»',
    'Migration `7.sql` drops `loans.note`.',
  ],
  [
    WORKFLOW,
    'permissions:\n  contents: «read|write»\njobs:\n  a: {}',
    "`ci.yml` widens a job's token to `contents: write`.",
  ],
  [WORKFLOW, '«permissions: {}\n|»jobs:\n  a: {}', '`ci.yml` no longer limits the token of the job `a`.'],
  [WORKFLOW, 'on: pull_request«|_target»', expect.stringContaining('now runs on `pull_request_target`')],
])('warns of %s, %j', async (path, text, warning) => {
  expect((await stopOf(path, text)).warnings).toEqual([warning])
})

it('puts a manifest with its lock file, and links the version', async () => {
  const files = (version: string) => ({
    'package.json': `{\n"dependencies": {\n"left": "${version}"\n}\n}\n`,
    'yarn.lock': `left@*:\n  version "${version}"\n`,
  })
  expect(await stopsOf(files('3.2.1'), files('4.1.0'))).toMatchObject([
    {
      title: '`left` 3.2.1 → 4.1.0 (major), with its lock file',
      subtitle: '`left` 3 → 4',
      locations: [{ path: 'package.json', start: 3 }, { path: 'yarn.lock' }],
      concerns: [{ evidence: { path: 'package.json', side: 'new', start: 3 } }],
    },
  ])
})

it('says the same edit once', async () => {
  const files = (n: number) => ({ 'a.json': `{"n": ${n}}`, 'b.json': `{"n": ${n}}` })
  expect(await stopsOf(files(1), files(2))).toMatchObject([{ title: 'in each: `n` `1` → `2`' }])
})

it('keeps a crowd of files to twenty lines, and owns every changed line', async () => {
  const names = ['a.md', 'a.json', 'package.json', 'a.svg', 'Makefile', 'a.min.js', 'testdata/a', 'migrations/1.sql']
  const paths = Array.from({ length: 1200 }, (_, n) => `top${n % 3}/p${n}/${names[n % names.length]}`)
  const files = await changedFiles({}, Object.fromEntries(paths.map((path) => [path, `${path}\n`])))
  const stops = planSupportingStops(files)
  const sorted = (spans: object[]) => spans.map((span) => JSON.stringify(span)).sort()
  expect(stops.length).toBeLessThanOrEqual(20)
  expect(sorted(stops.flatMap((stop) => stop.changes))).toEqual(sorted(files.flatMap(wholeChange)))
  expect(stops.at(-1)?.title).toBe('150 generated files added, +150, not analysed')
})
