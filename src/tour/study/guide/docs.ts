import { type Heading, headingsOf } from '../../../change/files/headings.ts'
import type { Codebase } from '../../../survey/codebase.ts'
import { plainTitle } from '../../../survey/project/readme.ts'
import { filesLike, type OwnFile } from './own-files.ts'

const SETUP_DOCS =
  /^((\.github\/|docs?\/(?!readme))?(readme|contribut\w+|develop\w*|hacking|building|build|setup|local[-_]\w+|getting[-_]started|install(ation)?[-_]\w*source|(\w+[-_]and[-_])?running([-_]locally)?)|(dev-)?docs?\/([\w-]+\/){0,3}(contributing|development|(dev\w*|local)[-_](setup|environment|development)))(\.(mdx?|markdown|rst|adoc|txt))?$/i

export interface Doc extends OwnFile {
  headings: Heading[]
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
      .map((file) => ({
        ...file,
        headings: headingsOf(file.path, file.lines.join('\n')).map(({ title, line }) => ({
          title: plainTitle(title),
          line,
        })),
        blocks: blocksIn(file.lines),
      }))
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

/** The sections that hold a line, the outermost first, less the document's own title. */
export function headingsOver({ headings, lines }: Doc, line: number): Heading[] {
  const underlines: string[] = []
  const levelOf = (heading: Heading): number => {
    const marks = /^(#+|=+) /.exec(lines[heading.line - 1] ?? '')?.[1]
    const underline = lines[heading.line]?.[0] ?? ''
    if (!marks && !underlines.includes(underline)) underlines.push(underline)
    return marks?.length ?? underlines.indexOf(underline) + 1
  }
  let open: (Heading & { level: number })[] = []
  for (const heading of headings.filter((each) => each.line <= line)) {
    const level = levelOf(heading)
    open = [...open.filter((each) => each.level < level), { ...heading, level }]
  }
  return open.filter((each, index) => each.line !== headings[0]?.line || index === open.length - 1)
}
