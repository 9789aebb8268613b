import { type Heading, headingsOf } from '../../../change/files/headings.ts'
import type { Codebase } from '../../../survey/codebase.ts'
import { plainTitle } from '../../../survey/project/readme.ts'
import { filesLike, type OwnFile } from './own-files.ts'

const SETUP_DOCS =
  /^((\.github\/|docs?\/(?!readme))?(readme|contribut\w+|develop\w*|hacking|building|build|setup|local[-_]\w+|getting[-_]started|install(ation)?[-_]\w*source|(\w+[-_]and[-_])?running([-_]locally)?)|(dev-)?docs?\/([\w-]+\/){0,3}(contributing|development|(dev\w*|local)[-_](setup|environment|development)))(\.(mdx?|markdown|rst|adoc|txt))?$/i

/** Its `level` is 1 for the outermost. */
type Section = Heading & { level: number }

export interface Doc extends OwnFile {
  headings: Section[]
  blocks: Block[]
}

/** `line` is that of the first of `lines`. */
export interface Block {
  language: string
  line: number
  lines: string[]
}

/** The docs that may say how to work on the project, those for contributors first. */
export function setupDocs(codebase: Codebase): Promise<Doc[]> {
  return codebase.once(setupDocs, async () => {
    const files = await filesLike(codebase, SETUP_DOCS)
    const isReadme = ({ path }: OwnFile): number => Number(/readme[^/]*$/i.test(path))
    return files
      .sort((a, b) => isReadme(a) - isReadme(b))
      .map((file) => ({ ...file, headings: sectionsIn(file), blocks: blocksIn(file.lines) }))
  })
}

/** Underlines have no levels of their own, and take them in the order in which they first appear. */
function sectionsIn({ path, lines }: OwnFile): Section[] {
  const underlines: string[] = []
  return headingsOf(path, lines.join('\n')).map(({ title, line }) => {
    const marks = /^(#+|=+) /.exec(lines[line - 1] ?? '')?.[1]
    const underline = lines[line]?.[0] ?? ''
    if (!marks && !underlines.includes(underline)) underlines.push(underline)
    return { title: plainTitle(title), line, level: marks?.length ?? underlines.indexOf(underline) + 1 }
  })
}

/** Fenced and indented code. */
function blocksIn(lines: readonly string[]): Block[] {
  const blocks: Block[] = []
  let open: 'fenced' | 'indented' | undefined
  for (const [index, line] of lines.entries()) {
    const fence = /^\s*(?:```+|~~~+|----$) ?([\w+#-]*)/.exec(line)
    const isFence = fence && (!line.startsWith('-') || open === 'fenced' || lines[index - 1]?.startsWith('[source'))
    const isIndented = /^( {3,}|\t)/.test(line) && !/^\s*([-*+]|\d+\.) /.test(line)
    if (isFence) {
      open = open === 'fenced' ? undefined : 'fenced'
      if (open) blocks.push({ language: (fence[1] ?? '').toLowerCase(), line: index + 2, lines: [] })
    } else if (open === 'fenced' || (open && isIndented)) blocks.at(-1)?.lines.push(line.trim())
    else if (isIndented && lines[index - 1] === '' && !line.includes('`')) {
      open = 'indented'
      blocks.push({ language: '', line: index + 1, lines: [line.trim()] })
    } else open = undefined
  }
  return blocks
}

/** The sections that hold a line, the outermost first. The document's own title counts only where no other does. */
export function headingsOver({ headings }: Doc, line: number): Heading[] {
  let open: Section[] = []
  for (const heading of headings.filter((each) => each.line <= line))
    open = [...open.filter(({ level }) => level < heading.level), heading]
  return open.filter((each) => each !== headings[0] || open.length === 1)
}
