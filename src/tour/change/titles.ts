import { posix } from 'node:path'
import { maxBy, only, unique } from '../../base/collections.ts'
import { code, count, list, type Prose } from '../../base/prose.ts'
import { type Difference, WEIGHT } from '../../change/behavior/difference.ts'
import { describeOddity } from '../../change/files/oddities.ts'
import type { ParsedFile } from '../../change/parse-files.ts'
import { changeOf, isTestPart, type Part, symbolOf } from '../../change/parts.ts'
import { importWords, plainWords } from '../../change/plain-words.ts'
import { isRunnable, isType } from '../../code/symbols.ts'
import type { Side } from '../../repository/diff.ts'
import type { Group } from './group.ts'
import { isCase } from './place-tests.ts'
import { type Topic, weightOf } from './weight.ts'

const LONGEST_HEADLINE = 96
const LONGEST_SUBTITLE = 110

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

export function nameOf(part: Part): Prose {
  const symbol = symbolOf(part)
  return symbol ? code(symbol.name) : fileNameOf(part.file)
}

export function fileNameOf({ path }: Pick<ParsedFile, 'path'>): Prose {
  const isVague = /^(index|mod|main|__init__)\./.test(posix.basename(path))
  return code(
    path
      .split('/')
      .slice(isVague ? -2 : -1)
      .join('/'),
  )
}

export function headingOf(group: Group, facts: Facts): Heading {
  const { lead } = group
  const all = headlinesOf(facts)
  // What a near miss shares with the repeated edit is seldom in its body.
  const inBody = all.filter(({ difference }) => !difference.isSignature)
  const headlines = facts.isOdd && inBody.length > 0 ? inBody : all
  const best = maxBy(headlines, ({ score }) => score)
  const isTitled = changeOf(lead) !== 'renamed' || lead.isPartial
  const isKeySignature = ({ difference }: Headline): boolean =>
    difference.isSignature === true && difference.weight >= WEIGHT.result
  const second = isTitled
    ? headlines.find((each) => each !== best && isKeySignature(each) && each.text.length <= LONGEST_SUBTITLE / 2)
    : best
  const echoes = unique(group.echoes.map(nameOf)).filter((name) => name !== nameOf(lead))
  const isCrowd = unique(group.parts.map(({ file }) => file)).length > 3
  const clauses = [
    facts.isOdd && 'like the edit repeated below, but not the same',
    lead.oldFile && !isTestPart(lead) && `moved from ${fileNameOf(lead.oldFile)}`,
    facts.isFirstOfFile &&
      lead.file.oldPath !== undefined &&
      lead.file.edits.length > 0 &&
      `its file was ${code(formerPlace(lead.file))}`,
    !lead.oldFile && changeOf(lead) === 'moved' && 'moved within its file',
    second?.text,
    routeOf(lead),
    !isCrowd && facts.purpose && `“${facts.purpose.replace(/\.$/, '')}”`,
    echoes.length > 0 && `a similar edit in ${list(echoes, 2)}`,
    describeOddity(lead.file) ?? companyOf(group),
  ].filter((clause) => typeof clause === 'string')
  let length = 0
  const fitting = clauses.filter((clause, index) => (length += clause.length) <= LONGEST_SUBTITLE || index === 0)
  return { title: titleOf(group, best?.text), subtitle: fitting.join('; ') || undefined }
}

interface Headline {
  difference: Difference
  text: Prose
  score: number
}

/** Each difference that can be read at a glance, scored by its kind and by whether it is what the authors speak of. */
function headlinesOf({ differences, topic, newNames }: Facts): Headline[] {
  return differences.flatMap((difference) => {
    const text = difference.headlines.find((each) => each.length <= LONGEST_HEADLINE && !isCutShort(each))
    if (!text || difference.weight <= WEIGHT.detail) return []
    const quoted = text.match(/`.*?`/g)?.join(' ') ?? ''
    const isAboutNew = newNames.some((name) => quoted.includes(name))
    const emptied = text.match(/…/g)?.length ?? 0
    const score =
      difference.weight +
      (difference.weight > WEIGHT.value ? 0.8 : 0.3) * Math.min(2, topic.sharedWith(quoted)) +
      0.8 * Number(isAboutNew) -
      0.3 * emptied -
      (quoted ? 0 : 1.5)
    return { difference, text, score: score - text.length / LONGEST_HEADLINE }
  })
}

