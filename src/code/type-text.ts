/** Longer than this, a type is no plain name, and is not worth the reading. */
const LONGEST_TYPE = 300
const NOISE =
  /\b(const|mut|dyn|impl|struct|class|readonly|final|volatile)\s|'\w+\s|\|\s*(None|null|undefined)\b|["'&*?]/g
/** A value of one of these has the members of the type inside. */
const TRANSPARENT = /^(Box|Rc|Arc|Readonly|Final|unique_ptr|shared_ptr)$/
const WRAPPER = /^(Promise|Task|ValueTask|Result|Option|Optional)$/
const COLLECTION =
  /^(I?(ReadOnly|Mutable|Array|Hash)?(List|Set|Collection)|IEnumerable|Iterable|Sequence|(Readonly)?Array|Vec|vector|list|set)$/
const SEPARATOR = /\.|::|\\/
const PATH = /^(?:\\|::)?[\p{L}\p{N}_$]+(?:(?:\.|::|\\)[\p{L}\p{N}_$]+)*/u

/** The steps of `a.b`, `a::b` or `a\b`. */
export function stepsOf(text: string): string[] {
  return text && !SEPARATOR.test(text) ? [text] : text.split(SEPARATOR).filter(Boolean)
}

/** The steps of a text that is nothing but a qualified name. */
export function pathIn(text: string): string[] | undefined {
  return text.length <= LONGEST_TYPE && PATH.exec(text)?.[0] === text ? stepsOf(text) : undefined
}

/** The name at the heart of a type: `api.Client` for `*api.Client`, `api.Client?` and `Box<api.Client>`. */
export function pathOfType(text: string): string[] | undefined {
  const { path, name, inner, rest } = partsOf(text)
  // Python's `Optional[T]` is `T` or nothing, while Java's `Optional<T>` is a box.
  if (inner && (TRANSPARENT.test(name) || (name === 'Optional' && rest.startsWith('[')))) return pathOfType(inner)
  return rest === '' || /^<.*>$|^\[.+\]$/s.test(rest) ? path : undefined
}

/** What awaiting or unwrapping a value of this type gives. */
export function unwrapped(text: string): string {
  const { name, inner } = partsOf(text)
  return inner && WRAPPER.test(name) ? inner : text
}

/** The type of the items of a list. */
export function itemOf(text: string): string | undefined {
  const { name, inner, bare } = partsOf(text)
  if (inner && COLLECTION.test(name)) return inner
  return (/^\[\](.+)$/s.exec(bare) ?? /^([^|]+)\[\]$/.exec(bare) ?? /^\[([^,;]+)\]$/.exec(bare))?.[1]
}

/** The type of the first of Go's several results. */
export function firstResultOf(text: string): string {
  return /^\((?:\w+ )?([^,()]{1,300})[,)]/.exec(text)?.[1] ?? text
}

/** `inner` is the first type argument. */
function partsOf(text: string): { bare: string; path?: string[]; name: string; rest: string; inner?: string } {
  const bare = text.length > LONGEST_TYPE ? '' : text.replace(NOISE, '').trim()
  const head = PATH.exec(bare)?.[0]
  const path = head === undefined ? undefined : stepsOf(head)
  const rest = bare.slice(head?.length)
  return { bare, path, name: path?.at(-1) ?? '', rest, inner: /^[<[]/.test(rest) ? firstArgumentOf(rest) : undefined }
}

function firstArgumentOf(list: string): string | undefined {
  let depth = 0
  for (const { 0: mark, index } of list.matchAll(/[<[(>\]),]/g)) {
    if (mark !== ',') depth += '<[('.includes(mark) ? 1 : -1
    if (depth === 0 || (depth === 1 && mark === ',')) return list.slice(1, index) || undefined
  }
  return undefined
}
