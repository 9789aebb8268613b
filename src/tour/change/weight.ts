import { sum } from '../../base/collections.ts'
import { isTestPart, type Part, sizeOf, symbolOf } from '../../change/parts.ts'
import { isRunnable } from '../../code/symbols.ts'
import { wordsOf } from '../../code/words.ts'

/** Code that the product does not ship, or that only stands in for it. */
const PERIPHERAL =
  /(^|\/)(examples?|samples?|bench(marks?)?|docs?|\w*mocks?|[\w-]*testing[\w-]*)\/|(^|[/_])(mock|fake|stub)s?[_.][^/]*$/i
const FILLER = new Set(
  'the and for with from when that this not are use add fix feat new into now can all get set support update remove make'.split(
    ' ',
  ),
)

export function isPeripheral({ file }: Part): boolean {
  return PERIPHERAL.test(file.path)
}

export function weightOf(parts: readonly Part[]): number {
  const squares = sum(parts, (part) => {
    const symbol = symbolOf(part)
    const worth =
      part.kind === 'imports'
        ? 0.05
        : isTestPart(part)
          ? 0.1
          : !symbol
            ? 0.4
            : isRunnable(symbol) && symbol.body
              ? 1
              : 0.6
    // An edit to code that already runs says more, line for line, than code that is new or gone.
    const age = part.old && part.new ? 1.5 : part.old ? 0.5 : 1
    return sizeOf(part) * (worth * age * (isPeripheral(part) ? 0.4 : 1)) ** 2
  })
  return Math.sqrt(squares)
}

/** What the authors say that the change is about, which decides between facts that are equally true. */
export class Topic {
  readonly #stems: Set<string>

  constructor(sayings: readonly string[]) {
    this.#stems = stemsOf(sayings.join(' '))
  }

  /** How many of its words the text has, up to three. */
  sharedWith(text: string): number {
    return Math.min(3, [...stemsOf(text)].filter((stem) => this.#stems.has(stem)).length)
  }
}

function stemsOf(text: string): Set<string> {
  const words = wordsOf(text).filter((word) => word.length > 2 && !FILLER.has(word))
  return new Set(words.map((word) => word.replace(/(ing|ed|es|s|e)$/, '').slice(0, 6)))
}
