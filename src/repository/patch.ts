import { type Edit, type FileDiff, LONGEST_KEPT_LINE, SIDES } from './diff.ts'

export type Patch = Pick<FileDiff, 'binary' | 'patchBytes' | 'shown' | 'edits'>

const NEWLINE = 10
const RETURN = 13
const LONGEST_HEADER = 80

/** Reads one file's patch, with or without its header. It works on bytes, since a patch may outgrow any string. */
export function readPatch(source: string | Buffer): Patch {
  const bytes = typeof source === 'string' ? Buffer.from(source) : source
  const patch: Patch = { binary: false, patchBytes: bytes.length, shown: { old: [], new: [] }, edits: [] }
  const next = { old: 0, new: 0 }
  const left = { old: 0, new: 0 }
  let edit: Edit | undefined
  for (let start = 0, end = 0; start < bytes.length; start = end + 1) {
    end = bytes.indexOf(NEWLINE, start)
    if (end < 0) end = bytes.length
    const mark = String.fromCharCode(bytes[start] ?? 0)
    if (mark === '\\') continue
    if (left.old <= 0 && left.new <= 0) {
      const header = bytes.toString('latin1', start, Math.min(end, start + LONGEST_HEADER))
      const hunk = /^@@ -(\d+)(?:,(\d+))? \+(\d+)(?:,(\d+))? @@/.exec(header)
      patch.binary ||= header.startsWith('Binary files ')
      edit = undefined
      if (!hunk) continue
      for (const [index, side] of SIDES.entries()) {
        left[side] = Number(hunk[2 * index + 2] ?? 1)
        // An empty side names the line before it.
        next[side] = Number(hunk[2 * index + 1]) + (left[side] === 0 ? 1 : 0)
        if (left[side] > 0) patch.shown[side].push({ start: next[side], end: next[side] + left[side] - 1 })
      }
    } else if (mark === '-' || mark === '+') {
      const side = mark === '-' ? 'old' : 'new'
      if (!edit) patch.edits.push((edit = { old: { start: next.old, lines: [] }, new: { start: next.new, lines: [] } }))
      edit[side].lines.push(lineText(bytes, start + 1, end))
      next[side]++
      left[side]--
    } else {
      edit = undefined
      for (const side of SIDES) {
        next[side]++
        left[side]--
      }
    }
  }
  return patch
}

function lineText(bytes: Buffer, start: number, end: number): string {
  const last = end > start && bytes[end - 1] === RETURN ? end - 1 : end
  return bytes.toString('utf8', start, Math.min(last, start + 4 * LONGEST_KEPT_LINE)).slice(0, LONGEST_KEPT_LINE)
}
