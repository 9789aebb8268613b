/** Controls (a tab aside), bidirectional marks, lone surrogates and whatever else draws nothing. */
export const INVISIBLE = /(?!\t)[\p{Cc}\p{Cf}\p{Cs}\p{Zl}\p{Zp}\p{Default_Ignorable_Code_Point}]/gu

/** A joiner or a presentation selector hides nothing inside an emoji. */
const EMOJI = /\p{Extended_Pictographic}[\uFE0F\p{Emoji_Modifier}]?(?:\u200D\p{Extended_Pictographic}\uFE0F?)*/u
const EMOJI_OR_INVISIBLE = new RegExp(`(${EMOJI.source})|${INVISIBLE.source}`, 'gu')

/** The marker is searched for in a comment's source, where a code span or a fence would not hide a second one. */
const MARKER_COLON = /(?<=pr-tour):(?=v\d)/gi

/** `text` on one line, with each character that could deceive a reader written as `⟨U+202E⟩`. */
export function visible(text: string): string {
  return text
    .replace(EMOJI_OR_INVISIBLE, (found, emoji: string | undefined) => emoji ?? spelledOut(found))
    .replace(MARKER_COLON, spelledOut)
}

function spelledOut(character: string): string {
  return `⟨U+${(character.codePointAt(0) ?? 0).toString(16).toUpperCase().padStart(4, '0')}⟩`
}
