/** Whether a comment's first word is `/tour`, in any letter case. */
export function isTourCommand(comment: string): boolean {
  return /^\s*\/tour(\s|$)/i.test(comment)
}

/** A pull request's number, from `12` or `#12`. */
export function pullNumberOf(text: string): number | undefined {
  return /^#?[1-9]\d{0,8}$/.test(text) ? Number(text.replace('#', '')) : undefined
}
