import { posix } from 'node:path'
import { append, groupBy, unique } from '../../base/collections.ts'
import type { Definition } from '../../code/catalog.ts'
import type { SourceFile } from '../../code/source-file.ts'
import type { CodeSymbol } from '../../code/symbols.ts'
import { isFunction, type Passing, ProcessGraph } from '../../survey/calls/process-graph.ts'
import type { Codebase } from '../../survey/codebase.ts'
import { modulesOf } from '../../survey/modules.ts'

/** One file's use of another. */
export interface FileUse {
  from: string
  line: number
  to: string
  /** What it names there, unless it only imports the file. */
  named?: Definition
}

const STANDS_FOR_FOLDER = /^(?:index|__init__|mod)$/
const MOST_NAMESAKES = 50

/** Which files use which, and which functions call which, with every guess left out. */
export class FileGraph {
  readonly #outward: Map<string, FileUse[]>
  readonly #inward: Map<string, FileUse[]>
  readonly #callers: Map<CodeSymbol, Passing[]>

  private constructor(uses: FileUse[], calls: Passing[]) {
    const outside = uses.filter(({ from, to }) => from !== to)
    this.#outward = groupBy(outside, ({ from }) => from)
    this.#inward = groupBy(outside, ({ to }) => to)
    this.#callers = groupBy(calls, ({ to }) => to.symbol)
  }

  static of(codebase: Codebase): Promise<FileGraph> {
    return codebase.once(FileGraph, async () => {
      const files = await codebase.sources()
      const [{ mentions }, graph] = await Promise.all([modulesOf(codebase), ProcessGraph.of(codebase)])
      const calls = files.flatMap((file, index) => {
        codebase.progress('Following the calls', index + 1, files.length)
        return functionsIn(file).flatMap((from) => graph.onwardFrom(from).filter(({ inferred }) => !inferred))
      })
      const named = [
        ...calls.map(({ from, to, reference }) => ({ from: from.file.path, line: reference.node.line, named: to })),
        ...mentions.map(({ from, line, to }) => ({ from, line, named: to })),
      ].map((use) => ({ ...use, to: use.named.file.path }))
      return new FileGraph([...named.sort((a, b) => a.line - b.line), ...importsOf(files)], calls)
    })
  }

  /** In the order of the text, and then what it only imports. */
  usesIn(path: string): FileUse[] {
    return this.#outward.get(path) ?? []
  }

  usesOf(path: string): FileUse[] {
    return this.#inward.get(path) ?? []
  }

  /** What the file names in others, each once. */
  namedIn(path: string): Definition[] {
    const named = this.usesIn(path).flatMap((use) => use.named ?? [])
    return unique(named, ({ symbol }) => symbol)
  }

  /** The paths of the files that use it. */
  usersOf(path: string): string[] {
    return unique(this.usesOf(path).map(({ from }) => from))
  }

  callsTo({ symbol }: Definition): Passing[] {
    return this.#callers.get(symbol) ?? []
  }

  /** The files that `starts` lead to by way of `isOpen` files, the nearest first, each with the one before it. */
  reach(starts: readonly string[], isOpen: (path: string) => boolean): Map<string, string | undefined> {
    const reached = new Map<string, string | undefined>(starts.map((path) => [path, undefined]))
    for (const from of reached.keys()) {
      for (const { to } of this.usesIn(from)) if (!reached.has(to) && isOpen(to)) reached.set(to, from)
    }
    return reached
  }
}

export function functionsIn(file: SourceFile): Definition[] {
  return file.symbols.filter(isFunction).map((symbol) => ({ symbol, file }))
}

/** A file may be loaded for its effects, or to be exported again, with none of its names used. */
function importsOf(files: SourceFile[]): FileUse[] {
  const byStem = new Map<string, SourceFile[]>()
  for (const file of files) {
    const { name, dir } = posix.parse(file.path)
    append(byStem, STANDS_FOR_FOLDER.test(name) ? posix.basename(dir) : name, file)
  }
  return files.flatMap((file) =>
    file.imports.flatMap(({ node, imports }) =>
      unique(imports.flatMap(({ specifier, name }) => [specifier, ...(name ? [`${specifier}.${name}`] : [])])).flatMap(
        (specifier) => {
          const stems = unique([posix.parse(specifier).name, ...specifier.split(/[./:\\]/).slice(-1)])
          return stems
            .flatMap((stem) => byStem.get(stem)?.slice(0, MOST_NAMESAKES) ?? [])
            .filter((target) => file.language.locates(specifier, file, target) === 'file')
            .map(({ path }) => ({ from: file.path, line: node.line, to: path }))
        },
      ),
    ),
  )
}
