import { only, unique } from '../base/collections.ts'
import type { Definition } from '../code/catalog.ts'
import { bindingOf } from '../code/scope.ts'
import { flatten, type Statement, statementsOf } from '../code/statements.ts'
import { type CodeSymbol, isRunnable, isType } from '../code/symbols.ts'
import type { Syntax } from '../code/syntax.ts'
import type { SideEffect } from './facts.ts'
import { effectOfCall } from './frameworks/effect-calls.ts'
import { type Invocation, invocationAt, siteOf } from './frameworks/reading/invocations.ts'
import { ownNodes } from './frameworks/reading/own-nodes.ts'
import { quoted } from './frameworks/reading/quoting.ts'
import { Values } from './frameworks/reading/values.ts'
import { WORKSPACES } from './frameworks/reading/workspaces.ts'

const OWN_STATE =
  /^((this|self|cls|\$this|static)(\.|->|::)|\$_SESSION|(window|globalThis|process\.env|ENV|os\.environ)[.[])/
const OWN_MODULE = /^(\.|[@~]\/|(crate|super|self)\b)/
const COLLECTION = /^(?:\{\s*\}|\[\s*\])$|^(?:new (?:Hash)?(?:Map|Set)\b|(?:dict|set)\(|make\(map\b|\w*Map::new\()/
/** The type in `&mut Store::open()?`, which the resolver does not see through. */
const MAKER = /^(?:&(?:mut )?)?(?:\w+::)*([A-Z]\w*)::\w+\(/
const COMMON_VERB = /^(?:where|create|find|findAll|exists|destroy)!?$/
const RUBY_MODEL = /< ?(?:::)?(?:ApplicationRecord|ActiveRecord::Base|Sequel::Model)\b|\binclude Mongoid::Document\b/
const DEEPEST_WRAPPER = 3

/** What a function's own code does outside itself, in the order of the text. The effects of its callees are not listed. */
export function sideEffectsIn(definition: Definition): SideEffect[] {
  // A project's own loggers are how it reaches its log.
  return effectsIn(definition, (call, kind) =>
    kind === 'database' ? reachesDatabase(call, definition, 0) : kind === 'log' || !isOwn(call, definition),
  )
}

/** Also the calls that are only named like an effect, for a caller that must not miss one. */
export function possibleEffectsIn(definition: Definition): SideEffect[] {
  return effectsIn(definition, () => true)
}

function effectsIn(
  definition: Definition,
  holds: (call: Invocation, kind: SideEffect['kind']) => boolean,
): SideEffect[] {
  const effects = flatten(statementsOf(definition.symbol)).flatMap((statement) => {
    const found: { kind: SideEffect['kind']; node: Syntax }[] = []
    for (const node of ownNodes(statement)) {
      const call = invocationAt(node)
      const kind = call ? effectOfCall(call, declaredTypeOf(call.receiver, definition.symbol)) : effectOfSyntax(node)
      if (call && kind && !holds(call, kind)) continue
      // The calls of one chain are one effect.
      if (kind && !found.some((outer) => outer.kind === kind && outer.node.contains(node))) found.push({ kind, node })
    }
    if (found.length === 0 && changesState(statement, definition)) found.push({ kind: 'state', node: statement.node })
    return found
  })
  return unique(
    effects
      .sort((a, b) => a.node.start - b.node.start)
      .map(({ kind, node }) => ({ ...siteOf(node), kind, text: quoted(node).replace(/;$/, '') })),
    ({ line, text }) => `${line} ${text}`,
  )
}

/** Whether what the project declares bears out a call that is named like a query. */
function reachesDatabase({ node, name, receiver }: Invocation, { file }: Definition, depth: number): boolean {
  const workspace = WORKSPACES.get(file)
  if (!workspace) return true
  const values = new Values([], workspace)
  const origin = receiver ? values.origin(receiver).text : ''
  const maker = MAKER.exec(origin)?.[1]
  const callee =
    values.definitionOf(node) ?? only(workspace.named(name).filter(({ symbol }) => maker && symbol.owner === maker))
  if (callee && isRunnable(callee.symbol) && callee.symbol.body) {
    const isQuery = (call: Invocation, kind: SideEffect['kind']): boolean =>
      kind === 'database' && reachesDatabase(call, callee, depth + 1)
    return depth < DEEPEST_WRAPPER && effectsIn(callee, isQuery).some(({ kind }) => kind === 'database')
  }
  if (!receiver) return true
  if (COLLECTION.test(origin)) return false
  if (!/^[A-Z][a-z]\w*$/.test(receiver.text) || !COMMON_VERB.test(name)) return true
  if (file.language.family === 'ruby')
    return workspace
      .named(receiver.text)
      .flatMap((type) => values.ancestry(type))
      .some(({ symbol }) => symbol.nodes.some(({ text }) => RUBY_MODEL.test(text)))
  const imported = file.imports.flatMap(({ imports }) => imports).find(({ local }) => local === receiver.text)
  const isOfLibrary = imported && !OWN_MODULE.test(imported.specifier) && !/model/.test(imported.specifier)
  return file.language.family !== 'javascript' || !isOfLibrary || values.definitionOf(receiver) !== undefined
}

/** Whether the file shows that the callee, or its type, is the project's own, and so only a namesake of a library's. */
function isOwn({ name, receiver }: Invocation, { symbol, file }: Definition): boolean {
  const isImported = (wanted: string): boolean =>
    file.imports.some(({ imports }) =>
      imports.some(({ local, specifier }) => local === wanted && OWN_MODULE.test(specifier)),
    )
  const isFunctionOf = (holder: CodeSymbol | undefined): boolean =>
    file.symbols.some((each) => each.shortName === name && each.parent === holder && isRunnable(each) && each.body)
  if (!receiver)
    return (
      isImported(name) ||
      isFunctionOf(undefined) ||
      (file.language.implicitSelf === true && isFunctionOf(symbol.parent))
    )
  const { text } = receiver
  if (/^(\$?this|self|cls)$/.test(text)) return isFunctionOf(symbol.parent)
  return (
    /^[A-Z]/.test(text) && (isImported(text) || file.symbols.some((each) => isType(each) && each.shortName === text))
  )
}

/** Of a field of the function's own class. */
function declaredTypeOf(receiver: Syntax | undefined, { parent }: CodeSymbol): string | undefined {
  const name = /^(?:this\.|self\.|\$this->)?(\w{1,80})$/.exec(receiver?.text ?? '')?.[1]
  const field = name && parent?.members.find(({ kind, shortName }) => kind === 'field' && shortName === name)
  return field ? field.type?.text.split('<')[0] : undefined
}

function effectOfSyntax({ type, text, parent, source }: Syntax): SideEffect['kind'] | undefined {
  if (type === 'subshell' && source.language.family === 'ruby') return 'process'
  if (type === 'redirected_statement') return />>? ?(?!\/dev\/)["$\w./~]/.test(text.slice(-200)) ? 'file' : undefined
  const isPrinting = type === 'binary_expression' && parent?.type !== type && /^(std::)?(cout|cerr|clog) ?<</.test(text)
  return isPrinting || type === 'echo_statement' ? 'log' : undefined
}

/** An assignment to the object's own fields or to a variable outside the function. Setting up a new object is none. */
function changesState(statement: Statement, { symbol, file }: Definition): boolean {
  const { kind, subject, node } = statement
  const isCounting =
    kind === 'do' && subject !== undefined && /^(\+\+|--)|(\+\+|--);?$/.test(subject.text) && subject.parts.length === 1
  const target = isCounting ? subject.parts[0] : kind === 'assign' ? statement.target : undefined
  if (!target || symbol.isConstructor || target === symbol.nameNode) return false
  const head = target.leafAt(target.start)
  if (OWN_STATE.test(target.text) || /^(instance|class|global)_variable$/.test(head.type)) return true
  const { identifiers, assignmentDeclares, implicitSelf, family } = file.language
  if (!identifiers.includes(head.type) || /decl|_item|function/.test(node.type) || family === 'elixir') return false
  if (head.text === symbol.receiver) return head !== target
  if (assignmentDeclares && head === target) return isDeclaredGlobal(head.text, symbol.body)
  if (bindingOf(head, symbol)) return false
  const isOuter = file.symbols.some(
    ({ shortName, parent, kind: what }) =>
      shortName === head.text && /variable|field|constant/.test(what) && (!parent || parent === symbol.parent),
  )
  return isOuter || (implicitSelf === true && !assignmentDeclares && symbol.owner !== undefined && head === target)
}

function isDeclaredGlobal(name: string, body: Syntax | undefined): boolean {
  return body?.childrenOf('global_statement').some(({ parts }) => parts.some(({ text }) => text === name)) ?? false
}
