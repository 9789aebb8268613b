import { isDefined, unique } from '../../base/collections.ts'
import type { Prose } from '../../base/prose.ts'
import { apart, edited, Page } from '../markdown.ts'
import { checkCalls } from './calls.ts'
import { type Check, citationsIn, type Ground } from './check.ts'
import { checkLines, checkPaths, checkSymbols } from './references.ts'
import { checkSnippets } from './snippets.ts'
import { checkMarkup, checkNames, checkQuotations } from './words.ts'

export interface Correction {
  kind: string
  found: Prose
  remedy: Prose
}

export interface Validation {
  /** The section, corrected. */
  page: Page
  /** How many claims of each kind it now makes. */
  checked: Map<string, number>
  corrections: Correction[]
  /** The files that it links. */
  cites: string[]
}

/** Each relies on those before it. */
const CHECKS: Record<string, Check> = {
  Markup: checkMarkup,
  Paths: checkPaths,
  Symbols: checkSymbols,
  Snippets: checkSnippets,
  Calls: checkCalls,
  Lines: checkLines,
  Quotations: checkQuotations,
  Names: checkNames,
}
const MOST_ROUNDS = 40

/** Holds a section's text against the code, and corrects it until it passes. It knows nothing of how it was written. */
export async function validate(markdown: string, ground: Ground): Promise<Validation> {
  const corrections: Correction[] = []
  let page = new Page(markdown)
  for (let round = 0; round < MOST_ROUNDS; round++) {
    const checked = new Map<string, number>()
    const read = page
    for (const [kind, check] of Object.entries(CHECKS)) {
      const answers = await check(page, ground)
      checked.set(kind, answers.length)
      const faults = apart(answers.filter(isDefined), ({ edit }) => edit)
      if (faults.length === 0) continue
      corrections.push(...faults.map(({ found, remedy }) => ({ kind, found, remedy })))
      page = new Page(
        edited(
          page.text,
          faults.map(({ edit }) => edit),
        ),
      )
      break
    }
    if (page !== read) continue
    return { page, checked, corrections, cites: unique(citationsIn(page, ground).map(({ place }) => place.path)) }
  }
  throw new Error(`it could not be corrected: ${corrections.at(-1)?.found}`)
}
