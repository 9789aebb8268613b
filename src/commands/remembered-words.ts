import { isDefined } from '../base/collections.ts'
import { type Prose, uncapitalized } from '../base/prose.ts'
import { proseToMarkdown } from '../formats/escape.ts'
import { proseIn } from '../formats/read-back.ts'
import type { Memo, Memory, Sealed } from '../narration/memory.ts'
import { type State, stateIn } from './comment-state.ts'

/** The marker holds no word, only where the comment has each. Words that it had no room for are forgotten. */
export function placesOfWords(memos: readonly Memo[], comment: string, memory: Memory): State['words'] {
  const printed = proseIn(comment)
  const placeOf = (text: Prose): [number, number] | undefined => {
    const forms = [text, uncapitalized(text)].map((form) => proseIn(proseToMarkdown(form)))
    const form = forms.find((each) => printed.includes(each))
    return form === undefined ? undefined : [printed.indexOf(form), form.length]
  }
  return memos.flatMap(({ ids, texts, rows }) => {
    const places = texts.map(placeOf)
    if (!places.every(isDefined)) return []
    return [[memory.sealOf({ ids, rows, texts: textsAt(places, printed) }), ids, places, rows]]
  })
}

export function wordsFrom(comment = ''): Sealed[] {
  const words = stateIn(comment)?.words ?? []
  const printed = words.length > 0 ? proseIn(comment) : ''
  return words.map(([seal, ids, places, rows]) => ({ seal, ids, rows, texts: textsAt(places, printed) }))
}

function textsAt(places: readonly [number, number][], printed: Prose): Prose[] {
  return places.map(([start, length]) => printed.slice(start, start + length))
}
