import { largestGroups } from '../../../base/collections.ts'
import { commonFolder } from '../../../base/paths.ts'
import { code, count } from '../../../base/prose.ts'
import type { Codebase } from '../../../survey/codebase.ts'
import { isAside } from '../../../survey/standing.ts'
import type { Remark } from '../../passage.ts'
import { filesLike, migrationsOf } from './own-files.ts'
import type { Recipe, Stage } from './stages.ts'
import { spanOf } from './stops.ts'

const PORT_FILES =
  /^(src\/)?(main|index|server|app)\.[jt]s$|^config\/(dev\.exs|puma\.rb)$|launchSettings\.json$|^src\/main\/resources\/application\.properties$/
const PORT = /(?:\.listen\( *|\bPORT\b[^\d\n]{1,12}|\bport: |server\.port ?= ?|applicationUrl.*?localhost:)(\d{4,5})\b/
/** A comment, or the port of a database. */
const OTHER_PORT = /^\s*(#|\/\/)|\b(5432|3306|6379|27017)\b/

/** What a stage should leave behind, going by the repository's files. */
export async function outcomeOf(
  codebase: Codebase,
  stage: Stage,
  recipes: readonly Recipe[],
): Promise<Remark | undefined> {
  const commands = recipes.flatMap((recipe) => recipe.commands)
  if (stage === 'database' && commands.some((command) => /migrat|upgrade|setup|prepare/.test(command))) {
    const migrations = migrationsOf(codebase)
    if (migrations.length === 0) return undefined
    return { text: `The project has ${count(migrations.length, 'migration')}, in ${whereAre(migrations)}.` }
  }
  if (stage !== 'run') return undefined
  if (commands.includes('cargo run'))
    return (await port(codebase)) ?? { text: 'Any arguments that the program needs go after `--`.' }
  // A container may publish any port.
  return recipes.some(({ isContained }) => isContained) ? undefined : port(codebase)
}

function whereAre(paths: readonly string[]): string {
  const shared = commonFolder(paths)
  if (shared) return code(`${shared}/`)
  const [largest, second] = largestGroups(paths, (path) => path.replace(/\/.*/, '/')).map(([top]) => code(top))
  return second ? `${largest} and elsewhere` : (largest ?? '')
}

/** Only where the files agree on one. */
async function port(codebase: Codebase): Promise<Remark | undefined> {
  const files = (await filesLike(codebase, PORT_FILES)).filter(
    ({ path }) => !isAside(codebase, path) || path.endsWith('.exs'),
  )
  const found = files.flatMap(({ path, lines }) =>
    lines.flatMap((text, index) => {
      const number = OTHER_PORT.test(text) ? undefined : PORT.exec(text)?.[1]
      return number ? { path, line: index + 1, number } : []
    }),
  )
  const [first] = found
  return first && found.every(({ number }) => number === first.number)
    ? { text: `Its port is set to ${first.number} by default`, at: spanOf(first) }
    : undefined
}
