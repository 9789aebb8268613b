import { read } from '../../code/language.ts'
import type { Syntax } from '../../code/syntax.ts'

/** How far above a value the call that takes it may be: an argument, in a list, in a call. */
const TAKER_REACH = 3

/** The name of the property that holds `value`, or of the function that it is passed to. */
export function takerOf(value: Syntax): string | undefined {
  const { entries, calls } = value.source.language
  const isValue = (node: Syntax | undefined): boolean => node?.start === value.start && node.end === value.end
  let around = value.parent
  for (let level = 0; around && level < TAKER_REACH; level++, around = around.parent) {
    const [entry, call] = [read(entries, around), read(calls, around)]
    if (isValue(entry?.value)) return entry?.key?.text
    if (call) return call.name && call.name.end <= value.start ? call.name.text : undefined
  }
  return undefined
}
