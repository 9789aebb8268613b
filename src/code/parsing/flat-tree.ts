/** What the numbers in one grammar's trees stand for. */
export interface Vocabulary {
  /** By number. The grammar's own list lacks `ERROR`. */
  types: ({ type: string; isNamed: boolean } | undefined)[]
  fields: Map<string, number>
}

/**
 * A syntax tree as numbers, which can pass between threads and need not be freed. Its nodes are in the order of the
 * text, each before its children, and a node is known by the place of its first number.
 */
export interface FlatTree {
  numbers: Int32Array<ArrayBuffer>
  vocabulary: Vocabulary
}

/** Where each of a node's numbers is, from its first. `after` is the place that follows its last descendant. */
export const SLOTS = { type: 0, field: 1, start: 2, end: 3, after: 4, hasError: 5 } as const
export const NODE_SIZE = 6
