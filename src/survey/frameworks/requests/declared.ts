import { unique } from '../../../base/collections.ts'
import type { SourceFile } from '../../../code/source-file.ts'
import type { CodeSymbol } from '../../../code/symbols.ts'
import type { RequestType } from '../../facts.ts'
import { chainOf, importsFrom, type Invocation, invocationsIn, siteOf } from '../reading/invocations.ts'
import { literalOf, literalsOf } from '../reading/literals.ts'
import { quoted } from '../reading/quoting.ts'
import { ruleOf } from './fields.ts'

const SCHEMA_LIBRARY = /^(zod|joi|yup|@hapi\/joi|@hono\/zod-openapi)(\/|$)/

/** Shapes that calls build, with no class: Zod and Joi schemas, Rails' permitted parameters and Ecto's changesets. */
export function declaredRequests(file: SourceFile, servesRequests: boolean): RequestType[] {
  if (!servesRequests) return []
  const { family } = file.language
  if (family === 'javascript' && importsFrom(file, SCHEMA_LIBRARY)) return schemas(file)
  if (family === 'ruby')
    return invocationsIn(file.root, (name) => name === 'permit').flatMap((call) => permitted(call, file))
  return family === 'elixir'
    ? file.symbols
        .filter(({ shortName }) => shortName.endsWith('changeset'))
        .flatMap((symbol) => changeset(symbol, file))
    : []
}

function schemas(file: SourceFile): RequestType[] {
  const objects = invocationsIn(file.root, (name) => /^(object|strictObject|keys)$/.test(name))
  return objects.flatMap(({ node, options }) => {
    const holder = file.symbolAt(node)
    const part = node.closest(({ type }) => type === 'pair')?.field('key')?.text
    const isNested = objects.some((other) => other.node !== node && other.arguments[0]?.contains(node))
    if (!holder || isNested) return []
    const fields = [...options].map(([name, value]) => {
      const [first, ...rules] = chainOf(value)
      return {
        name,
        type: first?.name ?? quoted(value, 40),
        rules: rules.filter((rule) => !/^(openapi|describe)$/.test(rule.name)).map(ruleOf),
      }
    })
    return [{ ...siteOf(node), name: [holder.name, part].filter(Boolean).join('.'), fields }]
  })
}

function permitted({ node, arguments: given, options }: Invocation, file: SourceFile): RequestType[] {
  const holder = file.symbolAt(node)
  const names = [...given.flatMap(literalsOf), ...options.keys()]
  return holder ? [{ ...siteOf(node), name: holder.name, fields: names.map((name) => ({ name, rules: [] })) }] : []
}

function changeset({ body, name, start }: CodeSymbol, file: SourceFile): RequestType[] {
  const calls = body ? invocationsIn(body, (word) => /^(cast|validate_\w+|unique_constraint)$/.test(word)) : []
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
  return [
    { path: file.path, line: start, name, fields: names.map((field) => ({ name: field, rules: rulesFor(field) })) },
  ]
}
