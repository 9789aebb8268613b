import { groupBy, only, unique } from '../../base/collections.ts'
import { count, INFERENCE } from '../../base/prose.ts'
import { isType } from '../../code/symbols.ts'
import { type Blocks, codeSpan, heading, type Inline, paragraph, prose } from '../../formats/nodes.ts'
import type { EntryPoint } from '../../survey/entry-points.ts'
import { purposeOf } from '../../survey/purpose.ts'
import { storyFrom } from '../../survey/story.ts'
import { entryTable } from '../discover/entry-table.ts'
import { listed, quoted } from '../print.ts'
import { linesOf } from '../snippet.ts'
import { circumstanceOf, isRun } from './call-list.ts'
import { helpOf } from './comments.ts'
import { snippetBlocks, thingsTouchedBy } from './function-blocks.ts'
import type { Setting } from './setting.ts'
import { gistOf } from './steps.ts'

export const MOST_ENTRIES = 60
const FEW_EXPORTS = 3
const MOST_HOPS = 4
const MOST_CALLS = 2
const TOP_LEVEL = { lines: 30, names: 6 }

export async function beginningBlocks(setting: Setting): Promise<Blocks> {
  const { section, links } = setting
  const entries = section.entries.slice(0, MOST_ENTRIES)
  const scripts = entries.filter(({ kind, definition }) => kind === 'main' && !definition)
  const tabled = entries.filter((entry) => !scripts.includes(entry))
  // The lead or the first flow says as much of so few.
  const isOffered = tabled.every(({ kind }) => kind === 'export')
  const isAlone = isOffered ? tabled.length <= FEW_EXPORTS : tabled.length === 1 && tabled[0]?.definition !== undefined
  const tables = await Promise.all(
    [...groupBy(isAlone ? [] : tabled, ({ kind }) => kind).values()].map(async (own) => {
      const gists = await Promise.all(own.map((entry) => workOf(entry, setting)))
      return entryTable(own, links, { title: 'What it does', cell: (_, index) => gists[index] })
    }),
  )
  const tops = await Promise.all(scripts.slice(0, 2).map((entry) => scriptBlocks(entry, setting)))
  return (
    tops.length + tables.length > 0 && [
      heading(2, isOffered && tops.length === 0 ? 'What it offers' : 'What starts it'),
      tops,
      tables,
    ]
  )
}

async function workOf(entry: EntryPoint, { codebase, links }: Setting): Promise<Inline> {
  const { definition } = entry
  if (!definition) return undefined
  const purpose = quoted(helpOf(entry) ?? purposeOf(definition))
  if (purpose || isType(definition.symbol)) return purpose
  const hops = await storyFrom(codebase, definition, { most: MOST_HOPS })
  const direct = hops.filter(({ depth, passing }) => depth === 1 && passing && isRun(passing)).slice(0, MOST_CALLS)
  const calls = direct.map((hop) => {
    const circumstance = hop.passing && circumstanceOf(hop.passing)
    return [links.symbol(hop), hop.inferred && ` ${INFERENCE}`, circumstance && [' (', prose(circumstance), ')']]
  })
  const effects = unique(thingsTouchedBy(definition))
  const touches = effects.length > 0 && ['reaches out to ', listed(effects)]
  const next = only(direct)
  const why = next && !touches && (quoted(purposeOf(next)) ?? gistOf(next))
  if (calls.length === 0) return gistOf(definition) ?? touches
  return ['calls ', listed(calls), why && [': ', why], touches && ['; ', touches]]
}

/** A program with no function to start in: its file runs from top to bottom. */
async function scriptBlocks({ site: { path, line } }: EntryPoint, setting: Setting): Promise<Blocks> {
  const { codebase, graph, links } = setting
  const file = codebase.workspace.file(path)
  const lines = await linesOf(codebase, path)
  const imported = file?.imports.filter(({ node }) => node.endLine < line).at(-1)?.node.endLine ?? 0
  const end = Math.min(lines.length, Math.max(line + 2, imported + TOP_LEVEL.lines))
  let start = Math.max(imported + 1, end - TOP_LEVEL.lines + 1)
  while (start < line && !lines[start - 1]?.trim()) start++
  const named = graph.namedIn(path)
  return [
    paragraph(
      codeSpan(path),
      ` is a program: its ${count(lines.length, 'line runs', 'lines run')} from top to bottom.`,
      named.length > 0 && [' It uses ', listed(links.symbols(named), TOP_LEVEL.names), '.'],
    ),
    await snippetBlocks({ path, start, end }, setting),
  ]
}
