import { cached, countWhile, only } from '../base/collections.ts'
import { type Import, read, type Variable } from './language.ts'
import { clauseAt, type CodeSymbol, isRunnable } from './symbols.ts'
import type { Syntax } from './syntax.ts'

/** What is known of a variable where it is used. */
export interface Binding extends Omit<Variable, 'target'> {
  /** Set where it takes each item of `value` in turn. */
  isItem?: boolean
  /** Set where it is imported inside the function. */
  imported?: Import
}

/** A place that declares a name or assigns to it. */
interface Site extends Binding {
  node: Syntax
  /** Where the name is known. Nothing for an assignment that declares no variable. */
  scope?: Syntax
}

/** How many variables of one name are looked at, and how far above a name its declaration may be. */
const MOST_NAMESAKES = 200
const DECLARATION_REACH = 7
const sitesByUnit = new WeakMap<Syntax, Map<string, Site[]>>()
const sitesByNode = new WeakMap<Syntax, Map<Syntax, Site>>()

/** The parameter or local variable that `name` means at `use`, where it means one. */
export function bindingOf(use: Syntax, holder: CodeSymbol | undefined, name = use.text): Binding | undefined {
  const unit = unitAround(use, holder)
  const sites = unit ? sitesOf(name, unit, holder) : []
  const count = countWhile(sites, ({ node }) => node.start <= use.start)
  const earlier = sites.slice(Math.max(count - MOST_NAMESAKES, 0), count)
  const visible = earlier.filter((site) => site.scope?.contains(use) && !isBeingDefined(site, use))
  const last = visible.at(-1)
  if (!last) {
    const later = sites.slice(count, count + MOST_NAMESAKES)
    return count > MOST_NAMESAKES || later.some((site) => isHoisted(site, use)) ? {} : undefined
  }
  if (use.source.language.assignmentDeclares) {
    const isCertain = visible.length === 1 || last.node.closest(isBlock)?.contains(use)
    return visible.find((site) => site.type && site.scope === last.scope) ?? (isCertain ? last : {})
  }
  if (last.type ?? last.value ?? last.imported) return last
  return only(earlier.filter((site) => !site.scope && site.node.start > last.node.start)) ?? last
}

/** What a function assigns to a target such as `this.store`, where it does so once or says its type. */
export function bindingIn(symbol: CodeSymbol, target: string): Binding | undefined {
  const unit = symbol.clauses.at(-1)?.node
  const sites = unit ? sitesOf(target, unit, symbol) : []
  return sites.find((site) => site.type) ?? only(sites)
}

/** In `x := x.Next()` the second `x` is an earlier one, but a function may call itself. */
function isBeingDefined({ value }: Site, use: Syntax): boolean {
  if (!value?.contains(use)) return false
  const closure = closureAround(use)
  return !closure || !value.contains(closure)
}

/** A function may be called before it is declared, and a closure may use what is declared after it. */
function isHoisted({ scope, node }: Site, use: Syntax): boolean {
  return scope?.contains(use) === true && (isClosure(node) || closureAround(use) !== closureAround(node))
}

function isBlock(node: Syntax): boolean {
  return node.source.language.blocks.includes(node.type)
}

export function isClosure(node: Syntax): boolean {
  return read(node.source.language.closures, node) !== undefined
}

export function closureAround(node: Syntax): Syntax | undefined {
  return node.closest(isClosure)
}

/** The function whose variables `use` can see. */
function unitAround(use: Syntax, holder: CodeSymbol | undefined): Syntax | undefined {
  const clause = holder && isRunnable(holder) ? clauseAt(holder, use) : undefined
  if (clause) return clause.node
  let outermost: Syntax | undefined
  for (let around = closureAround(use); around; around = closureAround(around)) outermost = around
  return outermost
}

/** In order. The text is scanned for the name, so that the rest of the function's tree is never built. */
function sitesOf(name: string, unit: Syntax, holder: CodeSymbol | undefined): Site[] {
  const known = cached(sitesByUnit, unit, () => new Map<string, Site[]>())
  return cached(known, name, () => {
    const parameters = (holder && isRunnable(holder) ? clauseAt(holder, unit)?.parameters : undefined) ?? []
    const parameter = parameters.find(
      (each) => each.name === name || namesIn(each.node).some(({ text }) => text === name),
    )
    const sites: Site[] = parameter
      ? [{ node: unit, scope: unit, type: parameter.name === name && !parameter.isRest ? parameter.type : undefined }]
      : []
    const { text } = unit
    const first = (parameters.at(-1)?.node.end ?? unit.start) - unit.start
    for (let at = text.indexOf(name, first); name && at >= 0; at = text.indexOf(name, at + name.length)) {
      if (/\w/.test(text.charAt(at - 1) + text.charAt(at + name.length))) continue
      const site = siteAt(unit.leafAt(unit.start + at), name, unit)
      if (site) sites.push(site)
    }
    return sites.sort((a, b) => a.node.start - b.node.start)
  })
}

