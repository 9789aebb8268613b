import { read } from '../../code/language.ts'
import type { Syntax } from '../../code/syntax.ts'

/** Some statements, rewritten to stand in a script. */
export interface Piece {
  lines: string[]
  nodes: Syntax[]
  /** The names that it leaves for what follows. */
  declares: Set<string>
  /** The names that it takes from outside. */
  uses: Set<string>
  /** Names that it takes from outside only if something there declares them. */
  mayUse?: string[]
  /** The names whose values it may change, as `app` in `app.use(…)`. */
  touches?: string[]
  /** Set where it must run even if nothing names it. */
  isNeeded?: boolean
  /** What follows it stands inside it, indented by this much. */
  opens?: string
  /** Set where it cannot stand in a script. */
  isUnfit: boolean
}

export interface Writer {
  text(node: Syntax | undefined): string
  /** The same on one line. */
  line(node: Syntax | undefined): string
  refuse(): string
}

/** What to write in place of `node`, or nothing to keep it. */
export type Rule = (node: Syntax, write: Writer) => string | undefined

export type NameRole = (node: Syntax) => 'use' | 'possible use' | 'declaration' | undefined

const LONGEST_LITERAL = 120

export function pieceOf(nodes: Syntax[], roleOf: NameRole, rule: Rule): Piece {
  const piece: Piece = { lines: [], nodes, declares: new Set(), uses: new Set(), isUnfit: false }
  const locals = new Set<string>()
  const write: Writer = {
    refuse() {
      piece.isUnfit = true
      return ''
    },
    line: (node) =>
      node && node.line !== node.endLine && holdsBlock(node) ? write.refuse() : oneLine(write.text(node)),
    text(node) {
      if (!node || node.type === 'comment') return ''
      const replaced = rule(node, write)
      if (replaced !== undefined) return replaced
      // Indenting it anew would change its value.
      if (node.source.language.strings.includes(node.type) && node.text.includes('\n')) return write.refuse()
      const role = roleOf(node)
      if (role === 'use') piece.uses.add(node.text)
      // In Ruby, a variable does not hide a method of its name.
      if (role === 'possible use' || (role === 'use' && node.parent?.field('method') === node))
        (piece.mayUse ??= []).push(node.text)
      if (role === 'declaration') (isOutermost(node, nodes) ? piece.declares : locals).add(node.text)
      let [text, at] = ['', node.start]
      for (const child of node.children) {
        text += node.source.text.slice(at, child.start) + write.text(child)
        at = child.end
      }
      return text + node.source.text.slice(at, node.end)
    },
  }
  for (const node of nodes) {
    const margin = marginOf(node)
    const lines = write.text(node).split(/\r?\n/)
    piece.lines.push(
      ...lines.map((line, index) => (index > 0 && line.startsWith(margin) ? line.slice(margin.length) : line)),
    )
  }
  piece.lines = piece.lines.map((line) => line.trimEnd()).filter(Boolean)
  for (const name of [...locals, ...piece.declares]) piece.uses.delete(name)
  return piece
}

/** A piece that pr-tour words itself. */
export function writtenPiece(line: string, declares: string): Piece {
  return { lines: [line], nodes: [], declares: new Set([declares]), uses: new Set(), isUnfit: false }
}

/** The indentation of the line that `node` begins on. */
export function marginOf(node: Syntax): string {
  return /^[ \t]*/.exec(node.source.text.slice(node.source.offsetOf(node.line), node.start))?.[0] ?? ''
}

/** Whether `node` is a short value that names nothing and calls nothing. */
export function isLiteral(node: Syntax | undefined): boolean {
  if (!node || oneLine(node.text).length > LONGEST_LITERAL) return false
  let isPlain = true
  node.walk(({ type, text, source }) => {
    if (/^(shorthand_property_)?identifier$|^constant$|_variable$|^(self|this)$|call|function|lambda/.test(type))
      isPlain = false
    if (source.language.strings.includes(type) && text.includes('\n')) isPlain = false
  })
  return isPlain
}

export function oneLine(text: string): string {
  const lines = text.split('\n').map((line) => line.trim())
  return lines.reduce((all, line) =>
    /^[)\].]/.test(line) ? all.replace(/,$/, '') + line : /[([]$/.test(all) ? all + line : `${all} ${line}`,
  )
}

function holdsBlock(node: Syntax): boolean {
  let found = false
  node.walk((inner) => void (found ||= node.source.language.blocks.includes(inner.type)))
  return found
}

/** Whether a declared name is still known after `nodes`. */
function isOutermost(name: Syntax, nodes: Syntax[]): boolean {
  const { closures, assignmentDeclares, blocks } = name.source.language
  const hides = (around: Syntax): boolean =>
    around.field('name') !== name &&
    (read(closures, around) !== undefined ||
      around.type.startsWith('class') ||
      (!assignmentDeclares && (blocks.includes(around.type) || /^(for|catch)_/.test(around.type))))
  const scope = name.closest(hides)
  return !scope || !nodes.some((node) => node.contains(scope))
}
