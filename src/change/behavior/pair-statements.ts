import { diffArrays } from 'diff'
import { cached, groupBy, mapPair, maxBy, only } from '../../base/collections.ts'
import { read } from '../../code/language.ts'
import { flatten, type Statement } from '../../code/statements.ts'
import { keyOf } from '../../code/tokens.ts'

const LEAST_LIKENESS = { inPlace: 0.5, elsewhere: 0.75 }
/** Past this many edits in one block, it was rewritten, and the order of its statements says nothing. */
const MOST_EDITS = 200
const MOST_COMPARISONS = 20_000

/** Which statement of a function became which, wherever in it they now stand. Sure pairs are made before likely ones. */
export class StatementPairs {
  readonly olds: Statement[]
  readonly news: Statement[]
  readonly #partners = new Map<Statement, Statement>()

  constructor(before: Statement[], after: Statement[]) {
    this.olds = flatten(before)
    this.news = flatten(after)
    this.#pairInOrder(before, after, deepKey)
    this.#pairUnique(deepKey)
    this.#pairUnique(({ headKey }) => headKey())
    this.#descend(before, after, (olds, news) => this.#pairExactly(olds, news))
    this.#pairUnique(({ headKey }) => headKey())
    const pairSiblings = (olds: Statement[], news: Statement[]): void => this.#pairSiblings(olds, news)
    this.#descend(before, after, pairSiblings)
    if (this.#pairLoosely()) this.#descend(before, after, pairSiblings)
  }

  /** Its counterpart on the other side. */
  partner(statement: Statement | undefined): Statement | undefined {
    return statement && this.#partners.get(statement)
  }

  /** False also where it has no partner. */
  hasSameHead(statement: Statement): boolean {
    return this.partner(statement)?.headKey() === statement.headKey()
  }

  /** Whether it stands in the same branch of the same statement as its counterpart. */
  isInPlace(statement: Statement): boolean {
    const partner = this.partner(statement)
    if (!partner || partner.branch !== statement.branch) return false
    return statement.parent
      ? partner.parent !== undefined && this.partner(statement.parent) === partner.parent
      : !partner.parent
  }

  #free(statements: readonly Statement[]): Statement[] {
    return statements.filter((statement) => !this.#partners.has(statement))
  }

  #pair(old: Statement | undefined, now: Statement | undefined): void {
    if (!old || !now || this.#partners.has(old) || this.#partners.has(now)) return
    this.#partners.set(old, now).set(now, old)
    if (deepKey(old) === deepKey(now)) old.children.forEach((child, index) => this.#pair(child, now.children[index]))
  }

  /** A bare `return`, or a head that comes twice, could be any of them. */
  #pairUnique(keyFor: (statement: Statement) => string): void {
    const olds = groupBy(this.#free(this.olds), keyFor)
    for (const [key, news] of groupBy(this.#free(this.news), keyFor)) {
      const now = only(news)
      if (now && isDistinctive(now)) this.#pair(only(olds.get(key) ?? []), now)
    }
  }

  #pairInOrder(before: Statement[], after: Statement[], keyFor: (statement: Statement) => string): void {
    const keyed = (side: Statement[]): string[] =>
      side.map((statement) => {
        const partner = this.partner(statement)
        // What is paired already anchors the rest.
        return partner ? `\0${(side === before ? statement : partner).node.start}` : keyFor(statement)
      })
    const at = { old: 0, new: 0 }
    for (const { added, removed, count } of diffArrays(keyed(before), keyed(after), { maxEditLength: MOST_EDITS }) ??
      []) {
      for (let index = 0; !added && !removed && index < count; index++)
        this.#pair(before[at.old + index], after[at.new + index])
      if (!added) at.old += count
      if (!removed) at.new += count
    }
  }

  /** Pairs the children of each pair, from the top down. */
  #descend(before: Statement[], after: Statement[], pair: (olds: Statement[], news: Statement[]) => void): void {
    const visit = (olds: Statement[], news: Statement[]): void => {
      if (this.#free(olds).length > 0 && this.#free(news).length > 0) pair(olds, news)
    }
    visit(before, after)
    for (const now of this.news) visit(this.partner(now)?.children ?? [], now.children)
  }

  #pairExactly(before: Statement[], after: Statement[]): void {
    this.#pairInOrder(before, after, deepKey)
    this.#pairInOrder(before, after, ({ headKey }) => headKey())
  }

  #pairSiblings(before: Statement[], after: Statement[]): void {
    this.#pairExactly(before, after)
    if (before.length * after.length > MOST_COMPARISONS) return
    const candidates = this.#free(before).flatMap((old) =>
      this.#free(after).map((now) => ({ old, now, likeness: this.#likenessInPlace(old, now) })),
    )
    for (const { old, now, likeness } of candidates.sort((a, b) => b.likeness - a.likeness)) {
      if (likeness < LEAST_LIKENESS.inPlace) break
      if (likeness >= 1 || this.#keepsOrder(old, now, before, after)) this.#pair(old, now)
    }
  }

