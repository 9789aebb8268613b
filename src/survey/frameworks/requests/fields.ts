import { unique } from '../../../base/collections.ts'
import type { Definition } from '../../../code/catalog.ts'
import type { CodeSymbol } from '../../../code/symbols.ts'
import type { Syntax } from '../../../code/syntax.ts'
import type { RequestField } from '../../facts.ts'
import {
  argumentOf,
  chainedAfter,
  closureAt,
  type Invocation,
  invocationAt,
  invocationsIn,
  markNamed,
  marksOf,
  marksWithin,
} from '../reading/invocations.ts'
import { itemsOf, literalOf, literalsOf, oneLine } from '../reading/literals.ts'
import { metaOf } from '../reading/outline.ts'
import { quoted, ruleOf } from '../reading/quoting.ts'
import type { Values } from '../reading/values.ts'

const FORM_BASE = /(^|\.)(Flask|Model)?Form$|(^|\.)(Hyperlinked)?(Model)?Serializer$/
const VALIDATES =
  /^(Is[A-Z]\w*|Not(Null|Blank|Empty)|(Min|Max|String)?Length|(Decimal)?(Min|Max)|Size|Pattern|Matches|Email(Address)?|Required|Range|RegularExpression|Valid(ate\w*)?|Positive\w*|Negative\w*|Past\w*|Future\w*|Digits|Array\w+|Compare|Phone|Url|URL)$/
const CONSTRAINS =
  /^((min|max)_\w+|[gl][te]|pattern|regex|multiple_of|required|allow_\w+|(read|write)_only|choices|strict)$/

/** A class whose whole purpose is to check what a user sends. */
export function isForm(type: Definition, values: Values): boolean {
  const { family } = type.file.language
  if (family === 'javascript')
    return (
      !markNamed(type.symbol, /^Entity$/) &&
      type.symbol.members.some((member) => rulesAmong(marksOf(member)).length > 0)
    )
  if (family !== 'python' || !/Form|Serializer/.test(type.file.root.source.text)) return false
  return values.basesOf(type).some(({ text }) => FORM_BASE.test(text))
}

/** Inherited ones first. */
export function fieldsOf(type: Definition, values: Values): RequestField[] {
  const classes = values.ancestry(type).map(({ symbol }) => symbol)
  const fields = unique(
    classes.flatMap((symbol) => ownFields(symbol).reverse()),
    ({ name }) => name,
  ).reverse()
  const checks = [...classes.flatMap(methodRules), ...validatorRules(type, values)]
  return fields.map((field) => ({
    ...field,
    rules: unique([field, ...checks.filter(({ name }) => name === field.name)].flatMap(({ rules }) => rules)),
  }))
}

function ownFields(owner: CodeSymbol): RequestField[] {
  const { members } = owner
  const fields = members.filter(({ kind, modifiers }) => kind === 'field' && !modifiers?.includes('static'))
  const listedAs = (name: string): string[] => literalsOf(metaOf(owner, name))
  // A record's components are its constructor's parameters.
  const components =
    fields.length > 0 ? [] : (members.find(({ isConstructor, body }) => isConstructor && !body)?.parameters ?? [])
  const isOutput = ({ name, type = '', rules }: RequestField): boolean =>
    /^(SerializerMethod|ReadOnly)Field$/.test(type) ||
    rules.includes('read_only=True') ||
    listedAs('read_only_fields').includes(name)
  return unique(
    [
      ...fields.flatMap(fieldOf),
      ...components.map(({ name, type, node }) => ({
        name,
        type: type && oneLine(type.text),
        rules: rulesAmong(marksWithin(node)),
      })),
      ...listedAs('fields')
        .filter((name) => name !== '__all__')
        .map((name) => ({ name, rules: [] })),
    ],
    ({ name }) => name,
  ).filter((field) => !isOutput(field))
}

