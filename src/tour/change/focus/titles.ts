import { maxBy, only, unique } from '../../../base/collections.ts'
import { code, count, list, type Prose } from '../../../base/prose.ts'
import { type Difference, WEIGHT } from '../../../change/behavior/difference.ts'
import { describeOddity } from '../../../change/files/oddities.ts'
import type { ParsedFile } from '../../../change/parse-files.ts'
import { changeOf, isTestPart, type Part, symbolOf } from '../../../change/parts.ts'
import { importWords, plainWords } from '../../../change/plain-words.ts'
import { type CodeSymbol, isRunnable, isType } from '../../../code/symbols.ts'
import type { Side } from '../../../repository/diff.ts'
import type { Group } from '../groups/group.ts'
import { filesOf, isCase } from '../part-traits.ts'
import type { Topic } from '../topic.ts'
import { asManyAsFit, fileNameOf, nameOf } from '../wording.ts'
import { companyOf } from './company.ts'
import { type Headline, headlinesOf } from './headlines.ts'

const LONGEST_SUBTITLE = 110
/** One symbol's doc comment does not speak for a stop with more files. */
const MOST_FILES_OF_A_PURPOSE = 3
/** A new file with more parts is not named after one of its values. */
const MOST_PARTS_OF_A_VALUE = 3
/** In lines. A value this short does not stand for its file. */
const SHORT_VALUE = 4

export interface Heading {
  title: Prose
  subtitle?: Prose
}

export interface Facts {
  differences: readonly Difference[]
  topic: Topic
  /** The names of the symbols that the change adds. */
  newNames: readonly string[]
  /** The first sentence of a new symbol's doc comment. */
  purpose?: Prose
  isOdd: boolean
  isFirstOfFile: boolean
}

export function headingOf(group: Group, facts: Facts): Heading {
  const { lead } = group
  const all = headlinesOf(facts.differences, facts.topic, facts.newNames)
  // A near miss shares its signature's change with the repeated edit, so its body is the news.
  const inBody = all.filter(({ difference }) => !difference.isSignature)
  const headlines = facts.isOdd && inBody.length > 0 ? inBody : all
  const best = maxBy(headlines, ({ score }) => score)
  // A rename is its own title, which leaves the best headline to the subtitle.
  const isTitled = changeOf(lead) !== 'renamed' || lead.isPartial
  const isKeySignature = ({ difference }: Headline): boolean =>
    difference.isSignature === true && difference.weight >= WEIGHT.result
  const second = isTitled
    ? headlines.find((each) => each !== best && isKeySignature(each) && each.text.length <= LONGEST_SUBTITLE / 2)
    : best
  const echoes = unique(group.echoes.map(nameOf)).filter((name) => name !== nameOf(lead))
  const isCrowd = filesOf(group.parts).length > MOST_FILES_OF_A_PURPOSE
  const clauses = [
    facts.isOdd && 'like the edit repeated below, but not the same',
    lead.oldFile && !isTestPart(lead) && `moved from ${fileNameOf(lead.oldFile)}`,
    facts.isFirstOfFile &&
      lead.file.oldPath !== undefined &&
      lead.file.edits.length > 0 &&
      `its file was ${code(formerPlace(lead.file))}`,
    !lead.oldFile && changeOf(lead) === 'moved' && 'moved within its file',
    second?.text,
    !isCrowd && facts.purpose && `“${facts.purpose.replace(/\.$/, '')}”`,
    echoes.length > 0 && `a similar edit in ${list(echoes, 2)}`,
    describeOddity(lead.file) ?? companyOf(group),
  ].filter((clause) => typeof clause === 'string')
  const fitting = asManyAsFit(clauses, LONGEST_SUBTITLE, (clause) => clause)
  return { title: titleOf(group, best?.text), subtitle: fitting.join('; ') || undefined }
}

