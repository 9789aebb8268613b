import { unique } from '../../../base/collections.ts'
import { shorten, type Prose } from '../../../base/prose.ts'
import { proseOf } from '../../../change/files/markup.ts'
import { sentencesOf } from '../../../change/why/sentences.ts'
import { type Block, type Doc, headingsOver } from './docs.ts'
import { byPlace, isOwnCommand, isSetup, type Recipe, type Stage } from './stages.ts'

/** Sections for those who use or ship the project, and not for those who work on it. */
const OTHER_SECTION =
  /deploy|releas|publish|example|production|heroku|troubleshoot|benchmark|documentation|\bdocs\b|container|cross.?compil|upgrad|updating|integrat(ion|ing) with|how to use|faq|customi[sz]|windows|translat/i
const OWN_SECTION = /develop|contribut|hacking/i
const CONTAINED_SECTION = /(?<!without |no |non-)(docker|vagrant|codespace|gitpod)/i
const CONTAINER = /^(sudo )?(docker|vagrant)/
const SHELL = /^(|sh|bash|zsh|shell|console|shell-session|sh-session|shellscript|terminal|text|none|cmd)$/
const PROGRAM = /^(ruby|rb|php|elixir|python|py|go|rust|java|kotlin|c#|csharp|[jt]sx?|(java|type)script)$/
const PROMPT = /^(\([\w.-]+\) )?([\w~/@:.-]*\$|[%>❯])( |$)/
/** It only makes sense beside another command. */
const COMPANION = /^(cd|export|mkdir|source|\.) (?!.*(&&|activate))\S/
/** The words before a command that does the same as the one before it, in another way. */
const ANOTHER_WAY = /^\W*(or|alternatively|(on|for) windows|windows|powershell)\b/i
const ONE_SYSTEM = /^\W*((on|for) )?(mac ?os|os ?x|linux) only\b/i
/** A sentence that says where to run a command. */
const PLACE = /\b(in|from|to|inside) the \S+ (folder|directory|root)\b/i
/** All that stands between two commands which are both to be run. */
const AND_THEN = /^[,;. ]*(and|then|and then|followed by),?( run)? $/i
const LIST_MARK = /^\s*([-*+]|\d+[.)]) /
const COPYING =
  /\b(?:copy|rename|duplicate)\b[^`]{0,30}`([\w./-]*(?:example|sample|template|dist)[\w.]*)`[^`]{0,20}\b(?:to|as|into)\b[^`]{0,25}`([\w./-]+)`/i
/** The words before a block that repeats another, or that shows what one prints. */
const NO_STEP = /^\W*or\W*$|^alternatively\b|^\W*((on|for) )?windows\b|following output/i
/** A sentence that warns of its command, or offers it for a special case. */
const HEDGED = /\b(not|never|don't|instead of|same as|if you)\b/i
const SAYS_NOTHING =
  /^((then|now|next|finally|after that|for example|just|run|that|would|be|to do so|the|following|commands?|this)\W*)+$/i
const OUTCOME =
  /localhost|127\.0\.0\.1|\b(should (see|now|show)|will (be|create|generate|produce|start)|is now (listening|running)|^This (sets|creates|installs|starts))\b/
const LONGEST_LEAD = 180
const MOST_OUTPUT_LINES = 6

type Classify = (command: string) => Stage | undefined

/** A command of a block, with the comment above it and what is shown below it. */
interface Entry {
  line: number
  command: string
  comment?: string
  output: string[]
}

/** The steps that a document gives to someone who works on the project, in its order. */
export function recipesIn(doc: Doc, classify: Classify): Recipe[] {
  const isCode = (line: number): boolean =>
    doc.blocks.some((block) => block.line - 1 <= line && line < block.line + block.lines.length)
  const inline = doc.lines.flatMap((text, index) =>
    text.includes('`') && !isCode(index + 1) ? inlineRecipes(doc, text, index + 1, classify) : [],
  )
  const titlesOver = ({ line }: Recipe): Prose[] =>
    headingsOver(doc, line).flatMap((heading) => (heading === doc.headings[0] ? [] : heading.title))
  const isUnder = (recipe: Recipe, pattern: RegExp): boolean => titlesOver(recipe).some((title) => pattern.test(title))
  // The "usage" of an application is to run it. That of a library shows code.
  const showsCode = doc.blocks.some(({ language }) => PROGRAM.test(language))
  const isForOthers = (recipe: Recipe): boolean =>
    titlesOver(recipe)
      .filter((title) => !/\bcode\b/i.test(title))
      .some((title) => OTHER_SECTION.test(title) || (/usage/i.test(title) && (showsCode || recipe.stage === 'tools')))
  const all = [
    ...doc.blocks.flatMap((block) => blockRecipes(doc, block, classify)),
    ...unique(inline, ({ line, stage, lead = '' }) => `${line} ${stage} ${PLACE.exec(lead)?.[0]}`),
  ]
    .filter((recipe) => !runsExample(doc, recipe) && !isForOthers(recipe))
    .sort(byPlace)
    .map((recipe): Recipe => {
      const heading = headingsOver(doc, recipe.line).at(-1)
      const isContained =
        isUnder(recipe, CONTAINED_SECTION) || recipe.commands.some((command) => CONTAINER.test(command))
      return { ...recipe, heading: heading?.title, section: heading?.line, isContained }
    })
  const forDevelopers = all.filter((recipe) => isUnder(recipe, OWN_SECTION))
  // A README that has a section for developers is for users elsewhere.
  const own = /readme/i.test(doc.path) && unique(forDevelopers, ({ stage }) => stage).length > 2 ? forDevelopers : all
  return own.flatMap((recipe) => inContext(recipe, own) ?? [])
}

