import { type Frame, frameIn, type Runtime } from './frames.ts'
import { type Header, headerBefore, headerIn, isHeader, panicIn, rubyHeaderIn } from './headers.ts'

/** One error. Its innermost frame comes first. */
export interface Raised extends Omit<Header, 'origin'> {
  frames: Frame[]
}

/** The error that was reported, then what caused it, down to the first that went wrong. */
export type Trace = Raised[]

/** Frames that stand together, and the other lines around them. */
interface Run {
  runtime: Runtime
  before: string[]
  frames: Frame[]
  /** The lines that the frames were read from. */
  texts: string[]
  after: string[]
}

/** How many lines of other output may interrupt a trace, and how far from it its message may be. */
const MOST_BETWEEN = { frames: 6, headerAndFrames: 40 }
const MOST_FRAMES = 2000
const BREAK = /^\s*(goroutine \d+ |--- End of inner exception|Traceback \(most recent|[sS]tack backtrace:|Suppressed: )/
const AWAITING = /^System\.Runtime\.(Compiler|Exception)Services\./
const CAUSE = /^\s*(Caused by|\[cause\]|\[errors\]|cause):/
const PYTHON_CHAIN = /^[\s|]*(The above exception was the direct cause|During handling of the above|\+-\+-+ 1 -)/

/** Every stack trace among `lines`, in order. */
export function tracesIn(lines: readonly string[]): Trace[] {
  const traces: Trace[] = []
  let previous: Run | undefined
  /** In .NET the messages come first, the outermost on top, and then the frames, the innermost on top. */
  let wrappers: Header[] = []
  for (const run of runsIn(lines)) {
    const { runtime, before } = run
    const last = previous?.runtime === runtime ? traces.at(-1) : undefined
    const says = (pattern: RegExp): boolean => before.some((line) => pattern.test(line))
    previous = run
    // The other goroutines of a dump were only waiting.
    const isBystander =
      runtime === 'go' && last && says(/goroutine \d+ (?!.*\[running)/) && !says(/\bpanic|fatal error/)
    if (isBystander || says(/^\s*Suppressed: /)) continue
    if (runtime === 'dotnet' && last && says(/End of inner exception/)) {
      last.unshift(raisedBy(wrappers.pop(), framesOf(run)))
      continue
    }
    wrappers = runtime === 'dotnet' ? nestedHeaders(before) : []
    const raised = raisedBy(wrappers.pop() ?? headerOf(run), framesOf(run))
    const isRubyCause = runtime === 'ruby' && before.length === 0
    if (last && runtime === 'python' && says(/\+-\+-+ 1 -/)) last.push(raised)
    else if (last && ((runtime === 'python' && says(PYTHON_CHAIN)) || (runtime === 'php' && says(/^Next /))))
      last.unshift(raised)
    else if (last && (says(CAUSE) || isRubyCause)) last.push(raised)
    else traces.push([raised])
  }
  return traces.length > 0 ? traces : barePanics(lines)
}

function runsIn(lines: readonly string[]): Run[] {
  const runs: Run[] = []
  let gap: string[] = []
  for (const [index, line] of lines.entries()) {
    const frame = frameIn(line, lines[index - 1] ?? '')
    const run = runs.at(-1)
    if (!frame) {
      const [repeated, more] = [run?.frames.at(-1), /\[Previous line repeated (\d+) more/.exec(line)?.[1]]
      if (repeated && more) repeated.times = Number(more)
      if (run && run.after.length === gap.length && gap.length < MOST_BETWEEN.headerAndFrames) run.after.push(line)
      gap.push(line)
      continue
    }
    if (frame.runtime === 'python') frame.code = codeUnder(line, lines[index + 1] ?? '')
    if (run && continues(run, frame, line, gap)) {
      // Rust's second line completes the frame that its first began.
      if (frame.runtime === 'rust' && frame.path && frame.names.length > 0 && !run.frames.at(-1)?.path) run.frames.pop()
      if (run.frames.length < MOST_FRAMES) run.frames.push(frame)
      run.texts.push(line)
      run.after = []
    } else {
      const before = gap.slice(-MOST_BETWEEN.headerAndFrames)
      runs.push({ runtime: frame.runtime, before, frames: [frame], texts: [line], after: [] })
    }
    gap = []
  }
  return runs
}

function continues({ runtime, texts }: Run, frame: Frame, line: string, gap: string[]): boolean {
  if (runtime !== frame.runtime || gap.some((each) => BREAK.test(each.replace(/^[\s|+]*(Exception Group )?/, ''))))
    return false
  if (runtime === 'python') return gap.length <= MOST_BETWEEN.headerAndFrames
  if (runtime === 'ruby' && rubyHeaderIn(line)) return isReversed(texts)
  // Ruby quotes the failing line under its message.
  const most = runtime === 'ruby' && texts.length === 1 ? MOST_BETWEEN.headerAndFrames : MOST_BETWEEN.frames
  return gap.length <= most && !gap.some((each) => runtime !== 'go' && isHeader(each, runtime))
}

/** Ruby 2.5 to 2.7 number the frames, and print the innermost last. */
function isReversed(texts: string[]): boolean {
  return /^\s*\d+: from /.test(texts[0] ?? '')
}

function codeUnder(line: string, next: string): string | undefined {
  const isDeeper = indentOf(next) > indentOf(line) && !frameIn(next, '')
  return isDeeper ? next.slice(indentOf(next)) : undefined
}

/** An exception group draws bars in the margin. */
function indentOf(line: string): number {
  return /^[\s|]*/.exec(line)?.[0].length ?? 0
}

function headerOf({ runtime, before, after, texts, frames }: Run): Header | undefined {
  if (runtime === 'python') {
    const rest = after.slice(Number(frames.at(-1)?.code !== undefined))
    const margin = indentOf(texts.at(-1) ?? '')
    const outer = rest.filter((line) => indentOf(line) < margin)
    return [...outer, ...rest].map((line) => headerIn(line.slice(indentOf(line)).replace(/^E +/, ''))).find(Boolean)
  }
  const inline = runtime === 'ruby' ? texts.map(rubyHeaderIn).find(Boolean) : undefined
  const said = before.findLast((line) => /\p{L} \p{L}/u.test(line) && !BREAK.test(line) && !line.endsWith(')'))
  return inline ?? headerBefore(before, runtime) ?? (said === undefined ? undefined : { message: said.trim() })
}

function nestedHeaders(before: string[]): Header[] {
  const parts = before.join('\n').split(/\s---> /)
  return parts.map((part) => headerBefore(part.split('\n'), 'dotnet') ?? { message: '' })
}

function framesOf({ runtime, frames, texts }: Run): Frame[] {
  if (runtime === 'python') return frames.toReversed()
  if (runtime === 'dotnet') return frames.filter(({ names }) => !AWAITING.test(names.join('.')))
  if (runtime === 'ruby') {
    return (isReversed(texts) ? frames.toReversed() : frames).map((frame, index, all) => {
      const caller = all[index + 1]
      const isAtCaller = caller && caller.path === frame.path && caller.line === frame.line
      return { ...frame, isBuiltIn: isAtCaller && !frame.isInner && caller.names.join() !== frame.names.join() }
    })
  }
  // What Go prints above `panic` ran after it, to recover.
  const panic = frames.findLastIndex(({ names }) => runtime === 'go' && /^(go)?panic$/.test(names.at(-1) ?? ''))
  return frames.slice(panic + 1)
}

function raisedBy(header: Header | undefined, frames: Frame[]): Raised {
  const { origin, ...said } = header ?? { message: '' }
  if (!origin) return { ...said, frames }
  const index = frames.findIndex(({ path, line }) => line === origin.line && path?.endsWith(origin.path ?? ''))
  // A release build's frames have names and no places, so the panic's line stands before them all.
  return { ...said, frames: index < 0 ? [origin, ...frames] : frames.slice(index) }
}

function barePanics(lines: readonly string[]): Trace[] {
  return lines.flatMap((line, index) => {
    const header = panicIn(line.trim(), lines.slice(index + 1, index + 2))
    return header ? [[raisedBy(header, [])]] : []
  })
}
