import { cached } from '../../../base/collections.ts'
import { read } from '../../../code/language.ts'
import type { SourceFile } from '../../../code/source-file.ts'
import type { CodeSymbol } from '../../../code/symbols.ts'
import type { Syntax } from '../../../code/syntax.ts'
import type { Draft } from '../../examples/assemble.ts'
import type { Piece } from '../../examples/piece.ts'
import { testPiece } from './pieces.ts'

/** A test that counts on these would run the real thing in a script. */
const STUB =
  /\b(vi|jest|sinon|mock|td|MockDate)\.(mock|doMock|unstable_mockModule|stub\w*|spyOn|useFakeTimers|set\w*|module|method|replace)\(|\b(nock|proxyquire|setupServer)\(|\bglobal(This)?\.\w+ = /
const HOOK = /^(\w+\.)?(before(Each|All)?|setup)\(/
const FRAMEWORK = /^(Deno\.)?[xf]?(it|test|specify|describe|context|suite|after(Each|All)?)\b/

export function testsIn(file: SourceFile): Draft[] {
  const levels = new Map<Syntax, Level>()
  return file.symbols.filter(isPlainTest).flatMap(({ body, shortName, parent, start }): Draft[] => {
    if (body?.type !== 'statement_block') return []
    const around: Level[] = []
    for (let block = body.parent; block; block = block.parent) {
      const found = block
      if (found.type === 'program' || found.type === 'statement_block')
        around.unshift(cached(levels, found, () => levelOf(found)))
    }
    if (around.some(({ isStubbed }) => isStubbed)) return []
    const setup = [
      ...around.flatMap((level, index) => unshadowed(level.pieces, around.slice(index + 1))),
      ...around.flatMap(({ hooks }) => hooks),
    ]
    const isNamedAlready = !parent || shortName.toLowerCase().includes(parent.shortName.toLowerCase())
    const title = isNamedAlready ? shortName : `${parent.shortName} › ${shortName}`
    return [
      { title, origin: 'test', at: { path: file.path, line: start }, file, setup, body: body.parts.map(testPiece) },
    ]
  })
}

/** What a file, or a group of tests, has beside its tests. */
interface Level {
  pieces: Piece[]
  hooks: Piece[]
  isStubbed: boolean
}

function levelOf(block: Syntax): Level {
  const statements = block.parts.filter(
    (part) => !FRAMEWORK.test(part.text) && !read(block.source.language.imports, part),
  )
  const hooks = statements.filter(({ text }) => HOOK.test(text))
  const bodies = hooks.flatMap((hook) => hook.parts[0]?.field('arguments')?.parts.at(-1)?.field('body') ?? [])
  const others = statements.filter((part) => !hooks.includes(part) && !/\b(it|test|describe)\(/.test(part.text))
  return {
    pieces: others.map(testPiece),
    hooks: bodies.flatMap((body) => (body.type === 'statement_block' ? body.parts : body)).map(testPiece),
    isStubbed: [...hooks, ...others].some(({ type, text }) => type === 'expression_statement' && STUB.test(text)),
  }
}

function unshadowed(pieces: Piece[], inner: Level[]): Piece[] {
  const hidden = new Set(inner.flatMap((level) => level.pieces.flatMap(({ declares }) => [...declares])))
  return pieces.filter(({ declares, touches = [] }) => ![...declares, ...touches].some((name) => hidden.has(name)))
}

function isPlainTest(symbol: CodeSymbol): boolean {
  for (let each: CodeSymbol | undefined = symbol; each; each = each.parent) {
    const callee = each.clauses[0]?.node.field('function')?.text ?? ''
    if (each.isSkipped || /\.(each|for|fails|failing|runIf|skipIf)/.test(callee)) return false
  }
  return symbol.kind === 'test'
}
