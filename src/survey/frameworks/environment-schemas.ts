import { folderPrefixOf } from '../../base/paths.ts'
import type { SourceFile } from '../../code/source-file.ts'
import type { Syntax } from '../../code/syntax.ts'
import { argumentOf, chainOf, entriesOf, invocationAt, invocationsIn } from './reading/invocations.ts'
import { literalOf, unqualified } from './reading/literals.ts'
import { importsFrom, typesIn } from './reading/outline.ts'
import type { Values } from './reading/values.ts'

/** A variable that a class, a struct or a schema declares, for a library to fill in. */
export interface Declared {
  node: Syntax
  name: string | undefined
  fallback?: Syntax | string
}

const CAPITALS = /^[A-Z][A-Z\d_]+$/
const VALIDATORS = /^(zod(\/.*)?|(@hapi\/)?joi|envalid|yup|valibot|@t3-oss\/env-\w+)$/
const GO_FIELD = /^[ \t]*\w+[ \t]+\*?([^\s`]{1,80})[ \t]+`([^`\n]{1,400})`/gm
const GO_PREFIX = /\bPrefixLookuper\(\s*([^,\s]+)|\bOptions\{[^{}]{0,300}\bPrefix:\s*([^,\s}]+)/
const DEEPEST_STRUCT = 5
const READERS: Record<string, (file: SourceFile, values: Values) => Declared[]> = {
  python: pydanticFields,
  javascript: (file) => [...schemaKeys(file), ...nestLookups(file)],
  go: taggedFields,
  rust: clapFields,
  jvm: placeholders,
}

export function declaredIn(file: SourceFile, values: Values): Declared[] {
  return READERS[file.language.family]?.(file, values) ?? []
}

/** Pydantic fills each field of a settings class from the variable of its name. */
function pydanticFields(file: SourceFile, values: Values): Declared[] {
  if (!/Settings|Config/.test(file.root.source.text)) return []
  return typesIn([file]).flatMap((settings) => {
    if (!values.basesOf(settings).some(({ text }) => unqualified(text) === 'BaseSettings')) return []
    const classes = values.ancestry(settings).map(({ symbol }) => symbol)
    const prefix =
      classes
        .map(({ nodes }) => /\benv_prefix["']? ?[=:] ?["'](\w*)/.exec(nodes.at(-1)?.text ?? '')?.[1])
        .find(Boolean) ?? ''
    return settings.symbol.members.flatMap(({ kind, type, nameNode, shortName, body }) => {
      const call = invocationAt(body)
      const name = literalOf(argumentOf(call, 'env', 'validation_alias', 'alias')) ?? (prefix + shortName).toUpperCase()
      const isVariable =
        type && !/^ClassVar|(Settings|Config|ConfigDict)$/.test(type.text) && !shortName.startsWith('_')
      return kind === 'field' && isVariable && nameNode
        ? { node: nameNode, name, fallback: call ? argumentOf(call, 'default', 0) : body }
        : []
    })
  })
}

/** `PORT: Joi.number().default(3000)` and `PORT: num({ default: 3000 })`, in a file that is about the environment. */
function schemaKeys(file: SourceFile): Declared[] {
  const { root } = file
  const { text } = root.source
  const isOfEnvironment =
    /\.env\b(?![.[])|\b(createEnv|cleanEnv|ConfigModule)\b/.test(text) || /\benv\b[^/]*$/.test(file.path)
  if (!isOfEnvironment || !importsFrom(file, VALIDATORS)) return []
  const objects = new Set(
    [...text.matchAll(/\b[A-Z][A-Z\d_]{1,100}["']?:/g)].flatMap(({ index }) => {
      const pair = root.leafAt(index).closest(({ type }) => !type.startsWith('string'))
      return (pair?.type === 'pair' && pair.parent) || []
    }),
  )
  return [...objects].flatMap((object) =>
    [...entriesOf(object)].flatMap(([name, value]) => {
      const chain = chainOf(value)
      const given = chain.find((call) => call.name === 'default')?.arguments[0] ?? chain[0]?.options.get('default')
      return CAPITALS.test(name) && chain.length > 0 ? { node: value, name, fallback: given } : []
    }),
  )
}

/** NestJS's `ConfigService` looks a name in capitals up in the environment. */
function nestLookups(file: SourceFile): Declared[] {
  if (!importsFrom(file, /^@nestjs\/config$/)) return []
  return invocationsIn(file.root, /^get(OrThrow)?$/).flatMap(({ node, receiver, arguments: given }) => {
    const name = literalOf(given[0]) ?? ''
    return /config\w*$/i.test(receiver?.text ?? '') && CAPITALS.test(name) ? { node, name, fallback: given[1] } : []
  })
}

/** `env:"PORT"`, behind the prefixes of the structs that hold it and of the call that fills them. */
function taggedFields({ root, path }: SourceFile, values: Values): Declared[] {
  const { text } = root.source
  if (!/\b(env|envconfig|mapstructure):"/.test(text)) return []
  const near = values.files.filter((file) => folderPrefixOf(file.path) === folderPrefixOf(path))
  const written = near.map((file) => GO_PREFIX.exec(file.root.source.text)).find(Boolean)
  const shared = written ? /^"(\w*)"$/.exec(written[1] ?? written[2] ?? '')?.[1] : ''
  if (shared === undefined) return []
  const isViper = near.some(
    (file) => /\.AutomaticEnv\(/.test(file.root.source.text) && !file.root.source.text.includes('SetEnvPrefix'),
  )
  const fields = near.flatMap((file) =>
    [...file.root.source.text.matchAll(GO_FIELD)].flatMap(({ 0: whole, 1: type, 2: tags = '', index }) => {
      const node = file.root.leafAt(index + whole.length - 2)
      const holder = node.closest((each) => each.type === 'struct_type')?.parent
      return holder ? { node, type, tags, holder } : []
    }),
  )
  const prefixIn = (tags: string): string => /(?:\benv-?[pP]refix:"|[", ]prefix=)(\w*)/.exec(tags)?.[1] ?? ''
  const prefixesOf = (holder: Syntax, depth: number): string[] => {
    // A struct with no name is the type of a field, whose tag follows it.
    const outer = holder.type === 'field_declaration' && holder.closest(({ type }) => type === 'struct_type')?.parent
    const users = outer
      ? [{ holder: outer, tags: holder.field('tag')?.text ?? '' }]
      : fields.filter(({ type }) => type === holder.field('name')?.text).slice(0, DEEPEST_STRUCT)
    return users.length === 0 || depth === 0
      ? [shared]
      : users.flatMap((user) => prefixesOf(user.holder, depth - 1).map((prefix) => prefix + prefixIn(user.tags)))
  }
  return fields
    .filter(({ node }) => node.source === root.source)
    .flatMap(({ node, tags, holder }) => {
      const [, key, name = ''] =
        /\b(env|envconfig):"([A-Z]\w*)/.exec(tags) ?? /\b(mapstructure):"([A-Z][A-Z\d_]+)"/.exec(tags) ?? []
      const fallback = /(?:\benvDefault:"|\bdefault:"|[, ]default=)([^"]*)/.exec(tags)?.[1]
      if (!key || (key === 'mapstructure' && !isViper)) return []
      return prefixesOf(holder, DEEPEST_STRUCT).map((prefix) => ({ node, name: prefix + name, fallback }))
    })
}

/** `#[arg(env = "PORT")]`, or a bare `env`, which takes the field's name. */
function clapFields({ root }: SourceFile): Declared[] {
  const fields = /#\[(?:arg|clap|structopt)\(([^\]]{1,400})\)\]\s{1,80}(?:pub(?:\(\w+\))? )?(\w+):/g
  return [...root.source.text.matchAll(fields)].flatMap(({ 1: options = '', 2: field = '', index }) => {
    const found = /(?:^|,)\s*env(?: ?= ?"(\w+)"|\s*(?:,|$))/.exec(options)
    const node = root.leafAt(index)
    const fallback = /\bdefault_value(?:_t)? ?= ?(?:"([^"]*)"|(\d+|true|false)\b)/.exec(options)
    return found && node.text === '#'
      ? { node, name: found[1] ?? field.toUpperCase(), fallback: fallback?.[1] ?? fallback?.[2] }
      : []
  })
}

/** Spring's `@Value("${PORT:8080}")`. */
function placeholders({ root }: SourceFile): Declared[] {
  return [...root.source.text.matchAll(/@Value\("\\?\$\{([A-Z][A-Z\d_]{1,100})(?::([^{}"]{0,200}))?\}/g)].flatMap(
    ({ 1: name, 2: fallback, index }) => {
      const node = root.leafAt(index)
      return node.text === '@' ? { node, name, fallback } : []
    },
  )
}