/** Code that breaks off may have lost the very part that changed. */
function isCutShort(text: Prose): boolean {
  return /` ?…|… ?`|`[^\w`]*…[^\w`]*`/.test(text)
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
  if (file.status === 'added' && !isItsFile(lead) && parts.length > 3) return `New ${fileName}`
  if (change === 'added' && wasParameter(lead)) return `${name} moves out of the constructor`
  if (change === 'added') return `New ${isOverload(lead) ? 'overload of ' : ''}${name}`
  if (change === 'removed') return `Remove ${isOverload(lead) ? 'an overload of ' : ''}${name}`
  if (change === 'renamed' && !lead.isPartial) return `Rename ${code(old?.name ?? '')} to ${name}`
  const own = code(lead.new?.shortName ?? '')
  const isValue = lead.new && !isRunnable(lead.new)
  const told = isValue
    ? headline
        ?.replace(`sets ${own} to `, 'is ')
        .replace(headline.startsWith('has ') ? ` in ${own}` : '', '')
        .replace(` from ${own}`, '')
        .replace(/^adds (.*) to (`[^`]*`)$/, (all, what: string, to) => (to === own ? `gains ${what}` : all))
    : headline
  return `${name} ${told ?? plainWords(lead)}`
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
  return symbol !== undefined && (isRunnable(symbol) || isType(symbol) || symbol.end - symbol.start > 4)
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

/** The request that a decorator such as `@app.post('/orders')` binds a function to. */
function routeOf({ new: now }: Part): Prose | undefined {
  const route = /\b(get|post|put|patch|delete|route)(?:Mapping)?\(\s*(?:(?:path|value) ?= ?)?["'](\/[^"']*)["']/i
  const [, verb = '', path] =
    route.exec(now?.decorators.map(({ text }) => text.replace(/\bHttp/, '')).join('\n') ?? '') ?? []
  return path && `handles ${code(/route/i.test(verb) ? path : `${verb.toUpperCase()} ${path}`)}`
}

function testsTitle(parts: readonly Part[]): Prose {
  const cases = parts.filter(isCase)
  const words = { added: 'new', modified: 'edited', renamed: 'renamed', moved: 'moved', removed: 'removed' }
  const tallies = Object.entries(words).flatMap(([change, word]) => {
    const amount = cases.filter((part) => changeOf(part) === change).length
    return amount > 0 ? count(amount, `${word} test`) : []
  })
  const places = unique((cases.length > 0 ? cases : parts).map(({ file }) => file))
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

/** What else the stop holds: functions and types by name, since fields and imports come with any change. */
function companyOf({ lead, parts, echoes }: Group): Prose | undefined {
  if (isTestPart(lead)) {
    const titled = new Set(parts.filter(isCase).map(({ file }) => file))
    const others = unique(parts.map(({ file }) => file)).filter((file) => !titled.has(file))
    return titled.size > 0 && others.length > 0
      ? `with other test code in ${count(others.length, 'more file')}`
      : undefined
  }
  const wholes = new Set(parts.filter((part) => !(part.old && part.new)).map((part) => symbolOf(part)?.shortName))
  const isTelling = (part: Part): boolean => {
    const symbol = symbolOf(part)
    if (
      !symbol ||
      [symbolOf(lead)?.shortName, symbolOf(lead)?.owner].includes(symbol.shortName) ||
      echoes.includes(part)
    )
      return false
    // A prototype, or a module that is only opened again, is not what comes or goes.
    if (
      !(part.old && part.new) &&
      (symbol.kind === 'module'
        ? symbol.members.length === 1
        : isRunnable(symbol) && !symbol.body && /\.h\w*$/.test(symbol.path))
    )
      return false
    const isWithin = symbol.owner !== undefined && wholes.has(symbol.owner)
    return !isWithin && (isRunnable(symbol) || isType(symbol) || !lead.new || !isRunnable(lead.new))
  }
  const others = unique(
    parts.filter(isTelling).sort((a, b) => weightOf([b]) - weightOf([a])),
    nameOf,
  )
  const files = unique(parts.map(({ file }) => file)).length
  const label = (part: Part): Prose => {
    const symbol = symbolOf(part)
    const name = symbol?.owner === symbolOf(lead)?.owner ? code(symbol?.shortName ?? '') : nameOf(part)
    return `${part.old && part.new ? (others.every((other) => other.old && other.new) ? '' : 'edited ') : part.new ? 'new ' : 'removed '}${name}`
  }
  return others.length > 0
    ? `with ${list(unique(others.map(label)), 2)}${files > 2 ? `, in ${files} files` : ''}`
    : undefined
}
