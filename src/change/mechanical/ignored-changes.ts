import { cached } from '../../base/collections.ts'
import { type Side, SIDES } from '../../repository/diff.ts'
import type { IgnoreRule } from './ignore-rules.ts'
import type { ParsedFile } from '../parse-files.ts'
import { fileOn, type Part, sizeOf, withLines } from '../parts.ts'

/** Parts the lines of the edits that the rules match from the others. */
export async function splitIgnored(
  parts: readonly Part[],
  rules: readonly IgnoreRule[],
): Promise<{ kept: Part[]; ignored: Part[] }> {
  if (rules.length === 0) return { kept: [...parts], ignored: [] }
  // Most repositories have no rules, and need not wait for the pattern engine to load.
  const isIgnored = (await import('./ignore-rules.ts')).ignoredEditTest(rules)
  const known = new Map<ParsedFile, Set<string>>()
  const ignoredIn = (file: ParsedFile): Set<string> =>
    cached(known, file, () => {
      const edits = file.edits.filter((edit) => isIgnored(file.path, edit))
      return new Set(
        edits.flatMap((edit) =>
          SIDES.flatMap((side) => edit[side].lines.map((_, at) => side + (edit[side].start + at))),
        ),
      )
    })
  const portion = (part: Part, wanted: boolean): Part[] => {
    const on = (side: Side): number[] =>
      part.lines[side].filter((line) => ignoredIn(fileOn(side, part)).has(side + line) === wanted)
    const own = withLines(part, { old: on('old'), new: on('new') })
    return sizeOf(own) > 0 || (sizeOf(part) === 0 && !wanted) ? [own] : []
  }
  return { kept: parts.flatMap((part) => portion(part, false)), ignored: parts.flatMap((part) => portion(part, true)) }
}
