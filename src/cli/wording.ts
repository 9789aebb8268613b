import { readNarration, type Wording } from '../commands/wording.ts'
import { KEY_VARIABLES, type ModelName, timeoutFrom } from '../narration/model-choice.ts'
import type { OutputOptions } from './output.ts'

export interface WordingOptions {
  model?: ModelName
  modelBaseUrl?: string
  narration?: string
  language?: string
}

export async function wordingOf(options: WordingOptions & OutputOptions): Promise<Wording> {
  const { model, narration } = options
  return {
    model: model && {
      ...model,
      baseUrl: options.modelBaseUrl,
      key: process.env[KEY_VARIABLES[model.provider]]?.trim() || undefined,
      keyPlace: KEY_VARIABLES[model.provider],
      timeoutSeconds: timeoutFrom(process.env),
    },
    narration: narration === undefined ? undefined : await readNarration(narration, '--narration'),
    language: options.language,
    writesBrief: options.format === 'brief',
  }
}
