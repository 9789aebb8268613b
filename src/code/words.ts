/** The words of an identifier or a phrase, in lower case: `parseHTTPHeader` has `parse`, `http` and `header`. */
export function wordsOf(text: string): string[] {
  const words = text.match(/\p{Lu}+(?!\p{Ll})|\p{Lu}?\p{Ll}+|\p{Lo}+/gu) ?? []
  return words.map((word) => word.toLowerCase())
}
