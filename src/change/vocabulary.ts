import { posix } from 'node:path'
import { cached } from '../base/collections.ts'
import type { Side } from '../repository/diff.ts'
import { fileOn, type Part, symbolOf } from './parts.ts'
import { changedLine } from './pieces.ts'

const NAME = /[\p{L}_][\p{L}\p{N}_]{2,}/gu
/** Past this, a part's lines add nothing that its first ones did not. */
const MOST_LINES = 600

/** The names on a part's changed lines. */
export interface Vocabulary {
  all: Set<string>
  /** Those that only its added lines have. */
  gained: Set<string>
  lost: Set<string>
}

const cache = new WeakMap<Part, Vocabulary>()

export function vocabularyOf(part: Part): Vocabulary {
  return cached(cache, part, () => readVocabulary(part))
}

function readVocabulary(part: Part): Vocabulary {
  const on = (side: Side): string[] =>
    part.lines[side].slice(0, MOST_LINES).flatMap((line) => namesIn(changedLine(fileOn(side, part), side, line)))
  const [old, now] = [new Set(on('old')), new Set(on('new'))]
  return {
    all: new Set([...old, ...now]),
    gained: new Set([...now].filter((name) => !old.has(name))),
    lost: new Set([...old].filter((name) => !now.has(name))),
  }
}

/** What an import would call a part, or its file. */
export function namesOf(part: Part): string[] {
  return [symbolOf(part)?.shortName ?? [], posix.parse(part.file.path).name].flat()
}

export function namesIn(text: string): string[] {
  return text.match(NAME) ?? []
}
