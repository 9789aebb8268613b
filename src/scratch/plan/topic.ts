import type { SourceFile } from '../../code/source-file.ts'
import { wordsOf } from '../../code/words.ts'

const FILLER = /^(the|and|how|for|with|from|into|does|work|works|then)$/
/** Above any fit by words. */
const FIT_OF_A_PATH = 100
const FIT_OF_A_WORD_IN_THE_PATH = 3

/** The beginnings of a topic's words, so that "routing" finds `router`. */
export function topicWords(topic: string): string[] {
  return wordsOf(topic)
    .filter((word) => !FILLER.test(word) && word.length > 1)
    .map((word) => word.replace(/(?<=.{4})(ing|ers?|ions?|es|e|s)$/, ''))
}

export function wordsMet(text: string, wanted: readonly string[]): number {
  const words = wordsOf(text)
  return wanted.filter((start) => words.some((word) => word.startsWith(start))).length
}

/** How well a file answers to a topic, which is words or part of a path. 0 where it does not. */
export function fitOf(file: SourceFile, topic: string): number {
  if (/[/.]/.test(topic) && !topic.includes(' ') && file.path.includes(topic.replace(/^\.\//, ''))) return FIT_OF_A_PATH
  if (topic.includes('/')) return 0
  const wanted = topicWords(topic)
  const named = file.symbols.filter(({ shortName }) => wordsMet(shortName, wanted) > 0)
  return (
    FIT_OF_A_WORD_IN_THE_PATH * wordsMet(file.path, wanted) + Math.sqrt(named.length / Math.max(file.symbols.length, 1))
  )
}
