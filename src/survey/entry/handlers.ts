import { posix } from 'node:path'
import type { Definition } from '../../code/catalog.ts'
import type { SourceFile } from '../../code/source-file.ts'
import { type CodeSymbol, isRunnable } from '../../code/symbols.ts'
import type { ModuleGraph } from '../modules.ts'
import { entryAt, type EntryPoint } from './entry-point.ts'

const MARKS = {
  command: /^(?:@(?:[\w.]+\.)?command\b|@(?:Shell|Sub)?(?:Command|Method)\()/,
  job: /^(?:@|\[)(?:[\w.]+\.)?(?:(?:shared_|periodic_)?task|job|actor|receiver|Scheduled|Cron|Interval|Process|OnEvent|\w+Listener|\w+Pattern|Function(?:Name)?)\b/,
}
/** What a type extends or mixes in, and the method that a framework then runs. */
const BASES: [EntryPoint['kind'], base: RegExp, method: RegExp][] = [
  ['command', /\b(?:Base)?Command\b|\bMix\.Task\b/, /^(?:handle|execute|run)$/],
  [
    'job',
    /Job\b|\bSidekiq::|\bOban\.Worker\b|\bShouldQueue\b|\bBackgroundService\b|\bIHostedService\b/,
    /^(?:perform|handle|Execute(?:Async)?|StartAsync)$/,
  ],
]
/** A call or a literal that declares a subcommand, and its name. */
const DECLARES =
  /\bcobra\.Command\{\s{0,20}Use: {0,20}"([\w-]+)|\bcli\.Command\{\s{0,20}Name: {0,20}"([\w-]+)|\.(?:command|add_parser)\(\s{0,20}['"]([\w:-]+)/g
const HEAD_CHARACTERS = 300
const DEEPEST_COMMAND = 4

/** Subcommands, jobs and listeners: what a framework calls, routes aside. */
export function handlersIn(files: SourceFile[], graph: ModuleGraph): EntryPoint[] {
  const marked = files.flatMap((file) => file.symbols.flatMap((symbol) => markedAt({ symbol, file }) ?? []))
  const taken = new Set(marked.map(({ definition }) => definition?.symbol))
  const declared = files.flatMap(declaredIn).filter(({ definition }) => !definition || !taken.has(definition.symbol))
  return [...marked, ...withParents(declared, graph)]
}

function markedAt(definition: Definition): EntryPoint | undefined {
  const { symbol, file } = definition
  if (!isRunnable(symbol) || !symbol.body) return undefined
  const command = symbol.decorators.find(({ text }) => MARKS.command.test(text))
  if (command)
    return entryAt('command', definition, /\((?:name ?= ?)?['"]([\w:-]+)/.exec(command.text)?.[1] ?? symbol.shortName)
  if (symbol.decorators.some(({ text }) => MARKS.job.test(text))) return entryAt('job', definition)
  const { parent } = symbol
  const kind =
    parent && BASES.find(([, base, method]) => method.test(symbol.shortName) && base.test(basesOf(parent)))?.[0]
  return (
    kind && entryAt(kind, definition, parent.shortName === 'Command' ? posix.parse(file.path).name : parent.shortName)
  )
}

function basesOf({ supertypes = [], clauses }: CodeSymbol): string {
  const mixins = clauses[0]?.node.text.slice(0, HEAD_CHARACTERS).match(/^ {0,8}(?:use|include) [\w.:]+/gm) ?? []
  return [...supertypes.map(({ text }) => text), ...mixins].join(' ')
}

function declaredIn(file: SourceFile): EntryPoint[] {
  const { source } = file.root
  return [...source.text.matchAll(DECLARES)].flatMap(({ index, 1: cobra, 2: urfave, 3: called }) => {
    const node = file.root.leafAt(index)
    if (node.isComment || [node, node.parent].some((each) => file.language.strings.includes(each?.type ?? '')))
      return []
    const symbol = file.symbolAt(node)
    const site = { path: file.path, line: source.lineAt(index) }
    return {
      kind: 'command' as const,
      label: cobra ?? urfave ?? called ?? '',
      site,
      definition: symbol && { symbol, file },
    }
  })
}

/** A command is under the one whose file alone names its function: `pr create`, and not just `create`. */
function withParents(commands: EntryPoint[], graph: ModuleGraph): EntryPoint[] {
  const byPath = new Map(commands.toReversed().map((command) => [command.site.path, command]))
  const labelOf = (command: EntryPoint, depth: number): string => {
    const parents = command.definition
      ? graph.usersOf(command.definition).flatMap((path) => byPath.get(path) ?? [])
      : []
    const parent =
      parents.length === 1
        ? parents[0]
        : parents.find(({ site }) => command.site.path.startsWith(`${posix.dirname(site.path)}/`))
    return parent && depth < DEEPEST_COMMAND ? `${labelOf(parent, depth + 1)} ${command.label}` : command.label
  }
  return commands.map((command) => ({ ...command, label: labelOf(command, 0) }))
}
