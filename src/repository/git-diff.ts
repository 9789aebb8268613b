import { isUtf8 } from 'node:buffer'
import type { FileDiff } from './diff.ts'
import { readPatch } from './patch.ts'

/** Spelled out, so that no setting can change which lines count as changed. */
export const DIFF_ARGUMENTS = [
  'diff-tree',
  '-r',
  '-z',
  '--raw',
  '--patch',
  '--find-renames',
  '-l1000',
  '--unified=3',
  '--diff-algorithm=myers',
  '--indent-heuristic',
  '--no-color',
  '--no-ext-diff',
  '--no-textconv',
  '--ignore-submodules=none',
  '--submodule=short',
]

const STATUSES: Record<string, FileDiff['status']> = { A: 'added', D: 'deleted', R: 'renamed' }
const NO_MODE = '000000'
const COLON = 58

/** Paths come from the raw records, where git does not quote them; the patches follow in the same order. */
export function readGitDiff(output: Buffer): FileDiff[] {
  let position = 0
  const nextField = (): string => {
    const start = position
    position = output.indexOf(0, start) + 1
    return nameOf(output.subarray(start, position - 1))
  }
  const records: { fields: string[]; firstPath: string; secondPath?: string }[] = []
  while (output[position] === COLON) {
    const fields = nextField().slice(1).split(' ')
    records.push({ fields, firstPath: nextField(), secondPath: fields[4]?.startsWith('R') ? nextField() : undefined })
  }
  position++
  return records.map(({ fields: [oldMode, newMode, , contentId, letters = ''], firstPath, secondPath }) => {
    const start = position
    // Git prints a change of type, such as a file that became a link, as two patches.
    for (let patches = letters === 'T' ? 2 : 1; patches > 0; patches--) {
      position = output.indexOf('\ndiff --git ', position) + 1 || output.length
    }
    return {
      path: secondPath ?? firstPath,
      ...(secondPath !== undefined && { oldPath: firstPath }),
      status: STATUSES[letters.charAt(0)] ?? 'modified',
      modes: { ...(oldMode !== NO_MODE && { old: oldMode }), ...(newMode !== NO_MODE && { new: newMode }) },
      contentId,
      ...readPatch(output.subarray(start, position)),
    }
  })
}

/** Bytes that are not UTF-8 are written in octal, as git does, since two names must not decode to one. */
function nameOf(bytes: Buffer): string {
  if (isUtf8(bytes)) return bytes.toString()
  return bytes.toString('latin1').replace(/[\u0080-\u00FF]/g, (byte) => `\\${byte.charCodeAt(0).toString(8)}`)
}
