import { bare } from '../../change/behavior/excerpt.ts'
import { isConditional } from '../../change/behavior/guards.ts'
import { isExit } from '../../change/behavior/phrases.ts'
import { type Statement, statementsOf } from '../../code/statements.ts'
import type { CodeSymbol } from '../../code/symbols.ts'
import type { Syntax } from '../../code/syntax.ts'
import { type Constant, constantOf, type Given } from './constants.ts'

/** Statements that cannot run, and the condition that says so. */
export interface RuledOut {
  condition: Syntax
  /** `empty` where the condition is a loop's collection. */
  holds: boolean | 'empty'
  statements: Statement[]
}

/** What comes after a `return` in the text, and may run all the same. */
const REACHED_OTHERWISE = /function|label/
const NIL_TEST = /^(\w+)\.(nil\?|is_none\(\)|is_some\(\))$/

/** The parts of a function that one call's constant arguments keep from running. */
export function ruledOutBy(given: Given, symbol: CodeSymbol): RuledOut[] {
  const within = (row: readonly Statement[]): RuledOut[] => {
    const found: RuledOut[] = []
    for (const [index, statement] of row.entries()) {
      const { subject: condition, kind, children, node } = statement
      const branch = (name: Statement['branch']): Statement[] => children.filter((child) => child.branch === name)
      if (kind === 'for' && condition && given.get(condition.text)?.kind === 'empty' && branch('body').length > 0) {
        found.push({ condition, holds: 'empty', statements: branch('body') })
        continue
      }
      const holds = isConditional(statement) && condition ? truthOf(condition, given) : undefined
      if (holds === undefined || !condition) {
        found.push(
          ...within(branch('body')),
          ...within(branch('otherwise')),
          ...children.filter(isApart).flatMap((each) => within([each])),
        )
        continue
      }
      const isEntered = holds === (kind === 'if')
      const taken = branch(isEntered ? 'body' : 'otherwise')
      const later = row.slice(index + 1).filter((each) => !/^(catch|finally|case)$/.test(each.kind))
      // Some grammars list the rest of a chain beside its `elif`, not under it.
      const isLink = /^(elif|else_?if)/.test(node.type)
      const leaves = isExit(taken.at(-1)) && !branch('otherwise').some((each) => !isEntered && isConditional(each))
      const endsRow = (isLink ? isEntered : leaves) && !later.some((each) => REACHED_OTHERWISE.test(each.node.type))
      const statements = [...branch(isEntered ? 'otherwise' : 'body'), ...(endsRow ? later : [])]
      if (statements.length > 0) found.push({ condition, holds, statements })
      found.push(...within(taken))
      if (endsRow) break
    }
    return found
  }
  return within(statementsOf(symbol))
}

export function isRuledOut(node: Syntax, ruledOut: readonly RuledOut[]): boolean {
  return ruledOut.some(({ statements }) => statements.some((statement) => statement.node.contains(node)))
}

/** Two callbacks of one statement are no sequence. */
function isApart({ branch }: Statement): boolean {
  return branch === 'closure' || branch === 'value'
}

/** Nothing where it depends on more than what is given. */
function truthOf(condition: Syntax, given: Given): boolean | undefined {
  const node = bare(condition)
  const [left, right] = node.parts
  const operator = node.children.flatMap((child) => (child.isNamed ? [] : child.text)).join(' ')
  if (left && !right && /^(!|not)$/.test(operator) && left.start > node.start) return negated(truthOf(left, given))
  if (left && right && node.parts.length === 2) {
    if (/^(&&|and|\|\||or)$/.test(operator)) {
      const decisive = operator === '||' || operator === 'or'
      const sides = [truthOf(left, given), truthOf(right, given)]
      return sides.includes(decisive) ? decisive : sides.includes(undefined) ? undefined : !decisive
    }
    if (/^([=!]==?|is|is not)$/.test(operator)) {
      const isGiven = [left, right].some((side) => !constantOf(side))
      const same = isGiven ? isSame(constantOf(left, given), constantOf(right, given)) : undefined
      return /!|not/.test(operator) ? negated(same) : same
    }
  }
  const [, name = '', test] = NIL_TEST.exec(node.text) ?? []
  const tested = given.get(name)
  if (tested) return (tested.kind === 'nothing') !== (test === 'is_some()')
  return constantOf(node) ? undefined : constantOf(node, given)?.isTruthy
}

/** Languages differ on whether `0` equals `false`, or `null` equals `undefined`. */
function isSame(a: Constant | undefined, b: Constant | undefined): boolean | undefined {
  if (!a || !b) return undefined
  if (a.kind !== b.kind)
    return [a, b].some(({ kind }) => kind === 'nothing') && (a.isTruthy || b.isTruthy) ? false : undefined
  if (a.kind === 'object' || a.kind === 'empty') return undefined
  return a.text === b.text || (a.kind === 'nothing' ? undefined : false)
}

function negated(truth: boolean | undefined): boolean | undefined {
  return truth === undefined ? undefined : !truth
}
