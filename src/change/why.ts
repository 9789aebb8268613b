import { isDefined, unique } from '../base/collections.ts'
import { shortCommit } from '../base/hashes.ts'
import { code, piecesOf, type Prose } from '../base/prose.ts'
import type { Side } from '../repository/diff.ts'
import type { Commit } from '../repository/repository.ts'
import type { ChangedFile } from './changed-file.ts'
import { type Entry, newEntries } from './files/changelog.ts'
import { proseOf } from './files/markup.ts'
import { bestQuote, insightOf, LONGEST_QUOTE, paragraphsOf, quotable, sentencesOf } from './why/sentences.ts'

export { firstSentence } from './why/doc-comments.ts'

/** A sentence or two of the authors' own. */
export interface Saying {
  text: Prose
  /** Reads after "from". */
  source: Prose
  origin: 'changelog' | 'description' | 'title' | 'commit' | 'review'
  /** The files that it is about; empty for the whole change. */
  paths: string[]
  at?: { path: string; side: Side; line: number }
}

export interface Writings {
  title?: string
  description?: string
  templates: readonly string[]
  commits: readonly Commit[]
  /** The author's own. */
  reviewComments: readonly { path: string; line: number; side: Side; body: string }[]
  files: readonly ChangedFile[]
}

/** More new entries than this are a release, not the reason for a change. */
const MOST_ENTRIES = 4
const MOST_MESSAGES = 250
/** A reason from any of these outranks a bare statement from the one above it. */
const WORTH: Record<Saying['origin'], number> = { changelog: 6, description: 2.5, commit: 2, review: 1.5, title: 1 }

/** What the authors say of their change, best first. */
export function authorsWords({
  title = '',
  description = '',
  templates,
  commits,
  reviewComments,
  files,
}: Writings): Saying[] {
  const template = new Set(templates.flatMap(paragraphsOf).flatMap(sentencesOf).map(gistOf))
  const templateLines = new Set(templates.flatMap((text) => text.split('\n')).map((line) => line.trim()))
  // The template's comments, fences and headings stay, since they shape what is around them.
  const isPrompt = (line: string): boolean =>
    templateLines.has(line.trim()) && !/<!--|-->|```|<\/?details|^#/.test(line)
  const own = description
    .split('\n')
    .map((line) => (isPrompt(line) ? '' : line))
    .join('\n')
  const headline = quotable(proseOf(title))

  const sayings = [
    ...files.filter(({ role }) => role === 'changelog').flatMap(changelogSayings),
    saying(headline, 'the title', 'title'),
    saying(
      bestQuote(own, (sentence) => !template.has(gistOf(sentence))),
      'the description',
      'description',
    ),
    ...commits
      .slice(0, MOST_MESSAGES)
      .flatMap(commitSayings)
      .filter((said) => said && isCurrent(said.text, files)),
    ...reviewComments.slice(0, MOST_MESSAGES).map(({ body, ...at }) => {
      const said = saying(bestQuote(body), "the author's review comment", 'review', [at.path])
      return said && { ...said, at }
    }),
  ]
  const worthOf = ({ origin, text }: Saying): number => WORTH[origin] + insightOf(text)
  return unique(sayings.filter(isDefined), ({ text }) => gistOf(text)).sort((a, b) => worthOf(b) - worthOf(a))
}

function saying(
  text: Prose | undefined,
  source: Prose,
  origin: Saying['origin'],
  paths: string[] = [],
): Saying | undefined {
  return text === undefined ? undefined : { text, source, origin, paths }
}

function changelogSayings(file: ChangedFile): (Saying | undefined)[] {
  const entries = newEntries(file)
  return entries.length > MOST_ENTRIES
    ? []
    : entries.map((entry) => saying(entryText(entry), code(file.path), 'changelog'))
}

function entryText({ markup }: Entry): Prose | undefined {
  const [first, second] = sentencesOf(markup).slice(0, 2).map(quotable)
  return first && second && first.length + second.length + 2 <= LONGEST_QUOTE ? `${first}. ${second}` : first
}

function commitSayings({ sha, message, paths }: Commit): (Saying | undefined)[] {
  const [subject = '', ...body] = message.split('\n')
  const isByBot = /^(updated-dependencies:|Signed-off-by: [\w-]+\[bot\])/m.test(message)
  if (isByBot || /^(Merge |Bump |fixup!|squash!|(build|chore)\(deps)/.test(subject)) return []
  // A squashed commit lists steps, of which a later one may undo an earlier.
  const isSquash = body.filter((line) => /^[*-] /.test(line)).length > 1
  const texts = [quotable(proseOf(subject)), isSquash ? undefined : bestQuote(body.join('\n'))]
  return texts.map((text) => saying(text, `commit ${code(shortCommit(sha))}`, 'commit', paths))
}

/** A commit that names code which the change does not have speaks of a step that was undone. */
function isCurrent(text: Prose, files: readonly ChangedFile[]): boolean {
  const names = piecesOf(text).flatMap(({ kind, value }) => (kind === 'code' && /^\w+$/.test(value) ? value : []))
  return names.every((name) =>
    files.some(({ path, text: { old = '', new: now = '' } }) => [path, old, now].some((each) => each.includes(name))),
  )
}

/** The same for two texts that differ only in case, markup and punctuation. */
function gistOf(text: Prose): string {
  return text.toLowerCase().replace(/[^\p{L}\d]+/gu, '')
}
