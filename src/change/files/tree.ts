import { parse as parseToml } from 'smol-toml'
import { Lexer, parseAllDocuments, Parser } from 'yaml'

/** JSON, YAML or TOML, with every scalar as text. Keys are in a `Map`, so `__proto__` is a key like any other. */
export type Tree = string | Tree[] | Map<string, Tree>

const LIMITS = { yamlCharacters: 300_000, depth: 40, nodes: 300_000 }
/** A string, which is kept, or a comment or trailing comma, which strict JSON lacks. */
const LOOSE_JSON = /("(?:[^"\\\n]|\\.)*"?)|\/\/.*|\/\*[^]*?(?:\*\/|$)|,(?=\s*[\]}])/g

const PARSERS: [RegExp, (text: string) => unknown][] = [
  [/\.(jsonc?|arb)$|(^|\/)(composer\.lock|Pipfile\.lock|\.(babel|eslint|swc)rc)$/, parseJson],
  [/\.ya?ml$/, parseYaml],
  [/\.toml$|(^|\/)Pipfile$/, parseToml],
]

/** Nothing for another format, or for a file that is malformed or past a limit. */
export function treeOf(path: string, text: string): Tree | undefined {
  const parse = PARSERS.find(([pattern]) => pattern.test(path))?.[1]
  try {
    return parse && toTree(parse(text.replace(/^\uFEFF/, '')), 0, { nodes: 0 })
  } catch {
    return undefined
  }
}

export function child(tree: Tree | undefined, ...keys: string[]): Tree | undefined {
  return keys.reduce((node, key) => (node instanceof Map ? node.get(key) : undefined), tree)
}

export function entriesOf(tree: Tree | undefined): [string, Tree][] {
  return tree instanceof Map ? [...tree] : []
}

export function itemsOf(tree: Tree | undefined): Tree[] {
  return Array.isArray(tree) ? tree : []
}

export function scalar(tree: Tree | undefined): string | undefined {
  return typeof tree === 'string' ? tree : undefined
}

function parseJson(text: string): unknown {
  // The second pass takes a comma that a comment had parted from its bracket.
  return JSON.parse(text.replace(LOOSE_JSON, '$1').replace(LOOSE_JSON, '$1'))
}

function parseYaml(text: string): unknown {
  if (text.length > LIMITS.yamlCharacters || nestsTooDeep(text)) throw new RangeError('too large')
  // The failsafe schema keeps `3.10` as written; the check for repeated keys takes quadratic time.
  const documents = parseAllDocuments(text, { schema: 'failsafe', uniqueKeys: false, prettyErrors: false })
  const values = documents.map((document) => {
    if (document.errors[0]) throw document.errors[0]
    return document.toJS({ mapAsMap: true }) as unknown
  })
  return values.length === 1 ? values[0] : values
}

/** The library recurses once a level, and V8 aborts the process if it compiles a pattern on a full stack. */
function nestsTooDeep(yaml: string): boolean {
  const parser = new Parser()
  for (const lexeme of new Lexer().lex(yaml)) {
    Array.from(parser.next(lexeme))
    if (parser.stack.length > 2 * LIMITS.depth) return true
  }
  return false
}

/** The limits also end an alias that holds itself. */
function toTree(value: unknown, depth: number, seen: { nodes: number }): Tree {
  if (depth > LIMITS.depth || ++seen.nodes > LIMITS.nodes) throw new RangeError('too large')
  const convert = (item: unknown): Tree => toTree(item, depth + 1, seen)
  if (Array.isArray(value)) return value.map(convert)
  if (value instanceof Date) return value.toISOString()
  if (typeof value !== 'object' || value === null) return String(value)
  const entries = value instanceof Map ? [...(value as Map<unknown, unknown>)] : Object.entries(value)
  return new Map(entries.map(([key, item]) => [String(key), convert(item)]))
}
