import {
  findNodeAtLocation,
  type JSONPath,
  type Node,
  type ParseError,
  parseTree,
  printParseErrorCode,
} from 'jsonc-parser'
import * as z from 'zod/mini'
import { UserError } from '../../base/errors.ts'
import type { TextEdit } from './saved-tour.ts'

/** Strict JSON, as both extensions read it, that knows where each of its values is written. */
export class JsonSource {
  readonly value: unknown
  readonly #text: string
  #tree?: Node

  constructor(text: string) {
    this.#text = text
    try {
      this.value = JSON.parse(text)
    } catch {
      throw new UserError(`it is not strict JSON${whereWrong(text)}: an editor skips such a file, so mend it`)
    }
  }

  read<Shape extends z.ZodMiniType>(shape: Shape, kind: string): z.infer<Shape> {
    const { data, error } = z.safeParse(shape, this.value)
    const [issue] = error?.issues ?? []
    if (!issue) return data as z.infer<Shape>
    const expected = 'expected' in issue ? `of the type ${issue.expected}` : 'of another type'
    throw new UserError(`it is not a ${kind} file: ${z.core.toDotPath(issue.path)} must be ${expected}`)
  }

  /** Nothing where there is no value at `path`, or where it is `value` already. */
  set(path: JSONPath, value: string | number | undefined): TextEdit[] {
    this.#tree ??= parseTree(this.#text)
    const node = this.#tree && findNodeAtLocation(this.#tree, path)
    if (!node || value === undefined || node.value === value) return []
    return [{ offset: node.offset, length: node.length, content: JSON.stringify(value) }]
  }
}

function whereWrong(text: string): string {
  const errors: ParseError[] = []
  try {
    parseTree(text, errors, { disallowComments: true })
  } catch {
    return ''
  }
  const [first] = errors
  if (!first) return ''
  const what = printParseErrorCode(first.error)
    .replace(/\B[A-Z]/g, ' $&')
    .toLowerCase()
  return ` (line ${text.slice(0, first.offset).split('\n').length}: ${what})`
}
