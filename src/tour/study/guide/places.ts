import { posix } from 'node:path'
import { maxBy, unique } from '../../../base/collections.ts'
import { folderOf, folderPrefixOf } from '../../../base/paths.ts'
import { code, list, type Prose } from '../../../base/prose.ts'
import type { Definition } from '../../../code/catalog.ts'
import { languageOf } from '../../../code/languages/registry.ts'
import { isRunnable, isType } from '../../../code/symbols.ts'
import { wordsOf } from '../../../code/words.ts'
import { linesOf } from '../../../repository/diff.ts'
import { CallIndex, type Use } from '../../../survey/call-index.ts'
import type { Codebase } from '../../../survey/codebase.ts'
import { purposeOf } from '../../../survey/purpose.ts'
import { isAside } from '../../../survey/standing.ts'
import { onSymbol, type StudyStop } from '../assemble.ts'
import type { Example, Kind } from './examples.ts'
import { fileNameOf, stopAt } from './stops.ts'

const MOST_USERS = 2
const SHOWN_LINES = 30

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
export async function ownStop(
  codebase: Codebase,
  kind: Kind,
  example: Example,
  definition: Definition | undefined,
): Promise<StudyStop> {
  const { path, line, label, isFile } = example
  const isMigration = kind.name === 'migration'
  const adding = `Add the ${kind.name} to ${fileNameOf(path)}`
  const creating = isMigration ? 'Write the migration' : `Create the ${kind.name} in a file of its own`
  const title = isFile ? creating : adding
  const home = homeOf(kind, example)
  if (definition) return { ...onSymbol(definition), title, explanation: `${home} ${shapeOf(definition)}`.trim() }
  const { length } = linesOf((await codebase.text(path)) ?? '')
  // A file that lists them all gains the next one at its end.
  if (isFile && isMigration && kind.examples.length === 1 && !/\d/.test(label)) {
    const tail = { path, line: Math.max(length - SHOWN_LINES + 1, 1), end: length }
    return stopAt(tail, adding, 'One file holds them all. This is its end.')
  }
  const end = isFile ? Math.min(length, line + SHOWN_LINES - 1) : line
  return stopAt(length > 0 ? { path, line, end } : { path }, title, home)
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
  const home = path.includes(label) ? folderPrefixOf(path) : path
  const place = isFile ? `in ${home ? code(home, 120) : 'the top folder'}` : 'here'
  const beside = others.length > 0 ? `, beside ${list(others, 3)}` : ''
  return `${label.includes(posix.basename(path)) ? 'The example' : code(label)} is ${place}${beside}.${stamp}`
}

export function shapeOf(definition: Definition): Prose {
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
  const bases = supertypes.map(({ text }) => code(text, 50))
  const facts = [
    bases.length > 0 && `builds on ${list(bases, 2)}`,
    marks.length > 0 && `is marked ${list(marks, 3)}`,
    methods.length > 0 && `defines ${list(methods, 4)}`,
  ].filter((fact) => fact !== false)
  const purpose = purposeOf(definition)
  return [facts.length > 0 && `${code(shortName)} ${list(facts)}.`, purpose && `Its doc comment says: “${purpose}”`]
    .filter(Boolean)
    .join(' ')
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
        { path: file.path, line: node.line },
        `Wire it into ${fileNameOf(file.path)}`,
        `${holder ? code(holder.name) : 'This line'} puts ${code(definition.symbol.shortName)} to use.${more}`,
      ),
    )
}
