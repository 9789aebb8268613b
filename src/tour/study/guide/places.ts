import { posix } from 'node:path'
import { maxBy, unique } from '../../../base/collections.ts'
import { code, codeList, list, type Prose } from '../../../base/prose.ts'
import type { Definition } from '../../../code/catalog.ts'
import { languageOf } from '../../../code/languages/registry.ts'
import { isRunnable, isType } from '../../../code/symbols.ts'
import { wordsOf } from '../../../code/words.ts'
import { linesOf } from '../../../repository/diff.ts'
import { CallIndex, type Use } from '../../../survey/call-index.ts'
import type { Codebase } from '../../../survey/codebase.ts'
import type { Route } from '../../../survey/facts.ts'
import { folderOf } from '../../../survey/project.ts'
import { purposeOf } from '../../../survey/purpose.ts'
import { isAside } from '../../../survey/standing.ts'
import { onSymbol, type StudyStop } from '../assemble.ts'
import type { Example, Kind } from './examples.ts'
import { spanOf } from './own-files.ts'

const MOST_CALLED = 2
const MOST_USERS = 2
const SHOWN_LINES = 30
const LAYER =
  /service|repositor|stor(e|age)|dao|dto|serializer|schema|forms?\b|quer(y|ies)|models?\b|context|use.?case/i

export function stopAt(path: string, line: number, title: Prose, explanation: Prose, end = line): StudyStop {
  return {
    key: `${path} ${title}`,
    title,
    explanation,
    locations: [{ ...spanOf({ path, line }), ...(line > 0 && { end }) }],
  }
}

/** The symbol that a file is there for. */
export async function mainDefinition(
  codebase: Codebase,
  { definition, path, label, isFile }: Example,
): Promise<Definition | undefined> {
  const [file] = definition || !isFile || !languageOf(path) ? [] : await codebase.parse([path])
  if (!file) return definition
  const wanted = wordsOf(label).join('')
  const symbols = file.symbols.filter(
    (each) => (isType(each) || isRunnable(each) || each.kind === 'constant') && !each.isFileLocal,
  )
  const symbol = maxBy(symbols, (each) => {
    const own = wordsOf(each.shortName.split('.').at(-1) ?? '').join('')
    return (
      1e6 * Number(own === wanted) +
      1e5 * Number(!each.parent) +
      1e4 * Number(each.modifiers?.includes('export') ?? false) +
      each.end -
      each.start
    )
  })
  return symbol && { file, symbol }
}

/** Where the new thing itself is written. */
export async function ownStops(
  codebase: Codebase,
  kind: Kind,
  example: Example,
  definition: Definition | undefined,
): Promise<StudyStop[]> {
  const { path, line, label, route, isFile } = example
  const lines = linesOf((await codebase.text(path)) ?? '')
  const shape = definition ? shapeOf(definition) : ''
  if (route) {
    const guards =
      route.guards.length > 0
        ? ` A request first goes through ${codeList(route.guards)}: decide whether yours should.`
        : ''
    const isApart =
      definition && (definition.file.path !== path || line < definition.symbol.top - 1 || line > definition.symbol.end)
    const declared = `${code(label)} is declared here, with ${route.framework}.${guards}`
    if (!definition) return [stopAt(path, line, 'Declare the route', declared)]
    if (!isApart)
      return [{ ...onSymbol(definition), title: 'Declare the route with its handler', explanation: declared }]
    return [
      stopAt(path, line, 'Declare the route', declared),
      {
        ...onSymbol(definition),
        title: 'Write its handler',
        explanation: `${code(definition.symbol.name)} answers ${code(label)}. ${shape}`.trim(),
      },
    ]
  }
  const home = homeOf(kind, example)
  const title =
    isFile && kind.name === 'migration'
      ? 'Write the migration'
      : isFile
        ? `Create the ${kind.name} in a file of its own`
        : `Add the ${kind.name} to ${code(posix.basename(path))}`
  const explanation = [home, shape].filter(Boolean).join(' ')
  // A file that lists them all gains the next one at its end.
  if (isFile && kind.examples.length === 1 && kind.name === 'migration' && !/\d/.test(label))
    return [
      stopAt(
        path,
        Math.max(lines.length - SHOWN_LINES + 1, 1),
        `Add the ${kind.name} to ${code(posix.basename(path))}`,
        'One file holds them all. This is its end.',
        lines.length,
      ),
    ]
  if (definition && kind.name !== 'migration' && kind.name !== 'test')
    return [{ ...onSymbol(definition), title, explanation }]
  const end = isFile ? Math.min(lines.length, line + SHOWN_LINES - 1) : line
  return [
    stopAt(
      path,
      lines.length > 0 ? line : 0,
      title,
      kind.name === 'migration' || kind.name === 'test' ? home : explanation,
      end,
    ),
  ]
}

function homeOf({ name, examples }: Kind, { path, isFile, label }: Example): Prose {
  const near = (other: Example): boolean =>
    isFile
      ? folderOf(other.path) === folderOf(path) || folderOf(folderOf(other.path)) === folderOf(folderOf(path))
      : other.path === path
  const others = unique(
    examples.filter((other) => near(other) && other.label !== label).map((other) => code(other.label, 50)),
  )
  const stamp =
    name === 'migration' && /^\d{8}/.test(label) ? ' Its name begins with the time at which it was made.' : ''
  const place = isFile ? `in ${code(path.includes(label) ? `${folderOf(path)}/` : path, 120)}` : 'here'
  return `${label.includes(posix.basename(path)) ? 'The example' : code(label)} is ${place}${others.length > 0 ? `, beside ${list(others, 3)}` : ''}.${stamp}`
}

