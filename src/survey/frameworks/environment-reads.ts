import { unique } from '../../base/collections.ts'
import { HIDDEN } from '../../base/secrets.ts'
import { looksSecret } from '../../change/files/secrets.ts'
import { read } from '../../code/language.ts'
import type { SourceFile } from '../../code/source-file.ts'
import type { Syntax } from '../../code/syntax.ts'
import type { EnvironmentRead } from '../facts.ts'
import { type Declared, declaredIn } from './environment-schemas.ts'
import { argumentsFor } from './reading/callers.ts'
import { argumentOf, chainedAfter, invocationAt, siteOf } from './reading/invocations.ts'
import { isInComment, isString, literalOf } from './reading/literals.ts'
import { importsIn } from './reading/outline.ts'
import type { Values } from './reading/values.ts'

interface Read extends Declared {
  /** What is passed as the name. */
  given?: Syntax
}

/** What stands before a variable's name: an object that holds them all, or a function that looks one up. */
const READERS: Record<string, RegExp> = {
  javascript: /\b(?:process|import\.meta|Bun|Deno)\.env\b/g,
  python:
    /\bos\.(?:environ|getenv)\b|(?<!\.)\b(?:environ|getenv)\b|\b(?:env(?:\.[a-z]{2,8})?|config)(?=\(\s{0,40}["'][A-Z][A-Z\d_]{1,80}["'])/g,
  go: /\bos\.(?:Getenv|LookupEnv)\b/g,
  rust: /\benv::var(?:_os)?\b|\b(?:option_)?env(?=!)/g,
  jvm: /\bSystem\.getenv\b/g,
  'c-sharp': /\bGetEnvironmentVariable\b/g,
  c: /\b(?:secure_)?getenv\b/g,
  ruby: /\bENV\b/g,
  php: /\b(?:getenv|env)(?=\()|\$_ENV\b/g,
  elixir: /\bSystem\.(?:get_env|fetch_env)\b/g,
}
const LOOKUPS = /^(get|fetch|setdefault|key\?|include\?|has)$/
const NAME = /^[A-Za-z_]\w{0,100}$/
const NAMES_NO_SECRET = /_(EXPIR[A-Z]*(_IN)?|TTL|TIMEOUT|SECONDS|MINUTES|HOURS|DAYS|ALGORITHM|LENGTH|HEADER_NAME)$/
/** Cargo sets these while it builds. */
const CARGOS_OWN = /^(CARGO_(PKG|MANIFEST|CRATE|CFG|FEATURE|BIN)_\w+|OUT_DIR)$/
const SHELLS_OWN =
  /^(BASH\w*|PWD|OLDPWD|RANDOM|LINENO|OPT(ARG|IND)|IFS|E?UID|PPID|FUNCNAME|PIPESTATUS|SECONDS|REPLY|OSTYPE)$/
/** An assignment other than `A=${A:-default}`, a loop's variable, or what `read` fills. */
const SHELL_SETS = /\b([A-Z]\w{1,100})\+?=(?!"?\$\{\1:?[-=?])|\b(?:for|read(?: -\w{1,9}){0,5}) ([A-Z]\w{1,100})/g
/** `$NAME` or `${NAME:-default}`. */
const SHELL_USES = /\$\{?([A-Z][A-Z\d_]{1,100})\b(?::?[-=]([^}$`\n]{0,100})\})?/g
const MOST_WRAPPED = 200
const LONGEST_FALLBACK = 80

/** With no `values`, a name that a constant holds is passed over. */
export function environmentIn(file: SourceFile, values?: Values): EnvironmentRead[] {
  const reads = readsIn(file, values).flatMap(({ node, name = '', fallback }) => {
    if (!NAME.test(name) || isAssigned(node) || CARGOS_OWN.test(name)) return []
    const value = typeof fallback === 'string' ? fallback : plainValue(fallback ?? alternativeTo(node))
    return { ...siteOf(node), name, ...fallbackOf(name, value) }
  })
  return unique(reads, ({ path, line, name }) => `${path}:${line} ${name}`)
}

function readsIn(file: SourceFile, values: Values | undefined): Read[] {
  const { root, language } = file
  if (language.family === 'bash') return shellReads(root)
  const nameOf = (node: Syntax | undefined): string | undefined => literalOf(node) ?? values?.text(node)
  const pattern = READERS[language.family]
  const reads = [...(pattern ? root.source.text.matchAll(pattern) : [])].flatMap(({ 0: text, index }) => {
    const leaf = root.leafAt(index + text.length - 1)
    const isCode = language.identifiers.includes(leaf.type) && !isInComment(leaf)
    // A web server's `environ` holds a request.
    const isOwn = text === 'environ' && !importsIn(file).some(({ name }) => name === text)
    return isCode && !isOwn ? readsAt(leaf, nameOf) : []
  })
  return values
    ? [...reads.flatMap((each) => throughWrappers(each, values, new Set())), ...declaredIn(file, values)]
    : reads
}

/** `${NAME:default}` in Spring's settings, and `env("NAME")` in Prisma's schema. */
export function environmentInText(path: string, text: string): EnvironmentRead[] {
  const pattern = path.endsWith('.prisma')
    ? /\benv\("(\w{1,100})"\)/g
    : /\$\{([A-Z][A-Z\d_]{1,100})(?::([^{}]{0,200}))?\}/g
  return text.split('\n').flatMap((line, index) =>
    [...(/^\s*(#|\/\/)/.test(line) ? [] : line.matchAll(pattern))].map(([, name = '', value]) => ({
      path,
      line: index + 1,
      name,
      ...fallbackOf(name, value),
    })),
  )
}

/** Whether the whole value only turns something on or off. */
export function isSwitch(value: string): boolean {
  return /^(["']?)(true|false|yes|no|on|off|none|null|nil)\1$/i.test(value)
}

function fallbackOf(name: string, value: string | undefined): Pick<EnvironmentRead, 'fallback'> {
  if (!value || value.length > LONGEST_FALLBACK) return {}
  // A switch or a duration is no secret, whatever it is about.
  const isPlain = isSwitch(value) || NAMES_NO_SECRET.test(name)
  return { fallback: looksSecret(value, isPlain ? [] : [name]) ? HIDDEN : value }
}

/** Where the name is a function's parameter, each call of that function is a read. */
function throughWrappers(lookup: Read, values: Values, seen: Set<Syntax>): Read[] {
  const { given, name } = lookup
  if (NAME.test(name ?? '') || !given || given.parts.length > 0 || seen.has(given) || seen.size > MOST_WRAPPED)
    return [lookup]
  seen.add(given)
  return argumentsFor(given, values, MOST_WRAPPED).flatMap((node) =>
    throughWrappers({ node, given: node, name: values.text(node) }, values, seen),
  )
}

/** Climbs from the reader to the first thing that picks a name out of it. */
function readsAt(leaf: Syntax, nameOf: (node: Syntax | undefined) => string | undefined): Read[] {
  const { members, calls } = leaf.source.language
  let inner = leaf
  for (let node = leaf.parent, level = 0; node && level < 4; inner = node, node = node.parent, level++) {
    const call = invocationAt(node)
    if (call) {
      const isLookup = read(calls, node)?.name === leaf || (call.receiver?.contains(leaf) && LOOKUPS.test(call.name))
      const first = call.arguments[0]
      const name = nameOf(first?.type === 'token_tree' ? first.parts[0] : first)
      return isLookup
        ? [{ node, name, given: first, fallback: argumentOf(call, 'default', 1) ?? call.block?.parts[0] }]
        : []
    }
    if (/subscript|element_reference/.test(node.type))
      return inner.index === 0 ? [{ node, name: nameOf(node.parts[1]), given: node.parts[1] }] : []
    const member = read(members, node)
    const isProperty =
      member?.receiver === inner && leaf.text === 'env' && invocationAt(node.parent)?.receiver !== inner
    if (isProperty) return [{ node, name: member.name?.text }]
    const pattern = node.type === 'variable_declarator' ? node.child('object_pattern') : undefined
    if (pattern)
      return pattern.parts.map((part) => ({
        node: part,
        name: (part.parts[0] ?? part).text,
        fallback: part.field('right'),
      }))
    if (!member && node.type !== 'variable_name') break
  }
  return []
}

/** The names in capitals that a script uses and never sets, or sets only to themselves with a default. */
function shellReads(root: Syntax): Read[] {
  const { text } = root.source
  // What a script takes in from another file is not known.
  if (/^[ \t]{0,40}(source|\.) \S/m.test(text)) return []
  const set = new Set([...text.matchAll(SHELL_SETS)].map(([, assigned, bound]) => assigned ?? bound))
  return [...text.matchAll(SHELL_USES)].flatMap(({ 1: name = '', 2: fallback, index }) => {
    const node = root.leafAt(index + 2)
    if (node.type !== 'variable_name' || set.has(name) || SHELLS_OWN.test(name)) return []
    return { node, name, fallback: fallback?.replace(/^(["'])(.*)\1$/, '$2') }
  })
}

function isAssigned(node: Syntax): boolean {
  return /^assignment(_expression)?$/.test(node.parent?.type ?? '') && node.index === 0 && node.parts.length > 0
}

/** The other side of `||`, `??`, `or` or `?:`, or what `unwrap_or` is given. */
function alternativeTo(node: Syntax): Syntax | undefined {
  if (/^(\|\||\?\?|or|\?:)$/.test(node.next?.text ?? '')) return node.next?.next
  // After any other call, it stands in for something made of the value.
  const next = chainedAfter(node).find(({ name }) => !/^(ok|as_deref)$/.test(name))
  const given = next?.name === 'unwrap_or' ? next.arguments[0] : undefined
  return invocationAt(given)?.receiver ?? given
}

function plainValue(node: Syntax | undefined): string | undefined {
  if (!node) return undefined
  return isString(node) ? literalOf(node) : /^(\d[\d_.]*|true|false)$/i.exec(node.text)?.[0]
}