/** What a command is for may show only in the steps around it. */
function inContext(recipe: Recipe, all: readonly Recipe[]): Recipe | undefined {
  const { stage, section, commands } = recipe
  const near = all.filter((other) => other.section === section && other.stage !== 'prepare')
  const later = near.filter((other) => byPlace(other, recipe) > 0)
  if (stage === 'prepare') {
    if (near.some((other) => byPlace(other, recipe) < 0 && isSetup(other.stage))) {
      const isVariable = commands.every((command) => command.startsWith('export '))
      const isFollowed = later.some((other) => other.stage === 'run' || (isVariable && other.stage === 'database'))
      return isFollowed ? { ...recipe, stage: isVariable ? 'configure' : stage } : undefined
    }
    // It opens a section of setup steps, and so makes ready for the next of them.
    const [next] = later
    return next && isSetup(next.stage) && /set ?up|install/i.test(recipe.heading ?? '')
      ? { ...recipe, stage: next.stage }
      : undefined
  }
  const isBackdrop =
    stage === 'run' &&
    commands.some((command) => /compose .*up.* -d\b/.test(command)) &&
    later.some((other) => !other.isContained && /^(run|database|test)$/.test(other.stage))
  if (isBackdrop || stage === 'services') return { ...recipe, stage: 'services', isContained: false }
  // A README installs other programs for the project's users too.
  return stage === 'tools' && !all.some((other) => /^(install|database|build)$/.test(other.stage)) ? undefined : recipe
}

