import type { ModelChoice } from '../model-choice.ts'

export interface Question {
  system: string
  user: string
  /** Absent for a server that cannot hold its output to a schema. */
  schema?: Record<string, unknown>
  mostTokens: number
  signal: AbortSignal
}

export interface Answer {
  text: string
  ending: 'whole' | 'cut off' | 'refused'
  /** Absent where the server does not count them. */
  tokens?: { input: number; output: number }
}

/** Sends one request. It throws the SDK's error, or a `ZodError` for a reply of another shape. */
export type Ask = (choice: ModelChoice, question: Question) => Promise<Answer>

/** What both SDKs take. They retry nothing, since they would wait for as long as a server asks. */
export function clientOptions({ baseUrl, key }: ModelChoice): {
  baseURL?: string
  apiKey: string
  defaultHeaders: { Authorization?: null }
  maxRetries: number
  logLevel: 'off'
  fetchOptions: { redirect: 'manual' }
} {
  return {
    baseURL: baseUrl,
    // With no key given, an SDK would look for one of its own.
    apiKey: key ?? 'none',
    defaultHeaders: key === undefined ? { Authorization: null } : {},
    maxRetries: 0,
    logLevel: 'off',
    // The code goes to the address that the user named, and to no other.
    fetchOptions: { redirect: 'manual' },
  }
}
