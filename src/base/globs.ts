import picomatch from 'picomatch'

/** Matches paths as `.gitignore` does: a bare name at any depth, a folder with all it holds, and `!` to take back. */
export function globTest(globs: readonly string[]): (path: string) => boolean {
  const rules = globs.flatMap((glob) => {
    const negated = glob.startsWith('!')
    const pattern = anchored(glob.slice(negated ? 1 : 0).replace(/\/$/, ''))
    const patterns = glob.endsWith('/') ? [`${pattern}/**/*`] : [pattern, `${pattern}/**/*`]
    return pattern ? { negated, matches: picomatch(patterns, { dot: true, nonegate: true, windows: false }) } : []
  })
  return (path) => rules.findLast(({ matches }) => matches(path))?.negated === false
}

/** In git's patterns, a slash ties a name to the folder of the rules. */
export function anchored(glob: string): string {
  return glob.includes('/') ? glob.replace(/^\.?\//, '') : glob && `**/${glob}`
}
