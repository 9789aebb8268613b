import { isDeepStrictEqual } from 'node:util'
import { only, unique } from '../base/collections.ts'
import { shortCommit } from '../base/hashes.ts'
import { code, count, list, plainText, type Prose, shorten } from '../base/prose.ts'
import { isNumbered, type Stop, type Tour } from '../tour/tour.ts'
import { LONGEST_NAME, type State } from './comment-state.ts'

const MOST_NAMED = 5

/** What to remember of `tour`, with how it differs from the one that `previous` remembers. */
export function stateOf(tour: Tour, previous: State | undefined): State {
  const head = tour.head.slice(0, 12)
  // A stop of unchanged code comes and goes with the style, which is no news.
  const stops = tour.stops
    .filter(({ changes }) => changes.length > 0)
    .map((stop): State['stops'][number] => [stop.id, stop.fingerprint, nameOf(stop)])
  const state: State = { v: 1, head, stops }
  if (!previous || previous.stops.length === 0) return state

  const [before, now] = [fingerprintsOf(previous), fingerprintsOf(state)]
  // The same commit has other stops where the base or the settings changed, and the old news may then be false.
  if (previous.head === head) return { ...state, news: isDeepStrictEqual(before, now) ? previous.news : undefined }
  const ids = [...now.keys()]
  const news = {
    since: previous.head,
    added: ids.filter((id) => !before.has(id)),
    changed: ids.filter((id) => before.has(id) && before.get(id) !== now.get(id)),
    gone: previous.stops.filter(([id]) => !now.has(id)).map(([, , name]) => name),
  }
  return { ...state, news }
}

/** The line near the top of the comment. `unit` is what the style calls a numbered stop. */
export function newsLine(tour: Tour, { news }: State, unit: 'Stop' | 'Step'): Prose | undefined {
  if (!news) return undefined
  const numbered = tour.stops.filter(isNumbered)
  const labelOf = (stop: Stop): Prose => {
    // A tour of one stop shows no number.
    const isCounted = isNumbered(stop) && numbered.length > 1
    return isCounted ? `${unit} ${numbered.indexOf(stop) + 1}` : quoted(nameOf(stop))
  }
  const labels = (ids: string[]): Prose[] =>
    tour.stops.filter(({ id, absorbed = [] }) => [id, ...absorbed].some((own) => ids.includes(own))).map(labelOf)
  const clauses = [
    clause(labels(news.added), 'is new', 'are new'),
    clause(labels(news.changed), 'changed', 'changed'),
    clause(news.gone.map(quoted), 'is gone', 'are gone'),
  ].filter(Boolean)
  const said = clauses.join('; ') || 'the commits are new, but they make the same edits'
  return `Since the tour of ${code(shortCommit(news.since))}: ${said}.`
}

function fingerprintsOf({ stops }: State): Map<string, string> {
  return new Map(stops.map(([id, fingerprint]) => [id, fingerprint]))
}

/** Plain text. A supporting stop's title says what happened to its files, not which they are. */
function nameOf(stop: Stop): string {
  if (isNumbered(stop)) return shorten(plainText(stop.title), LONGEST_NAME)
  const paths = unique(stop.changes.map(({ path }) => path))
  return shorten(only(paths) ?? `${paths[0]} and ${count(paths.length - 1, 'other file')}`, LONGEST_NAME)
}

function quoted(name: string): Prose {
  return `“${name.replaceAll('`', "'")}”`
}

function clause(labels: Prose[], singular: string, plural: string): Prose {
  return labels.length === 0 ? '' : `${list(labels, MOST_NAMED)} ${labels.length === 1 ? singular : plural}`
}
