import { RE2JS } from 're2js'
import { globTest } from '../../base/globs.ts'
import { type Edit, LONGEST_KEPT_LINE } from '../../repository/diff.ts'

export interface IgnoreRule {
  path: string
  pattern: string
}

/** Throws on a wrong pattern. RE2 never backtracks, so no line can make a pattern hang. */
export function lineTest(pattern: string): (line: string) => boolean {
  const compiled = RE2JS.compile(pattern)
  return (line) => compiled.matcher(line).find()
}

/** An edit is ignored when each of its lines, blank ones aside, matches a rule for its path. */
export function ignoredEditTest(rules: readonly IgnoreRule[]): (path: string, edit: Edit) => boolean {
  const compiled = rules.map(({ path, pattern }) => ({ covers: globTest([path]), matches: lineTest(pattern) }))
  return (path, edit) => {
    const own = compiled.filter(({ covers }) => covers(path))
    if (own.length === 0) return false
    const lines = [...edit.old.lines, ...edit.new.lines].filter((line) => line.trim())
    // The end of a line that was cut is unknown.
    const isIgnored = (line: string): boolean =>
      line.length < LONGEST_KEPT_LINE && own.some(({ matches }) => matches(line))
    return lines.length > 0 && lines.every(isIgnored)
  }
}
