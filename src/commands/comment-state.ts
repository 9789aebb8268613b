import * as z from 'zod/mini'
import { MARKER_START } from '../formats/comment.ts'
import { STYLES } from './grammar.ts'

export const LONGEST_NAME = 60
const MOST_STOPS = 100
const LONGEST_STATE = 12_000
const ENCODED_STATE = new RegExp(`^ ([\\w-]{1,${LONGEST_STATE}}) -->`)

const commit = z.string().check(z.regex(/^[0-9a-f]{7,64}$/))
const key = z.string().check(z.maxLength(64))
const name = z.string().check(z.maxLength(LONGEST_NAME))
const place = z.int().check(z.minimum(0))
const some = <Item extends z.ZodMiniType>(item: Item): z.ZodMiniArray<Item> =>
  z.array(item).check(z.maxLength(MOST_STOPS))

const stateSchema = z.object({
  v: z.literal(1),
  head: commit,
  /** Only where someone asked for it, so that a change of the default still reaches other comments. */
  style: z.optional(z.enum(STYLES)),
  /** Each stop's id, fingerprint and name. */
  stops: some(z.tuple([key, key, name])),
  /** How the stops differed from those at `since`: the ids of new and changed ones, and the names of gone ones. */
  news: z.optional(z.object({ since: commit, added: some(key), changed: some(key), gone: some(name) })),
  /** For each part that a model worded: a hash, the stops' ids, each text's start and length, and its rows' lines. */
  words: z.optional(some(z.tuple([key, some(key), some(z.tuple([place, place])), some(place)]))),
})

/** What one run leaves for the next, in the comment's marker. */
export type State = z.infer<typeof stateSchema>

/** A state that is too large to read back forgets its words, and then its stops. It keeps its style. */
export function encodeState(state: State): string {
  const encode = (kept: State): string => Buffer.from(JSON.stringify(kept)).toString('base64url')
  const whole = encode(state)
  const fits = whole.length <= LONGEST_STATE && stateSchema.safeParse(state).success
  if (fits) return whole
  return state.words ? encodeState({ ...state, words: undefined }) : encode({ ...state, stops: [], news: undefined })
}

/** Anyone with write access can edit a comment, so a state that is not exactly as expected counts as none. */
export function stateIn(comment = ''): State | undefined {
  const text = ENCODED_STATE.exec(comment.slice(MARKER_START.length))?.[1]
  try {
    return stateSchema.safeParse(JSON.parse(Buffer.from(text ?? '', 'base64url').toString())).data
  } catch {
    return undefined
  }
}
