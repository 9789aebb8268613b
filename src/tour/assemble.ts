import { createHash } from 'node:crypto'
import type { ChangedFile } from '../change/changed-file.ts'
import { changedLineCount, SUBMODULE_MODE } from '../repository/diff.ts'
import type { ChangedLines } from './changed-lines.ts'
import type { StopDraft } from './draft.ts'
import type { Stop, TourFile } from './tour.ts'

/** GitHub loads no more of one file's diff than this until the reader asks. */
const MOST_UNFOLDED = { lines: 400, bytes: 20_000 }

export function stopId(key: string): string {
  return shortHash([key])
}

export function finishStop(draft: StopDraft, changedLines: ChangedLines): Stop {
  const { key, concerns: _concerns, title, kind, theme = '', changes, ...details } = draft
  const edits = changes.flatMap((span) => [`${span.path} ${span.side}`, ...changedLines.identify(span)])
  return {
    id: stopId(key),
    title,
    kind,
    theme,
    changes,
    locations: [],
    symbols: [],
    fingerprint: shortHash(edits),
    snippets: [],
    behaviors: [],
    procedures: [],
    tests: [],
    callers: [],
    ...details,
  }
}

export function tourFileOf(file: ChangedFile): TourFile {
  const { path, oldPath, status, role, shown } = file
  const [additions, deletions] = [changedLineCount(file, 'new'), changedLineCount(file, 'old')]
  const large = additions + deletions > MOST_UNFOLDED.lines || file.patchBytes > MOST_UNFOLDED.bytes
  return {
    path,
    ...(oldPath !== undefined && { oldPath }),
    status,
    role,
    additions,
    deletions,
    shown,
    ...((large || role === 'generated') && { folded: true }),
    ...((file.modes.new ?? file.modes.old) === SUBMODULE_MODE && { submodule: true }),
  }
}

function shortHash(parts: readonly string[]): string {
  const hash = createHash('sha256')
  for (const part of parts) hash.update(`${part}\n`)
  return hash.digest('hex').slice(0, 8)
}
