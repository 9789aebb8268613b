import { shortCommit } from '../../base/hashes.ts'
import { code, type Prose } from '../../base/prose.ts'
import { EXECUTABLE_MODE, type FileDiff, type Side, SUBMODULE_MODE, SYMLINK_MODE } from '../../repository/diff.ts'

/** What happened to a file, where its lines do not say. */
export function describeOddity({ status, modes, binary, edits }: FileDiff): Prose | undefined {
  const lineOn = (side: Side): string => edits.flatMap((edit) => edit[side].lines)[0] ?? ''
  const commitOn = (side: Side): Prose => code(shortCommit(lineOn(side).replace('Subproject commit ', '')))
  if (modes.new === SUBMODULE_MODE || modes.old === SUBMODULE_MODE) {
    return modes.old === modes.new && edits.length > 0
      ? `submodule ${commitOn('old')} → ${commitOn('new')}`
      : `submodule ${status === 'renamed' ? 'moved' : status}`
  }
  if (modes.new === SYMLINK_MODE && edits.length > 0) return `symbolic link to ${code(lineOn('new'))}`
  if (modes.old === SYMLINK_MODE && status !== 'renamed')
    return modes.new ? 'no longer a symbolic link' : 'symbolic link deleted'
  if (binary) return `binary file ${status}`
  if (modes.old && modes.new && modes.old !== modes.new)
    return modes.new === EXECUTABLE_MODE ? 'made executable' : 'no longer executable'
  if (edits.length > 0) return undefined
  return status === 'renamed' ? 'moved, with no edit' : `empty file ${status}`
}
