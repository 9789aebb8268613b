import { createInterface } from 'node:readline'
import { messageLines, UserError } from '../base/errors.ts'
import { printable } from '../base/printable.ts'
import type { Codebase } from '../survey/codebase.ts'
import { type Entry, menuOf } from '../tour/study/explore/menu.ts'
import { type Place, placeAbove, placeOf, targetFor } from '../tour/study/explore/place.ts'

/** The line that is typed in answer, or nothing once the input has ended. */
type Ask = (question: string) => Promise<string | undefined>

const QUIT = /^(?:q|quit|exit)$/i

/** Shows a page, and then each that the reader picks, until they leave. */
export async function browse(
  codebase: Codebase,
  target: string | undefined,
  show: (target: string) => Promise<void>,
): Promise<void> {
  const visit = async (place: Place): Promise<void> => show(await targetFor(codebase, place))
  let place = await placeOf(codebase, target)
  await visit(place)
  if ((await menuOf(codebase, place)).entries.length === 0) return

  // The terminal edits the line, so its settings are never changed and Ctrl-C works as ever.
  const reader = createInterface({ input: process.stdin, terminal: false })
  const lines = reader[Symbol.asyncIterator]()
  const ask: Ask = async (question) => {
    process.stdout.write(`\n${printable(question)} `)
    const line = await lines.next()
    return line.done ? undefined : line.value.trim()
  }
  try {
    for (;;) {
      const { entries } = await menuOf(codebase, place)
      const above = await placeAbove(codebase, place)
      const choices = [
        entries.length > 0 && `1-${entries.length}`,
        'a name',
        entries.length > 0 && 'all',
        above && 'up',
      ]
      const answer = await ask(`Explore (${choices.filter(Boolean).join(', ')}; Enter quits):`)
      if (!answer || QUIT.test(answer)) return
      if (/^all$/i.test(answer)) {
        await visitEach(entries, ask, visit)
        entries.forEach(({ label }, index) => console.log(printable(`${index + 1}. ${label}`)))
        continue
      }
      const next = /^(?:up|\.\.)$/i.test(answer) ? (above ?? place) : await picked(codebase, entries, answer)
      if (next) await visit((place = next))
    }
  } finally {
    reader.close()
  }
}

async function visitEach(entries: Entry[], ask: Ask, visit: (place: Place) => Promise<void>): Promise<void> {
  for (const [index, { label, place }] of entries.entries()) {
    const answer = await ask(`${index + 1} of ${entries.length}: explore ${label}? (Y/n, or q to stop)`)
    if (answer === undefined || QUIT.test(answer)) return
    if (/^(?:y|yes|)$/i.test(answer)) await visit(place)
  }
}

/** A name in the menu outranks one elsewhere. Where nothing is picked, this says why. */
async function picked(codebase: Codebase, entries: Entry[], answer: string): Promise<Place | undefined> {
  if (/^\d+$/.test(answer)) {
    const entry = entries[Number(answer) - 1]
    if (!entry) console.log(`The menu has no entry ${answer}.`)
    return entry?.place
  }
  const namesOf = ({ label, place }: Entry): string[] => [
    label.replace(/\/$/, ''),
    place.level === 'fn' ? place.definition.symbol.shortName : label.replace(/^.*\/(?=.)|\.[^.]*$/g, ''),
  ]
  const named = entries.filter((entry) => namesOf(entry).some((name) => name.toLowerCase() === answer.toLowerCase()))
  if (named.length === 1) return named[0]?.place
  if (named.length > 1) {
    console.log(
      printable(
        `Several entries have that name: pick ${named.map((entry) => entries.indexOf(entry) + 1).join(' or ')}.`,
      ),
    )
    return undefined
  }
  try {
    return await placeOf(codebase, answer)
  } catch (error) {
    if (!(error instanceof UserError)) throw error
    for (const line of messageLines(error)) console.log(printable(line))
    return undefined
  }
}
