import { posix } from 'node:path'
import { groupBy, maxBy, unique } from '../../base/collections.ts'
import type { Definition } from '../../code/catalog.ts'
import type { SourceFile } from '../../code/source-file.ts'
import { type CodeSymbol, isType } from '../../code/symbols.ts'
import { chart, distinctLinks } from '../../formats/chart.ts'
import { type Blocks, bullets, codeSpan, heading, type Inline, paragraph } from '../../formats/nodes.ts'
import { purposeOf } from '../../survey/purpose.ts'
import { scalesOf } from '../../survey/story.ts'
import { mainSymbolsOf } from '../discover/titles.ts'
import { listed, quoted } from '../print.ts'
import { filesOf, functionsOf, isOwn, type Setting } from './setting.ts'
import { gistOf } from './steps.ts'

const MOST = { symbols: 3, users: 2, charted: 10, arrows: 14 }
const FEWEST_ARROWS = 3

/** The part that each file plays, so that those which no flow passes are explained too. */
export async function fileBlocks(setting: Setting, told: ReadonlySet<CodeSymbol>): Promise<Blocks> {
  const { codebase, graph } = setting
  const scales = await scalesOf(codebase)
  const untold = groupBy(
    functionsOf(setting).filter(({ symbol }) => !told.has(symbol)),
    ({ file }) => file,
  )
  const weightOf = (each: Definition): number =>
    scales.substanceOf(each, 1) * (1 + Math.log2(1 + graph.callsTo(each).length)) * (purposeOf(each) ? 2 : 1)
  const lines = filesOf(setting).map((file) => fileLine(file, maxBy(untold.get(file) ?? [], weightOf), setting))
  return [
    heading(2, 'The part that each file plays'),
    lines.length > 1 && paragraph('They are in the order in which execution comes to them.'),
    bullets(lines),
    fileChart(setting),
  ]
}

function fileLine(file: SourceFile, chief: Definition | undefined, setting: Setting): Inline {
  const { graph, links, section } = setting
  const { path } = file
  const [main, ...others] = mainSymbolsOf(file, graph).filter((each) => isOwn(setting, each))
  const purpose = main && quoted(purposeOf(main))
  const users = unique(graph.usesOf(path).map(({ from }) => from))
  const via = section.files.find((share) => share.path === path)?.via
  const named = unique([...users.filter((each) => each === via), ...users].map((each) => posix.basename(each)))
  const isApart = chief && chief.symbol !== main?.symbol
  const work = chief && (quoted(purposeOf(chief)) ?? gistOf(chief))
  const rest = others.filter(({ symbol }) => !work || symbol !== chief?.symbol)
  const names = unique(
    graph.usesIn(path).flatMap((use) => use.named ?? []),
    ({ symbol }) => symbol,
  )
  return [
    links.place({ path, ...section.lines }),
    main
      ? [
          main.symbol.kind === 'module' || isType(main.symbol) ? ' defines ' : ' has ',
          links.symbol(main),
          purpose ? [': ', purpose] : !isApart && work ? [': ', work, '.'] : '.',
        ]
      : [
          ' declares nothing of its own',
          names.length > 0 && [
            ', and uses ',
            listed(
              names.map((each) => links.symbol(each)),
              MOST.symbols,
            ),
          ],
          '.',
        ],
    isApart && work && [' ', links.symbol(chief), ': ', work, !purposeOf(chief) && '.'],
    rest.length > 0 && [
      ' Also here: ',
      listed(
        rest.map(({ symbol }) => codeSpan(symbol.name)),
        MOST.symbols,
      ),
      '.',
    ],
    named.length > 0 && [' Used by ', listed(named.map(codeSpan), MOST.users), '.'],
  ]
}

/** Who uses whom among the section's first files, where that is more than a chain. */
function fileChart({ graph, section }: Setting): Blocks {
  const paths = section.files.map(({ path }) => path)
  const all = distinctLinks(
    paths.flatMap((from) =>
      graph
        .usesIn(from)
        .filter(({ to, named }) => named && paths.includes(to))
        .map(({ to }) => ({ from, to, inferred: false })),
    ),
  )
  const drawn = paths.filter((path) => all.some(({ from, to }) => from === path || to === path)).slice(0, MOST.charted)
  const inside = all.filter(({ from, to }) => drawn.includes(from) && drawn.includes(to))
  const isFirst = ({ from, to }: (typeof all)[number]): boolean =>
    section.files.some(({ path, via }) => path === to && via === from)
  const arrows = inside.length > MOST.arrows ? inside.filter(isFirst) : inside
  const nodes = drawn
    .filter((path) => arrows.some(({ from, to }) => from === path || to === path))
    .map((path) => ({ id: path, label: shortPath(path, drawn), shape: 'rectangle' as const }))
  return (
    arrows.length >= FEWEST_ARROWS && [
      paragraph('An arrow leads from a file to one that it uses.'),
      chart(nodes, arrows, 'stacked'),
    ]
  )
}

function shortPath(path: string, all: readonly string[]): string {
  const isAlone = all.filter((other) => posix.basename(other) === posix.basename(path)).length === 1
  return path
    .split('/')
    .slice(isAlone ? -1 : -2)
    .join('/')
}