/** Of the nodes above `leaf` that declare it, the one that says the most. */
function siteAt(leaf: Syntax, name: string, unit: Syntax): Site | undefined {
  const spellings: Syntax[] = []
  const found: Site[] = []
  let node: Syntax | undefined = leaf
  for (let level = 0; node && node !== unit.parent && level < DECLARATION_REACH; level++, node = node.parent) {
    if (node.end - node.start === name.length) spellings.push(node)
    const imported = read(unit.source.language.imports, node)?.find(({ local }) => local === name)
    if (imported) return { node, scope: scopeOf(node, unit), imported }
    const declared = sitesByNode.get(node) ?? declaredBy(node, unit)
    // Most nodes declare nothing, which is quicker to see again than to keep.
    if (declared.size > 0) sitesByNode.set(node, declared)
    found.push(...spellings.flatMap((spelling) => declared.get(spelling) ?? []))
  }
  const scope = found.find((site) => site.scope)?.scope
  const best = found.find((site) => site.type) ?? found.find((site) => site.value) ?? found[0]
  return best && { ...best, scope }
}

/** The names that `node` itself declares or assigns to. */
function declaredBy(node: Syntax, unit: Syntax): Map<Syntax, Site> {
  const { language } = node.source
  const sites = new Map<Syntax, Site>()
  const bind = (target: Syntax | undefined, site: Site): void => {
    const names = target ? namesIn(target) : []
    if (target && names.length === 0) sites.set(target, { ...site, scope: undefined })
    const described = new Set((target && language.describedBy?.(names, target, site.isItem ?? false)) ?? [target])
    for (const name of names) sites.set(name, described.has(name) ? site : { node, scope: site.scope })
  }
  bind(read(language.closures, node)?.parameters, { node, scope: node })
  const variable = read(language.variables ?? {}, node)
  if (variable) bind(variable.target, { node, type: variable.type, value: variable.value, scope: scopeOf(node, unit) })
  const shape = node === unit ? undefined : read(language.statements, node)
  // `+=` and its kin neither declare a name nor tell its type.
  if (!shape?.target || /^[^:|?]/.test(shape.operator ?? '')) return sites
  const { kind, target, type, subject } = shape
  const declares = language.assignmentDeclares || kind !== 'assign' || /decl|_item|function/.test(node.type)
  const scope = kind === 'assign' || language.assignmentDeclares ? scopeOf(node, unit) : node
  const value = kind === 'assign' || kind === 'for' ? subject : undefined
  bind(target, { node, type, value, isItem: kind === 'for', scope: declares ? scope : undefined })
  return sites
}

function scopeOf(node: Syntax, unit: Syntax): Syntax {
  const { assignmentDeclares, statements } = node.source.language
  const isCompound = (around: Syntax): boolean => isBlock(around) || read(statements, around)?.body !== undefined
  return (
    node.closest((around) => around === unit || isClosure(around) || (!assignmentDeclares && isCompound(around))) ??
    unit
  )
}

/** The names that a pattern or a parameter list declares: not those of its types, defaults, keys or receivers. */
function namesIn(pattern: Syntax): Syntax[] {
  const { language } = pattern.source
  if (language.identifiers.includes(pattern.type)) {
    const isType =
      ['constant', 'name'].includes(pattern.type) ||
      (pattern.type === 'type_identifier' && pattern.parent?.type !== 'class_declaration')
    return isType ? [] : [pattern]
  }
  if (read(language.members, pattern) || /subscript|index|access|element_reference/.test(pattern.type)) return []
  const isDefaulted =
    pattern.parts.length > 1 && (pattern.child('=') !== undefined || pattern.type === 'keyword_parameter')
  const skipped = [pattern.field('type'), pattern.field('key'), isDefaulted ? pattern.parts.at(-1) : undefined]
  return pattern.parts.filter((part) => !skipped.includes(part)).flatMap(namesIn)
}
