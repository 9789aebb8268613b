const SECRET_NAME =
  /pass(word|wd|phrase)|\bpass\b|pwd|secret|token|credential|auth(?!or)|private|key\b|dsn|salt|webhook|connection.?string/i
const SECRET_VALUE = [
  /:\/\/[^\s/@]{1,200}@/,
  /-----BEGIN |\b(gh[pousr]_|github_pat_|glpat-|xox[a-z]-|[sr]k[-_]\w|AKIA|AIza|eyJ|Bearer )/,
  /(pass(word|wd)?|pwd|secret|token|key|sig)["']?\s?[=:]\s?\S|--(password|token|secret)\b/i,
]

/** Errs toward hiding: a comment is mailed to every watcher, and outlives a forced push. */
export function looksSecret(value: string, names: readonly string[] = []): boolean {
  if (/^(true|false|null|read|write|none)$/.test(value)) return false
  const isRandom = (word: string): boolean => word.length >= 20 && /\d/.test(word) && /[a-z]/i.test(word)
  return (
    names.some((name) => SECRET_NAME.test(name.replaceAll('_', '-'))) ||
    SECRET_VALUE.some((pattern) => pattern.test(value)) ||
    value.split(/[^A-Za-z\d+=]/).some(isRandom) ||
    /[\da-f]{8}(-[\da-f]{4}){3}-/i.test(value)
  )
}
