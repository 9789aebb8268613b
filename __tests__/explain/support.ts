import { renderSteps } from '../../src/formats/steps.ts'
import { explainProvided } from '../../src/tour/study/explain/provided.ts'

/** The steps, without their heading. */
export async function told(code: string, syntax?: string, language: 'en' | 'th' = 'en'): Promise<string> {
  const text = renderSteps(await explainProvided(code, language, syntax))
  return text.trimEnd().split('\n').slice(2).join('\n')
}
