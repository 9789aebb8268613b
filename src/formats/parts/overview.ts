import { shortCommit } from '../../base/hashes.ts'
import { groupBy, sum } from '../../base/collections.ts'
import { count, number } from '../../base/prose.ts'
import { lineCount, type Ticket, type Tour } from '../../tour/tour.ts'
import { codeSpan, type Inline, joined, link, prose, sentence } from '../nodes.ts'

const MOST_NOTES = 5

/** The authors' reason, set off by `stress`, and then the summary. */
export function lead(
  { why, summary, files, subject, tickets = [] }: Tour,
  stress: (text: Inline) => Inline = (text) => text,
): Inline {
  if (files.length === 0 && !subject) return 'The diff is empty: no file changed.'
  const reason = why && [stress(prose(why.text.replace(/(?<!\.)\.$/, ''))), ' (from ', prose(why.source), ').']
  return joined([reason, prose(summary), ticketLine(tickets)], ' ')
}

/** A GitHub issue gets no link, which would leave a cross-reference on it. */
function ticketLine(tickets: Ticket[]): Inline {
  const ticket =
    tickets.find(({ intent, inferred }) => intent && !inferred) ?? tickets.find(({ source }) => source === 'linear')
  if (!ticket) return undefined
  const { id, url, source, inferred, intent } = ticket
  const name: Inline = source === 'linear' ? link(url, codeSpan(id)) : codeSpan(id)
  return ['Ticket ', name, inferred && ' (inferred)', intent ? [': ', sentence(intent)] : '.']
}

export function noteSentences({ notes }: Tour): Inline {
  const more = notes.length > MOST_NOTES && `The JSON has ${count(notes.length - MOST_NOTES, 'more note')}.`
  return joined([...notes.slice(0, MOST_NOTES).map((note) => sentence(note)), more], ' ')
}

/** Counts what the stops own against the diff's own totals, so a gap would show. */
export function coverage({ stops, files, head, uncommitted }: Tour): Inline {
  const owned = groupBy(
    stops.flatMap((stop) => stop.changes),
    ({ path }) => path,
  )
  const coveredFiles = files.filter(({ path }) => owned.has(path)).length
  const coveredLines = sum(files, ({ path }) => lineCount(owned.get(path) ?? []))
  const allLines = sum(files, ({ additions, deletions }) => additions + deletions)
  return [
    `${number(coveredFiles)} of ${count(files.length, 'file')}`,
    allLines > 0 && ` and ${number(coveredLines)} of ${count(allLines, 'changed line')}`,
    uncommitted ? ' covered, uncommitted work included' : [' covered at ', codeSpan(shortCommit(head))],
  ]
}
