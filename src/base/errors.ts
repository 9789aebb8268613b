/** A failure that the user can mend. Its message names the cause and the remedy, and is shown with no stack trace. */
export class UserError extends Error {
  override name = 'UserError'
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error)
}
