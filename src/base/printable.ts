/** `text` on one line, with no control character, so that it cannot steer a terminal or begin a line of a log. */
export function printable(text: string): string {
  return text.replace(/[\p{Cc}\p{Cf}\p{Zl}\p{Zp}]+/gu, ' ')
}
