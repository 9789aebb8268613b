import { only } from '../../../base/collections.ts'
import { fileOn, type Part, symbolOf } from '../../../change/parts.ts'
import { roleOfPath } from '../../../change/roles/path-roles.ts'
import { vocabularyOf } from '../../../change/vocabulary.ts'
import { firstSentence, type Saying } from '../../../change/why.ts'
import { insightOf, quotable } from '../../../change/why/sentences.ts'
import { docOf } from '../../../code/symbols.ts'
import type { Quote } from '../../tour.ts'
import type { Group } from '../groups/group.ts'
import { isCase } from '../part-traits.ts'
import { Topic } from '../topic.ts'

/** A review comment this near to a changed line is about it. */
const NEAR = 3

/** Hands out the authors' words, each once. */
export class Reasons {
  readonly #left: Set<Saying>
  readonly #title?: Topic

  /** `sayings` come best first. */
  constructor(sayings: readonly Saying[], title: string | undefined) {
    const topic = new Topic([title ?? ''])
    // Of several changelog entries, the one that the title speaks of.
    const rank = ({ origin, text }: Saying): number => (origin === 'changelog' ? 1 + topic.sharedWith(text) : 0)
    this.#left = new Set(sayings.toSorted((a, b) => rank(b) - rank(a)))
    if (title !== undefined) this.#title = topic
  }

  /** The reader has just seen the title and description, so those lead only with a reason, or where nothing else can. */
  forChange(start: Group | undefined, commitCount: number, hasManyStops: boolean): Quote | undefined {
    const isTelling = (saying: Saying): boolean =>
      ({
        changelog: true,
        description: insightOf(saying.text) > 0,
        commit: insightOf(saying.text) > 0 && commitCount === 1 && this.#title?.sharedWith(saying.text) !== 0,
        review: false,
        title: false,
      })[saying.origin]
    if (!start)
      return this.#take((saying) => saying.origin === 'changelog' || (isTelling(saying) && insightOf(saying.text) > 1))
    return (
      this.#take(isTelling) ??
      (this.#title
        ? this.#take(({ origin }) => origin === 'title' && hasManyStops)
        : (this.#take(({ origin }) => origin === 'description' || (origin === 'commit' && commitCount === 1)) ??
          testTitleOf(start)))
    )
  }

  forStop({ lead, parts }: Group, isAloneInFile: boolean): Quote | undefined {
    const isOnItsLines = ({ at }: Saying): boolean =>
      parts.some(
        (part) =>
          at &&
          fileOn(at.side, part).path === at.path &&
          part.lines[at.side].some((line) => Math.abs(line - at.line) <= NEAR),
      )
    const name = symbolOf(lead)?.shortName ?? ''
    const namesIt = ({ origin, text, paths }: Saying): boolean =>
      /[a-z][A-Z]|_/.test(name) &&
      text.split(/[^\w$]+/).includes(name) &&
      origin !== 'title' &&
      (paths.length === 0 || paths.includes(lead.file.path))
    // A commit that touches this file alone, and speaks of what these lines hold.
    const topic = new Topic([name, ...vocabularyOf(lead).gained])
    const isItsCommit = ({ origin, text, paths }: Saying): boolean =>
      origin === 'commit' &&
      isAloneInFile &&
      !/\btests?\b/i.test(text) &&
      topic.sharedWith(text) > 1 &&
      paths.includes(lead.file.path) &&
      paths.every((path) => roleOfPath(path) !== 'source' || path === lead.file.path)
    return this.#take(isOnItsLines) ?? docQuoteOf(lead) ?? this.#take(namesIt) ?? this.#take(isItsCommit)
  }

  #take(isWanted: (saying: Saying) => boolean): Quote | undefined {
    const saying = [...this.#left].find(isWanted)
    if (saying) this.#left.delete(saying)
    return saying && { text: saying.text, source: saying.source }
  }
}

/** The first sentence of its doc comment, where that is new. */
export function docQuoteOf({ old, new: now }: Part): Quote | undefined {
  const [before, text] = [old, now].map((symbol) => firstSentence((symbol && docOf(symbol)) ?? ''))
  return text && text !== before ? { text, source: 'its doc comment' } : undefined
}

function testTitleOf({ tests }: Group): Quote | undefined {
  const title = only(tests.filter((part) => isCase(part) && !part.old))?.new?.shortName
  const text = title && quotable(title)
  return text ? { text, source: "its new test's title" } : undefined
}
