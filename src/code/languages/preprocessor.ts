const DIRECTIVE = /^\s*#\s*(if|el|endif)/
const NOT_CODE =
  /\/\/.*|\/\*[^]*?(?:\*\/|(?![^]))|"(?:[^"\\\n]|\\.){0,999}"|'(?:[^'\\\n]|\\.){1,9}'|^[ \t]*#[ \t]*(?!if|el|endif|[ \t])(?:\\\r?\n|.)*/gm

interface Group {
  /** The lines of its `#if`, of each `#else` and of its `#endif`. */
  directives: number[]
  depthBefore: number
  /** The depth of brackets and the last character after its first branch. */
  afterFirst?: { depth: number; last: string }
  lastBefore: string
  isBroken: boolean
}

/**
 * A grammar can read an `#if` only where each branch holds whole statements. Of any other, the parser is shown the
 * first branch alone; the rest is still compared, as text.
 */
export function hideBrokenConditionals(text: string): string {
  if (!/#[ \t]*if/.test(text)) return text
  const code = text
    .replace(NOT_CODE, (found) => (/^["']/.test(found) ? '"' : '') + found.replace(/[^\n]/g, ''))
    .split('\n')
  const hidden = new Map<number, number>()
  const open: Group[] = []
  let [depth, last] = [0, ';']
  for (const [index, line] of code.entries()) {
    const [word, group] = [DIRECTIVE.exec(line)?.[1], open.at(-1)]
    if (word === 'if') {
      open.push({ directives: [index], depthBefore: depth, lastBefore: last, isBroken: !';{}:]'.includes(last) })
    } else if (word && group) {
      group.directives.push(index)
      group.isBroken ||= depth !== group.depthBefore || (last !== group.lastBefore && !';}'.includes(last))
      group.afterFirst ??= { depth, last }
      ;({ depth, last } = word === 'el' ? { depth: group.depthBefore, last: group.lastBefore } : group.afterFirst)
      if (word === 'el') continue
      open.pop()
      const [first = index, second = index] = group.directives
      if (group.isBroken || /^\s*else\b/.test(code[index + 1] ?? '')) {
        let end = first
        while (code[end]?.trimEnd().endsWith('\\')) end++
        hidden.set(first, end).set(second, index)
      }
    } else {
      if (group?.directives.at(-1) === index - 1 && /^\s*else\b/.test(line)) group.isBroken = true
      depth += line.replace(/[^({]/g, '').length - line.replace(/[^)}]/g, '').length
      last = line.trim().at(-1) ?? last
    }
  }
  let until = -1
  return text
    .split('\n')
    .map((line, index) => {
      until = Math.max(until, hidden.get(index) ?? -1)
      return index <= until ? ' '.repeat(line.length) : line
    })
    .join('\n')
}
