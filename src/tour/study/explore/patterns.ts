import { largestGroups, unique } from '../../../base/collections.ts'
import { code, count, list, type Prose } from '../../../base/prose.ts'
import type { Definition } from '../../../code/catalog.ts'
import { referencesTo } from '../../../code/references.ts'
import type { SourceFile } from '../../../code/source-file.ts'
import { isType } from '../../../code/symbols.ts'
import type { Item } from '../../passage.ts'
import { isCode } from './hazards.ts'
import { at, mapGroups } from './page.ts'
import { definitionsIn, functionsIn, namesOf } from './symbols.ts'

/** Techniques that a word in a function's code gives away. */
const TECHNIQUES: [label: string, sign: RegExp][] = [
  ['Transactions', /\b(?:[$.]?[tT]ransaction|atomic|BeginTx|BeginTransaction(?:Async)?|db\.Begin)(?:\(| do\b)/g],
  [
    'Locks',
    /(?<!std(?:in|out|err)(?:\(\))?)\.R?[lL]ock\(\)|\bsynchronized ?\(|\block \(|\.synchronize\b|\bpthread_mutex_lock\(/g,
  ],
  [
    'Work in parallel',
    /\bgo (?:func|[\w.]{1,60})\(|\bPromise\.all(?:Settled)?\(|\basyncio\.gather\(|\bThread(?:\(|\.new\b)|\bthread::spawn\(|\bTask\.(?:Run|WhenAll|async)\(/g,
  ],
  ['Generators', /\byield\b(?= [\w[({*])/g],
  ['React hooks', /\buse(?:State|Effect|Reducer|Memo|Callback|Context)\(/g],
  ['Unsafe code', /\bunsafe \{/g],
  ['Methods made or called by name', /\b(?:define_method|method_missing|class_eval|instance_eval|getattr|setattr)\b/g],
]
/** These say nothing of how the code works. */
const DULL_DECORATOR =
  /^(?:Override|override|Suppress\w*|Deprecated|deprecated|derive|allow|inline|cfg\w*|spec|doc|impl|t\.\w+|typing\.\w+|overload|Nullable|Api\w+|Jvm\w+|Throws|\w+Mapping|Http[A-Z]\w+|Get|Post|Put|Patch|Delete|(?:\w+\.)(?:route|get|post|put|patch|delete)|property|\w+\.setter|(?:static|class)method)$/

export function patternsIn(file: SourceFile): (Item | undefined)[] {
  const definitions = definitionsIn(file)
  const functions = functionsIn(file)
  const among = (label: string, test: (each: Definition) => boolean): Item | undefined => {
    const found = functions.filter(test)
    return found[0] && { text: `${label}: ${namesOf(found, 4)}`, at: at(found[0]) }
  }
  const waiting = functions.filter(({ symbol }) =>
    symbol.modifiers?.some((word) => word === 'async' || word === 'suspend'),
  )
  return [
    ...heirItems(definitions).slice(0, 4),
    decoratorItem(definitions),
    ...TECHNIQUES.map(([label, sign]) => among(label, (each) => shows(each, sign))),
    among('Calling themselves', isRecursive),
    waiting.length > 1
      ? { text: `${waiting.length} of its ${count(functions.length, 'function')} are asynchronous` }
      : undefined,
  ]
}

function heirItems(definitions: Definition[]): Item[] {
  const parentsOf = ({ symbol: { supertypes = [] } }: Definition): Prose =>
    list(
      supertypes.map(({ text }) => code(text, 40)),
      3,
    )
  const heirs = definitions.filter(({ symbol }) => isType(symbol) && symbol.supertypes?.length)
  return mapGroups(heirs, parentsOf, (first, own) => ({
    text: `${namesOf(own, 3)} ${own.length > 1 ? 'build' : 'builds'} on ${parentsOf(first)}`,
    at: at(first),
  }))
}

function decoratorItem(definitions: Definition[]): Item | undefined {
  const names = definitions
    .flatMap(({ symbol }) => unique(symbol.decorators.map(({ text }) => /[\w.:]+/.exec(text)?.[0] ?? '')))
    .filter((name) => name && !DULL_DECORATOR.test(name))
  const counted = largestGroups(names, String).map(
    ([name, { length }]) => code(name) + (length > 1 ? ` (${length})` : ''),
  )
  return counted.length > 0 ? { text: `Annotated with ${list(counted, 6)}` } : undefined
}

function shows({ symbol: { body }, file }: Definition, sign: RegExp): boolean {
  return [...(body?.text.matchAll(sign) ?? [])].some(({ index }) =>
    isCode(file.root.leafAt((body?.start ?? 0) + index)),
  )
}

function isRecursive({ symbol, file }: Definition): boolean {
  const { shortName, body, owner } = symbol
  if (
    !body?.text.includes(`${shortName}(`) ||
    file.symbols.some((other) => other !== symbol && other.name === symbol.name)
  )
    return false
  return referencesTo(file, new Set([shortName])).some(
    ({ call, holder, receiver }) =>
      call &&
      holder === symbol &&
      (receiver
        ? [...file.language.self, symbol.receiver].includes(receiver.text) &&
          !file.language.superword?.test(receiver.text)
        : !owner || file.language.implicitSelf),
  )
}
