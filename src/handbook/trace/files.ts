import { posix } from 'node:path'
import { groupBy, maxBy, unique } from '../../base/collections.ts'
import { lastSteps } from '../../base/paths.ts'
import type { Definition } from '../../code/catalog.ts'
import type { SourceFile } from '../../code/source-file.ts'
import type { CodeSymbol } from '../../code/symbols.ts'
import { chart, distinctLinks } from '../../formats/chart.ts'
import { type Blocks, bullets, codeSpan, heading, type Inline, joined, paragraph } from '../../formats/nodes.ts'
import { isFunction } from '../../survey/calls/process-graph.ts'
import { purposeOf } from '../../survey/purpose.ts'
import { isPublic } from '../../survey/standing.ts'
import { scalesOf } from '../../survey/story.ts'
import { purposeOfFile } from '../../tour/study/explore/about.ts'
import { functionsIn } from '../discover/file-graph.ts'
import { mainSymbolsOf } from '../discover/subjects.ts'
import { listed, quotedLast } from '../print.ts'
import { filesOf, functionsOf, isOwn, type Setting } from './setting.ts'
import { gistOf } from './steps.ts'

const MOST = { symbols: 3, methods: 4, users: 2, charted: 10, arrows: 14 }
const FEWEST_ARROWS = 3

/** The part that each file plays, so that those which no flow passes are explained too. */
export async function fileBlocks(setting: Setting, told: ReadonlySet<CodeSymbol>): Promise<Blocks> {
  const { codebase, graph } = setting
  const scales = await scalesOf(codebase)
  const untold = groupBy(
    functionsOf(setting).filter(({ symbol }) => !told.has(symbol) && purposeOf({ symbol })),
    ({ file }) => file,
  )
  const weightOf = (each: Definition): number =>
    scales.substanceOf(each, 1) * (1 + Math.log2(1 + graph.callsTo(each).length))
  const lines = filesOf(setting).map((file) => fileLine(file, maxBy(untold.get(file) ?? [], weightOf), setting))
  return [heading(2, 'The part that each file plays'), bullets(lines), fileChart(setting)]
}

function fileLine(file: SourceFile, chief: Definition | undefined, setting: Setting): Inline {
  const { graph, links, section } = setting
  const { path } = file
  const [main, ...others] = mainSymbolsOf(file, graph).filter((each) => isOwn(setting, each))
  const users = graph.usersOf(path)
  const via = section.files.find((share) => share.path === path)?.via
  const named = unique([...users.filter((each) => each === via), ...users].map((each) => posix.basename(each)))
  const about = quotedLast(purposeOfFile(file))
  const work = chief && chief.symbol !== main?.symbol && quotedLast(purposeOf(chief))
  const rest = others
    .filter(({ symbol }) => !work || symbol !== chief.symbol)
    .map(({ symbol }) => codeSpan(symbol.name))
  const sentences = [
    main ? mainSentence(main, setting) : looseSentence(path, setting),
    about &&
      ![main, chief].some((each) => each && purposeOf(each) === purposeOfFile(file)) && ['It says of itself: ', about],
    work && [links.symbol(chief), ': ', work],
    rest.length > 0 && ['Also here: ', listed(rest, MOST.symbols), '.'],
    named.length > 0 && ['Used by ', listed(named.map(codeSpan), MOST.users), '.'],
  ]
  return [links.place({ path, ...section.lines }), ' ', joined(sentences, ' ')]
}

function mainSentence(main: Definition, { graph, links }: Setting): Inline {
  const { symbol, file } = main
  const purpose = quotedLast(purposeOf(main))
  if (purpose) return ['defines ', links.symbol(main), ': ', purpose]
  const gist = isFunction(symbol) && gistOf(main)
  const methods = functionsIn(file)
    .filter((each) => each.symbol.owner === symbol.shortName && !each.symbol.isConstructor)
    .sort((a, b) => Number(isPublic(b)) - Number(isPublic(a)) || graph.callsTo(b).length - graph.callsTo(a).length)
  const names = unique(methods.map((each) => each.symbol.shortName)).map(codeSpan)
  return [
    'defines ',
    links.symbol(main),
    gist ? [': ', gist] : names.length > 0 && [', with ', listed(names, MOST.methods)],
    '.',
  ]
}

/** For a file of top-level code, or one that only exports others. */
function looseSentence(path: string, { graph, links }: Setting): Inline {
  const named = graph.namedIn(path)
  const loaded = unique(graph.usesIn(path).map(({ to }) => posix.basename(to)))
  const uses = named.length > 0 ? links.symbols(named) : loaded.map(codeSpan)
  return [
    'declares nothing',
    uses.length > 0 && [named.length > 0 ? ', and uses ' : ', and loads ', listed(uses, MOST.symbols)],
    '.',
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
  return lastSteps(path, isAlone ? 1 : 2)
}
