import type { Statement } from '../../../code/statements.ts'
import type { Syntax } from '../../../code/syntax.ts'

/** The nodes of a statement that belong to none of its children, each before those inside it. */
export function ownNodes({ node, holes }: Statement): Syntax[] {
  const nodes: Syntax[] = []
  node.walk((inner) => {
    if (holes.has(inner) || inner.isComment) return false
    nodes.push(inner)
    return true
  })
  return nodes
}
