import * as z from 'zod'
import { messageOf, UserError } from '../base/errors.ts'

const MOST_FAULTS = 3

const text = (description: string): z.ZodDefault<z.ZodString> => z.string().default('').describe(description)
const ids = (description: string): z.ZodDefault<z.ZodArray<z.ZodString>> =>
  z.array(z.string()).default([]).describe(description)

const rowSchema = z.strictObject({
  before: text('What the code did, in the past tense. Empty where it did nothing.'),
  after: text('What it does now, in the present tense. Empty where it no longer does anything.'),
  path: z.string().describe('The file of the changed line that shows this.'),
  side: z.enum(['old', 'new']).describe('"old" for a line marked -, and "new" for one marked +.'),
  line: z.number().describe("That line's number."),
})

const stopWordsSchema = z.strictObject({
  id: z.string().describe("The stop's id."),
  absorbs: ids('Other focus stops that this one takes in. They get no entry of their own.'),
  title: text('What the stop achieves. Empty keeps the present title.'),
  explanation: text('What the code does not say at a glance. May be empty.'),
  behaviors: z.array(rowSchema).default([]).describe('Old and new behavior. Empty keeps the present rows.'),
})

export const narrationSchema = z
  .strictObject({
    summary: text('What the whole change does. Empty keeps the present summary.'),
    order: ids('The focus stops, in a better reading order. Empty keeps the present order.'),
    stops: z.array(stopWordsSchema).default([]),
  })
  .meta({ title: 'pr-tour narration' })

/** Words for a tour. An empty part keeps the tour's own. */
export type Narration = z.infer<typeof narrationSchema>
export type StopWords = Narration['stops'][number]

export const NO_WORDS: Narration = { summary: '', order: [], stops: [] }

/** As structured output wants it: every property required, and no default. */
export function jsonSchemaOf(shape: z.ZodType): Record<string, unknown> {
  return { ...z.toJSONSchema(shape, { override: ({ jsonSchema }) => delete jsonSchema.default }), $schema: undefined }
}

export const REPLY_SCHEMA = jsonSchemaOf(narrationSchema)

export function parseNarration(written: string, source: string): Narration {
  return parseReply(written, source, narrationSchema)
}

/** Takes JSON, bare or in a Markdown fence, as a model that is held to no schema tends to write it. */
export function parseReply<Reply>(written: string, source: string, shape: z.ZodType<Reply>): Reply {
  const json = /^```(?:json)?\s*$([^]*)^```/im.exec(written)?.[1] ?? written
  let value: unknown
  try {
    value = JSON.parse(json, (key, item: unknown) => (item === null || key === '$schema' ? undefined : item))
  } catch (error) {
    throw new UserError(`${source} is not JSON (${messageOf(error)})`)
  }
  const { data, error } = shape.safeParse(value)
  if (!error) return data
  const faults = error.issues
    .slice(0, MOST_FAULTS)
    .map(({ path, message }) => `${path.join('.') || 'the top'}: ${message}`)
  throw new UserError(`${source} does not follow the schema (${faults.join('; ')})`)
}
