import { posix } from 'node:path'
import { cached, groupBy, only } from '../../../base/collections.ts'
import { folderPrefixOf } from '../../../base/paths.ts'
import type { Definition } from '../../../code/catalog.ts'
import { read } from '../../../code/language.ts'
import { referenceAt } from '../../../code/references.ts'
import { bindingIn, bindingOf } from '../../../code/scope.ts'
import type { SourceFile } from '../../../code/source-file.ts'
import { flatten, readStatements, statementsOf } from '../../../code/statements.ts'
import { type CodeSymbol, isRunnable, isType } from '../../../code/symbols.ts'
import type { SourceText, Syntax } from '../../../code/syntax.ts'
import type { Workspace } from '../../../code/workspace.ts'
import { UNKNOWN } from '../../facts.ts'
import { entriesOf, invocationAt } from './invocations.ts'
import { contentOf, holesIn, isString, literalOf } from './literals.ts'
import { importsIn, someShow } from './outline.ts'

const SETTINGS_FILE = /(^|\/)(src\/main\/resources\/application\.(properties|ya?ml)|Pages\/.+\.cshtml)$/
const MOST_PASSES = 20_000
const MOST_STEPS = 12
const LONGEST_TEXT = 300
const TRANSPARENT = /^(parenthesized_expression|(as|satisfies|non_null|await)_expression|await|literal_element)$/

/** Follows names to what they were given, among the files that have been parsed. */
export class Values {
  readonly files: readonly SourceFile[]
  readonly workspace: Workspace
  /** The texts of the files that configure a framework, by path. */
  readonly settings = new Map<string, string | undefined>()
  /** What the variables of a loop stand for, while one pass of it is being read. */
  readonly assumed = new Map<Syntax, Map<string, Syntax | undefined>>()
  /** The base classes and constants that were asked for and are in none of `files`. */
  readonly missed = new Set<string>()
  readonly #definitions = new Map<Syntax, Definition | undefined>()
  readonly #ancestries = new Map<CodeSymbol, Definition[]>()
  readonly #assigned = new Map<SourceText, Map<string, string[]>>()
  readonly #modules = new Map<string, SourceFile | undefined>()
  readonly #texts = new Map<Syntax, string>()
  readonly #assignments = new Map<SourceFile, Map<string, Syntax | undefined>>()

  passesLeft = MOST_PASSES
  #depth = 0

  constructor(files: readonly SourceFile[], workspace: Workspace) {
    this.files = files
    this.workspace = workspace
  }

  /** Reads those of `paths` that configure a framework. */
  async readSettings(paths: readonly string[]): Promise<void> {
    const wanted = paths.filter((path) => SETTINGS_FILE.test(path))
    if (wanted.length > 0) for (const [path, text] of await this.workspace.read(wanted)) this.settings.set(path, text)
  }

  /** All the files of a family of languages, provided that one of them shows the `sign` of a library. */
  filesOf(family: string, sign: RegExp): SourceFile[] {
    const files = this.files.filter(({ language }) => language.family === family)
    return someShow(files, sign) ? files : []
  }

  fileOf(node: Syntax): SourceFile | undefined {
    return this.workspace.file(node.source.path)
  }

  /** The symbol that holds `node`. */
  holderOf(node: Syntax): Definition | undefined {
    const file = this.fileOf(node)
    const symbol = file?.symbolAt(node)
    return file && symbol && { symbol, file }
  }

