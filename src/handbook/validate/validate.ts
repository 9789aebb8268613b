import { isDefined } from '../../base/collections.ts'
import type { Prose } from '../../base/prose.ts'
import { apart, edited, Page } from '../markdown.ts'
import { checkCalls } from './calls.ts'
import { type Check, citedPaths, type Fault, type Ground } from './check.ts'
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

/** Each relies on those before it. One that `holds` something has a row in the report. */
export const CHECKS: Record<string, { check: Check; holds?: string }> = {
  Markup: { check: checkMarkup },
  Paths: { check: checkPaths, holds: 'The file exists' },
  Symbols: { check: checkSymbols, holds: 'It is declared at exactly those lines' },
  Snippets: { check: checkSnippets, holds: "It is the file's own text" },
  Calls: { check: checkCalls, holds: 'The caller makes it at that line, and in that order' },
  Lines: { check: checkLines, holds: 'The file has that line' },
  Quotations: { check: checkQuotations, holds: 'A cited file holds its words' },
  Names: { check: checkNames, holds: 'The code holds it' },
}
const MOST_ROUNDS = 40

/** Holds a section's text against the code, and corrects it until it passes. It knows nothing of how it was written. */
export async function validate(markdown: string, ground: Ground): Promise<Validation> {
  const corrections: Correction[] = []
  let page = new Page(markdown)
  for (let round = 0; round < MOST_ROUNDS; round++) {
    const result = await runChecks(page, ground)
    if ('checked' in result) return { page, checked: result.checked, corrections, cites: citedPaths(page, ground) }
    const { kind, faults } = result
    corrections.push(...faults.map(({ found, remedy }) => ({ kind, found, remedy })))
    const edits = faults.map(({ edit }) => edit)
    page = new Page(edited(page.text, edits))
  }
  throw new Error(`it could not be corrected: ${corrections.at(-1)?.found}`)
}

/** The faults of the first check that finds any, or else how many claims each has checked. */
async function runChecks(
  page: Page,
  ground: Ground,
): Promise<Pick<Validation, 'checked'> | { kind: string; faults: Fault[] }> {
  const checked = new Map<string, number>()
  for (const [kind, { check }] of Object.entries(CHECKS)) {
    const answers = await check(page, ground)
    const faults = apart(answers.filter(isDefined), ({ edit }) => edit)
    if (faults.length > 0) return { kind, faults }
    checked.set(kind, answers.length)
  }
  return { checked }
}
