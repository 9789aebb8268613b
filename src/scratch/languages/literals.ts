/** A string literal of JavaScript or Python. */
export function quoted(text: string): string {
  const json = JSON.stringify(text)
  return text.includes('"') && !text.includes("'") ? `'${json.slice(1, -1).replaceAll('\\"', '"')}'` : json
}

/** The line of JavaScript or Python that prints `value`, and says where it is not as `expected`. */
export function shown(value: string, expected?: string): string {
  return `show(${[quoted(value), value, expected].filter(Boolean).join(', ')})`
}
