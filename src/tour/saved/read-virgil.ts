import * as z from 'zod/mini'
import type { JsonSource } from './json-source.ts'
import type { SavedTour } from './saved-tour.ts'
import { repositoryShape, savedTourOf, type VirgilLocation } from './virgil-walkthrough.ts'

const text = z.nullish(z.string())
const tourShape = z.object({
  title: z.string(),
  repository: z.nullish(repositoryShape),
  steps: z.array(
    z.object({
      id: z.number(),
      title: z.string(),
      parentId: z.nullish(z.number()),
      body: text,
      location: text,
      base_location: text,
    }),
  ),
})

export function readVirgil(source: JsonSource): SavedTour {
  const { title, repository, steps } = source.read(tourShape, 'Virgil')
  const locationsOf = (step: (typeof steps)[number], index: number): VirgilLocation[] =>
    (['location', 'base_location'] as const).flatMap((key) => {
      const written = step[key]
      if (!written) return []
      const [, path = written, lines = ''] = /^(.*):([^:]*)$/s.exec(written) ?? []
      const set: VirgilLocation['set'] = (...parts) => source.set(['steps', index, key], parts.join(':'))
      return { side: key === 'location' ? 'new' : 'old', path, lines, set }
    })
  const tour = savedTourOf({
    title,
    repository: repository ?? {},
    setCommit: (name) => source.set(['repository', 'commit'], name),
    steps: steps.map((step, index) => ({
      title: step.title,
      body: step.body ?? '',
      locations: locationsOf(step, index),
    })),
  })
  const lastWithId = new Map(steps.map(({ id }, index) => [id, index]))
  for (const [index, { id, parentId }] of steps.entries()) {
    const fault = (text: string): number => tour.faults.push({ step: index + 1, kind: 'broken', text })
    if (lastWithId.get(id) !== index) fault(`a later step has its id, ${id}`)
    if (typeof parentId === 'number' && !lastWithId.has(parentId)) fault(`no step has its parent's id, ${parentId}`)
  }
  return tour
}