  #keepsOrder(old: Statement, now: Statement, before: Statement[], after: Statement[]): boolean {
    return before.every((each, index) => {
      const place = after.indexOf(this.partner(each) ?? old)
      return place < 0 || index < before.indexOf(old) === place < after.indexOf(now)
    })
  }

  #likenessInPlace(old: Statement, now: Statement): number {
    if (old.kind !== now.kind || old.branch !== now.branch) return 0
    // A pattern that gains or loses a guard is still that pattern.
    const patternOf = ({ subject }: Statement): string | undefined => subject?.text.split(/ (?:when|if) /)[0]
    if (old.kind === 'case' && old.subject && patternOf(old) === patternOf(now)) return 2
    const isGivenElsewhere = (own: Statement, others: Statement[]): boolean =>
      this.#free(others).some(({ headKey }) => headKey() === own.headKey())
    const isSameSlot =
      (old.kind === 'return' && !isGivenElsewhere(old, this.news) && !isGivenElsewhere(now, this.olds)) ||
      (old.target !== undefined && keyOf(old.target) === keyOf(now.target))
    const calleeOf = ({ subject }: Statement): string | undefined =>
      subject && read(subject.source.language.calls, subject)?.name?.text
    const isCalledElsewhere = (): boolean => this.#free(this.news).some((other) => calleeOf(other) === calleeOf(old))
    if (old.kind === 'do' && calleeOf(old) && calleeOf(old) !== calleeOf(now) && isCalledElsewhere()) return 0
    if (old.children.length + now.children.length === 0) {
      const isSameValue = old.kind === 'assign' && keyOf(old.subject) === keyOf(now.subject)
      const [oldCallee, newCallee] = [old, now].map(
        ({ subject }) => subject && read(subject.source.language.calls, subject),
      )
      // Two calls on one object are not one call for that.
      const isOtherCall =
        old.kind === 'do' &&
        oldCallee &&
        newCallee &&
        oldCallee.name?.text !== newCallee.name?.text &&
        oldCallee.arguments.map(keyOf).join() !== newCallee.arguments.map(keyOf).join()
      if (isOtherCall) return 0
      const isOtherSlot =
        old.kind === 'assign' && !isSameSlot && !isSameValue && overlap(keyOf(old.target), keyOf(now.target)) === 0
      return isOtherSlot ? 0 : overlap(old.headKey(), now.headKey()) + (isSameSlot ? LEAST_LIKENESS.inPlace : 0)
    }
    const kept = old.children.filter((child) => this.partner(child)?.parent === now).length
    const bodies = Math.max(
      kept / Math.max(old.children.length, now.children.length),
      overlap(bodyKey(old), bodyKey(now)),
    )
    const heads = overlap(old.headKey(), now.headKey())
    // Two guards that both `return` are not one for that.
    const isPlain = heads === 0 && !old.children.some(isDistinctive)
    // Nor are two loops for counting with `i`.
    if (bodies < 0.2 && !isSameSlot && heads < 0.8) return 0
    return isPlain
      ? bodies / 2
      : Math.max(heads, bodies * 0.7, (heads + bodies) / 1.7) + (isSameSlot ? LEAST_LIKENESS.inPlace : 0)
  }

  /** Statements that were both edited and put in another block. */
  #pairLoosely(): boolean {
    const [olds, news] = mapPair([this.olds, this.news], (side) => this.#free(side).filter(isDistinctive))
    const paired = this.#partners.size
    for (const now of olds.length * news.length > MOST_COMPARISONS ? [] : news) {
      const likeness = (old: Statement): number => {
        if (this.#partners.has(old) || (old.kind !== now.kind && old.children.length + now.children.length > 0))
          return 0
        if (keyOf(old.subject) === keyOf(now.subject) && old.kind === now.kind) return 1
        const isSimple =
          old.children.every(({ branch }) => branch === 'closure') && (now.headKey().match(/\w{2,}/g)?.length ?? 0) > 3
        return isSimple && old.kind === now.kind && keyOf(old.target) === keyOf(now.target)
          ? overlap(old.headKey(), now.headKey())
          : 0
      }
      const best = maxBy(olds, likeness)
      if (best && likeness(best) >= LEAST_LIKENESS.elsewhere) this.#pair(best, now)
    }
    return this.#partners.size > paired
  }
}

const deepKeys = new WeakMap<Statement, string>()

function deepKey(statement: Statement): string {
  return cached(deepKeys, statement, () => `${statement.headKey()}{${bodyKey(statement)}}`)
}

function bodyKey({ children }: Statement): string {
  return children.map((child) => child.branch[0] + deepKey(child)).join('\n')
}

/** Whether it says enough to be known again in another place. */
export function isDistinctive({ kind, subject }: Statement): boolean {
  if (!subject || isErrorRelay(subject.text)) return false
  return kind !== 'return' || !/^(null|nil|None|undefined|true|false|True|False|-?\d|(nil, )*err)$/.test(subject.text)
}

/** Passing an error up, as Go spells out after most calls, is no decision. */
export function isErrorRelay(condition: string | undefined): boolean {
  return /^\w*[eE]rr\w* != nil$/.test(condition ?? '')
}

/** The first word of a key is the statement's kind, and often the second is too. */
function overlap(a: string, b: string): number {
  const [x, y] = mapPair(
    [a, b],
    (key) => new Set(key.replace(/\b[bocv]?(if|do|assign|return|const|let|var|val|self|this)\b/g, '').match(/\w+/g)),
  )
  return (2 * [...x].filter((word) => y.has(word)).length) / (x.size + y.size || 1)
}
