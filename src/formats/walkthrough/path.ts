import { count, INFERENCE, list, type Prose } from '../../base/prose.ts'
import type { Procedure, Stop } from '../../tour/tour.ts'
import { isArrival, type StopLink } from '../../tour/walkthrough/stop-links.ts'
import { type Blocks, type Inline, joined, paragraph, prose } from '../nodes.ts'
import { lineNote, stepList } from '../stop-parts.ts'
import type { View } from '../view.ts'

const MOST_NAMED_STEPS = 4

/** How we come to a step, and where that is. */
export function bearings(view: View, stop: Stop, links: StopLink[]): Inline {
  // A traced step says for itself why it is a guess.
  const isExplained = stop.reachedFrom?.[0]?.inferred
  const inward = links
    .filter(({ to }) => to === stop.id)
    .map((link) => (isExplained ? { ...link, inferred: false } : link))
  const arrivals = inward.filter(isArrival)
  const [callers, users] = [arrivals, inward.filter((link) => !isArrival(link))].map((own) =>
    stepNames(view, own, 'from'),
  )
  const sentences = [
    callers && `We arrive here from ${callers}.`,
    users && `What is declared here is used in ${users}.`,
    ...(view.detail.explanations ? (stop.bearings ?? []) : []),
  ]
  return joined(
    sentences.map((text) => prose(text)),
    ' ',
  )
}

export function onwardSentence(view: View, stop: Stop, links: StopLink[]): Inline {
  const callees = stepNames(
    view,
    links.filter(({ from, isCall }) => from === stop.id && isCall),
    'to',
  )
  return callees && `From here we call into ${callees}.`
}

/** An unchanged function's steps, where each call on the path says which step it leads to. */
export function hopSteps(view: View, stop: Stop, links: StopLink[]): Blocks {
  const itemOf = ({ text, line }: Procedure['steps'][number], isHead: boolean): Inline => {
    const leads = links.filter((link) => !isHead && link.from === stop.id && link.line === line)
    const onward = stepNames(
      view,
      leads.map((link) => ({ ...link, line: undefined })),
      'to',
    )
    return [prose(text), lineNote({ start: line }), onward && `, which takes us to ${onward}`, isHead ? ':' : '.']
  }
  return stop.procedures.map(({ steps, more }) => [
    stepList(steps, itemOf),
    more > 0 && paragraph(`We pass over ${count(more, 'other statement')}.`),
  ])
}

/** "Step 2 (line 14) and Step 5". The line is the caller's, so it is given only for the far end. */
function stepNames(view: View, links: StopLink[], end: 'from' | 'to'): Prose {
  const steps = links
    .toSorted((a, b) => Number(view.mark(a[end])) - Number(view.mark(b[end])))
    .map((link) => {
      const line = end === 'to' && link.line !== undefined ? ` (line ${link.line})` : ''
      return `Step ${view.mark(link[end])}${line}${link.inferred ? ` ${INFERENCE}` : ''}`
    })
  return list(steps, MOST_NAMED_STEPS)
}
