import { maxBy, unique } from '../../../base/collections.ts'
import type { Codebase } from '../../../survey/codebase.ts'
import { recipesIn, setupDocs } from './docs.ts'
import { automatedRecipes, scriptRecipes, usualRecipes } from './scripts.ts'
import { type Recipe, type Stage, STAGES } from './stages.ts'

const MOST_IN_STAGE = 4

/** For each stage, what the surest source says: the docs, else the project's scripts, else CI, else the tool's custom. */
export function recipesOf(codebase: Codebase): Promise<Map<Stage, Recipe[]>> {
  return codebase.once(recipesOf, async () => {
    const [docs, scripts, automated, usual] = await Promise.all([
      setupDocs(codebase),
      scriptRecipes(codebase),
      automatedRecipes(codebase),
      usualRecipes(codebase),
    ])
    const written = docs.map(recipesIn)
    // One document's steps belong together, so the fullest leads.
    const fullest = maxBy(written, (recipes) => unique(recipes, ({ stage }) => stage).length) ?? []
    const sources = [
      fullest,
      ...written,
      scripts,
      ...automated.map((recipe) => [recipe]),
      ...usual.map((recipe) => [recipe]),
    ]
    return new Map(
      STAGES.flatMap((stage): [Stage, Recipe[]][] => {
        const found = sources
          .map((recipes) => recipes.filter((recipe) => recipe.stage === stage))
          .find((recipes) => recipes.length > 0)
        return found
          ? [
              [
                stage,
                unique(found, ({ commands }) => commands.map((command) => command.replace(/\s+#.*/, '')).join()).slice(
                  0,
                  stage === 'get' && found[0]?.commands.join().includes('clone') ? 1 : MOST_IN_STAGE,
                ),
              ],
            ]
          : []
      }),
    )
  })
}
