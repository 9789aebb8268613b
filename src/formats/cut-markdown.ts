/**
 * As many whole lines of our own Markdown as take up `most` bytes at most. It never ends inside a fence, which would
 * swallow what is added after it, nor on a heading.
 */
export function cutMarkdown(markdown: string, most: number): string {
  const lines = markdown.split('\n')
  let fence: string | undefined
  let [bytes, kept] = [0, 0]
  for (const [index, line] of lines.entries()) {
    bytes += Buffer.byteLength(line) + 1
    if (bytes > most) break
    const marks = /^ *(`{3,})/.exec(line)?.[1]
    if (fence === undefined) fence = marks
    else if (marks === fence) fence = undefined
    if (fence === undefined && !/^#|^$|\\$/.test(line)) kept = index + 1
  }
  return `${lines.slice(0, kept).join('\n')}\n`
}
