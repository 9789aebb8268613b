import { UserError } from '../../../base/errors.ts'
import type { SourceFile } from '../../../code/source-file.ts'
import { readStatements } from '../../../code/statements.ts'
import { isRunnable } from '../../../code/symbols.ts'
import { say, spoken, type StepLanguage } from '../../../survey/steps/phrase.ts'
import { stepsIn, wrappedStatements } from '../../../survey/steps/steps.ts'
import type { Tour } from '../../tour.ts'
import { assembleStudy, type StudyStop } from '../assemble.ts'
import { functionStop, hasBody, headingOf, passagesOf } from './stops.ts'
import { parseSnippet, SYNTAXES, syntaxNamed } from './syntaxes.ts'

/** A script with this many statements of its own is told by them, and not by its helpers. */
const FEWEST_IN_SCRIPT = 3

/** The tour of code that is in no repository. */
export async function explainProvided(input: string, language: StepLanguage, syntax?: string): Promise<Tour> {
  const { text, fence } = unframed(input)
  if (!text.trim()) throw new UserError('Standard input has no code. Name a function, or pipe its code in.')
  const file = await parseSnippet(text, syntaxNamed(syntax ?? fence))
  if (!file) {
    const names = SYNTAXES.map(({ names: [name] }) => name).join(', ')
    throw new UserError(`The input could not be read as code. Name its language with --syntax: ${names}.`)
  }
  const subject = { command: 'explain', focus: 'explain' } as const
  const title = spoken(say('providedCode'), language)
  return assembleStudy({ commit: '' }, { title, summary: '', subject, stops: stopsOf(file, language) })
}

/** Without a Markdown fence around it, and without the indentation that all its lines share. */
function unframed(input: string): { text: string; fence: string } {
  const all = input
    .replace(/^\uFEFF/, '')
    .trimEnd()
    .split(/\r?\n/)
  const fence = all.at(-1) === '```' ? /^```([\w#+-]*)$/.exec(all[0] ?? '')?.[1] : undefined
  const lines = fence === undefined ? all : all.slice(1, -1)
  const margin = lines.reduce((least, line) => (line.trim() ? Math.min(least, line.search(/\S/)) : least), Infinity)
  return { text: lines.map((line) => line.slice(margin)).join('\n'), fence: fence ?? '' }
}

function stopsOf(file: SourceFile, language: StepLanguage): StudyStop[] {
  const functions = file.symbols.filter(
    (symbol) => (isRunnable(symbol) && hasBody(symbol)) || wrappedStatements(symbol),
  )
  const isDeclaration = (start: number): boolean =>
    file.imports.some(({ node }) => node.start === start) ||
    file.symbols.some(
      (symbol) => !/^(constant|variable)$/.test(symbol.kind) && symbol.nodes.some((node) => node.start === start),
    )
  const loose = readStatements(
    file.root.parts.filter(
      ({ start, type }) => !isDeclaration(start) && !/^(php_tag|package_\w+|hash_bang_line)$/.test(type),
    ),
  )
  const heading = { key: 'provided', title: headingOf(undefined, language) }
  const [first, second] = functions
  const isScript =
    loose.filter(
      ({ kind, node }) =>
        kind !== 'assign' && kind !== 'other' && !functions.some(({ body }) => body && node.contains(body)),
    ).length >= FEWEST_IN_SCRIPT
  if (!first || isScript) {
    const [lone, next] = loose
    const inner = lone && !next && lone.subject && /function|lambda/.test(lone.subject.type) ? lone.children : loose
    const steps = stepsIn(inner, language)
    const remark = file.root.hasError ? 'partlyRead' : steps.length === 0 && 'noSteps'
    return [{ ...heading, passages: passagesOf(steps, remark, language) }]
  }
  if (!second) return [{ ...heading, ...functionStop(first, { language }) }]
  const each = functions.map((symbol, index) => ({
    key: String(index),
    ...functionStop(symbol, { label: symbol.shortName, language }),
  }))
  return [heading, ...each]
}
