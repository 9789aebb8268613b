import { only } from '../../base/collections.ts'
import { looksSecret } from '../../change/files/secrets.ts'
import type { Syntax } from '../../code/syntax.ts'
import type { Term, TermReader } from './term.ts'

const MOST_READ = 400
const HOLE =
  /^(interpolation|template_substitution|variable_name|\w*expansion|command_substitution|member_access_expression|subscript_expression)$/
const PLACEHOLDER = /%[-+#\d.*]{0,6}(?:l{1,2}|z)?[a-zA-Z]|\$?\{[\d.:?#]{0,30}\}/g

/** A text, a number, a truth value or the like. */
export function readLiteral(node: Syntax, readTerm: TermReader): Term | undefined {
  const { type } = node
  const text = node.source.text.slice(node.start, Math.min(node.end, node.start + MOST_READ))
  if (/^(null|nil|none|undefined|nullptr)$/i.test(text) && text !== 'none') return { node, kind: 'nothing' }
  if (/^(true|false)$/i.test(text)) return { node, kind: 'flag', value: /^t/i.test(text) }
  if (/^-?\d[\w.]{0,30}$/.test(text) && !text.includes('..') && !(text.length > 3 && followsSecretName(node)))
    return { node, kind: 'number', text: text.replace(/(?<=\d)([uif]\d+|[uUlL]+)$/, '').replace(/\.(?=[a-z]{3})/, ' ') }
  if (/^(simple_symbol|atom)$/.test(type)) return { node, kind: 'symbol', name: text.slice(1) }
  if (type === 'regex' || (type === 'sigil' && /^~r/i.test(text))) return { node, kind: 'pattern' }
  const isText =
    node.source.language.strings.includes(type) ||
    /^(concatenat\w+|interpolated_string_expression|heredoc_beginning)$/.test(type)
  if (!isText && !/^\d\w*$/.test(text)) return undefined
  const holes = node.parts.filter((part) => HOLE.test(part.type))
  const fillingOf = (hole: Syntax): Syntax | undefined =>
    node.source.language.family !== 'bash' && /interpolation|template/.test(hole.type)
      ? hole.parts.find((part) => part.type !== 'interpolation_brace')
      : undefined
  const items = holes.map((hole) => readTerm(fillingOf(hole) ?? hole))
  const marked = holes.reduceRight(
    (rest, hole) =>
      hole.start - node.start < MOST_READ
        ? `${rest.slice(0, hole.start - node.start)}…${rest.slice(hole.end - node.start)}`
        : rest,
    text,
  )
  const inner = marked.replace(/^(?:[a-zA-Z$@]{0,2}#*|~\w)("""|'''|["'`])([^]*?)(?:\1#*)?$/, '$2')
  const isSecret =
    looksSecret(inner.replace(/[:=] ?(…|%[a-z]|\{\w*\})/g, ' ')) ||
    (inner.length > 3 && followsSecretName(node) && !isMessage(node, inner))
  return (
    (inner === '…' && only(items)) || {
      node,
      kind: 'text',
      text: (type.startsWith('concat') ? inner.replace(/["']\s*f?["']|"/g, '') : inner)
        .replace(PLACEHOLDER, '…')
        .replace(/\$(?:(\w+)|\{([\w.]{1,30})\})/g, '{$1$2}'),
      written: inner,
      items,
      isSecret,
    }
  )
}

/** A whole sentence that is named as a message, wherever it stands. */
function isMessage({ source, start }: Syntax, text: string): boolean {
  const before = source.text.slice(Math.max(0, start - 30), start)
  return (
    /^\p{Lu}\p{Ll}*( \S+){2,}[.!?]$/u.test(text) &&
    /\b(msg|message|detail|error|flash|warn)['"]?\s*(:|=>?|\()\s*$/i.test(before)
  )
}

/** As in `password = …`. */
function followsSecretName({ source, start }: Syntax): boolean {
  const before = source.text.slice(Math.max(0, start - 80), start)
  const line = before.trimEnd().split('\n').at(-1) ?? ''
  return (
    !/(Error|Exception|throw|raise|Errorf|errors\.New)\b[^,;]*$/.test(line) &&
    (looksSecret('', [line]) || /sign\(|log_?in\(|hmac|crypt|connect\(/i.test(line))
  )
}
