import { groupBy, unique } from '../../../../base/collections.ts'
import { code, list, type Prose } from '../../../../base/prose.ts'
import type { Definition } from '../../../../code/catalog.ts'
import { type CodeSymbol, isInTest, isRunnable, isType } from '../../../../code/symbols.ts'
import type { Syntax } from '../../../../code/syntax.ts'
import { pathOfType } from '../../../../code/type-text.ts'
import type { Chapter, Ground } from '../ground.ts'
import { functionsOf } from '../search.ts'
import { described, lengthOf, listed, nameOf, sentences, visitTo } from '../visits.ts'

/** Types with one supertype, or functions with one type of result. */
interface Family {
  /** As the code spells it. */
  name: string
  /** Absent for a library's. */
  base?: Definition
  members: Definition[]
}

const LEAST_FILES = 3
const MOST_FAMILIES = 3
/** A supertype that says nothing of what its subtypes are for. */
const EMPTY_BASE =
  /(?:^|\.)(?:self|dict|list|str|tuple|object|Object|Serializable|Cloneable|I?Disposable|I?Comparable|IEquatable|Generic|Protocol|Enum|ABC|TypedDict|Closeable|Attribute|List|Dictionary|Default|From|Display|Debug|Drop)$|(?:Exception|Error)$/
const PLUG = /(?:Handler|Middleware|Command|Plugin|Router|Action)(?:Func)?$/

/** Families of one shape, each shown on a plain member: the place where a new one plugs in. */
export const patterns: Chapter = (ground) => {
  const made = functionsOf(ground.files).flatMap((member) =>
    member.symbol.type && !member.symbol.owner && PLUG.test(member.symbol.type.text)
      ? { member, node: member.symbol.type }
      : [],
  )
  const families = [...subtypesIn(ground), ...familiesOf(ground, made)]
    .map((family) => ({ ...family, homes: unique(family.members, ({ file }) => file).length }))
    .filter(({ homes, name }) => homes >= LEAST_FILES && !EMPTY_BASE.test(name))
    .sort((a, b) => b.homes * (b.base ? 2 : 1) - a.homes * (a.base ? 2 : 1))
  return families.slice(0, MOST_FAMILIES).flatMap(({ name, members, base }) => {
    const bySize = members.toSorted((a, b) => lengthOf(a) - lengthOf(b))
    const plain = bySize.filter(
      ({ symbol, file }) =>
        !symbol.parent?.members.some(isRunnable) &&
        !symbol.modifiers?.includes('abstract') &&
        members.filter((other) => other.file === file).length === 1,
    )
    const example = plain[Math.floor(plain.length / 3)] ?? bySize[Math.floor(bySize.length / 2)]
    if (!example) return []
    const shared = sharedMethods(members)
    const others = unique(
      bySize.toReversed().filter((member) => member !== example),
      ({ symbol }) => symbol.name,
    )
    return {
      ...visitTo(example),
      key: `pattern ${name}`,
      theme: 'Recurring patterns',
      title: `${members.length} ${isType(example.symbol) ? 'types build on' : 'functions each make a'} ${code(name)}`,
      explanation: sentences(
        `To read the rest, or to add one, start from a short one such as ${nameOf(example)}.`,
        shared.length > 0 && `Most of them define ${list(shared, 4)}.`,
      ),
      passages: listed(undefined, [
        ...(base ? [{ ...described(base), text: `The contract is ${described(base).text}` }] : []),
        ...(others.length > 0 ? [{ text: `The largest: ${list(others.slice(0, 4).map(nameOf))}` }] : []),
      ]),
    }
  })
}

export function subtypesIn(ground: Ground): Family[] {
  const { codebase, files } = ground
  const declared = files.flatMap((file) =>
    file.symbols.flatMap((symbol) => {
      if (!symbol.supertypes?.length || symbol.kind === 'type' || isInTest(symbol)) return []
      // Rust names a trait on the methods that implement it.
      const type = isType(symbol)
        ? symbol
        : codebase.workspace.named(symbol.owner ?? '').find((found) => found.file === file)?.symbol
      return type ? symbol.supertypes.map((node) => ({ member: { symbol: type, file }, node })) : []
    }),
  )
  return familiesOf(ground, declared)
}

function familiesOf({ codebase }: Ground, named: { member: Definition; node: Syntax }[]): Family[] {
  const { names } = codebase.workspace
  const resolved = named.flatMap(({ member, node }) => {
    const path = pathOfType(node.text.replace(/^: */, ''))
    const base =
      path &&
      names
        .typeSpelled({ path, file: member.file, holder: member.symbol.parent })
        .definitions.find(({ symbol }) => symbol !== member.symbol)
    return path
      ? { member, base, name: base?.symbol.shortName ?? path.join(member.file.language.separator ?? '.') }
      : []
  })
  return [...groupBy(resolved, ({ base, name }): CodeSymbol | string => base?.symbol ?? name).values()].map((own) => ({
    name: own[0]?.name ?? '',
    base: own[0]?.base,
    members: unique(
      own.map(({ member }) => member),
      ({ symbol }) => symbol,
    ),
  }))
}

function sharedMethods(members: Definition[]): Prose[] {
  const names = members.flatMap(({ symbol }) =>
    unique(symbol.members.filter((each) => isRunnable(each) && !each.isConstructor).map(({ shortName }) => shortName)),
  )
  return [...groupBy(names, String)].filter(([, own]) => own.length > members.length / 2).map(([name]) => code(name))
}