function titleOf({ lead, parts }: Group, headline: Prose | undefined): Prose {
  const { file, old } = lead
  const [name, fileName] = [nameOf(lead), fileNameOf(file)]
  if (isTestPart(lead)) return testsTitle(parts)
  if (file.status === 'deleted') return `Remove ${isItsFile(lead) ? name : fileName}`
  if (file.edits.length === 0) return fileName
  if (lead.kind === 'imports') return `${fileName} ${importWords(lead)}`
  if (lead.kind === 'other') return file.status === 'added' ? `New ${fileName}` : `${fileName} ${plainWords(lead)}`
  const change = changeOf(lead)
  if (file.status === 'added' && !isItsFile(lead) && parts.length > MOST_PARTS_OF_A_VALUE) return `New ${fileName}`
  if (change === 'added' && wasParameter(lead)) return `${name} moves out of the constructor`
  if (change === 'added') return `New ${isOverload(lead) ? 'overload of ' : ''}${name}`
  if (change === 'removed') return `Remove ${isOverload(lead) ? 'an overload of ' : ''}${name}`
  if (change === 'renamed' && !lead.isPartial) return `Rename ${code(old?.name ?? '')} to ${name}`
  const told = headline && lead.new && !isRunnable(lead.new) ? withoutOwnName(headline, lead.new) : headline
  return `${name} ${told ?? plainWords(lead)}`
}

/** A value's headline names the value, as the title already has. */
function withoutOwnName(headline: Prose, { shortName }: CodeSymbol): Prose {
  const own = code(shortName)
  return headline
    .replace(`sets ${own} to `, 'is ')
    .replace(headline.startsWith('has ') ? ` in ${own}` : '', '')
    .replace(` from ${own}`, '')
    .replace(/^adds (.*) to (`[^`]*`)$/, (all, what: string, to) => (to === own ? `gains ${what}` : all))
}

/** The old path, as far as it differs from the new. */
function formerPlace({ path, oldPath = '' }: ParsedFile): string {
  const [old, now] = [oldPath.split('/'), path.split('/')]
  return old.slice(old.findIndex((step, index) => step !== now[index])).join('/')
}

/** Whether the symbol can stand for a file that comes or goes with it. Ruby's modules are opened in many. */
function isItsFile(part: Part): boolean {
  const symbol = symbolOf(part)
  if (symbol?.kind === 'module') return part.file.status === 'added'
  return symbol !== undefined && (isRunnable(symbol) || isType(symbol) || symbol.end - symbol.start > SHORT_VALUE)
}

/** Whether a property was declared by a parameter of its class's constructor, which no longer does that. */
function wasParameter({ new: now, file }: Part): boolean {
  const declares = (side: Side): boolean =>
    (file.code[side]?.symbols ?? [])
      .filter(({ isConstructor, owner }) => isConstructor && owner === now?.owner)
      .flatMap(({ parameters = [] }) => parameters)
      .some(
        ({ name, node }) => name === now?.shortName && /\b(va[lr]|public|protected|private|readonly) /.test(node.text),
      )
  return declares('old') && !declares('new')
}

/** Whether a function that comes or goes has a namesake on the other side. */
function isOverload(part: Part): boolean {
  const symbol = symbolOf(part)
  const others = part.file.code[part.new ? 'old' : 'new']?.symbols ?? []
  return symbol !== undefined && isRunnable(symbol) && others.some(({ fullName }) => fullName === symbol.fullName)
}

function testsTitle(parts: readonly Part[]): Prose {
  const cases = parts.filter(isCase)
  const words = { added: 'new', modified: 'edited', renamed: 'renamed', moved: 'moved', removed: 'removed' }
  const tallies = Object.entries(words).flatMap(([change, word]) => {
    const amount = cases.filter((part) => changeOf(part) === change).length
    return amount > 0 ? count(amount, `${word} test`) : []
  })
  const places = filesOf(cases.length > 0 ? cases : parts)
  const files = places.length > 2 ? count(places.length, 'file') : list(unique(places.map(fileNameOf)))
  const isAllGone = parts.every(({ file }) => file.status === 'deleted')
  const single = only(parts)
  if (
    tallies.length === 0 &&
    single &&
    single.file.status === 'modified' &&
    single.kind !== 'imports' &&
    changeOf(single) === 'modified'
  )
    return `${single.new ? `Test helper ${nameOf(single)}` : files} ${plainWords(single)}`
  return `${list(tallies) || (isAllGone ? 'Remove the test code' : 'Test code')} in ${files}`
}