function shapeOf(definition: Definition): Prose {
  const { supertypes = [], decorators, members, shortName } = definition.symbol
  const marks = unique(decorators.map(({ text }) => code(text.replace(/\(.*/s, ''), 40)))
  const methods = unique(
    members
      .filter(
        (member) =>
          isRunnable(member) &&
          !member.isConstructor &&
          !/^__(?!call|invoke)/.test(member.shortName) &&
          !member.isFileLocal &&
          !member.modifiers?.includes('private'),
      )
      .map((member) => code(member.shortName)),
  )
  const facts = [
    supertypes.length > 0 &&
      `builds on ${list(
        supertypes.map(({ text }) => code(text, 50)),
        2,
      )}`,
    marks.length > 0 && `is marked ${list(marks, 3)}`,
    methods.length > 0 && `defines ${list(methods, 4)}`,
  ].filter((fact) => fact !== false)
  const purpose = purposeOf(definition)
  return [facts.length > 0 && `${code(shortName)} ${list(facts)}.`, purpose && `Its doc comment says: “${purpose}”`]
    .filter(Boolean)
    .join(' ')
}

/** The rules that a route names for its input, where they are kept in a file for those. */
export async function validatorStops(codebase: Codebase, { guards }: Route): Promise<StudyStop[]> {
  const [, holder = '', name] =
    guards.map((guard) => /\b(\w*(?:valid|schema)\w*)\.(\w+)/i.exec(guard)).find(Boolean) ?? []
  if (name === undefined) return []
  const found = (await codebase.sources())
    .filter(
      ({ path }) =>
        !isAside(codebase, path) && wordsOf(holder).every((word) => wordsOf(posix.basename(path)).includes(word)),
    )
    .flatMap((file) =>
      file.symbols.filter(({ shortName, parent }) => shortName === name && !parent).map((symbol) => ({ file, symbol })),
    )
  return found.length === 1
    ? found.map((rules) => ({
        ...onSymbol(rules),
        title: `Check its input in ${code(posix.basename(rules.file.path))}`,
        explanation: `The route names ${code(`${holder}.${name}`)}.`,
      }))
    : []
}

/** What a handler leaves to the layers below it. */
export async function calledStops(
  codebase: Codebase,
  handler: Definition,
  companions: readonly string[],
): Promise<StudyStop[]> {
  const index = await CallIndex.of(codebase)
  const uses = index
    .usesIn(handler)
    .filter(
      ({ to, inferred, reference }) => !inferred && to.file !== handler.file && (reference.call || isType(to.symbol)),
    )
  const rank = ({ file, symbol }: Definition): number =>
    2 * Number(companions.includes(file.path)) + Number(LAYER.test(file.path) || LAYER.test(symbol.name))
  // A class answers several requests, and only one of its methods may make the call.
  const callerOf = (to: Definition): Prose => {
    const holder = isType(handler.symbol) && uses.find((use) => use.to === to)?.reference.holder
    return holder ? code(holder.name) : 'The handler'
  }
  const called = unique(
    uses.map(({ to }) => to),
    ({ symbol }) => symbol,
  ).filter(
    (to) =>
      rank(to) > 0 &&
      !to.symbol.isConstructor &&
      !(isType(to.symbol) && /service|repository/i.test(to.symbol.name)) &&
      index.usesOf(to).length <= 12,
  )
  return unique(
    called.sort((a, b) => rank(b) - rank(a) || Number(isRunnable(b.symbol)) - Number(isRunnable(a.symbol))),
    ({ file }) => file,
  )
    .slice(0, MOST_CALLED)
    .map((to) => ({
      ...onSymbol(to),
      title: isType(to.symbol)
        ? `Describe its data in ${code(posix.basename(to.file.path))}`
        : `Put the work in ${code(posix.basename(to.file.path))}`,
      explanation:
        `${callerOf(to)} ${isType(to.symbol) ? 'uses' : 'calls'} ${code(to.symbol.name)}. ${shapeOf(to)}`.trim(),
    }))
}

/** Where the example is put to use, if that is in so few places that they must be where it is wired in. */
export async function wiringStops(
  codebase: Codebase,
  definition: Definition,
  companions: readonly string[],
): Promise<StudyStop[]> {
  const index = await CallIndex.of(codebase)
  const uses = index
    .usesOf(definition)
    .filter(
      ({ reference: { file, node }, inferred }) =>
        !inferred &&
        codebase.roleOf(file.path) === 'source' &&
        !isAside(codebase, file.path) &&
        !definition.symbol.nodes.some((own) => own.contains(node)),
    )
  const isElsewhere = ({ reference }: Use): boolean => reference.file !== definition.file
  const places = unique(
    uses.some(isElsewhere) ? uses.filter(isElsewhere) : uses,
    ({ reference }) => reference.file,
  ).sort(
    (a, b) => Number(companions.includes(b.reference.file.path)) - Number(companions.includes(a.reference.file.path)),
  )
  const more = places.length > MOST_USERS ? ` It is used in ${places.length} files in all.` : ''
  return places
    .slice(0, more ? 1 : MOST_USERS)
    .map(({ reference: { file, node, holder } }) =>
      stopAt(
        file.path,
        node.line,
        `Wire it into ${code(posix.basename(file.path))}`,
        `${holder ? code(holder.name) : 'This line'} puts ${code(definition.symbol.shortName)} to use.${more}`,
      ),
    )
}
