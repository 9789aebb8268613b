import { posix } from 'node:path'
import { isDefined } from '../../../base/collections.ts'
import { foldersOf } from '../../../base/paths.ts'
import type { Definition } from '../../../code/catalog.ts'
import { type Import, read } from '../../../code/language.ts'
import { unquoted } from '../../../code/languages/common.ts'
import type { SourceFile } from '../../../code/source-file.ts'
import type { CodeSymbol } from '../../../code/symbols.ts'
import type { Syntax } from '../../../code/syntax.ts'
import type { Draft } from '../../examples/assemble.ts'
import { marginOf, type Piece, writtenPiece } from '../../examples/piece.ts'
import type { Place } from '../dialect.ts'
import { testPiece } from './pieces.ts'

const FIXTURE = /^@(\w+\.)?fixture\b/
const PARAMETRIZE = /^@(\w+\.)*parametrize\(/
const MOST_CASES = 3
/** A longer test is shown with its first case alone. */
const MOST_REPEATED_LINES = 2
const NAMESPACE: Import = { specifier: 'types', name: 'SimpleNamespace', local: 'SimpleNamespace' }

export function testsIn(file: SourceFile, place: Place): Draft[] {
  const fixtures = fixturesFor(file, place)
  const outer = file.root.parts
    .filter(
      (part) =>
        !read(file.language.imports, part) &&
        !/^(@.*\n)*(async )?(def test|class Test)|^@(\w+\.)?fixture/.test(part.text),
    )
    .filter((part) => /^(expression_statement|(function|class|decorated)_definition)$/.test(part.type))
    .map((part) => ({ ...testPiece([part]), touches: /^(\w+)[.[]/.exec(part.text)?.slice(1) }))
  return file.symbols.flatMap((test): Draft[] => {
    const cases = test.isTest && test.body && isPlain(test) ? casesOf(test) : undefined
    if (!cases) return []
    const asked = parametersOf(test).filter((name) => !cases[0]?.has(name))
    const inner = fixtures.filter(
      ({ symbol }) => !symbol.parent || (symbol.parent === test.parent && symbol.path === file.path),
    )
    const given = fixturePieces(asked, inner)
    const own = instancePieces(test)
    if (!given || !own) return []
    const body = test.body?.parts.map((part) => testPiece([part])) ?? []
    const isShort = body.flatMap(({ lines }) => lines).length <= MOST_REPEATED_LINES
    const runs = cases.slice(0, isShort ? MOST_CASES : 1).flatMap((values) => [...valuePieces(values, body), ...body])
    const setup = [
      ...outer.filter(({ declares }) => !given.some((piece) => [...declares].some((name) => piece.declares.has(name)))),
      ...given,
      ...own,
    ]
    const title = test.shortName.replace(/^test_?/, '').replaceAll('_', ' ') || test.name
    const at = { path: file.path, line: test.start }
    return [{ title, origin: 'test', at, file, setup, body: runs, imports: own.length > 0 ? [NAMESPACE] : [] }]
  })
}

function parametersOf({ parameters = [] }: CodeSymbol): string[] {
  return parameters.filter((parameter) => !parameter.default).map(({ name }) => name)
}

/** Any other mark or base class may patch, skip or prepare something. */
function isPlain({ decorators, parent }: CodeSymbol): boolean {
  const isKnown = ({ text }: Syntax): boolean => PARAMETRIZE.test(text) || /\.(asyncio|anyio)$/.test(text)
  const bases = parent?.supertypes ?? []
  return (
    decorators.every(isKnown) &&
    !parent?.decorators.length &&
    bases.every(({ text }) => /^(object|(unittest\.)?TestCase)$/.test(text))
  )
}

/** The values of each run. A test with no parameters has one run, with none. */
function casesOf({ decorators }: CodeSymbol): Map<string, Syntax>[] | undefined {
  const [mark, second] = decorators.filter(({ text }) => PARAMETRIZE.test(text))
  if (!mark) return [new Map()]
  const [head, rows] = mark.parts[0]?.field('arguments')?.parts ?? []
  if (second || !head || !rows || !/^(list|tuple)$/.test(rows.type)) return undefined
  const names = (head.type === 'string' ? (unquoted(head) ?? '').split(',') : head.parts.map(unquoted)).map(
    (name) => name?.trim() ?? '',
  )
  const valuesIn = (row: Syntax): Syntax[] => {
    if (row.field('function')?.text === 'pytest.param') return []
    if (names.length === 1 && head.type === 'string') return [row]
    return /^(list|tuple)$/.test(row.type) ? row.parts : []
  }
  const cases = rows.parts
    .map(valuesIn)
    .filter(({ length }) => length === names.length)
    .map((values) => new Map(values.map((value, index) => [names[index] ?? '', value])))
  return cases.length > 0 ? cases : undefined
}

function valuePieces(values: Map<string, Syntax>, body: Piece[]): Piece[] {
  return [...values]
    .filter(([name]) => body.some(({ uses, declares }) => uses.has(name) || declares.has(name)))
    .map(([name, value]) => ({ ...assignment(name, value), declares: new Set([name]) }))
}

function assignment(target: string, value: Syntax): Piece {
  const piece = testPiece([value])
  return { ...piece, lines: piece.lines.map((line, index) => (index === 0 ? `${target} = ${line}` : line)) }
}

/** The nearest come first. */
function fixturesFor(file: SourceFile, { codebase }: Place): Definition[] {
  const folders = ['', ...foldersOf(file.path)].reverse()
  const shared = folders.map((folder) => codebase.workspace.file(posix.join(folder, 'conftest.py'))).filter(isDefined)
  return [file, ...shared].flatMap((each) =>
    each.symbols
      .filter(({ decorators }) => decorators.some(({ text }) => FIXTURE.test(text)))
      .map((symbol) => ({ symbol, file: each })),
  )
}

/** Each fixture's body up to its value, after the fixtures that it asks for. Nothing where one is not to be had. */
function fixturePieces(names: string[], fixtures: Definition[]): Piece[] | undefined {
  const pieces = new Map<string, Piece | undefined>()
  const ordered: Piece[] = []
  const add = (name: string): boolean => {
    if (pieces.has(name)) return pieces.get(name) !== undefined
    pieces.set(name, undefined)
    const symbol = fixtures.find((each) => each.symbol.shortName === name)?.symbol
    const piece = symbol && parametersOf(symbol).every(add) ? fixturePiece(symbol) : undefined
    pieces.set(name, piece)
    if (piece) ordered.push(piece)
    return piece !== undefined
  }
  return names.every(add) ? ordered : undefined
}

function fixturePiece({ shortName: name, body }: CodeSymbol): Piece | undefined {
  const end = endIn(body)
  const [first] = body?.parts ?? []
  if (!end || !body || !first) return undefined
  const value = end.type === 'return_statement' ? end.parts[0] : end.parts[0]?.parts[0]
  const piece = testPiece(
    body.parts.filter(({ start }) => start <= end.start),
    (node, write) => {
      if (node === end)
        return value?.text === name && end.parent === body ? '' : `${name} = ${value ? write.text(value) : 'None'}`
      return node.start >= end.end ? '' : undefined
    },
  )
  piece.declares.add(name)
  const before = (node: Syntax): Syntax[] =>
    node.end <= end.end ? [node] : node.start < end.end ? node.parts.flatMap(before) : []
  return {
    ...piece,
    nodes: piece.nodes.flatMap(before),
    isNeeded: true,
    opens: marginOf(end).slice(marginOf(first).length),
  }
}

/** The statement that gives a fixture's value, at the top of its body or within a `with`. */
function endIn(block: Syntax | undefined): Syntax | undefined {
  for (const part of block?.parts ?? []) {
    if (/^(return|yield)\b/.test(part.text)) return part
    const inner = part.type === 'with_statement' ? endIn(part.field('body')) : undefined
    if (inner) return inner
  }
  return undefined
}

/** What stands for `self` in a test that is a method: its class's fields and its `setUp`. */
function instancePieces({ parent, body }: CodeSymbol): Piece[] | undefined {
  const setUp = parent?.members.find(({ shortName }) => /^(setUp|setup_method|setup)$/.test(shortName))?.body
  const text = [setUp?.text, body?.text].join('\n')
  const attributes = [...text.matchAll(/\bself\.(?!assert)(\w+)( = )?/g)]
  if (!parent || attributes.length === 0) return []
  const assigned = new Set(attributes.filter(([, , equals]) => equals).map(([, name]) => name))
  const pieces = [writtenPiece('self = SimpleNamespace()', 'self')]
  for (const name of new Set(attributes.map(([, name]) => name).filter((name) => !assigned.has(name)))) {
    const value = parent.members.find((member) => member.shortName === name && member.kind === 'field')?.body
    if (!value) return undefined
    pieces.push(assignment(`self.${name}`, value))
  }
  return [...pieces, ...(setUp?.parts ?? []).map((part) => testPiece([part]))].map((piece) => ({
    ...piece,
    isNeeded: true,
  }))
}
