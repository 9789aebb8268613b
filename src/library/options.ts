import * as z from 'zod'
import { UserError } from '../base/errors.ts'

export const TEXT = z.string().optional()
export const COMMON_OPTIONS = { repo: TEXT, onWarning: z.function().optional() }

/** A caller in plain JavaScript has no compiler to catch a wrong or misspelled option. */
export function checkOptions(caller: string, schema: z.ZodType, options: unknown): void {
  const { error } = schema.safeParse(options)
  if (error) throw new UserError(`${caller} was given wrong options:\n${z.prettifyError(error)}`)
}
