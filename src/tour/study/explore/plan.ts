import { posix } from 'node:path'
import { isDefined } from '../../../base/collections.ts'
import { code, type Prose } from '../../../base/prose.ts'
import type { Codebase } from '../../../survey/codebase.ts'
import type { Tour } from '../../tour.ts'
import { assembleStudy } from '../assemble.ts'
import type { StudyRequest } from '../request.ts'
import { filePage } from './file-page.ts'
import { functionPage } from './function-page.ts'
import { Holdings } from './holdings.ts'
import { menuOf, menuSection } from './menu.ts'
import { modulePage } from './module-page.ts'
import type { Page } from './page.ts'
import { nameOf, type Place, placeAbove, placeOf } from './place.ts'
import { repositoryPage } from './repository-page.ts'

const LEVELS: Record<Place['level'], string> = {
  repo: 'L1, repository',
  module: 'L2, module',
  file: 'L3, file',
  fn: 'L4, function',
}

export async function planExplore(codebase: Codebase, { target, spokenAs = 'pr-tour' }: StudyRequest): Promise<Tour> {
  const place = await placeOf(codebase, target)
  const { sections, ...page } = await pageOf(codebase, place)
  const menu = await menuSection(codebase, await menuOf(codebase, place), spokenAs)
  const subject = place.level === 'repo' ? page.title.replace(/^Repository:? ?/, '') : nameOf(place)
  return assembleStudy(codebase, {
    ...page,
    subject: { command: 'explore', focus: `${place.level}_${slugOf(subject)}`, persona: 'new-joiner' },
    stops: [...sections, menu].filter(isDefined),
    notes: [`${LEVELS[place.level]}: ${(await trailTo(codebase, place)).join(' → ')}`],
  })
}

/** Fit for a file's name. */
function slugOf(subject: string): string {
  const words = posix.basename(subject).replace(/[^\p{L}\p{N}._]+/gu, '-')
  return words.replace(/^[-.]+|-$/g, '').slice(0, 50) || 'root'
}

async function pageOf(codebase: Codebase, place: Place): Promise<Page> {
  const holdings = await Holdings.of(codebase)
  switch (place.level) {
    case 'repo':
      return repositoryPage(codebase, holdings)
    case 'module':
      return modulePage(codebase, holdings, place.path)
    case 'file':
      return filePage(codebase, holdings, place.path)
    case 'fn':
      return functionPage(codebase, holdings, place.definition)
  }
}

async function trailTo(codebase: Codebase, place: Place): Promise<Prose[]> {
  const above = await placeAbove(codebase, place)
  return above ? [...(await trailTo(codebase, above)), code(nameOf(place))] : [nameOf(place)]
}
