/** Where progress and warnings go. A message may hold a stranger's text, so each entry point makes it safe to print. */
export interface Log {
  info(message: string): void
  warn(message: string): void
}
