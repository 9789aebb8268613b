import OpenAI from 'openai'
import * as z from 'zod'
import { type Ask, clientOptions } from './provider.ts'

const choiceSchema = z.object({
  message: z.object({ content: z.string().nullish(), refusal: z.string().nullish() }),
  finish_reason: z.string().nullish(),
})
const replySchema = z.object({
  choices: z.tuple([choiceSchema], z.unknown()),
  usage: z.object({ prompt_tokens: z.number(), completion_tokens: z.number() }).nullish(),
})

export const ask: Ask = async (choice, { system, user, schema, mostTokens, signal }) => {
  const reply = await new OpenAI(clientOptions(choice)).chat.completions.create(
    {
      model: choice.id,
      max_completion_tokens: mostTokens,
      messages: [
        { role: 'system', content: system },
        { role: 'user', content: user },
      ],
      ...(schema && {
        response_format: { type: 'json_schema', json_schema: { name: 'narration', strict: true, schema } },
      }),
    },
    { signal },
  )
  const { choices, usage } = replySchema.parse(reply)
  const [{ message, finish_reason: reason }] = choices
  const isRefused = Boolean(message.refusal) || reason === 'content_filter'
  return {
    text: message.content ?? '',
    ending: isRefused ? 'refused' : reason === 'length' ? 'cut off' : 'whole',
    ...(usage && { tokens: { input: usage.prompt_tokens, output: usage.completion_tokens } }),
  }
}
