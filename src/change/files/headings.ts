import { countWhile } from '../../base/collections.ts'
import type { Prose } from '../../base/prose.ts'
import { linesOf } from '../../repository/diff.ts'
import { proseOf } from './markup.ts'

export interface Heading {
  title: Prose
  line: number
}

const LONGEST_HEADING = 300

/** The headings of Markdown, reStructuredText or AsciiDoc. */
export function headingsOf(path: string, text: string): Heading[] {
  if (!/\.(mdx?|markdown|rst|adoc|asciidoc)$|(^|\/)[A-Z]+(\.txt)?$/.test(path)) return []
  const isAsciiDoc = /\.a(scii)?doc$/.test(path)
  const isRst = path.endsWith('.rst')
  const lines = linesOf(text)
  const headings: Heading[] = []
  // Front matter is skipped like a block of code.
  let fence = lines[0] === '---' && !isRst ? '---' : undefined
  for (const [index, line] of lines.entries()) {
    const mark = isRst
      ? undefined
      : (isAsciiDoc ? /^(-{4,}|\.{4,})$/ : /^\s*(`{3,}(?!.*`)|~{3,})/).exec(line.slice(0, LONGEST_HEADING))?.[1]
    if (fence) {
      if (index > 0 && line.trim().startsWith(fence)) fence = undefined
    } else if (mark && headings.at(-1)?.line !== index) fence = mark
    else if (line.length <= LONGEST_HEADING) {
      const below = lines[index + 1] ?? ''
      // In AsciiDoc, only a line as long as the title tells an underline from the start of a block.
      const fits = !isAsciiDoc || Math.abs(below.length - line.length) <= 1
      const underline = isRst || isAsciiDoc ? /^([=~^"'`*+#-])\1{2,}\s*$/ : /^([=-])\1{2,}\s*$/
      const isUnderlined = fits && /^[\p{L}\d`:[]/u.test(line) && underline.test(below)
      const marked = isRst
        ? undefined
        : (isAsciiDoc ? /^={1,6} (.+)/ : /^#{1,6} (.+?)(?: #+| \{#.*\})?$/).exec(line)?.[1]
      const title = proseOf(isUnderlined ? line : (marked ?? ''))
      if (title) headings.push({ title, line: index + 1 })
    }
  }
  return headings
}

export function headingAbove(headings: readonly Heading[], line: number): Heading | undefined {
  return headings[countWhile(headings, (heading) => heading.line <= line) - 1]
}
