import { posix } from 'node:path'
import type { Definition } from '../../code/catalog.ts'
import type { SourceFile } from '../../code/source-file.ts'
import { type CodeSymbol, isRunnable } from '../../code/symbols.ts'
import type { ModuleGraph } from '../modules.ts'
import { commandsIn } from './commands.ts'
import { type EntryPoint, entryPointAt } from './entry-point.ts'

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
const HEAD_CHARACTERS = 300

/** Subcommands, jobs and listeners: what a framework calls, routes aside. */
export function handlersIn(files: SourceFile[], graph: ModuleGraph): EntryPoint[] {
  const marked = files.flatMap((file) => file.symbols.flatMap((symbol) => markedAt({ symbol, file }) ?? []))
  const taken = new Set(marked.map(({ definition }) => definition?.symbol))
  const declared = commandsIn(files, graph).filter(({ definition }) => !definition || !taken.has(definition.symbol))
  return [...marked, ...declared]
}

function markedAt(definition: Definition): EntryPoint | undefined {
  const { symbol, file } = definition
  if (!isRunnable(symbol) || !symbol.body) return undefined
  const command = symbol.decorators.find(({ text }) => MARKS.command.test(text))
  if (command)
    return entryPointAt(
      'command',
      definition,
      /\((?:name ?= ?)?['"]([\w:-]+)/.exec(command.text)?.[1] ?? symbol.shortName,
    )
  if (symbol.decorators.some(({ text }) => MARKS.job.test(text))) return entryPointAt('job', definition)
  const { parent } = symbol
  const kind =
    parent && BASES.find(([, base, method]) => method.test(symbol.shortName) && base.test(basesOf(parent)))?.[0]
  return (
    kind &&
    entryPointAt(kind, definition, parent.shortName === 'Command' ? posix.parse(file.path).name : parent.shortName)
  )
}

function basesOf({ supertypes = [], clauses }: CodeSymbol): string {
  const mixins = clauses[0]?.node.text.slice(0, HEAD_CHARACTERS).match(/^ {0,8}(?:use|include) [\w.:]+/gm) ?? []
  return [...supertypes.map(({ text }) => text), ...mixins].join(' ')
}
