import { capitalized } from '../../../base/prose.ts'
import type { CodeSymbol } from '../../../code/symbols.ts'
import type { Relation } from '../../facts.ts'
import { argumentOf, type Invocation, isFalse, isTrue, marksOf, marksWithin } from '../reading/invocations.ts'
import { literalOf, oneLine } from '../reading/literals.ts'
import { memberNamed } from '../reading/outline.ts'
import { cardinalityOf, innermostName, keyOf, type ModelTable } from './models.ts'

const LINK = /^(One|Many)To(One|Many)$/

export const typeOrm: ModelTable = {
  family: 'javascript',
  sign: /["']typeorm["']/,
  isEntity: ({ symbol }) => markOf(symbol, /^(Child)?Entity$/) !== undefined,
  table: (type) => literalOf(argumentOf(markOf(type, /^Entity$/), 'name', 0)),
  read: (field) => {
    const { shortName: name } = field
    const link = markOf(field, LINK)
    if (link) {
      const cardinality = cardinalityBy(link)
      const to = innermostName(link.arguments[0]?.text)
      const holdsKey = cardinality === 'many-to-one' || (cardinality === 'one-to-one' && markOf(field, /^JoinColumn$/))
      const isRequired = isFalse(link, 'nullable')
      return {
        relation: { to, name, cardinality, isRequired },
        column: holdsKey ? { name, type: to, key: 'foreign' } : undefined,
      }
    }
    const column = markOf(field, /^(?!Join)\w*Column$/)
    if (!column) return undefined
    const type = literalOf(argumentOf(column, 'type', 0)) ?? typeOf(field)
    return {
      column: {
        name,
        type,
        key: keyOf({ primary: column.name.startsWith('Primary'), unique: isTrue(column, 'unique') }),
      },
    }
  },
}

export const jpa: ModelTable = {
  family: 'jvm',
  sign: /\b(javax|jakarta)\.persistence\b/,
  isEntity: ({ symbol }) => markOf(symbol, /^Entity$/) !== undefined,
  table: (type) => literalOf(argumentOf(markOf(type, /^Table$/), 'name')),
  read: (field) => {
    const { shortName: name } = field
    if (markOf(field, /^Transient$/) || /\btransient /.test(field.nodes.at(-1)?.text ?? '')) return undefined
    const link = markOf(field, LINK)
    const primary = markOf(field, /^(Embedded)?Id$/) !== undefined
    if (!link) {
      const unique = isTrue(markOf(field, /^Column$/), 'unique')
      return { column: { name, type: typeOf(field), key: keyOf({ primary, unique }) } }
    }
    const cardinality = cardinalityBy(link)
    const to = innermostName(field.type?.text)
    const holdsKey = cardinality.endsWith('-one') && !link.options.has('mappedBy')
    const isRequired = holdsKey && (isFalse(link, 'optional') || isFalse(markOf(field, /^JoinColumn$/), 'nullable'))
    return {
      relation: { to, name, cardinality, isRequired },
      column: holdsKey ? { name, type: to, key: keyOf({ primary, foreign: true }) } : undefined,
    }
  },
}

/** An annotation may stand on the field's getter, or on the constructor's parameter that declares it. */
export function markOf(symbol: CodeSymbol, name: RegExp): Invocation | undefined {
  const getter = memberNamed(symbol.parent, `get${capitalized(symbol.shortName)}`)
  const within = symbol.kind === 'field' && symbol.clauses[0] ? marksWithin(symbol.clauses[0].node) : []
  return [...marksOf(symbol), ...marksOf(getter), ...within].find((mark) => name.test(mark.name))
}

export function typeOf({ type }: CodeSymbol): string {
  return oneLine(type?.text ?? '')
}

function cardinalityBy({ name }: Invocation): Relation['cardinality'] {
  return cardinalityOf(name.startsWith('Many'), name.endsWith('Many'))
}