function fieldOf(symbol: CodeSymbol): RequestField[] {
  const node = symbol.clauses[0]?.node
  const field = { name: symbol.shortName, type: symbol.type && oneLine(symbol.type.text) }
  switch (node?.source.language.family) {
    case 'go':
      return goField(field, node.field('tag')?.text ?? '')
    case 'python':
      return pythonField(field, symbol)
    default:
      return [{ ...field, rules: unique(rulesAmong([...marksOf(symbol), ...(node ? marksWithin(node) : [])])) }]
  }
}

function goField({ name, type }: Omit<RequestField, 'rules'>, tag: string): RequestField[] {
  const tags = new Map(
    [...tag.matchAll(/\b(\w{1,20}):"([^"]{1,200})"/g)].map(([, key, value]) => [key, value?.split(',')]),
  )
  const [key] = tags.get('json') ?? tags.get('form') ?? tags.get('uri') ?? []
  return key === '-' ? [] : [{ name: key || name, type, rules: tags.get('validate') ?? tags.get('binding') ?? [] }]
}

function pythonField({ name, type: written }: Omit<RequestField, 'rules'>, { type, body }: CodeSymbol): RequestField[] {
  // `Annotated[int, Field(gt=0)]` holds a type and its rules.
  const notes = written?.startsWith('Annotated[') ? (type?.parts[0]?.parts.at(-1)?.parts ?? []) : []
  const call = (type && invocationsIn(type, 'Field')[0]) ?? invocationAt(body)
  const isField = type
    ? !/^(model_config$|_)/.test(name) && !written?.startsWith('ClassVar')
    : call && /Field$|Serializer$/.test(call.name) && call.name !== 'SubmitField'
  if (!isField) return []
  const validators = itemsOf(argumentOf(call, 'validators')).map((each) => quoted(each).replace(/\(\)$/, ''))
  const limits = [...(call?.options ?? [])].filter(([key]) => CONSTRAINS.test(key))
  return [
    {
      name,
      type: notes[0] ? oneLine(notes[0].text) : (written ?? call?.name),
      rules: [...validators, ...limits.map(([key, value]) => `${key}=${quoted(value)}`)],
    },
  ]
}

function rulesAmong(marks: Invocation[]): string[] {
  return marks.filter(({ name }) => VALIDATES.test(name)).map(ruleOf)
}

/** Methods that check one field: `validate_email`, `clean_email`, `@field_validator('email')`. */
function methodRules({ members }: CodeSymbol): RequestField[] {
  return members.flatMap((method) => {
    const marked = marksOf(method).filter(({ name }) => /^(field_)?validator$/.test(name))
    const names = [
      /^(?:validate|clean)_(\w+)$/.exec(method.shortName)?.[1],
      ...marked.flatMap((mark) => mark.arguments.map(literalOf)),
    ]
    return names.flatMap((name) => (name ? { name, rules: [`${method.shortName}()`] } : []))
  })
}

/** FluentValidation keeps a type's rules in a class of their own, which is looked for in the same file or by name. */
function validatorRules({ symbol, file }: Definition, values: Values): RequestField[] {
  if (file.language.family !== 'c-sharp') return []
  const candidates = [
    ...file.symbols,
    ...values.workspace.named(`${symbol.shortName}Validator`).map((found) => found.symbol),
  ]
  const checked = (supertype: Syntax): Syntax | undefined =>
    supertype.text.startsWith('AbstractValidator<') ? supertype.parts[1]?.parts[0] : undefined
  return unique(candidates)
    .filter(({ supertypes }) => supertypes?.some((each) => values.definitionOf(checked(each))?.symbol === symbol))
    .flatMap(({ nodes }) => nodes.flatMap((node) => invocationsIn(node, 'RuleFor')))
    .map(({ node, arguments: [selector] }) => {
      const [, name = '', ...inner] = (selector && closureAt(selector)?.body?.text.split('.')) ?? []
      const rules = chainedAfter(node)
        .filter((call) => !call.name.startsWith('With'))
        .map(ruleOf)
      return { name, rules: rules.map((rule) => (inner.length > 0 ? `${inner.join('.')}: ${rule}` : rule)) }
    })
}