function entriesIn({ lines, line }: Block): Entry[] {
  const hasPrompts = lines.some((text) => PROMPT.test(text))
  const entries: Entry[] = []
  let comment: string | undefined
  for (let at = 0; at < lines.length; at++) {
    const start = line + at
    let text = lines[at] ?? ''
    while (text.endsWith('\\') && at + 1 < lines.length) text = `${text.slice(0, -1).trim()} ${lines[++at]}`
    // A list of commands may describe each after a dash.
    const command = text.replace(PROMPT, '').replace(/ [-–—] [a-z]+ [a-z]+.*/i, '')
    if (command.startsWith('#')) comment ??= command.replace(/^#+ */, '')
    else if (hasPrompts && text && !PROMPT.test(text)) entries.at(-1)?.output.push(text)
    else if (command) {
      entries.push({ line: start, command, comment, output: [] })
      comment = undefined
    }
  }
  return entries
}

/** A block's steps, with what the text around it says of them. */
function blockRecipes(doc: Doc, block: Block, classify: Classify): Recipe[] {
  const before = paragraphBefore(doc, block.line)
  if (!SHELL.test(block.language) || ONE_SYSTEM.test(before) || NO_STEP.test(before)) return []
  const recipes = stepsIn(doc, block, classify)
  const [first, final] = [recipes[0], recipes.at(-1)]
  if (!first || !final) return []
  const lead = leadIn(before)
  if (first.stage === 'get') first.commands.unshift(...folderMadeBefore(doc, block))
  else if (first === final || PLACE.test(lead ?? '')) for (const each of recipes) each.lead = lead ?? each.lead
  final.outcome = outcomeAfter(doc, block)
  return recipes
}

function stepsIn(doc: Doc, block: Block, classify: Classify): Recipe[] {
  const recipes: Recipe[] = []
  let waiting: string[] = []
  for (const { line, command, comment, output } of entriesIn(block)) {
    let last = recipes.at(-1)
    const isSettingUp = last !== undefined && isSetup(last.stage)
    const stage = COMPANION.test(command)
      ? undefined
      : (classify(command) ??
        (isOwnCommand(command) && (!last || (isSettingUp && last.stage !== 'build')) ? 'prepare' : undefined))
    if (stage === last?.stage && ANOTHER_WAY.test(comment ?? '')) continue
    if (last && (last.stage === 'get' ? command.startsWith('cd ') : stage === 'prepare')) {
      last.commands.push(...waiting.splice(0), command)
    } else if (!stage) {
      // What stands between two known commands is a step too.
      if (COMPANION.test(command) || (last && (isSettingUp || !comment) && /^(?!git )[a-z.]/.test(command)))
        waiting.push(command)
    } else {
      // Past the setup, a comment begins another thing that one may do.
      if (
        last?.stage !== stage ||
        (CONTAINER.test(last.commands[0] ?? '') !== CONTAINER.test(command) && stage === 'run') ||
        (comment && (!isSettingUp || stage === 'build'))
      ) {
        const lead = comment?.includes(' ') ? shorten(proseOf(comment).replace(/:$/, ''), LONGEST_LEAD) : undefined
        recipes.push((last = { path: doc.path, line, stage, commands: [], source: 'docs', lead }))
      }
      last.commands.push(...waiting.filter((each) => stage !== 'get' || !each.startsWith('cd ')), command)
      if (output.length > 0) last.output = output.length > MOST_OUTPUT_LINES ? undefined : output
      waiting = []
    }
  }
  // A variable that is set in a block of its own is a step if it stands among steps.
  if (recipes.length === 0 && waiting.length > 0 && waiting.every((command) => /^export \w+=/.test(command)))
    recipes.push({ path: doc.path, line: block.line, stage: 'prepare', commands: waiting, source: 'docs' })
  return recipes
}

/** An earlier block of the section may make and enter the folder that later steps take the clone to be in. */
function folderMadeBefore(doc: Doc, { line }: Block): string[] {
  const start = headingsOver(doc, line).at(-1)?.line ?? 0
  const blocks = doc.blocks
    .filter((block) => start < block.line && block.line < line)
    .map((block) => entriesIn(block).map(({ command }) => command))
  return blocks.find((commands) => /^mkdir .*\ncd .*$/.test(commands.join('\n'))) ?? []
}

function inlineRecipes(doc: Doc, text: string, line: number, classify: Classify): Recipe[] {
  if (HEDGED.test(text.replace(/`[^`]*`/g, ''))) return []
  const isItem = LIST_MARK.test(text)
  const sentences = sentencesOf(proseOf(text.replace(LIST_MARK, '')))
  const recipeOf = (command: string, stage: Stage, mark: string): Recipe => {
    const sentence = sentences.find((each) => each.includes(mark))
    const saysMore = sentence && sentence.length > mark.length + 12 && (isItem || /^\p{Lu}.*[.:]$/u.test(sentence))
    const lead = saysMore ? shorten(sentence.replace(/:$/, ''), LONGEST_LEAD) : undefined
    return { path: doc.path, line, stage, column: text.indexOf(mark), commands: [command], source: 'docs', lead }
  }
  const [, from, to] = COPYING.exec(text) ?? []
  const recipes = from ? [recipeOf(`cp ${from} ${to}`, 'configure', from)] : []
  let end: number | undefined
  for (const { 0: span, 1: written = '', index } of text.matchAll(/`([^`]{1,200})`/g)) {
    const isNext = end !== undefined && AND_THEN.test(text.slice(end, index))
    const command = written.replace(PROMPT, '').trim()
    const isTold = text.toLowerCase().includes(`run \`${written.toLowerCase()}`)
    const isAsked = isNext || (isItem && isTold) || /^\s*\d+[.)] +$/.test(text.slice(0, index))
    const stage = classify(command) ?? (isAsked && isOwnCommand(command) ? 'prepare' : undefined)
    const isStep = isItem || stage === 'configure' || /\b(run|use|execute|with)\b/i.test(text)
    // One word may be the mere name of a tool.
    const isCommand = command.includes(' ') || (isTold && stage !== 'build')
    // A tool that a sentence names is most often a suggestion.
    if (!stage || !isStep || !isCommand || (stage === 'tools' && / install /.test(command))) continue
    const last = recipes.at(-1)
    if (isNext && last?.stage === stage) last.commands.push(command)
    else recipes.push({ ...recipeOf(command, stage, command), column: index })
    end = index + span.length
  }
  return recipes
}

/** The paragraph or the list item that ends just above a block. */
function paragraphBefore(doc: Doc, line: number): string {
  const text =
    doc.lines
      .slice(Math.max(line - 9, 0), line - 1)
      .filter((each, index, all) => index < all.length - 1 || !/^\s*(```|~~~)/.test(each))
      .join('\n')
      .replace(/\.\. code(-block)?::.*/, '')
      .trimEnd()
      .split(/\n\n|\n(?= *(?:[-*]|\d+\.) )|^(?:#| *```).*\n/m)
      .at(-1) ?? ''
  return /```|^\s*(#|<|\$)|^[-=~]{3}/m.test(text) ? '' : proseOf(text.replace(LIST_MARK, '').replace(/^ *> /gm, ''))
}

/** Its last sentence, unless that is a fragment or says no more than "run this". */
function leadIn(paragraph: Prose): Prose | undefined {
  const sentence =
    sentencesOf(paragraph)
      .at(-1)
      ?.replace(/[: ]+$/, '') ?? ''
  const isWhole = /^\p{Lu}.*[ /]/u.test(sentence) || /^(mac ?(os)?|linux|ubuntu|debian)$/i.test(sentence)
  return isWhole && !SAYS_NOTHING.test(sentence) ? shorten(sentence, LONGEST_LEAD) : undefined
}

/** What the paragraph below a block says of its result, unless code or a heading comes first. */
function outcomeAfter(doc: Doc, { line, lines }: Block): Prose | undefined {
  const below = doc.lines.slice(line + lines.length, line + lines.length + 6).join('\n')
  const [paragraph = ''] = below.trim().split(/\n\n|^ *(?:#|```)/m)
  if (LIST_MARK.test(paragraph)) return undefined
  const outcome = sentencesOf(proseOf(paragraph)).find((each) => OUTCOME.test(each) && !/^>|:$|: - /.test(each))
  return outcome && shorten(outcome.replace(/<(http[^<>]*)>/g, '$1'), LONGEST_LEAD)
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
