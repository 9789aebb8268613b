import { groupBy } from '../../base/collections.ts'
import { code, count, type Prose } from '../../base/prose.ts'
import type { Stop, Tour } from '../../tour/tour.ts'
import { type Blocks, bullets, type Inline, joined, paragraph, prose, titledBullets } from '../nodes.ts'
import { coverage } from '../parts/overview.ts'
import { concernLine, CONCERNS_HEADING } from '../stop-parts.ts'
import { View } from '../view.ts'
import { notesOf, type StopLink } from './bodies.ts'

/** The last step, where there is something left to say. */
export function closing(view: View): { title: string; body: (link: StopLink) => Blocks } | undefined {
  const { tour } = view
  if (tour.base === undefined) {
    const errands = bullets(errandsOf(tour).map((errand) => prose(errand)))
    return errands && { title: 'What you can do next', body: () => errands }
  }
  const focus = tour.stops.filter(({ kind }) => kind === 'focus')
  const body = (link: StopLink): Blocks => {
    const concerns = tour.concerns.map((concern) => [link(concern.stop), ': ', concernLine(view, concern)])
    const impact = focus.map((stop) => impactOf(stop, link))
    return [
      titledBullets(CONCERNS_HEADING, concerns),
      titledBullets('Impact', impact),
      titledBullets('Testing', testing(view, focus, link)),
      notesOf(tour),
      paragraph(coverage(tour), '.'),
    ]
  }
  return { title: 'Before you approve', body }
}

function impactOf({ id, behaviors, callers }: Stop, link: StopLink): Inline {
  const untouched = callers.filter(({ updated, inferred }) => !updated && !inferred).length
  const effects = [
    behaviors.length > 0 && `${count(behaviors.length, 'difference')} in behavior`,
    untouched > 0 && `${count(untouched, 'use')} that the change leaves as before`,
  ]
  return effects.some(Boolean) && [link(id), ': ', joined(effects, ', and ')]
}

function testing(view: View, focus: Stop[], link: StopLink): Inline[] {
  const isSource = ({ changes }: Stop): boolean => changes.some(({ path }) => view.roleOf(path) === 'source')
  const verdictOn = ({ tests }: Stop): string => {
    if (tests.length === 0) return 'No test was found for'
    return tests.some(({ verb }) => verb !== 'reaches') ? 'Tests change with' : 'Unchanged tests refer to'
  }
  return [...groupBy(focus.filter(isSource), verdictOn)].map(([verdict, stops]) => [
    `${verdict} `,
    joined(
      stops.map(({ id }) => link(id)),
      ', ',
    ),
  ])
}

/** What to do after a tour whose own last stop does not say. */
function errandsOf({ subject, stops }: Tour): Prose[] {
  const command = subject?.command
  if (command !== 'trace' && command !== 'explain') return []
  const functions = stops
    .flatMap(({ symbols }) => symbols)
    .filter(({ kind, name }) => (kind === 'function' || kind === 'method') && /^\w[\w.]*$/.test(name))
  const [longest] = functions.sort((a, b) => b.end - b.start - (a.end - a.start))
  const target = longest && /^\w[\w./-]*$/.test(longest.path) ? `${longest.path}:${longest.name}` : longest?.name
  const [aim, other] =
    command === 'trace'
      ? ['Read its longest function as plain steps', 'explain']
      : ['See how control gets here', 'trace']
  return [
    ...(target === undefined ? [] : [`${aim}: ${code(`pr-tour ${other} ${target}`, Infinity)}`]),
    `Tour the code around it: ${code('pr-tour code')}`,
  ]
}
