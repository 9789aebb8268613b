import { posix } from 'node:path'
import { cached } from '../../../base/collections.ts'
import type { Import } from '../../../code/language.ts'
import type { SourceFile } from '../../../code/source-file.ts'
import { isTestCase } from '../../../code/symbols.ts'
import type { Syntax } from '../../../code/syntax.ts'
import type { Draft } from '../../examples/assemble.ts'
import type { Piece, Rule } from '../../examples/piece.ts'
import type { Place } from '../dialect.ts'
import { argumentsOf, commandOf, testPiece } from './pieces.ts'

const TEST_LIBRARY =
  /minitest|rspec|test[-/_]unit|mocha|simplecov|coveralls|webmock|bundler|rubygems|pry|debug|_helper|\/test$/

export function testsIn(file: SourceFile, place: Place): Draft[] {
  const imports = requiredBy(file, place)
  const levels = new Map<Syntax, Piece[]>()
  return file.symbols.flatMap((test): Draft[] => {
    const { body, shortName, start, parent } = test
    if (!isTestCase(test) || test.isSkipped || !body) return []
    const described = describedAround(body)
    const rule: Rule = (node) => (node.type === 'identifier' && node.text === 'described_class' ? described : undefined)
    const setup: Piece[] = []
    for (let around = body.parent; around; around = around.parent) {
      const block = around
      if (!/^(program|body_statement|block_body)$/.test(block.type)) continue
      const outer = cached(levels, block, () => block.parts.flatMap((part) => setupIn(part, rule)))
      // An inner `let` takes the place of an outer one.
      setup.unshift(
        ...outer.filter(
          (piece) =>
            piece.isNeeded || !setup.some(({ declares }) => [...piece.declares].some((name) => declares.has(name))),
        ),
      )
    }
    const bare = shortName.replace(/^test_/, '')
    // A block's name is words already, and a method's is not.
    const name = test.kind === 'test' ? bare : bare.replaceAll('_', ' ')
    const title = parent?.kind === 'suite' ? `${parent.shortName} ${name}` : name
    return [
      {
        title,
        origin: 'test',
        at: { path: file.path, line: start },
        file,
        setup,
        imports,
        body: body.parts.map((part) => testPiece([part], rule)),
      },
    ]
  })
}

function describedAround(node: Syntax): string | undefined {
  const subjectOf = (call: Syntax): Syntax | undefined =>
    call.field('method')?.text === 'describe'
      ? argumentsOf(call).find(({ type }) => /^(constant|scope_resolution)$/.test(type))
      : undefined
  const call = node.closest(subjectOf)
  return call && subjectOf(call)?.text
}

function setupIn(node: Syntax, rule: Rule): Piece[] {
  const name = node.type === 'method' ? (node.field('name')?.text ?? '') : commandOf(node)
  const body = (node.field('block') ?? node).field('body')?.parts ?? []
  if (name === 'setup' || name === 'before')
    return body
      .map((part) => testPiece([part], rule))
      .map((piece) => ({ ...piece, isNeeded: piece.declares.size === 0 }))
  if (node.type === 'call' && /^(let!?|subject)$/.test(name)) {
    const variable = argumentsOf(node)[0]?.text.slice(1) ?? name
    const piece = testPiece(body, rule)
    const [first, ...rest] = piece.lines
    const lines =
      body.length === 1
        ? [`${variable} = ${first}`, ...rest]
        : [`${variable} = begin`, ...piece.lines.map((line) => `  ${line}`), 'end']
    return [{ ...piece, lines, declares: new Set([variable]), isNeeded: name === 'let!' }]
  }
  const isHelper =
    node.type === 'method'
      ? !/^(test_|teardown)/.test(name)
      : /^(class|module|assignment|(if|unless)_modifier)$/.test(node.type)
  return isHelper && !/\b(def test_|(it|test|describe) ["'])/.test(node.text) ? [testPiece([node], rule)] : []
}

/** The path of the file that a `require` in `from` loads, where that is the project's own. */
export function requiredPath(specifier: string, from: SourceFile, { codebase }: Place): string | undefined {
  const wanted = `${specifier.replace(/\.rb$/, '')}.rb`
  if (specifier.startsWith('.'))
    return [posix.join(posix.dirname(from.path), wanted)].find((path) => codebase.roleOf(path))
  const found = codebase.files.filter(
    ({ path }) => /(^|\/)(lib|test|spec)\/$/.test(path.slice(0, -wanted.length)) && path.endsWith(`/${wanted}`),
  )
  return found.sort((a, b) => a.path.length - b.path.length)[0]?.path
}

/** What a test file loads, less its framework. Of its helpers' `require`s, only the project's own files count. */
function requiredBy(file: SourceFile, place: Place, isHelper = false): Import[] {
  return file.imports
    .filter(({ node }) => !node.closest(({ type }) => /^(if|unless|begin)/.test(type)))
    .flatMap(({ imports }) => imports)
    .flatMap(({ specifier }): Import[] => {
      const path = requiredPath(specifier, file, place)
      if (path === undefined)
        return isHelper || TEST_LIBRARY.test(specifier) || !/^[\w/-]+$/.test(specifier) ? [] : [{ specifier }]
      const helper = place.codebase.workspace.file(path)
      if (place.codebase.roleOf(path) === 'source') return [requireOf(path)]
      return helper && !isHelper ? requiredBy(helper, place, true) : []
    })
}

export function requireOf(path: string): Import {
  return { specifier: (/(?:^|\/)lib\/(.+)$/.exec(path)?.[1] ?? `../${path}`).replace(/\.rb$/, '') }
}
