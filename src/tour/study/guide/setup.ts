import { isDefined, unique } from '../../../base/collections.ts'
import { UserError } from '../../../base/errors.ts'
import { code, list } from '../../../base/prose.ts'
import type { Codebase } from '../../../survey/codebase.ts'
import { projectOf } from '../../../survey/project.ts'
import type { Tour } from '../../tour.ts'
import { assembleStudy } from '../assemble.ts'
import { prerequisitesStop } from './prerequisites.ts'
import { recipesOf } from './recipes.ts'
import { settingsStop } from './settings.ts'
import { stageStops } from './stage-stops.ts'

/** From a fresh clone to passing tests. */
export async function planSetup(codebase: Codebase): Promise<Tour> {
  const [project, recipes, prerequisites, settings] = await Promise.all([
    projectOf(codebase),
    recipesOf(codebase),
    prerequisitesStop(codebase),
    settingsStop(codebase),
  ])
  const steps = await stageStops(codebase)
  // The settings are read just before they are first needed.
  const needed = steps.findIndex(({ key }) => !/^(get|tools|environment|install)\b/.test(key))
  const stops = [
    prerequisites,
    ...steps.toSpliced(needed < 0 ? steps.length : needed, 0, ...(settings ? [settings] : [])),
  ].filter(isDefined)
  if (stops.length === 0)
    throw new UserError(
      'Nothing here says how to set the project up: no manifest, Makefile, CI workflow or README with commands was found. Try "code" for a tour of the source.',
    )
  const sources = unique(recipes.flatMap(({ path, source }) => (source === 'usual' ? [] : code(path))))
  return assembleStudy(codebase, {
    title: `Set up ${project.name?.replace(/^(source|root|app|api)$/, '') || 'the project'}`,
    summary: [
      project.purpose?.text,
      sources.length > 0 && `The commands come from ${list(sources, 4)}, and none was run to make this guide.`,
    ]
      .filter(Boolean)
      .map((sentence) => String(sentence).replace(/(?<![.!])$/, '.'))
      .join(' '),
    subject: { command: 'guide', focus: 'setup' },
    stops,
    notes: recipes.some(({ stage }) => stage === 'test') ? [] : ['No command that runs tests was found'],
  })
}
