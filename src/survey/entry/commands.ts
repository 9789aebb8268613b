import { posix } from 'node:path'
import { groupBy, only, unique } from '../../base/collections.ts'
import { escapePattern } from '../../base/patterns.ts'
import { referencesTo } from '../../code/references.ts'
import type { SourceFile } from '../../code/source-file.ts'
import { isRunnable } from '../../code/symbols.ts'
import type { ModuleGraph } from '../modules.ts'
import type { EntryPoint } from './entry-point.ts'

/** A call or a literal that declares a subcommand, and its name. */
const DECLARES =
  /\bcobra\.Command\{\s{0,20}Use: {0,20}"([\w-]+)|\bcli\.Command\{\s{0,20}Name: {0,20}"([\w-]+)|\.(?:command|add_parser)\(\s{0,20}['"]([\w:-]+)/g

/** The commands that calls and literals declare. One is named after its parent, `pr create`, only where the code adds it there. */
export function commandsIn(files: SourceFile[], graph: ModuleGraph): EntryPoint[] {
  const commands = files.flatMap(declaredIn)
  const parents = parentsAmong(
    commands.filter(({ site }) => site.path.endsWith('.go')),
    files,
    graph,
  )
  return commands.map((command) => {
    const line = new Set([command])
    for (const each of line) line.add(parents.get(each) ?? each)
    return {
      ...command,
      label: Array.from(line, ({ label }) => label)
        .toReversed()
        .join(' '),
    }
  })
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

function parentsAmong(commands: EntryPoint[], files: SourceFile[], graph: ModuleGraph): Map<EntryPoint, EntryPoint> {
  const parents = new Map<EntryPoint, EntryPoint>()
  if (commands.length === 0) return parents
  const heads = [...groupBy(commands, ({ definition }) => definition?.symbol).values()].flatMap((own) => {
    const head = only(own) ?? own.find((each) => textOf(each).match(/(?<=\n\treturn &?)\w+/)?.[0] === variableOf(each))
    const adders = unique(textOf(head).match(/\b\w+(?=\.AddCommand\()/g) ?? [])
    if (head && only(adders) === variableOf(head)) for (const each of own) parents.set(each, head)
    return head ?? []
  })
  const additions = files
    .flatMap((file) => referencesTo(file, new Set(['AddCommand'])))
    .map(({ file, receiver, call }) => ({
      path: file.path,
      given: call?.arguments.map(({ text }) => /^&?(?:\w+\.)?(\w+)/.exec(text)?.[1]) ?? [],
      to: heads.filter(
        ({ definition, site }) =>
          definition?.symbol.name === receiver?.text && posix.dirname(site.path) === posix.dirname(file.path),
      ),
    }))
  for (const child of heads) {
    if (!child.definition) continue
    const { symbol, file } = child.definition
    const users = new Set([file.path, ...graph.usersOf(child.definition)])
    const added = additions.flatMap(({ path, given, to }) => (users.has(path) && given.includes(symbol.name) ? to : []))
    // A function that builds one command, and calls the builder of another, gathers it.
    const call = new RegExp(`\\b${escapePattern(symbol.name)}\\(`)
    const builders = heads.filter(
      (head) =>
        head !== child &&
        users.has(head.site.path) &&
        head.definition &&
        isRunnable(head.definition.symbol) &&
        call.test(textOf(head)),
    )
    const all = unique(added.length > 0 ? added : builders)
    const parent = only(all) ?? all.find(({ site }) => file.path.startsWith(`${posix.dirname(site.path)}/`))
    if (parent) parents.set(child, parent)
  }
  return parents
}

function textOf(command: EntryPoint | undefined): string {
  return command?.definition?.symbol.body?.text ?? ''
}

/** The variable that the command's literal is assigned to, or else an empty name. */
function variableOf({ definition, site }: EntryPoint): string {
  const line = definition?.file.root.source.text.split('\n', site.line).at(-1) ?? ''
  return /^\s*(?:var )?(\w+) :?= /.exec(line)?.[1] ?? ''
}
