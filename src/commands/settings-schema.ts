import * as z from 'zod'
import { messageOf } from '../base/errors.ts'
import { ROLES } from '../change/changed-file.ts'
import { lineTest } from '../change/mechanical/ignore-rules.ts'
import { STYLES } from './grammar.ts'

const text = z.string('must be text').min(1, 'must not be empty')
const texts = z.array(text, 'must be a list')
const flag = z.boolean('must be true or false')
const MAPPING = 'must be a mapping of keys to values'

const pattern = text.superRefine((value, context) => {
  try {
    lineTest(value)
  } catch (error) {
    context.addIssue({ code: 'custom', message: `must be an RE2 regular expression (${messageOf(error)})` })
  }
})

function oneOf<const Value extends string>(...values: Value[]): z.ZodEnum<{ [Each in Value]: Each }> {
  return z.enum(values, `must be ${values.join(' or ')}`)
}

export const settingsSchema = z
  .strictObject(
    {
      style: oneOf(...STYLES)
        .optional()
        .describe('The shape of the comment.'),
      order: oneOf('flow', 'foundations').optional().describe('From entry point to effect, or the reverse.'),
      'public-ticket-text': flag
        .optional()
        .describe("Whether a ticket's title and text may be used on a public repository."),
      ignore: texts.optional().describe('Paths that are counted but not analysed, written as in .gitignore.'),
      'ignore-changes': z
        .array(z.strictObject({ path: text, pattern }, 'must have a path and a pattern'), 'must be a list')
        .optional()
        .describe('Edits that are counted but are not behavior: each changed line must match a pattern.'),
      roles: z
        .strictObject(Object.fromEntries(ROLES.map((role) => [role, texts.optional()])), MAPPING)
        .optional()
        .describe('Paths for each role, where the usual conventions are wrong.'),
      skip: z
        .strictObject(
          {
            drafts: flag.optional(),
            authors: texts.optional(),
            labels: texts.optional(),
          },
          MAPPING,
        )
        .optional()
        .describe('Pull requests that get no tour on an automatic run.'),
      language: text
        .max(40, 'must be at most 40 characters')
        .optional()
        .describe('The language that a model writes in.'),
      instructions: text
        .max(4000, 'must be at most 4,000 characters')
        .optional()
        .describe('What the team wants a model to stress, or how it should write.'),
      'narrate-forks': flag.optional().describe("Whether a fork's pull request may spend a model's tokens."),
    },
    MAPPING,
  )
  .meta({ title: 'pr-tour settings' })
