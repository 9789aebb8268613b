import { unique } from '../../../base/collections.ts'
import { shorten, type Prose } from '../../../base/prose.ts'
import { headingsOf } from '../../../change/files/headings.ts'
import { proseOf } from '../../../change/files/markup.ts'
import { sentencesOf } from '../../../change/why/sentences.ts'
import type { Codebase } from '../../../survey/codebase.ts'
import { filesLike, type OwnFile } from './own-files.ts'
import { type Recipe, type Stage, stageOf } from './stages.ts'

const SETUP_DOCS =
  /^(\.github\/|docs?\/(?!readme))?(readme|contribut\w+|develop\w*|hacking|building|build|setup|local[-_]\w+|getting[-_]started|install(ation)?[-_]\w*source)(\.(md|markdown|rst|adoc|txt))?$/i
/** Sections for those who use or ship the project, and not for those who work on it. */
const OTHER_SECTION =
  /deploy|releas|publish|example|usage|production|heroku|troubleshoot|benchmark|documentation|container|cross.?compil|upgrad|integrat(ion|ing) with|how to use|faq|customi[sz]/i
const OWN_SECTION = /develop|contribut|hacking/i
const SHELL = /^(|sh|bash|zsh|shell|console|shell-session|sh-session|terminal|text|none|cmd)$/
const PROGRAM = /^(ruby|rb|php|elixir|python|py|go|rust|java|kotlin|c#|csharp|[jt]sx?|(java|type)script)$/
const PROMPT = /^(\([\w.-]+\) )?[$%>] /
/** It only makes sense beside another command. */
const COMPANION = /^(cd|export|mkdir|source|\.) \S/
const LONGEST_LEAD = 180
const MOST_OUTPUT_LINES = 6

export interface Doc extends OwnFile {
  headings: { title: Prose; line: number }[]
  blocks: Block[]
}

/** `line` is that of the first of `lines`. */
interface Block {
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
        headings: headingsOf(file.path, file.lines.join('\n')),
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

/** The titles of the sections that hold a line, the outermost first. */
function headingsOver({ headings, lines }: Doc, line: number): Prose[] {
  let open: { title: Prose; level: number }[] = []
  for (const heading of headings.filter((each) => each.line <= line)) {
    const level = /^#+/.exec(lines[heading.line - 1] ?? '')?.[0].length ?? 1
    open = [...open.filter((each) => each.level < level), { title: heading.title, level }]
  }
  return open.map(({ title }) => title)
}

export function recipesIn(doc: Doc): Recipe[] {
  const isCode = (line: number): boolean =>
    doc.blocks.some((block) => block.line - 1 <= line && line < block.line + block.lines.length)
  const inline = doc.lines.flatMap((text, index) =>
    text.includes('`') && !isCode(index + 1) ? inlineRecipes(doc, text, index + 1) : [],
  )
  const all = [
    ...doc.blocks.flatMap((block) => blockRecipes(doc, block)),
    ...unique(inline, ({ line, stage }) => `${line} ${stage}`),
  ]
    .filter((recipe) => !runsExample(doc, recipe))
    .map((recipe) => ({ ...recipe, heading: headingsOver(doc, recipe.line).at(-1) }))
    .filter(
      ({ line }) =>
        !headingsOver(doc, line).some((title) => title !== doc.headings[0]?.title && OTHER_SECTION.test(title)),
    )
    .sort((a, b) => a.line - b.line)
  const forDevelopers = all.filter(({ line }) => headingsOver(doc, line).some((title) => OWN_SECTION.test(title)))
  // A README that has a section for developers is for users elsewhere.
  return /readme/i.test(doc.path) && unique(forDevelopers, ({ stage }) => stage).length > 2 ? forDevelopers : all
}

function blockRecipes(doc: Doc, block: Block): Recipe[] {
  if (!SHELL.test(block.language)) return []
  const hasPrompts = block.lines.some((line) => PROMPT.test(line))
  const recipes: Recipe[] = []
  let waiting: string[] = []
  let last: Recipe | undefined
  for (let at = 0; at < block.lines.length; at++) {
    const line = block.line + at
    let text = block.lines[at] ?? ''
    while (text.endsWith('\\') && at + 1 < block.lines.length) text = `${text.slice(0, -1).trim()} ${block.lines[++at]}`
    const command = text.replace(PROMPT, '')
    if (hasPrompts && command === text) {
      const isRemark = text.startsWith('# ')
      if (last && text && !isRemark && (last.output ??= []).length < MOST_OUTPUT_LINES) last.output.push(text)
      continue
    }
    const stage: Stage | undefined =
      COMPANION.test(command) && !/&&|activate/.test(command) && (recipes.length > 0 || block.lines.length > 1)
        ? undefined
        : stageOf(command)
    if (!stage) {
      if (COMPANION.test(command) && last?.stage === 'get') last.commands.push(command)
      // What stands between two known commands is a step too.
      else if (COMPANION.test(command) || (recipes.length > 0 && /^[a-z.]/.test(command))) waiting.push(command)
      if (hasPrompts && last?.stage !== 'get') last = undefined
      continue
    }
    last = recipes.at(-1)
    if (last?.stage !== stage) recipes.push((last = { path: doc.path, line, stage, commands: [], source: 'docs' }))
    last.commands.push(...waiting, command)
    waiting = []
  }
  const [first] = recipes
  if (first && recipes.length === 1 && first.stage !== 'get') first.lead = leadOf(doc, block.line)
  const after = paragraphFrom(doc.lines, block.line + block.lines.length)
  const outcome = sentencesOf(proseOf(after)).find(
    (sentence) =>
      /localhost|127\.0\.0\.1|\b(should (see|now|show)|will (be|create|generate|produce|start))\b/.test(sentence) &&
      !/^>|:$/.test(sentence),
  )
  const final = recipes.at(-1)
  if (final && outcome) final.outcome = shorten(outcome.replace(/<(http[^<>]*)>/g, '$1'), LONGEST_LEAD)
  return recipes
}

function inlineRecipes(doc: Doc, text: string, line: number): Recipe[] {
  const isItem = /^\s*([-*+]|\d+[.)]) /.test(text)
  if (
    (!isItem && !/\b(run|use|execute|with)\b/i.test(text)) ||
    /\b(not|never|don't|instead of|if you)\b/i.test(text.replace(/`[^`]*`/g, ''))
  )
    return []
  return [...text.matchAll(/`([^`]{3,200})`/g)].flatMap(([, written = '']): Recipe[] => {
    const command = written.replace(PROMPT, '').trim()
    const stage = stageOf(command)
    // One word may be the mere name of a tool.
    if (!stage || (!command.includes(' ') && !/\brun `/i.test(text))) return []
    const words = proseOf(text.replace(/^\s*([-*+]|\d+[.)]) /, ''))
    const sentence = sentencesOf(words).find((each) => each.includes(command))
    const saysMore = sentence && sentence.length > command.length + 12 && (isItem || /^\p{Lu}.*[.:]$/u.test(sentence))
    return [
      {
        path: doc.path,
        line,
        stage,
        commands: [command],
        source: 'docs',
        lead: saysMore ? shorten(sentence, LONGEST_LEAD) : undefined,
      },
    ]
  })
}

