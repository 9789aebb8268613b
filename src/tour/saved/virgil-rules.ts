/** Virgil hands a path to a shell unquoted. */
export function isSafeForVirgil(path: string): boolean {
  return /^[\w.@+/-]+$/.test(path) && !path.split('/').includes('..')
}

/** What follows `#` in a link to the step with this title. */
export function virgilAnchor(title: string): string {
  return title
    .toLowerCase()
    .replace(/[^\w\s-]/g, '')
    .replace(/[\s-]+/g, '-')
}
