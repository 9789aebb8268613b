import type { Definition } from '../../code/catalog.ts'
import type { Codebase } from '../../survey/codebase.ts'
import { finishStop } from '../assemble.ts'
import { ChangedLines } from '../changed-lines.ts'
import type { StopDraft } from '../draft.ts'
import { hideSecrets } from '../hide-secrets.ts'
import type { Subject, Tour } from '../tour.ts'

/** `stopId` gives the id that its `key` will become. */
export type StudyStop = Omit<StopDraft, 'changes' | 'kind' | 'concerns'> & { kind?: 'focus' | 'context' }

type Parts = Pick<Tour, 'title' | 'summary'> &
  Partial<Omit<Tour, 'stops' | 'subject'>> & { subject: Subject; stops: StudyStop[] }

export function assembleStudy({ commit }: Pick<Codebase, 'commit'>, { title, summary, stops, ...rest }: Parts): Tour {
  const unchanged = new ChangedLines([])
  return hideSecrets({
    version: 1,
    title,
    summary,
    head: commit,
    files: [],
    stops: stops.map((stop) => finishStop({ kind: 'focus', ...stop, changes: [] }, unchanged)),
    edges: [],
    concerns: [],
    flow: { nodes: [], links: [] },
    notes: [],
    ...rest,
  })
}

/** The parts of a stop that put it on a symbol. */
export function onSymbol({ symbol }: Definition): Pick<StudyStop, 'key' | 'locations' | 'symbols'> {
  const { path, name, fullName, kind, start, end, suffix, parameters = [] } = symbol
  return {
    // Overloads share a name, and their parameters outlast a shift of lines.
    key: `${path} ${fullName} ${parameters.map(({ node }) => node.text).join()}`,
    locations: [{ path, side: 'new', start, end, symbol: name }],
    symbols: [{ path, name, kind, start, end, change: 'unchanged', ...(suffix && { label: name + suffix }) }],
  }
}