  /** What a name or a member surely means, or what a call surely calls. */
  definitionOf(node: Syntax | undefined): Definition | undefined {
    if (!node) return undefined
    return cached(this.#definitions, node, () => {
      const { calls, members } = node.source.language
      const [file, name] = [this.fileOf(node), read(calls, node)?.name ?? read(members, node)?.name]
      const reference = file && referenceAt(file, name ?? node.leafAt(node.start))
      const found = reference && this.workspace.resolver.resolve(reference)
      return found && !found.inferred ? { symbol: found.symbol, file: found.file } : undefined
    })
  }

  /** The expression at the end of a chain of names and imports. */
  origin(node: Syntax): Syntax {
    let current = node
    for (let steps = 0; steps < MOST_STEPS; steps++) {
      const next = this.#step(current)
      if (!next) break
      current = next
    }
    return current
  }

  /** Each value that a function assigns to a variable before this use of it, the last first. */
  assignedTo(name: Syntax): Syntax[] {
    const symbol = this.holderOf(name)?.symbol
    return flatten(symbol ? statementsOf(symbol) : [])
      .flatMap(
        ({ kind, target, subject, node }) =>
          (kind === 'assign' && target?.text === name.text && node.end <= name.start && subject) || [],
      )
      .reverse()
  }

  /** The type that a local variable or a parameter is declared with, or is made as. */
  typeOf(name: Syntax): Syntax | undefined {
    const binding = bindingOf(name, this.holderOf(name)?.symbol)
    const type = binding?.type ?? binding?.value
    return type && /^(pointer_type|unary_expression)$/.test(type.type) ? type.parts[0] : type
  }

  /** What the function that `call` calls returns. */
  resultsOf(call: Syntax): Syntax[] {
    const symbol = invocationAt(call) && this.definitionOf(call)?.symbol
    const statements = symbol && isRunnable(symbol) ? flatten(statementsOf(symbol)) : []
    return statements.flatMap((statement) => {
      let around = statement
      while (around.parent && around.branch !== 'closure') around = around.parent
      const { kind, subject } = statement
      if (kind !== 'return' || !subject || around.branch === 'closure') return []
      return subject.type === 'expression_list' ? subject.parts.slice(0, 1) : subject
    })
  }

  /** A string's value, with `UNKNOWN` for each part that only running the code would tell. */
  text(node: Syntax | undefined): string {
    if (!node) return ''
    const known = this.#texts.get(node)
    if (known !== undefined || this.#depth > MOST_STEPS * 2) return known ?? UNKNOWN
    this.#texts.set(node, UNKNOWN)
    this.#depth++
    const whole = this.#textOf(node)
    this.#depth--
    const text = whole.length > LONGEST_TEXT ? UNKNOWN : whole
    if ([...this.assumed.keys()].some((loop) => loop.contains(node))) this.#texts.delete(node)
    else this.#texts.set(node, text)
    return text
  }

  /** The one parsed file that an import of `specifier` means. */
  moduleAt(specifier: string, from: SourceFile): SourceFile | undefined {
    const { family, locates } = from.language
    return cached(this.#modules, `${folderPrefixOf(from.path)} ${specifier}`, () =>
      only(this.files.filter((file) => file.language.family === family && locates(specifier, from, file) === 'file')),
    )
  }

  /** A class and those that it extends, itself first. */
  ancestry(type: Definition): readonly Definition[] {
    return cached(this.#ancestries, type.symbol, () => {
      const found = [type]
      for (const { symbol } of found) {
        for (const parent of (symbol.supertypes ?? []).map((node) => this.definitionOf(node) ?? this.#miss(node))) {
          const isNew = parent && isType(parent.symbol) && found.every((each) => each.symbol !== parent.symbol)
          if (isNew && found.length < MOST_STEPS) found.push(parent)
        }
      }
      return found
    })
  }

  /** What a class and its ancestors extend, as it is written, whether it is in the repository or not. */
  basesOf(type: Definition): Syntax[] {
    return this.ancestry(type).flatMap(({ symbol }) => symbol.supertypes ?? [])
  }

  /** Its own first, and then the inherited. */
  membersOf(type: Definition): Definition[] {
    return this.ancestry(type).flatMap(({ symbol: owner, file }) => owner.members.map((symbol) => ({ symbol, file })))
  }

  /** The nearest member of this name, inherited or not. */
  member(type: Definition, name: string): Definition | undefined {
    for (const { symbol: owner, file } of this.ancestry(type)) {
      const symbol = owner.members.findLast(({ shortName }) => shortName === name)
      if (symbol) return { symbol, file }
    }
    return undefined
  }

  #textOf(node: Syntax): string {
    const literal = literalOf(node)
    if (literal !== undefined) return literal
    if (isString(node) && node.type !== 'sigil') {
      const fill = (text: string, hole: Syntax): string =>
        text.replace(hole.text, () => this.text(hole.parts.find(({ type }) => type !== 'interpolation_brace') ?? hole))
      return holesIn(node).reduce(fill, contentOf(node))
    }
    if (/^(\+|<>)$/.test(node.children[1]?.type ?? '')) return node.parts.map((part) => this.text(part)).join('')
    const call = node.source.language.family === 'go' ? invocationAt(node) : undefined
    if (call?.name === 'Join' && call.receiver?.text === 'path') {
      const steps = call.arguments.map((each) => this.text(each))
      return posix.join(...steps).replace(/(?<=.)\/$/, '')
    }
    const next = this.#isReassigned(node) ? undefined : this.#step(node)
    return next ? this.text(next) : (this.#miss(node) ?? UNKNOWN)
  }

  #miss({ text }: Syntax): undefined {
    const name = /^[\w.:]{1,100}(?=$|[<[])/.exec(text)?.[0].split(/\W/).at(-1)
    if (name) this.missed.add(name)
  }

  /** A keyword argument of the same name, which has no spaces around its `=`, assigns nothing. */
  #isReassigned({ text, source }: Syntax): boolean {
    const assigned = cached(this.#assigned, source, () =>
      groupBy(source.text.match(/(?<![\w.])[\w.]{1,100}(?= [+:|?]{0,2}= )/g) ?? [], String),
    )
    return (assigned.get(text)?.length ?? 0) > 1
  }

  #step(node: Syntax): Syntax | undefined {
    const { identifiers, members } = node.source.language
    if (TRANSPARENT.test(node.type)) return node.parts[0]
    if (node.type === 'assignment_expression') return node.field('right')
    const [file, call] = [this.fileOf(node), invocationAt(node)]
    if (!file) return undefined
    if (call) return call.name === 'require' ? this.#exported(literalOf(call.arguments[0]), file) : undefined
    const isName = identifiers.includes(node.type)
    if (!isName && !read(members, node)) return undefined
    for (const [loop, names] of this.assumed)
      if (names.has(node.text) && loop.contains(node)) return names.get(node.text)
    const holder = file.symbolAt(node)
    const binding = isName ? bindingOf(node, holder) : undefined
    if (binding && !binding.imported) return binding.isItem ? undefined : binding.value
    const symbol = this.definitionOf(node)?.symbol
    if (symbol && (isRunnable(symbol) || isType(symbol))) return undefined
    if (symbol?.body) return symbol.body
    if (isName) return this.#imported(node.text, file) ?? this.#assignedAtTop(file).get(node.text)
    const constructor = holder?.parent?.members.find(({ isConstructor }) => isConstructor)
    return (constructor && bindingIn(constructor, node.text)?.value) ?? this.#entry(node)
  }

  /** A property of an object that the code spells out, or of a CommonJS module. */
  #entry(node: Syntax): Syntax | undefined {
    const { receiver, name } = read(node.source.language.members, node) ?? {}
    if (!receiver || !name || this.#depth > MOST_STEPS) return undefined
    const file = this.fileOf(node)
    const module = file && importsIn(file).find((each) => each.local === receiver.text && !each.name)
    const exported = file && module && this.#exported(module.specifier, file, name.text)
    if (exported) return exported
    this.#depth++
    const whole = this.origin(receiver)
    this.#depth--
    return whole.type === 'object' ? entriesOf(whole).get(name.text) : undefined
  }

  #imported(name: string, file: SourceFile): Syntax | undefined {
    const found = importsIn(file).find(({ local }) => local === name)
    return found && this.#exported(found.specifier, file, found.name)
  }

  /** What a JavaScript module exports without declaring it under that name. */
  #exported(specifier: string | undefined, from: SourceFile, name = 'default'): Syntax | undefined {
    const file = specifier !== undefined && from.language.family === 'javascript' && this.moduleAt(specifier, from)
    if (!file) return undefined
    const assigned = this.#assignedAtTop(file)
    const statement = file.root.childrenOf('export_statement').find((part) => part.child('default', '='))
    if (name === 'default') return statement?.parts.at(-1) ?? assigned.get('module.exports')
    const passed = importsIn(file).find(({ local, name: taken }) => local === name && taken === 'default')
    return (
      assigned.get(`module.exports.${name}`) ??
      assigned.get(`exports.${name}`) ??
      entriesOf(assigned.get('module.exports')).get(name) ??
      (passed && this.#exported(passed.specifier, file))
    )
  }

  /** Statements outside any function, as in a C# program, declare no symbols. */
  #assignedAtTop(file: SourceFile): Map<string, Syntax | undefined> {
    return cached(this.#assignments, file, () => {
      const assigned = new Map<string, Syntax | undefined>()
      const loose = file.root.parts.filter((part) => !file.symbolAt(part))
      for (const { kind, target, subject } of readStatements(loose)) {
        if (kind === 'assign' && target) assigned.set(target.text, assigned.has(target.text) ? undefined : subject)
      }
      return assigned
    })
  }
}
