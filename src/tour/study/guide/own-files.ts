import { compareText } from '../../../base/collections.ts'
import { lastSteps } from '../../../base/paths.ts'
import { linesOf } from '../../../repository/diff.ts'
import type { Codebase } from '../../../survey/codebase.ts'
import type { Site } from '../../../survey/facts.ts'

const MOST_LINES = 3000
const LONGEST_LINE = 600
const IN_MIGRATIONS =
  /(^|\/)(migrations?|migrate|alembic|drizzle)\/((versions|sqlite3?|mysql|postgres\w*)\/)?(\w*\d[^/]*\/)?[^/]*\.(sql|py|rb|exs|[jt]s|cs|php|go|java|kt)$/i

export interface OwnFile {
  path: string
  lines: string[]
}

/** The path from the project's own folder. */
export function withinProject({ folder }: Codebase, path: string): string {
  return folder ? path.slice(folder.length + 1) : path
}

export function pathsLike(codebase: Codebase, pattern: RegExp): string[] {
  return codebase.files.map(({ path }) => path).filter((path) => pattern.test(withinProject(codebase, path)))
}

/** Lines are cut short, so that no pattern can be made slow. */
export async function filesLike(codebase: Codebase, pattern: RegExp, most = 12): Promise<OwnFile[]> {
  const paths = pathsLike(codebase, pattern)
    .sort((a, b) => a.split('/').length - b.split('/').length)
    .slice(0, most)
  const texts = await codebase.workspace.read(paths)
  return paths.map((path) => ({
    path,
    lines: linesOf(texts.get(path)?.replace(/^\uFEFF/, '') ?? '')
      .slice(0, MOST_LINES)
      .map((line) => line.slice(0, LONGEST_LINE).trimEnd()),
  }))
}

/** The lines that `pattern` matches, each with its groups. */
export function matchesIn({ path, lines }: OwnFile, pattern: RegExp): (Site & { groups: (string | undefined)[] })[] {
  return lines.flatMap((text, index) => {
    const match = pattern.exec(text)
    return match ? { path, line: index + 1, groups: match.slice(1) } : []
  })
}

/** The lines before the first that `ends`. */
export function linesUntil<Line>(lines: readonly Line[], ends: (line: Line) => boolean): Line[] {
  const end = lines.findIndex(ends)
  return lines.slice(0, end < 0 ? undefined : end)
}

/** Those of the project's own database, the oldest first. */
export function migrationsOf(codebase: Codebase): string[] {
  const stamp = (path: string): string =>
    (/(^|\/)V?\d+[_\d-]*[_.-]/.exec(path)?.[0].replace(/\D/g, '') ?? '').padStart(20, '0') + path
  return pathsLike(codebase, IN_MIGRATIONS)
    .filter(
      (path) =>
        /\d/.test(lastSteps(path, 2).replace('sqlite3', '')) &&
        !/\.Designer\.|\.down\.|\/down\.sql$/.test(path) &&
        codebase.roleOf(path) !== 'test',
    )
    .sort((a, b) => compareText(stamp(a), stamp(b)))
}
