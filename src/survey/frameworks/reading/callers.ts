import { cached, isDefined } from '../../../base/collections.ts'
import type { Definition } from '../../../code/catalog.ts'
import { read } from '../../../code/language.ts'
import type { SourceFile } from '../../../code/source-file.ts'
import type { CodeSymbol } from '../../../code/symbols.ts'
import type { Syntax } from '../../../code/syntax.ts'
import { argumentOf, type Invocation, invocationsIn } from './invocations.ts'
import { importsIn } from './outline.ts'
import type { Values } from './values.ts'

const MOST_CALLS = 20
const known = new WeakMap<Values, Map<CodeSymbol, Invocation[]>>()

/** What the callers of a function pass for the parameter that `name` means. */
export function argumentsFor(name: Syntax, values: Values, most = MOST_CALLS): Syntax[] {
  const holder = values.holderOf(name)
  if (!holder) return []
  const { parameters = [], receiver, extended } = holder.symbol
  const index = parameters.findIndex((parameter) => parameter.name === name.text)
  if (index < 0 && !(extended && receiver === name.text)) return []
  const calls = cached(known, values, () => new Map<CodeSymbol, Invocation[]>())
  return cached(calls, holder.symbol, () => callsTo(holder, values))
    .slice(0, most)
    .map((call) => (index < 0 ? call.receiver : argumentOf(call, name.text, index)))
    .filter(isDefined)
}

function callsTo({ symbol, file }: Definition, values: Values): Invocation[] {
  const isDefault = symbol.modifiers?.includes('default') || symbol.nodes.at(-1)?.text.startsWith('module.exports =')
  const name = (symbol.isConstructor && symbol.owner) || symbol.shortName
  const isNearest = ({ path }: SourceFile): boolean =>
    values.workspace
      .named(name)
      .every((other) => other.symbol === symbol || sharedSteps(path, other.file.path) < sharedSteps(path, file.path))
  return values.files.flatMap((caller) => {
    const { root, language } = caller
    if (language.family !== file.language.family) return []
    const aliases = (isDefault ? importsIn(caller) : [])
      .filter(
        ({ name: taken = 'default', specifier }) =>
          taken === 'default' && language.locates(specifier, caller, file) === 'file',
      )
      .map(({ local }) => local)
    const named =
      aliases.length > 0 || root.source.text.includes(name)
        ? invocationsIn(root, (word) => word === name || aliases.includes(word))
        : []
    const calls = named.filter((call) => {
      const callee = values.definitionOf(call.node)?.symbol
      // An extension of a library's type is called on a receiver whose type is seldom written.
      return callee
        ? callee === symbol || callee === symbol.parent
        : aliases.includes(call.name) || (symbol.extended !== undefined && isNearest(caller))
    })
    return isDefault && root.source.text.includes(')(') ? [...calls, ...requiredAndCalled(caller, file, values)] : calls
  })
}

function sharedSteps(path: string, other: string): number {
  const steps = other.split('/')
  return path.split('/').findIndex((step, index) => step !== steps[index])
}

/** `require('./routes')(app)`. */
function requiredAndCalled(caller: SourceFile, module: SourceFile, values: Values): Invocation[] {
  return invocationsIn(caller.root, 'require').flatMap(({ node, name, arguments: [specifier] }) => {
    const outer = node.index === 0 ? node.parent : undefined
    const call = outer && read(caller.language.calls, outer)
    if (!outer || !call || values.moduleAt(values.text(specifier), caller) !== module) return []
    return { node: outer, name, arguments: call.arguments, options: new Map<string, Syntax>() }
  })
}
