import { once } from 'node:events'
import { createServer, type IncomingHttpHeaders } from 'node:http'
import type { AddressInfo } from 'node:net'
import { json } from 'node:stream/consumers'
import * as z from 'zod'

export const MODEL_KEY = 'the-key-of-the-stand-in'
export const PROVIDERS = ['anthropic', 'openai'] as const
export type Provider = (typeof PROVIDERS)[number]

/** The data of a request, as a model would read it. */
export interface Asked {
  system: string
  user: string
  hasSchema: boolean
  wantsSummary: boolean
  stops: { id: string; kind: string; title: string; paths: string[] }[]
  rejected?: { id: string; reason: string }[]
}

export type Play =
  | { says: object | string; ending?: 'refused' | 'cut off'; tokens?: number }
  | { status: number; message?: string; headers?: Record<string, string> }
  | 'silence'

/** Structured output takes no optional property, no default and no open object. */
function isStrict(schema: unknown): boolean {
  if (typeof schema !== 'object' || schema === null) return true
  const { properties, required, additionalProperties } = schema as Record<string, object | undefined>
  const isClosed =
    JSON.stringify([additionalProperties, required]) === JSON.stringify([false, Object.keys(properties ?? {})])
  return (!properties || isClosed) && !('default' in schema) && Object.values(schema).every(isStrict)
}

const schema = z.looseObject({ type: z.literal('object') }).refine(isStrict)
const turn = (role: string) => z.strictObject({ role: z.literal(role), content: z.string() })
const jsonSchema = z.literal('json_schema')

const anthropicRequest = z
  .object({
    url: z.literal('/v1/messages'),
    headers: z.object({ 'anthropic-version': z.literal('2026-10-21') }),
    body: z.strictObject({
      model: z.string(),
      max_tokens: z.int(),
      system: z.string(),
      messages: z.tuple([turn('user')]),
      output_config: z.strictObject({ format: z.strictObject({ type: jsonSchema, schema }) }).optional(),
    }),
  })
  .transform(({ body }) => ({ system: body.system, user: body.messages[0].content, hasSchema: !!body.output_config }))

const openaiRequest = z
  .object({
    url: z.literal('/v1/chat/completions'),
    body: z.strictObject({
      model: z.string(),
      max_completion_tokens: z.int(),
      messages: z.tuple([turn('system'), turn('user')]),
      response_format: z
        .strictObject({
          type: jsonSchema,
          json_schema: z.strictObject({ name: z.string(), strict: z.literal(true), schema }),
        })
        .optional(),
    }),
  })
  .transform(({ body: { messages, response_format } }) => ({
    system: messages[0].content,
    user: messages[1].content,
    hasSchema: !!response_format,
  }))

function replyOf(provider: Provider, { says, ending, tokens = 100 }: Extract<Play, { says: unknown }>) {
  const text = typeof says === 'string' ? says : JSON.stringify(says)
  if (provider === 'anthropic') {
    return {
      type: 'message',
      content: [{ type: 'thinking', thinking: 'Hm.' }, ...(ending === 'refused' ? [] : [{ type: 'text', text }])],
      stop_reason: ending ? { refused: 'refusal', 'cut off': 'max_tokens' }[ending] : 'end_turn',
      usage: { input_tokens: tokens, output_tokens: 20 },
    }
  }
  const message = ending === 'refused' ? { content: null, refusal: 'No.' } : { content: text, refusal: null }
  return {
    choices: [{ message, finish_reason: ending === 'cut off' ? 'length' : 'stop' }],
    usage: { prompt_tokens: tokens, completion_tokens: 20 },
  }
}

export const dataIn = (text: string) => JSON.parse(/^<data>$([^]*)^<\/data>$/m.exec(text)?.[1] ?? '')

/** Words that are true of any stop. */
export const honest = ({ stops, wantsSummary }: Pick<Asked, 'stops' | 'wantsSummary'>) => ({
  summary: wantsSummary ? 'A summary in plain words.' : '',
  stops: stops.map(({ id, paths }) => ({ id, title: `Rework \`${paths[0]}\``, explanation: 'It matters.' })),
})

const running: (() => void)[] = []
afterEach(() => running.splice(0).forEach((stop) => stop()))

/** A provider on loopback. It answers 400 to a request that is not in the provider's documented shape. */
export async function startModel(provider: Provider, play = (asked: Asked): Play => ({ says: honest(asked) })) {
  const model = { play, url: '', asked: [] as Asked[], headers: [] as IncomingHttpHeaders[] }
  const answer = (url: unknown, headers: IncomingHttpHeaders, body: unknown): Play => {
    model.headers.push(headers)
    const given = headers.authorization
    if (given && given !== `Bearer ${MODEL_KEY}`) return { status: 401, message: `Incorrect key: ${given}` }
    const { data, error } = (provider === 'openai' ? openaiRequest : anthropicRequest).safeParse({ url, headers, body })
    if (!data) return { status: 400, message: `Wrong shape at ${error.issues[0]?.path.at(-1)?.toString().slice(0, 5)}` }
    const { stopsToWord, rejected, facts } = dataIn(data.user)
    const asked = { ...data, stops: stopsToWord, rejected, wantsSummary: facts !== undefined }
    model.asked.push(asked)
    return model.play(asked)
  }
  const server = createServer((request, response) => {
    void json(request).then((body) => {
      const played = answer(request.url, request.headers, body)
      if (played === 'silence') return
      const { status = 200, message = 'Trouble', headers = {} } = 'says' in played ? {} : played
      response.writeHead(status, { 'content-type': 'application/json', ...headers })
      response.end(JSON.stringify('says' in played ? replyOf(provider, played) : { error: { message } }))
    })
  })
  await once(server.listen(0, '127.0.0.1'), 'listening')
  running.push(() => server.close().closeAllConnections())
  model.url = `http://127.0.0.1:${(server.address() as AddressInfo).port}${provider === 'openai' ? '/v1' : ''}`
  return model
}
