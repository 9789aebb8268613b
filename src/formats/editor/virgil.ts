import { UserError } from '../../base/errors.ts'
import type { Tour } from '../../tour/tour.ts'
import { renderJson } from '../json.ts'
import type { LinkTarget } from '../links.ts'
import { tourLead, tourTitle } from './bodies.ts'
import { editorMarkdown, editorTitle } from './text.ts'
import { type VirgilStep, virgilSteps } from './virgil-steps.ts'

export interface VirgilOptions {
  links: LinkTarget
  /** The repository's address, where it is on a host that links cannot point to. */
  remote?: string
}

type Keys = Record<string, string | undefined>

export function renderVirgil(tour: Tour, options: VirgilOptions): string {
  const steps = virgilSteps(tour).map(({ id, parentId, title, body, locations }) => ({
    id,
    parentId,
    title,
    body,
    location: locations.new && `${locations.new.path}:${locations.new.lines}`,
    base_location: locations.old && `${locations.old.path}:${locations.old.lines}`,
  }))
  return renderJson({ ...headOf(tour, options), steps })
}

export function renderVirgilMarkdown(tour: Tour, options: VirgilOptions): string {
  const { title, description, repository, metadata } = headOf(tour, options)
  // Quoted, since a hash of digits alone would be read as a number.
  const keys = Object.entries({ ...repository, ...metadata }).flatMap(([key, value]) =>
    value ? `${key}: ${JSON.stringify(value)}` : [],
  )
  const parts = [`# ${title}`, ['---', ...keys, '---'].join('\n'), description, ...virgilSteps(tour).flatMap(sectionOf)]
  return `${parts.filter(Boolean).join('\n\n')}\n`
}

function sectionOf({ depth, title, body, locations }: VirgilStep): string[] {
  const links = [
    locations.new && `[View code (${locations.new.lines})](/${locations.new.path})`,
    locations.old && `[Base (${locations.old.lines})](/${locations.old.path})`,
  ]
  return [`${'#'.repeat(depth + 2)} ${title}`, links.filter(Boolean).join('\n'), body]
}

function headOf(
  tour: Tour,
  { links, remote }: VirgilOptions,
): { title: string; description: string; repository: Keys; metadata?: Keys } {
  if (tour.uncommitted) throw new UserError('Virgil reads files from commits: commit this work first.')
  return {
    title: editorTitle(tourTitle(tour, links)),
    description: editorMarkdown(() => tourLead(tour)),
    repository: { remote: links.repoUrl ?? remote, commit: tour.head, baseCommit: tour.base },
    ...(tour.subject && {
      metadata: {
        kind: tour.subject.command,
        persona: tour.subject.persona,
        incident: tour.subject.id && editorTitle(tour.subject.id),
      },
    }),
  }
}
