import type { Syntax } from '../../../code/syntax.ts'
import type { Relation } from '../../facts.ts'
import { argumentOf, invocationAt, isTrue } from '../reading/invocations.ts'
import { literalOf } from '../reading/literals.ts'
import { metaOf } from '../reading/outline.ts'
import type { Values } from '../reading/values.ts'
import { innermostName, keyOf, type ModelTable } from './models.ts'

const MODEL_BASE = /^([\w.]+\.)?(Abstract(Base)?User|MPTTModel|TimeStampedModel)$/
const USES_DJANGO = /^from django\.(contrib\.gis\.)?db\b/m
const LINKS: [RegExp, Relation['cardinality']][] = [
  [/(?<!Generic)ForeignKey$/, 'many-to-one'],
  [/OneToOneField$/, 'one-to-one'],
  [/ManyToManyField$/, 'many-to-many'],
]

export const djangoModels: ModelTable = {
  family: 'python',
  sign: USES_DJANGO,
  isEntity: (type, values) => {
    const isModel = values
      .ancestry(type)
      .some(({ symbol, file }) =>
        symbol.supertypes?.some(({ text }) =>
          /^(\w+\.)?Model$/.test(text) ? USES_DJANGO.test(file.root.source.text) : MODEL_BASE.test(text),
        ),
      )
    return isModel && ['abstract', 'proxy'].every((name) => metaOf(type.symbol, name)?.text !== 'True')
  },
  table: (type) => literalOf(metaOf(type, 'db_table')),
  impliedKey: { name: 'id', type: 'AutoField', key: 'primary' },
  read: ({ shortName: name, body }, owner, values) => {
    const call = invocationAt(body)
    const [, cardinality] = LINKS.find(([pattern]) => pattern.test(call?.name ?? '')) ?? []
    if (!call || !(cardinality || call.name.endsWith('Field'))) return undefined
    const key = keyOf({ primary: isTrue(call, 'primary_key'), foreign: !!cardinality, unique: isTrue(call, 'unique') })
    const column = cardinality === 'many-to-many' ? undefined : { name, type: call.name, key }
    if (!cardinality) return { column }
    const target = targetOf(argumentOf(call, 'to', 0), values)
    const to = target === 'self' ? owner.symbol.shortName : target
    const isRequired = cardinality.endsWith('-one') && (argumentOf(call, 'null')?.text ?? 'False') === 'False'
    return { column, relation: { to, name, cardinality, isRequired } }
  },
}

function targetOf(node: Syntax | undefined, values: Values): string {
  const isUser = node && /AUTH_USER_MODEL$|^get_user_model\(\)$/.test(values.origin(node).text)
  const user = isUser
    ? values.workspace
        .named('AUTH_USER_MODEL')
        .map(({ symbol }) => literalOf(symbol.body))
        .find(Boolean)
    : undefined
  return innermostName(user ?? node?.text)
}
