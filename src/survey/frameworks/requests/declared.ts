import { unique } from '../../../base/collections.ts'
import type { SourceFile } from '../../../code/source-file.ts'
import type { CodeSymbol } from '../../../code/symbols.ts'
import type { Syntax } from '../../../code/syntax.ts'
import type { RequestField, RequestType } from '../../facts.ts'
import { chainOf, type Invocation, invocationsIn, siteOf } from '../reading/invocations.ts'
import { literalOf, literalsOf } from '../reading/literals.ts'
import { importsFrom } from '../reading/outline.ts'
import { quoted, ruleOf } from '../reading/quoting.ts'

const SCHEMA_LIBRARY = /^(zod|valibot|joi|yup|@hapi\/joi|@hono\/zod-openapi)(\/|$)/

const REQUEST_PART = /body|query|param|json|form|header|cookie|request|input|payload|create|update/i
const OBJECT = /^(object|strictObject|keys)$/
const WRAPS = /^(optional|nullable|nullish|partial|pipe)$/

/** Shapes that calls build, with no class: Zod and Joi schemas, Rails' permitted parameters and Ecto's changesets. */
export function declaredRequests(file: SourceFile): RequestType[] {
  switch (file.language.family) {
    case 'javascript':
      return importsFrom(file, SCHEMA_LIBRARY) ? schemas(file) : []
    case 'ruby':
      return invocationsIn(file.root, 'permit').flatMap((call) => permitted(call, file))
    case 'elixir':
      return file.symbols
        .filter(({ shortName }) => shortName.endsWith('changeset'))
        .map((each) => changeset(each, file))
    default:
      return []
  }
}

function schemas(file: SourceFile): RequestType[] {
  const objects = invocationsIn(file.root, OBJECT)
  const shapes = new Set(objects.map((call) => call.arguments[0]))
  return objects.flatMap(({ node, options }) => {
    const holder = file.symbolAt(node)
    const part = node.closest(({ type }) => type === 'pair')?.field('key')?.text
    const isNested = node.closest((around) => shapes.has(around))
    const isOfRequest =
      !part || node.closest((around) => around.type === 'pair' && REQUEST_PART.test(around.field('key')?.text ?? ''))
    if (!holder || isNested || !isOfRequest || /env|config|settings|response/i.test(holder.name)) return []
    const fields = fieldsIn(options, '')
    return [{ ...siteOf(node), name: [holder.name, part].filter(Boolean).join('.'), fields }]
  })
}

/** An object inside another gives its fields, as `user.email`. */
function fieldsIn(entries: Map<string, Syntax>, prefix: string): RequestField[] {
  return [...entries].flatMap(([key, value]) => {
    const steps = stepsOf(value)
    const inner = steps.find(({ name, options }) => OBJECT.test(name) && options.size > 0)
    if (inner) return fieldsIn(inner.options, `${prefix}${key}.`)
    const type = steps.find(({ name }) => !WRAPS.test(name) && name !== 'required')
    const rules = steps.filter(
      (step) => step !== type && !/^(openapi|describe|description|default|pipe|transform)$/.test(step.name),
    )
    return {
      name: prefix + key,
      type: type?.name ?? quoted(value, 40),
      rules: rules.map((rule) => (WRAPS.test(rule.name) ? rule.name : ruleOf(rule))),
    }
  })
}

/** Valibot nests what the others chain: `optional(pipe(string(), email()))`. */
function stepsOf(value: Syntax): Invocation[] {
  return chainOf(value).flatMap((call) => (WRAPS.test(call.name) ? [...call.arguments.flatMap(stepsOf), call] : call))
}

function permitted({ node, receiver, arguments: given, options }: Invocation, file: SourceFile): RequestType[] {
  const holder = file.symbolAt(node)
  const names = [...given.flatMap(literalsOf), ...options.keys()]
  return holder && receiver?.text.includes('params')
    ? [{ ...siteOf(node), name: holder.name, fields: unique(names).map((name) => ({ name, rules: [] })) }]
    : []
}

function changeset({ body, name, start }: CodeSymbol, file: SourceFile): RequestType {
  const calls = body ? invocationsIn(body, /^(cast|validate_\w+|unique_constraint)$/) : []
  const namesIn = ({ arguments: given }: Invocation): string[] =>
    given.flatMap((argument) =>
      (argument.text.length > 2000 ? [] : argument.text.split(' ++ ')).flatMap((term, index) => {
        const constant = file.symbols.find(({ kind, shortName }) => kind === 'constant' && `@${shortName}` === term)
        return constant ? literalsOf(constant.body) : index === 0 && !/^(~r|")/.test(term) ? literalsOf(argument) : []
      }),
    )
  const names = unique(calls.filter((call) => call.name === 'cast').flatMap(namesIn))
  const rulesFor = (field: string): string[] =>
    calls
      .filter((call) => call.name !== 'cast' && namesIn(call).includes(field))
      .map((call) => {
        const after = call.arguments.findIndex((each) => literalOf(each) === field) + 1
        return ruleOf({
          ...call,
          name: call.name.replace(/^validate_|_constraint$/, ''),
          arguments: after ? call.arguments.slice(after) : [],
        })
      })
  return { path: file.path, line: start, name, fields: names.map((field) => ({ name: field, rules: rulesFor(field) })) }
}
