// Times the built command line beside two references. docs/performance.md has the method.
import { execFileSync, spawnSync } from 'node:child_process'
import { mkdtempSync, rmSync } from 'node:fs'
import { cpus, tmpdir } from 'node:os'
import { join, resolve } from 'node:path'
import { parseArgs } from 'node:util'
import { groupBy, sum, unique } from '../../src/base/collections.ts'
import grammars from '../../src/code/parsing/grammars.json' with { type: 'json' }
import { LANGUAGES } from '../../src/code/languages/registry.ts'
import { builtCases, type Case, growthCases, listedCases } from './cases.ts'
import { measure, measureTour, middle, percentile, type Run, type StagedRun } from './measure.ts'

const { values } = parseArgs({
  options: {
    list: { type: 'string' },
    repos: { type: 'string', default: '.' },
    runs: { type: 'string', default: '3' },
    cli: { type: 'string', default: 'dist/cli.js' },
    codegraph: { type: 'string' },
    only: { type: 'string', multiple: true, default: ['changes', 'codebases', 'growth'] },
  },
})
const scratch = mkdtempSync(join(tmpdir(), 'pr-tour-bench-'))
process.once('exit', () => rmSync(scratch, { recursive: true, force: true }))

const WASM_BY_EXTENSION = JSON.stringify(
  Object.fromEntries(
    LANGUAGES.flatMap(({ extensions, grammar }) =>
      extensions.map((extension) => [extension, resolve('node_modules', grammars[grammar])]),
    ),
  ),
)

const times = <Result>(run: () => Result): Result[] => Array.from({ length: Number(values.runs) }, run)
const fixed = (value: number | undefined, digits = 2): string => value?.toFixed(digits) ?? '–'

function tour({ dir, base, head }: Case): StagedRun {
  return measureTour(scratch, values.cli, ['diff', `${base}...${head}`, '--repo', dir, '--format', 'comment'])
}

function floor({ dir, base, head }: Case): Run {
  return measure(scratch, [process.execPath, 'scripts/bench/floor.mjs', dir, base, head, WASM_BY_EXTENSION])
}

/** The checkout that it needs is not timed. */
function coldIndex(codegraph: string, { dir, head }: Case): Run {
  const checkout = mkdtempSync(join(scratch, 'checkout-'))
  execFileSync('git', ['clone', '--quiet', '--shared', '--no-checkout', dir, checkout])
  // A mirror may lack its largest files, which fails the checkout once it has written the others.
  spawnSync('git', ['-C', checkout, 'checkout', '--quiet', '--force', '--detach', head])
  const run = measure(scratch, [codegraph, 'init', checkout], { DO_NOT_TRACK: '1', CODEGRAPH_NO_DOWNLOAD: '1' })
  rmSync(checkout, { recursive: true, force: true })
  return run
}

function printTable(rows: (string | number)[][]): void {
  const [columns = [], ...body] = rows
  console.log([columns, columns.map(() => '---'), ...body].map((row) => `| ${row.join(' | ')} |`).join('\n'), '\n')
}

function reportChanges(cases: Case[]): Map<Case, Run> {
  const results = cases.map((each) => {
    const pairs = times(() => ({ ours: tour(each), least: floor(each) }))
    return { each, ours: middle(pairs.map(({ ours }) => ours)), least: middle(pairs.map(({ least }) => least)) }
  })
  const row = (name: string, figures: number[], digits = 2): string[] => [
    name,
    ...[0.5, 0.95, 1].map((share) => fixed(percentile(figures, share), digits)),
  ]
  const of = (pick: (result: (typeof results)[number]) => number): number[] => results.map(pick)
  printTable([
    [`${cases.length} changes`, 'Median', '95th percentile', 'Most'],
    row(
      'Tour, s',
      of(({ ours }) => ours.seconds),
    ),
    row(
      'Floor, s',
      of(({ least }) => least.seconds),
    ),
    row(
      'Tour ÷ floor, change by change',
      of(({ ours, least }) => ours.seconds / least.seconds),
    ),
    row(
      'Tour, CPU s',
      of(({ ours }) => ours.cpuSeconds),
    ),
    row(
      'Floor, CPU s',
      of(({ least }) => least.cpuSeconds),
    ),
    row(
      'Tour, peak MB',
      of(({ ours }) => ours.megabytes),
      0,
    ),
  ])
  const stages = unique(results.flatMap(({ ours }) => Object.keys(ours.stages)))
  printTable([
    ['Stage, s', 'Median', '95th percentile', 'Most'],
    ...stages.map((stage) =>
      row(
        stage,
        of(({ ours }) => ours.stages[stage] ?? 0),
      ),
    ),
    row(
      'the rest',
      of(({ ours }) => ours.seconds - sum(Object.values(ours.stages), (seconds) => seconds)),
    ),
  ])
  const slowest = results.toSorted((a, b) => b.ours.seconds - a.ours.seconds).slice(0, 5)
  console.log(`Slowest: ${slowest.map(({ each, ours }) => `${each.name} ${fixed(ours.seconds)} s`).join(', ')}\n`)
  return new Map(results.map(({ each, ours }) => [each, ours]))
}

function reportCodebases(cases: Case[], tours: ReadonlyMap<Case, Run> | undefined): void {
  const rows = [...groupBy(cases, ({ dir }) => dir).values()].flatMap((own) => {
    const [first] = own
    if (!first) return []
    const { dir, head, name } = first
    const files = execFileSync('git', ['-C', dir, 'ls-tree', '-r', head], { maxBuffer: 2 ** 30 })
      .toString()
      .split('\n')
    const pairs = times(() => ({
      code: measureTour(scratch, values.cli, ['code', '--repo', dir, '--ref', head, '--format', 'markdown']),
      index: values.codegraph === undefined ? [] : [coldIndex(values.codegraph, first)],
    }))
    const code = middle(pairs.map((pair) => pair.code))
    const index = values.codegraph === undefined ? undefined : middle(pairs.flatMap((pair) => pair.index)).seconds
    const change =
      tours &&
      percentile(
        own.flatMap((each) => tours.get(each)?.seconds ?? []),
        0.5,
      )
    const figures = [index, change, index && change && index / change, code.seconds, index && code.seconds / index]
    return [
      [name.replace(/#.*/, ''), files.length - 1, ...figures.map((figure) => fixed(figure)), fixed(code.megabytes, 0)],
    ]
  })
  printTable([
    [
      'Repository',
      'Files',
      'Cold index, s',
      'Median tour, s',
      'Index ÷ tour',
      '`code`, s',
      '`code` ÷ index',
      '`code`, MB',
    ],
    ...rows,
  ])
}

function reportGrowth(): void {
  const rows = growthCases(scratch).map((pair) => {
    const runs = times(() => pair.map(tour))
    const [small = 0, large = 0] = pair.map((_, index) => middle(runs.flatMap((both) => both[index] ?? [])).seconds)
    return [pair.map(({ name }) => name).join(', then '), fixed(small), fixed(large), fixed(large / small, 1)]
  })
  printTable([['Ten times the change', 'Small, s', 'Large, s', 'Large ÷ small'], ...rows])
}

console.log(`Node ${process.version}, ${cpus().length} × ${cpus()[0]?.model}, the middle of ${values.runs} runs\n`)
const cases = values.list === undefined ? builtCases(scratch) : listedCases(values.list, values.repos)
const tours = values.only.includes('changes') ? reportChanges(cases) : undefined
if (values.only.includes('codebases')) reportCodebases(cases, tours)
if (values.only.includes('growth')) reportGrowth()
