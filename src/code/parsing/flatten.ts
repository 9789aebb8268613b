import type { Language as Grammar, Node, Tree } from 'web-tree-sitter'
import { NODE_SIZE, SLOTS, type Vocabulary } from './flat-tree.ts'

type CursorStep =
  | `goto_${'first_child' | 'next_sibling' | 'parent'}`
  | `current_${'node_type' | 'field'}_id`
  | `${'start' | 'end'}_index`
  | 'new'
  | 'delete'

/**
 * The functions behind the library's `TreeCursor`, which copies the cursor in and out of the runtime at every step.
 * Left in there, it walks a tree five times as fast.
 */
export type Runtime = Record<`_ts_tree_cursor_${CursorStep}_wasm` | '_ts_tree_root_node_wasm', (tree: number) => number>

export function flatten(tree: Tree, runtime: Runtime): Int32Array<ArrayBuffer> {
  const numbers = new Int32Array(tree.rootNode.descendantCount * NODE_SIZE)
  writeNodes(numbers, (tree as unknown as [address: number])[0], runtime)
  markErrors(numbers, tree.rootNode)
  return numbers
}

export function vocabularyOf(grammar: Grammar): Vocabulary {
  return {
    types: grammar.types.map((type, number) => ({ type, isNamed: grammar.nodeTypeIsNamed(number) })),
    fields: new Map(grammar.fields.flatMap((name, number) => (name ? [[name, number]] : []))),
  }
}

function writeNodes(numbers: Int32Array, tree: number, runtime: Runtime): void {
  runtime._ts_tree_root_node_wasm(tree)
  runtime._ts_tree_cursor_new_wasm(tree)
  const open: number[] = []
  let at = 0
  do {
    numbers[at + SLOTS.type] = runtime._ts_tree_cursor_current_node_type_id_wasm(tree)
    numbers[at + SLOTS.field] = runtime._ts_tree_cursor_current_field_id_wasm(tree)
    numbers[at + SLOTS.start] = runtime._ts_tree_cursor_start_index_wasm(tree)
    numbers[at + SLOTS.end] = runtime._ts_tree_cursor_end_index_wasm(tree)
    open.push(at)
    at += NODE_SIZE
    if (runtime._ts_tree_cursor_goto_first_child_wasm(tree)) continue
    do numbers[(open.pop() ?? 0) + SLOTS.after] = at
    while (!runtime._ts_tree_cursor_goto_next_sibling_wasm(tree) && runtime._ts_tree_cursor_goto_parent_wasm(tree))
  } while (open.length > 0)
  runtime._ts_tree_cursor_delete_wasm(tree)
}

/** A cursor cannot tell, since what is missing may be a hidden token. */
function markErrors(numbers: Int32Array, root: Node): void {
  const faulty = root.hasError ? [{ node: root, at: 0 }] : []
  for (let next; (next = faulty.pop());) {
    numbers[next.at + SLOTS.hasError] = 1
    let at = next.at + NODE_SIZE
    for (const node of next.node.children) {
      if (node.hasError) faulty.push({ node, at })
      at = numbers[at + SLOTS.after] ?? 0
    }
  }
}
