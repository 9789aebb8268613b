/** A failure that the user can mend. Its message names the cause and the remedy, and is shown with no stack trace. */
export class UserError extends Error {
  override name = 'UserError'
}

const MOST_LISTED = 20

/** A name that could mean several things. */
export class AmbiguousError extends UserError {
  readonly target: string
  readonly listed: readonly string[]
  readonly unlisted: number
  /** The message, a line at a time. */
  readonly lines: readonly string[]

  constructor(target: string, candidates: readonly string[]) {
    const listed = candidates.slice(0, MOST_LISTED)
    const unlisted = candidates.length - listed.length
    const rows = [...listed, ...(unlisted > 0 ? [`and ${unlisted} more`] : [])].map((row) => `  ${row}`)
    const lines = [`"${target}" could mean several things. Name one of them:`, ...rows]
    super(lines.join('\n'))
    this.target = target
    this.listed = listed
    this.unlisted = unlisted
    this.lines = lines
  }
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error)
}

/** Only a list of candidates is printed on several lines: any other line break may be a stranger's. */
export function messageLines(error: UserError): readonly string[] {
  return error instanceof AmbiguousError ? error.lines : [error.message]
}
