import { posix } from 'node:path'
import { groupBy, maxBy } from '../../../base/collections.ts'
import { code, count } from '../../../base/prose.ts'
import { languageOf } from '../../../code/languages/registry.ts'
import type { Codebase } from '../../../survey/codebase.ts'
import { folderOf, projectOf } from '../../../survey/project.ts'
import { isAside } from '../../../survey/standing.ts'
import type { Remark } from '../../passage.ts'
import { filesLike, migrationsOf, spanOf } from './own-files.ts'
import type { Recipe, Stage } from './stages.ts'

const INSTALLERS: [command: RegExp, manifest: RegExp, folder?: string][] = [
  [/^(npm|yarn|pnpm|bun)\b/, /^package\.json$/, 'node_modules/'],
  [/^composer\b/, /^composer\.json$/, 'vendor/'],
  [/^mix\b/, /^mix\.exs$/, 'deps/'],
  [/^uv sync/, /^pyproject\.toml$/, '.venv/'],
  [/^poetry\b/, /^pyproject\.toml$/],
  [/ -r requirements\.txt/, /^requirements\.txt$/],
  [/^bundle\b/, /^Gemfile$/],
  [/^go mod/, /^go\.mod$/],
]
const PORT_FILES =
  /^(src\/)?(main|index|server|app)\.[jt]s$|^config\/(dev\.exs|puma\.rb)$|launchSettings\.json$|^src\/main\/resources\/application\.properties$|^Dockerfile$/
const PORT =
  /(?:\.listen\( *|\bPORT\b[^\d\n]{1,12}|\bport: |server\.port ?= ?|^EXPOSE |applicationUrl.*?localhost:)(\d{4,5})\b/

/** What a stage should leave behind, going by the repository's files. */
export async function outcomeOf(
  codebase: Codebase,
  stage: Stage,
  recipes: readonly Recipe[],
): Promise<Remark | undefined> {
  const commands = recipes.flatMap((recipe) => recipe.commands)
  switch (stage) {
    case 'install':
      return installed(codebase, commands)
    case 'database': {
      const migrations = migrationsOf(codebase)
      const isMigrating = commands.some((command) => /migrat|upgrade|setup|prepare/.test(command))
      return isMigrating && migrations.length > 0
        ? {
            text: `It should apply the ${count(migrations.length, 'migration')} in ${whereAre(migrations)} with no error.`,
          }
        : undefined
    }
    case 'run':
      return port(codebase)
    case 'test': {
      const tests = codebase.files.flatMap(({ path, role }) =>
        role === 'test' && languageOf(path) && !/fixture|testdata|examples?\/|__init__/.test(path) ? path : [],
      )
      if (tests.length === 0) return { text: 'It should end with no failure.' }
      return {
        text: `It should end with no failure. The project has ${count(tests.length, 'file')} of tests, in ${whereAre(tests)}.`,
      }
    }
    case 'build':
    case 'check':
      return { text: 'It should end with no error.' }
    default:
      return undefined
  }
}

function whereAre(paths: readonly string[]): string {
  const shared = paths
    .map((path) => folderOf(path).split('/'))
    .reduce((a, b) => a.slice(0, a.findIndex((step, index) => step !== b[index]) >>> 0))
  if (shared.join('')) return code(`${shared.join('/')}/`)
  const tops = groupBy(paths, (path) => (path.includes('/') ? `${path.split('/')[0]}/` : path))
  const [largest = ''] = maxBy(tops, ([, own]) => own.length) ?? []
  return tops.size > 1 ? `${code(largest)} and elsewhere` : code(largest)
}

async function installed(codebase: Codebase, commands: readonly string[]): Promise<Remark | undefined> {
  const [, file, folder] = INSTALLERS.find(([pattern]) => commands.some((command) => pattern.test(command))) ?? []
  const { manifests } = await projectOf(codebase)
  const manifest = manifests.find(({ path }) => folderOf(path) === codebase.folder && file?.test(posix.basename(path)))
  if (!manifest) return undefined
  return {
    text: `It should install what ${code(manifest.path)} lists${folder ? ` into ${code(folder)}` : ''}, with no error.`,
  }
}

async function port(codebase: Codebase): Promise<Remark | undefined> {
  const files = (await filesLike(codebase, PORT_FILES)).filter(
    ({ path }) => !isAside(codebase, path) || path.endsWith('.exs'),
  )
  const isDocker = (path: string): number => Number(path.endsWith('Dockerfile'))
  for (const { path, lines } of files.sort((a, b) => isDocker(a.path) - isDocker(b.path))) {
    const index = lines.findIndex(
      (line) => PORT.test(line) && !/^\s*(#|\/\/)/.test(line) && !/\b(5432|3306|6379|27017)\b/.test(line),
    )
    const number = PORT.exec(lines[index] ?? '')?.[1]
    if (number)
      return {
        text: isDocker(path)
          ? `It should keep running. Its container serves on port ${number}`
          : `It should keep running, and by default listen on port ${number}`,
        at: spanOf({ path, line: index + 1 }),
      }
  }
  return undefined
}
