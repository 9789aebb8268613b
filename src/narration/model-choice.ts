import { UserError } from '../base/errors.ts'

export const KEY_VARIABLES = { anthropic: 'ANTHROPIC_API_KEY', openai: 'OPENAI_API_KEY' } as const

export interface ModelName {
  provider: keyof typeof KEY_VARIABLES
  id: string
}

export interface ModelChoice extends ModelName {
  baseUrl?: string
  key?: string
  /** Where the user puts the key, for a message about it. */
  keyPlace: string
  timeoutSeconds: number
}

const USUAL_TIMEOUT_SECONDS = 120
const LONGEST_TIMEOUT_SECONDS = 300

export function modelNameOf(text: string): ModelName {
  const [, written = '', id = ''] = /^(\w+):([\w.:/@+-]{1,100})$/.exec(text.trim()) ?? []
  const provider = written.toLowerCase()
  if (provider === 'anthropic' || provider === 'openai') return { provider, id }
  throw new UserError(
    'Name a model as anthropic:ID or openai:ID. A compatible server, such as Ollama, is openai:ID too.',
  )
}

export function baseUrlOf(text: string): string {
  const url = URL.canParse(text) ? new URL(text) : undefined
  if (url && /^https?:$/.test(url.protocol) && !url.username && !url.password) return url.href
  throw new UserError("A model's base URL begins with http:// or https://, and holds no user name or password.")
}

export function timeoutFrom({ PR_TOUR_MODEL_TIMEOUT: given }: NodeJS.ProcessEnv): number {
  const seconds = given ? Number(given) : USUAL_TIMEOUT_SECONDS
  if (seconds > 0 && seconds <= LONGEST_TIMEOUT_SECONDS) return seconds
  throw new UserError(`PR_TOUR_MODEL_TIMEOUT takes a number of seconds, up to ${LONGEST_TIMEOUT_SECONDS}.`)
}