/** The last sentence before a block. */
function leadOf(doc: Doc, line: number): Prose | undefined {
  const before = doc.lines
    .slice(Math.max(line - 9, 0), line - 1)
    .filter((text, index, all) => index < all.length - 1 || !/^\s*(```|~~~)/.test(text))
  const text =
    before
      .join('\n')
      .replace(/\.\. code(-block)?::.*/, '')
      .trimEnd()
      .split(/\n\n|\n(?= *(?:[-*]|\d+\.) )|^(?:#| *```).*\n/m)
      .at(-1) ?? ''
  if (/```|^\s*(#|<|\$)|^[-=~]{3}/m.test(text)) return undefined
  const sentence = sentencesOf(proseOf(text.replace(/^\s*([-*+]|\d+[.)]) /, ''))).at(-1)
  return sentence?.includes(' ') && !sentence.startsWith('>')
    ? shorten(sentence.replace(/[: ]+$/, ''), LONGEST_LEAD)
    : undefined
}

/** The paragraph that begins after this index, unless code or a heading comes first. */
function paragraphFrom(lines: readonly string[], index: number): string {
  const [paragraph = ''] = lines
    .slice(index, index + 6)
    .join('\n')
    .trim()
    .split(/\n\n|^ *(?:#|```)/m)
  return paragraph
}

/** A library's README runs the program that it has just shown, and not the library. */
function runsExample({ blocks }: Doc, { stage, line }: Recipe): boolean {
  const programs = blocks.filter((block) => PROGRAM.test(block.language) && block.line < line)
  return (
    stage === 'run' &&
    (programs.length > 3 ||
      programs.some((block) => block.lines.length > 4 && line - block.line - block.lines.length < 12))
  )
}
