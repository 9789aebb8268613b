import type { SourceFile } from '../code/source-file.ts'
import type { Codebase } from './codebase.ts'

const SERVED_SCRIPT = /(?:^|\/)(?:static|public|assets|wwwroot|webapp|www)\/.*\.[cm]?js$/
const CREDIT = /copyright|\(c\)|©|licen[sc]e/i
const BANNER_LENGTH = 1500
const LONGEST_WRITTEN_LINE = 1000

/**
 * Whether a parsed source file is another project's: minified, bundled, or a script that is served as it is and opens with a
 * credit which the code elsewhere does not carry.
 */
export function isBorrowed(codebase: Codebase, path: string): boolean {
  if (codebase.unparsed.get(path) === 'lines too long') return true
  const file = SERVED_SCRIPT.test(path) ? codebase.workspace.file(path) : undefined
  if (file && isBundle(file)) return true
  const credits = file ? creditsOf(file) : []
  if (credits.length === 0) return false
  const own = codebase.once(isBorrowed, () => {
    const others = codebase.files.filter((each) => each.role === 'source' && !SERVED_SCRIPT.test(each.path))
    return new Set(others.flatMap((each) => codebase.workspace.file(each.path) ?? []).flatMap(creditsOf))
  })
  return credits.some((credit) => !own.has(credit))
}

function isBundle({ root: { source } }: SourceFile): boolean {
  return source.text.includes('__webpack_require__') || source.text.split('\n').some(isMinified)
}

/** One long string, such as an image, is no sign of it. */
function isMinified(line: string): boolean {
  return line.length > LONGEST_WRITTEN_LINE && line.split(/[;{]/).length > LONGEST_WRITTEN_LINE / 100
}

/** The letters of each opening comment line that names a holder or a licence, so that years and comment marks may differ. */
function creditsOf({ root }: SourceFile): string[] {
  const end = root.children.find(({ isComment }) => !isComment)?.start ?? 0
  return root.source.text
    .slice(0, Math.min(end, BANNER_LENGTH))
    .split('\n')
    .filter((line) => CREDIT.test(line))
    .map((line) => line.replace(/\P{L}/gu, ''))
}
