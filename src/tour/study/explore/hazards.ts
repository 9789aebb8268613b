import { code, count, type Prose, shorten } from '../../../base/prose.ts'
import { read } from '../../../code/language.ts'
import type { SourceFile } from '../../../code/source-file.ts'
import { isTestCase } from '../../../code/symbols.ts'
import type { Syntax } from '../../../code/syntax.ts'
import type { Site } from '../../../survey/facts.ts'
import { invocationAt } from '../../../survey/frameworks/reading/invocations.ts'
import { literalOf } from '../../../survey/frameworks/reading/literals.ts'
import type { Item } from '../../passage.ts'
import type { StudyStop } from '../assemble.ts'
import { at, bullets, HAZARD, section } from './page.ts'
import { codeLengthOf, functionsIn, lengthOf } from './symbols.ts'

export interface Hazard extends Site {
  kind: string
  text: Prose
}

interface Sign {
  pattern: RegExp
  kind: string
  text: Prose
  holds: (leaf: Syntax, match: RegExpExecArray) => boolean
}

export const LONG_FUNCTION = 120
const MOST_LISTED = 10
const TRANSLATIONS = /(?:^|\/)(?:i18n|l10n|locales?|lang(?:uage)?s?|translations?)[/.]/i
const CLEANS = /(?<!un)escape|saniti[sz]e|purify|urlencode|\b(?:h|clean)\(/i
const NOTE =
  /(\b(?:TODO|FIXME|HACK|XXX)|@(?:todo|fixme)|\b(?:[tT]odo|[fF]ixme)(?=:))\b(?:\([^()\n]{0,40}\))?[:\s-]{0,4}([^\n]{0,200})/g

const isInComment = (leaf: Syntax): boolean =>
  leaf.isComment || leaf.closest(({ isComment }) => isComment) !== undefined
const isInString = (leaf: Syntax): boolean => {
  const isString = ({ type }: Syntax): boolean => leaf.source.language.strings.includes(type)
  return isString(leaf) || leaf.closest(isString) !== undefined
}
export const isCode = (leaf: Syntax): boolean => !isInComment(leaf) && !isInString(leaf)

/** A string that is assigned, or is the fallback of a variable, and that is no mere name of a field or a setting. */
function isSecretValue(assigned: string): boolean {
  const [, value = ''] =
    /(?:^ ?|\bor |\|\| |\?\? |(?:get|getenv|fetch)\(['"]\w+['"], )['"]([\w!@#$%^&*+=/().-]{6,})['"]/.exec(assigned) ??
    []
  const isName =
    /^(?:[A-Z_]+|[A-Z][a-z]+|[a-z_.-]*(?:password|secret|key|token|required|string)[a-z_.]*)$/.test(value) ||
    /^[\w-]*(?:Password|Key|Token)$/.test(value)
  return /\w/.test(value) && !isName && !/^[/$]|%[sv]/.test(value)
}

const SIGNS: Sign[] = [
  {
    pattern: /\bcatch ?(?:\([^()\n]{0,80}\) ?)?\{\s{0,40}\}|\bexcept(?: Exception| BaseException)?:\s{1,40}pass\b/g,
    kind: 'empty error handler',
    text: 'An error is caught and dropped, with no word of why',
    holds: isCode,
  },
  {
    pattern:
      /(?:secret(?:_?key(?:_?base)?)?|api_?key|password)['"\]]{0,2}(?:: ?\w{1,20})? ?(?:=>|:=|[:=])(?!=)([^\n]{0,200})/gi,
    kind: 'secret in the source',
    text: 'A secret has a value written in the source',
    holds: (leaf, [, rest = '']) =>
      !TRANSLATIONS.test(leaf.source.path) &&
      !isInComment(leaf) &&
      isSecretValue(rest) &&
      (!isInString(leaf) || leaf.text.length < 40),
  },
  {
    pattern:
      /\b(?:InsecureSkipVerify: {1,30}true|rejectUnauthorized: false|verify=False|VERIFY_NONE|danger_accept_invalid_certs\(true)/g,
    kind: 'unchecked certificate',
    text: 'The check of TLS certificates is turned off',
    holds: isCode,
  },
  {
    pattern: /(?<![\w.$>:]|def |function |fn |func )(?:eval|new Function)\(/g,
    kind: 'call of eval',
    text: 'Text is run as code',
    holds: (leaf) =>
      isCode(leaf) &&
      /^(?:javascript|python|ruby|php)$/.test(leaf.source.language.family) &&
      leaf.closest((node) => read(leaf.source.language.calls, node)) !== undefined,
  },
  {
    pattern: /\bshell=True\b/g,
    kind: 'command run by a shell',
    text: 'A command is run through a shell',
    holds: isCode,
  },
  {
    pattern: /\bdangerouslySetInnerHTML=|\.html_safe\b|\bmark_safe\(/g,
    kind: 'text marked as safe HTML',
    text: 'Text is marked as safe HTML, so the framework will not escape it',
    // A fixed string holds nothing of a user's.
    holds: (leaf) =>
      isCode(leaf) &&
      literalOf(invocationAt(leaf.parent)?.arguments[0] ?? leaf.previous) === undefined &&
      !CLEANS.test(leaf.parent?.text ?? ''),
  },
  {
    pattern: /\b(?:WHERE|AND|OR) [\w.]{1,60} ?(?:=|LIKE) ?'%?(?:\$\{|#\{|\{\w|" ?\+)/g,
    kind: 'query with a value pasted in',
    text: 'A value is pasted into SQL, and not passed as a parameter',
    holds: (leaf) => !isInComment(leaf),
  },
]

/** What a line of code shows by itself, and the longest functions. */
export function hazardsIn(file: SourceFile): Hazard[] {
  const { path, root } = file
  const found = SIGNS.flatMap(({ pattern, kind, text, holds }) =>
    [...root.source.text.matchAll(pattern)].flatMap((match) => {
      const { index } = match
      const leaf = root.leafAt(index)
      const holder = file.symbolAt(leaf)
      if (!holds(leaf, match) || (holder && isTestCase(holder))) return []
      return { path, line: root.source.lineAt(index), kind, text: holder ? `${text}, in ${code(holder.name)}` : text }
    }),
  )
  const long = functionsIn(file)
    .filter(({ symbol }) => codeLengthOf(symbol) > LONG_FUNCTION)
    .map(({ symbol }) => ({
      path,
      line: symbol.start,
      kind: 'long function',
      text: `${code(symbol.name)} is ${count(lengthOf(symbol), 'line')} long`,
    }))
  return [...found, ...long]
}

/** The gravest come first. `isInside` narrows it to a part of the files. */
export function hazardsSection(
  files: readonly SourceFile[],
  { first, isInside = () => true }: { first?: Item; isInside?: (site: Site) => boolean } = {},
): StudyStop | undefined {
  const hazards = files
    .flatMap(hazardsIn)
    .filter(isInside)
    .sort((a, b) => Number(a.kind === 'long function') - Number(b.kind === 'long function'))
  const todos = files
    .flatMap(todosIn)
    .filter(isInside)
    .map((todo) => ({ text: todo.text, at: at(todo) }))
  return section('TODOs and hazards', [
    bullets([first, ...hazards.map(hazardItem)], undefined, MOST_LISTED),
    bullets(todos, 'Left to do', MOST_LISTED),
  ])
}

export function hazardItem(hazard: Omit<Hazard, 'kind'>): Item {
  return { text: `${HAZARD} ${hazard.text}`, at: at(hazard) }
}

/** The authors' notes to themselves. */
export function todosIn({ path, root }: SourceFile): (Site & { text: Prose })[] {
  return [...root.source.text.matchAll(NOTE)]
    .filter(({ index }) => isInComment(root.leafAt(index)))
    .map(({ 1: mark, 2: words = '', index }) => ({
      path,
      line: root.source.lineAt(index),
      text: [mark, shorten(words.replace(/\*\/.*/, '').trim(), 140)].filter(Boolean).join(': '),
    }))
}
