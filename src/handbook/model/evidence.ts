import type { Heading } from 'mdast'
import { isDefined, sum, unique } from '../../base/collections.ts'
import { type Prose, shorten } from '../../base/prose.ts'
import type { CodeLine } from '../../narration/code-lines.ts'
import { Vocabulary } from '../../narration/vocabulary.ts'
import { type Page, proseOf } from '../markdown.ts'
import { linesOf } from '../snippet.ts'
import { type Citation, citationOf, citationsIn, type Ground } from '../validate/check.ts'

/** A heading that a model may write a note under: the section's own, and each that is about one function. */
export interface Topic {
  id: string
  heading: Heading
  code: CodeLine[]
}

/** What a model is shown of a written section. It holds no secret. */
export interface Evidence {
  text: Prose[]
  topics: Topic[]
  vocabulary: Vocabulary
}

const MOST = { topics: 10, lines: 70, characters: 9_000, codeCharacters: 14_000 }
const LONGEST = { line: 200, block: 900 }

export async function evidenceOf(page: Page, ground: Ground): Promise<Evidence> {
  const { children } = page.root
  const topics: Topic[] = []
  let room = MOST.codeCharacters
  for (const [index, heading] of children.entries()) {
    if (heading.type !== 'heading' || topics.length >= MOST.topics) continue
    const subject = heading.children.map((node) => citationOf(node, ground)).find(isDefined)
    const lines = subject ? await codeOf(subject, ground) : []
    const size = sum(lines, ({ text }) => text.length + 8)
    if (index > 0 && (lines.length === 0 || size > room)) continue
    room -= size
    topics.push({ id: index === 0 ? 'overview' : `part-${topics.length}`, heading, code: lines })
  }

  let left = MOST.characters
  const text = children
    .filter(({ type }) => type !== 'code' && type !== 'blockquote')
    .map((block) => shorten(proseOf(block), LONGEST.block))
    .filter((block) => (left -= block.length) >= 0)
  const cited = citationsIn(page, ground)
  const stop = {
    title: '',
    facts: [],
    paths: unique(cited.map(({ place }) => place.path)),
    names: cited.flatMap(({ kind, name }) => (kind === 'symbol' ? name : [])),
    code: topics.flatMap((topic) => topic.code),
  }
  const known = { ...stop, id: '', kind: 'focus' as const, isWordable: true, isCodeCut: false }
  return { text, topics, vocabulary: new Vocabulary([known], text, []) }
}

export function describeTopic({ id, heading, code: lines }: Topic): object {
  return { id, heading: proseOf(heading), path: lines[0]?.path, code: lines.map(({ line, text }) => `${line} ${text}`) }
}

async function codeOf({ place: { path, start = 1, end = 0 } }: Citation, { codebase }: Ground): Promise<CodeLine[]> {
  return (await linesOf(codebase, path))
    .slice(start - 1, Math.min(end, start - 1 + MOST.lines))
    .map((text, index) => ({ path, mark: ' ', line: start + index, text: shorten(text, LONGEST.line) }))
}
