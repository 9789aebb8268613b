import Anthropic from '@anthropic-ai/sdk'
import * as z from 'zod'
import { type Answer, type Ask, clientOptions } from './provider.ts'

const replySchema = z.object({
  content: z.array(z.object({ type: z.string(), text: z.string().optional() })),
  stop_reason: z.string().nullish(),
  usage: z.object({ input_tokens: z.number(), output_tokens: z.number() }).nullish(),
})

const ENDINGS = new Map<unknown, Answer['ending']>([
  ['refusal', 'refused'],
  ['max_tokens', 'cut off'],
  ['model_context_window_exceeded', 'cut off'],
])

export const ask: Ask = async (choice, { system, user, schema, mostTokens, signal }) => {
  const reply = await new Anthropic(clientOptions(choice)).messages.create(
    {
      model: choice.id,
      max_tokens: mostTokens,
      system,
      messages: [{ role: 'user', content: user }],
      ...(schema && { output_config: { format: { type: 'json_schema', schema } } }),
    },
    { signal },
  )
  const { content, stop_reason: reason, usage } = replySchema.parse(reply)
  return {
    text: content.map(({ type, text = '' }) => (type === 'text' ? text : '')).join(''),
    ending: ENDINGS.get(reason) ?? 'whole',
    ...(usage && { tokens: { input: usage.input_tokens, output: usage.output_tokens } }),
  }
}
