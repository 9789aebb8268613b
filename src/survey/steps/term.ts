import type { Syntax } from '../../code/syntax.ts'

/** An expression, less all that differs from one language to the next. */
export type Term = { node: Syntax; /** Set by Rust's `?` and the like. */ failsIf?: 'whenFailed' | 'whenMissing' } & (
  | { kind: 'self' | 'nothing' | 'markup' | 'pattern' | 'exit' }
  /** A `symbol` is a name that stands for itself, as `:ok` does. */
  | { kind: 'name' | 'symbol'; name: string }
  | { kind: 'member'; of: Term; name: string }
  | { kind: 'index'; of: Term; key?: Term }
  | { kind: 'slice' | 'not' | 'negative' | 'spread' | 'type' | 'received'; of: Term }
  | { kind: 'call'; name: string; on?: Term; given: Term[]; isNew?: boolean; isPiped?: boolean }
  /** `text` has an ellipsis for each of `items`, and for what looks like a placeholder. `written` has the latter as it stands. */
  | { kind: 'text'; text: string; written?: string; items: Term[]; isSecret: boolean }
  | { kind: 'number'; text: string }
  | { kind: 'flag'; value: boolean }
  | { kind: 'list' | 'tuple' | 'record' | 'unknown'; items: Term[] }
  | { kind: 'entry'; name: string; of: Term }
  | { kind: 'operation'; operator: string; left: Term; right: Term }
  | { kind: 'choice'; test: Term; yes: Term; no: Term }
  /** `result` is set where the body is one expression. */
  | { kind: 'function'; parameters: string[]; result?: Term }
  | { kind: 'comprehension'; variable?: string; of: Term; result: Term; test?: Term }
)

export type TermOf<Kind extends Term['kind']> = Term & { kind: Kind }
export type CallTerm = TermOf<'call'>
/** `readTerm`, for the readers that it calls in turn. */
export type TermReader = (node: Syntax) => Term

export function familyOf({ node }: { node: Syntax }): string {
  return node.source.language.family
}

/** A variable, or a field of the current object. */
export function isVariable(term: Term | undefined): boolean {
  return term?.kind === 'name' || (term?.kind === 'member' && term.of.kind === 'self')
}

/** The terms directly inside, a nested function's aside. */
export function termsIn(term: Term): Term[] {
  if (term.kind === 'call') return term.on ? [term.on, ...term.given] : term.given
  if (term.kind === 'operation') return [term.left, term.right]
  if (term.kind === 'choice') return [term.test, term.yes, term.no]
  if (term.kind === 'index' && term.key) return [term.of, term.key]
  return 'items' in term ? term.items : 'of' in term ? [term.of] : []
}

export function allTerms(term: Term | undefined): Term[] {
  return term ? [term, ...termsIn(term).flatMap(allTerms)] : []
}

/** The variable, or the field of the current object, that a term begins with. */
export function rootOf(term: Term | undefined): string | undefined {
  if (!term || term.kind === 'name') return term?.name
  if (term.kind === 'member' && term.of.kind === 'self') return term.name
  if (term.kind === 'call') return rootOf(term.on ?? (term.isPiped ? term.given[0] : undefined))
  return 'of' in term ? rootOf(term.of) : undefined
}

export function rootsIn(term: Term | undefined): string[] {
  return allTerms(term).flatMap((each) => rootOf(each) ?? [])
}

export function lastName(term: Term | undefined): string {
  return term && 'name' in term ? term.name : ''
}

/** A call and those that it is chained to, the first one first. */
export function chainOf(call: CallTerm): CallTerm[] {
  const before = call.isPiped ? call.given[0] : call.on
  return before?.kind === 'call' ? [...chainOf(before), call] : [call]
}

export function isLiteral({ kind }: Term): boolean {
  return ['text', 'number', 'flag', 'nothing', 'symbol'].includes(kind)
}

/** The operands of a run of one operator. */
export function operandsOf(term: Term, operator: string): Term[] {
  return term.kind === 'operation' && term.operator === operator
    ? [...operandsOf(term.left, operator), ...operandsOf(term.right, operator)]
    : [term]
}
