import { capitalized, code, INFERENCE, type Prose } from '../../base/prose.ts'
import type { Item, Passage } from '../../tour/passage.ts'
import type { Stop, Subject, Tour } from '../../tour/tour.ts'

/** What each kind of tour is for: the end of its title, and whom its description addresses. */
const GOALS: Record<Subject['command'], { goal: string; audience: Prose }> = {
  code: { goal: 'Tour', audience: 'For a reader new to this code: what it is and how it works.' },
  trace: {
    goal: 'Trace',
    audience: 'For a reader new to this process: each call from its entry point to its outcome.',
  },
  explain: { goal: 'Steps', audience: 'For a reader of this function: what it does, step by step.' },
  explore: { goal: 'Exploration', audience: 'For someone finding their way: what is here, and where to go deeper.' },
  incident: {
    goal: 'Incident',
    audience: 'For whoever is on call: the symptom, the evidence, and where a fix would go.',
  },
  guide: { goal: 'Guide', audience: 'For someone about to work here: what to do, in order, and how to verify it.' },
}

export function goalOf({ command, persona }: Subject): string {
  if (command !== 'code' || persona === undefined) return GOALS[command].goal
  return capitalized(persona.replace(/^(?:pr|rca|api)\b/, (word) => word.toUpperCase()).replaceAll('-', ' '))
}

export function audienceOf({ command, audience, id }: Subject): Prose {
  return (audience ?? GOALS[command].audience) + (id === undefined ? '' : ` Incident ${code(id)}.`)
}

/** The pages outside the repository that the stops link. */
export function pagesIn({ stops }: Tour): { title: Prose; url: string }[] {
  const items = stops.flatMap(({ passages = [] }) =>
    passages.flatMap((passage) => (passage.kind === 'list' ? passage.items : [])),
  )
  return items.flatMap(({ text, url }) => (url !== undefined && /^https?:\/\//.test(url) ? { title: text, url } : []))
}

/** Neither extension draws a chart, so its arrows become a list. */
export function withoutCharts(stop: Stop): Stop {
  const listed = (passage: Passage): Passage => {
    if (passage.kind !== 'chart') return passage
    const labels = new Map(passage.flow.nodes.map(({ id, label }) => [id, code(label)]))
    const items = passage.flow.links.map(({ from, to, verb, inferred }): Item => ({
      text: `${labels.get(from)} → ${labels.get(to)}${verb ? ` (${verb})` : ''}${inferred ? ` ${INFERENCE}` : ''}`,
    }))
    return { kind: 'list', title: passage.title, items }
  }
  return stop.passages ? { ...stop, passages: stop.passages.map(listed) } : stop
}
