import { capitalized } from '../../../base/prose.ts'
import type { CodeSymbol } from '../../../code/symbols.ts'
import { argumentOf, type Invocation, marksOf, marksWithin } from '../reading/invocations.ts'
import { literalOf, oneLine } from '../reading/literals.ts'
import { CARDINALITIES, type Column, innermostName, type ModelTable } from './models.ts'

export const typeOrm: ModelTable = {
  family: 'javascript',
  sign: /["']typeorm["']/,
  isEntity: ([type]) => markOf(type?.symbol, /^(Child)?Entity$/) !== undefined,
  table: (type) => literalOf(argumentOf(markOf(type, /^Entity$/), 'name', 0)),
  read: (field) => {
    const { shortName: name } = field
    const [link, column] = [markOf(field, /^(One|Many)To(One|Many)$/), markOf(field, /^(?!Join)\w*Column$/)]
    const cardinality = CARDINALITIES[link?.name ?? '']
    if (link && cardinality) {
      const to = innermostName(link.arguments[0]?.text)
      const holdsKey = cardinality === 'many-to-one' || (cardinality === 'one-to-one' && markOf(field, /^JoinColumn$/))
      const isRequired = argumentOf(link, 'nullable')?.text === 'false'
      return {
        relation: { to, name, cardinality, isRequired },
        column: holdsKey ? { name, type: to, key: 'foreign' } : undefined,
      }
    }
    if (!column) return undefined
    const type = literalOf(argumentOf(column, 'type', 0)) ?? typeOf(field)
    return { column: { name, type, key: column.name.startsWith('Primary') ? 'primary' : uniqueBy(column) } }
  },
}

export const jpa: ModelTable = {
  family: 'jvm',
  sign: /\b(javax|jakarta)\.persistence\b/,
  isEntity: ([type]) => markOf(type?.symbol, /^Entity$/) !== undefined,
  table: (type) => literalOf(argumentOf(markOf(type, /^Table$/), 'name')),
  read: (field) => {
    const { shortName: name } = field
    if (markOf(field, /^Transient$/) || /\btransient /.test(field.nodes.at(-1)?.text ?? '')) return undefined
    const link = markOf(field, /^(One|Many)To(One|Many)$/)
    const cardinality = CARDINALITIES[link?.name ?? '']
    const isPrimary = markOf(field, /^(Embedded)?Id$/) !== undefined
    if (!link || !cardinality)
      return { column: { name, type: typeOf(field), key: isPrimary ? 'primary' : uniqueBy(markOf(field, /^Column$/)) } }
    const to = innermostName(field.type?.text)
    const holdsKey = cardinality.endsWith('-one') && !link.options.has('mappedBy')
    const denials = [argumentOf(link, 'optional'), argumentOf(markOf(field, /^JoinColumn$/), 'nullable')]
    const isRequired = holdsKey && denials.some((value) => value?.text === 'false')
    return {
      relation: { to, name, cardinality, isRequired },
      column: holdsKey ? { name, type: to, key: isPrimary ? 'primary' : 'foreign' } : undefined,
    }
  },
}

/** An annotation may stand on the field's getter, or on the constructor's parameter that declares it. */
export function markOf(symbol: CodeSymbol | undefined, name: RegExp): Invocation | undefined {
  const getterName = `get${capitalized(symbol?.shortName ?? '')}`
  const getter = symbol?.parent?.members.find(({ shortName }) => shortName === getterName)
  const within = symbol?.kind === 'field' && symbol.clauses[0] ? marksWithin(symbol.clauses[0].node) : []
  return [...marksOf(symbol), ...marksOf(getter), ...within].find((mark) => name.test(mark.name))
}

export function typeOf({ type }: CodeSymbol): string {
  return oneLine(type?.text ?? '')
}

function uniqueBy(mark: Invocation | undefined): Column['key'] {
  return argumentOf(mark, 'unique')?.text === 'true' ? 'unique' : undefined
}
