import { maxBy } from '../../../base/collections.ts'
import { code, count, type Prose } from '../../../base/prose.ts'
import { read } from '../../../code/language.ts'
import type { SourceFile } from '../../../code/source-file.ts'
import { type CodeSymbol, isTestCase } from '../../../code/symbols.ts'
import type { Syntax } from '../../../code/syntax.ts'
import type { Site } from '../../../survey/facts.ts'
import { invocationAt } from '../../../survey/frameworks/reading/invocations.ts'
import { isInComment, isInString, literalOf } from '../../../survey/frameworks/reading/literals.ts'
import { todosIn } from '../../../survey/todos.ts'
import type { Item } from '../../passage.ts'
import type { StudyStop } from '../assemble.ts'
import { at, bullets, mapGroups, section } from './page.ts'
import { functionsIn, lengthOf } from './symbols.ts'

interface Hazard extends Site {
  text: Prose
}

interface Sign {
  pattern: RegExp
  text: Prose
  holds: (leaf: Syntax, match: RegExpExecArray) => boolean
}

const LONG_FUNCTION = 120
const MOST_LISTED = 10
const TRANSLATIONS = /(?:^|\/)(?:i18n|l10n|locales?|lang(?:uage)?s?|translations?)[/.]/i
const CLEANS = /(?<!un)escape|saniti[sz]e|purify|urlencode|\b(?:h|clean)\(/i

export function isCode(leaf: Syntax): boolean {
  return !isInComment(leaf) && !isInString(leaf)
}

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
    text: 'An error is caught and dropped, with no word of why',
    holds: isCode,
  },
  {
    pattern:
      /(?:secret(?:_?key(?:_?base)?)?|api_?key|password)['"\]]{0,2}(?:: ?\w{1,20})? ?(?:=>|:=|[:=])(?!=)([^\n]{0,200})/gi,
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
    text: 'The check of TLS certificates is turned off',
    holds: isCode,
  },
  {
    pattern: /(?<![\w.$>:]|def |function |fn |func )(?:eval|new Function)\(/g,
    text: 'Text is run as code',
    holds: (leaf) =>
      isCode(leaf) &&
      /^(?:javascript|python|ruby|php)$/.test(leaf.source.language.family) &&
      leaf.closest((node) => read(leaf.source.language.calls, node)) !== undefined,
  },
  {
    pattern: /\bshell=True\b/g,
    text: 'A command is run through a shell',
    holds: isCode,
  },
  {
    pattern: /\bdangerouslySetInnerHTML=|\.html_safe\b|\bmark_safe\(/g,
    text: 'Text is marked as safe HTML, so the framework will not escape it',
    // A fixed string holds nothing of a user's.
    holds: (leaf) =>
      isCode(leaf) &&
      literalOf(invocationAt(leaf.parent)?.arguments[0] ?? leaf.previous) === undefined &&
      !CLEANS.test(leaf.parent?.text ?? ''),
  },
  {
    pattern: /\b(?:WHERE|AND|OR) [\w.]{1,60} ?(?:=|LIKE) ?'%?(?:\$\{|#\{|\{\w|" ?\+)/g,
    text: 'A value is pasted into SQL, and not passed as a parameter',
    holds: (leaf) => !isInComment(leaf),
  },
]

/** What a line of code shows by itself. */
function hazardsIn(file: SourceFile): (Hazard & { sign: Sign })[] {
  const { path, root } = file
  return SIGNS.flatMap((sign) =>
    [...root.source.text.matchAll(sign.pattern)].flatMap((match) => {
      const leaf = root.leafAt(match.index)
      const holder = file.symbolAt(leaf)
      if (!sign.holds(leaf, match) || (holder && isTestCase(holder))) return []
      const text = holder ? `${sign.text}, in ${code(holder.name)}` : sign.text
      return { path, line: root.source.lineAt(match.index), text, sign }
    }),
  )
}

/** A docstring makes no function harder to read, and does not count. */
function longFunctionsIn(file: SourceFile): CodeSymbol[] {
  const docLinesOf = ({ start, doc }: CodeSymbol): number => (doc && doc.line > start ? doc.endLine - doc.line + 1 : 0)
  return functionsIn(file)
    .map(({ symbol }) => symbol)
    .filter((symbol) => lengthOf(symbol) - docLinesOf(symbol) > LONG_FUNCTION)
}

/** The gravest come first. `isInside` narrows it to a part of the files. */
export function hazardsSection(
  files: readonly SourceFile[],
  { first, isInside = () => true }: { first?: Item; isInside?: (site: Site) => boolean } = {},
): StudyStop | undefined {
  const long = files.flatMap(longFunctionsIn).map((symbol) => ({
    path: symbol.path,
    line: symbol.start,
    text: `${code(symbol.name)} is ${count(lengthOf(symbol), 'line')} long`,
  }))
  const hazards = [...files.flatMap(hazardsIn), ...long].filter(isInside)
  const todos = files
    .flatMap(todosIn)
    .filter(isInside)
    .map((todo) => ({ text: todo.text, at: at(todo) }))
  return section('TODOs and hazards', [
    bullets([first, ...hazards.map(hazardItem)], undefined, MOST_LISTED),
    bullets(todos, 'Left to do', MOST_LISTED),
  ])
}

/** One of each kind, with the number of the others. */
export function hazardObservations(files: readonly SourceFile[]): Item[] {
  const kinds = mapGroups(
    files.flatMap(hazardsIn),
    ({ sign }) => sign,
    (first, { length }) =>
      hazardItem({
        ...first,
        text: first.text + (length > 1 ? `; so too in ${count(length - 1, 'other place')}` : ''),
      }),
  )
  const long = files.flatMap(longFunctionsIn)
  const longest = maxBy(long, lengthOf)
  if (!longest) return kinds
  const others = `, and at least ${count(long.length - 1, 'other function has', 'other functions have')} over ${LONG_FUNCTION}`
  const text = `${code(longest.name)} has ${count(lengthOf(longest), 'line')}${long.length > 1 ? others : ''}`
  return [...kinds, hazardItem({ path: longest.path, line: longest.start, text })]
}

export function hazardItem(hazard: Hazard): Item {
  return { text: `⚠️ ${hazard.text}`, at: at(hazard) }
}
