import { only } from '../../../base/collections.ts'
import { code, type Prose } from '../../../base/prose.ts'
import { bare, excerpt } from '../../../change/behavior/excerpt.ts'
import { guardsOf, settingOf } from '../../../change/behavior/guards.ts'
import { read } from '../../../code/language.ts'
import { referenceAt } from '../../../code/references.ts'
import { flatten, type Statement, statementsOf } from '../../../code/statements.ts'
import type { Syntax } from '../../../code/syntax.ts'
import type { Codebase } from '../../../survey/codebase.ts'
import { callsOf, nameOf, type Spot, spotAt, statementsIn } from './spot.ts'

/** One step back on a value's way to the failure. */
export interface Origin {
  text: Prose
  spot: Spot
  /** `empty`: a function's way of returning nothing. `received`: from a caller that is not shown. */
  kind: 'assigned' | 'passed' | 'received' | 'empty'
}

const MOST_ORIGINS = 6
const NOTHING = /^(null|undefined|None|nil|default|nil, nil)$/
/** The name that an expression begins with, and the member after it. */
const VARIABLE = /^[&*]?([$@]?[\p{L}_][\p{L}\p{N}_]*)(?:(?:\.|->)([\p{L}\p{N}_#]+))?(?:$|[.[?!-])/u
const WRAPPING = /^(await|await_expression|try_expression|(value_)?argument|non_null_expression|expression_list)$/

/** Follows `value` back from the first of `spots`, through assignments and through the calls that the others made. */
export function originsOf(codebase: Codebase, value: Syntax, spots: readonly Spot[], isMissing: boolean): Origin[] {
  const origins: Origin[] = []
  let [node, rest]: [Syntax | undefined, readonly Spot[]] = [value, spots]
  while (node && rest[0] && origins.length < MOST_ORIGINS) {
    const [spot, caller] = rest
    const plain = unwrapped(node)
    const empty = isMissing ? emptyResult(codebase, plain, spot) : undefined
    if (empty) return [...origins, empty]
    const name = variableIn(plain, spot)
    if (name === undefined) break
    const assigned = lastAssignment(name, plain, spot)
    if (assigned?.subject) {
      const isSure = guardsOf(assigned).every(({ holder }) => holder.kind === 'try' || holder.node.contains(plain))
      const verb = assigned.kind === 'for' ? 'is an item of' : isSure ? 'comes from' : 'can come from'
      const text = `${code(name)} ${verb} ${excerpt(assigned.subject)}${isSure ? '' : settingOf(assigned)}`
      origins.push({ kind: 'assigned', text, spot: { ...spot, line: assigned.node.line } })
      node = assigned.subject
    } else if (caller) {
      node = argumentFor(name, spot, caller)
      if (!node) break
      const text = `${nameOf(caller)} passes ${excerpt(node)} to ${nameOf(spot)}${node.text === name ? '' : ` as ${code(name)}`}`
      origins.push({ kind: 'passed', text, spot: { ...caller, line: node.line } })
      rest = rest.slice(1)
    } else return [...origins, ...received(name, spot)]
    // What is missing from a part of a value need not be missing from the value.
    isMissing &&= plain.text === name
  }
  return origins
}

function received(name: string, spot: Spot): Origin[] {
  const { symbol } = spot
  if (!symbol?.parameters?.some((each) => each.name === name)) return []
  const text = `${code(name)} is a parameter of ${nameOf(spot)}, so it comes from that function's caller`
  return [{ kind: 'received', text, spot: { ...spot, line: symbol.nameNode?.line ?? symbol.start } }]
}

/** One that only reshapes the value, or that stands in another branch or in a handler, says nothing of where it is from. */
function lastAssignment(name: string, use: Syntax, spot: Spot): Statement | undefined {
  return statementsIn(spot).findLast((statement) => {
    const { kind, target, subject, node } = statement
    if ((kind !== 'assign' && kind !== 'for') || !target || !subject) return false
    const isBefore = (kind === 'for' ? subject : node).end <= use.start
    if (!isBefore || !declares(target.text, name) || subject.text === name) return false
    const isReshaped = kind === 'assign' && variableIn(unwrapped(subject), spot) === name
    if (isReshaped && statement.parent && !statement.parent.node.contains(use)) return false
    return guardsOf(statement).every(({ holder, branch }) => {
      if (!holder.node.contains(use)) return holder.kind !== 'catch' && holder.kind !== 'case' && branch !== 'closure'
      return holder.children.every((child) => !child.node.contains(use) || child.branch === branch)
    })
  })
}

function unwrapped(node: Syntax): Syntax {
  const plain = bare(node)
  const inner = WRAPPING.test(plain.type) ? only(plain.parts) : undefined
  return inner ? unwrapped(inner) : plain
}

/** The variable or the object's own field that an expression is, or is a part of. A call's result is neither. */
function variableIn(node: Syntax, { file, symbol }: Spot): string | undefined {
  const { calls, self, callsWithoutParentheses } = file.language
  if (read(calls, node) && !(callsWithoutParentheses && !node.text.includes('('))) return undefined
  const [, first, second] = VARIABLE.exec(node.text.slice(0, 200)) ?? []
  if (first === undefined || NOTHING.test(first)) return undefined
  return self.includes(first) || first === symbol?.receiver ? second && `${first}.${second}` : first
}

/** Whether the target of an assignment is the name, or a pattern that has it. */
function declares(target: string, name: string): boolean {
  return target === name || (!/[.[(]/.test(target.slice(1)) && target.split(/[^\p{L}\p{N}_$@]+/u).includes(name))
}

function argumentFor(name: string, { symbol }: Spot, caller: Spot): Syntax | undefined {
  const index = symbol?.parameters?.findIndex((each) => each.name === name && !each.isRest) ?? -1
  if (!symbol || index < 0) return undefined
  const names = symbol.isConstructor ? [symbol.owner ?? '', 'constructor'] : [symbol.shortName]
  const call = only(
    callsOf(caller, names).flatMap(({ call }) =>
      call && call.node.line <= caller.line && caller.line <= call.node.endLine ? call : [],
    ),
  )
  const entries = call?.arguments.map((each) => read(caller.file.language.entries, each)) ?? []
  const keyed = entries.find((entry) => entry?.key?.text.replace(/:$/, '') === name)?.value
  return keyed ?? (entries[index] ? undefined : call?.arguments[index])
}

/** Where the function that `node` calls returns nothing. */
function emptyResult(codebase: Codebase, node: Syntax, { file }: Spot): Origin | undefined {
  const name = read(file.language.calls, node)?.name
  const reference = name && referenceAt(file, name)
  const callee = reference && codebase.workspace.resolver.resolve(reference)
  const exit =
    callee &&
    flatten(statementsOf(callee.symbol)).find(
      ({ kind, subject, node: { line } }) =>
        kind === 'return' &&
        NOTHING.test(subject?.text ?? 'null') &&
        spotAt(callee.file, line).symbol === callee.symbol,
    )
  if (!exit) return undefined
  const result = exit.subject ? excerpt(exit.subject) : 'nothing'
  return {
    kind: 'empty',
    text: `${nameOf(callee)} returns ${result}${settingOf(exit) || ' when it reaches its end'}`,
    spot: spotAt(callee.file, exit.node.line),
  }
}
