import { number, type Prose } from '../base/prose.ts'
import type { LineRange, Side } from '../repository/diff.ts'
import type { Entity } from '../survey/facts.ts'
import type { Passage } from './passage.ts'
import type { StudyCommand } from './study/request.ts'

/** The one result that every format prints, and the shape of the JSON. A part with nothing to say is empty or absent. */
export interface Tour {
  version: 1
  title: string
  /** Up to three sentences, which follow `why`. */
  summary: Prose
  /** The merge base, in full. */
  base?: string
  head: string
  /** Set when `head` stands for uncommitted work, which no server has. */
  uncommitted?: true
  files: TourFile[]
  /** In reading order: numbered stops, then supporting ones. */
  stops: Stop[]
  edges: Edge[]
  /** The authors' reason for the whole change. */
  why?: Quote
  /** The tickets that the change answers, the surest first. */
  tickets?: Ticket[]
  /** The id of the stop that carries the change. */
  start?: string
  /** What to look at closely, the gravest first. */
  concerns: Concern[]
  flow: Flow
  /** What was not analysed, and why. */
  notes: Prose[]
  /** Set where a model, or else a supplied narration, worded the summary or the stops with these ids. */
  narration?: { model?: string; summary: boolean; stops: string[] }
  /** Set for a tour of code as it stands, which has no `base` and no `files`. */
  subject?: Subject
  /** The schema that the tour is about. */
  entities?: Entity[]
}

export interface Subject {
  command: StudyCommand
  /** Names a saved file: `architecture`, a topic, `incident-<id>`. */
  focus: string
  persona?: string
  /** Whom the tour is for, and what they will learn. */
  audience?: Prose
  /** An incident's name in the team's tracker. */
  id?: string
}

export interface TourFile {
  path: string
  oldPath?: string
  status: 'added' | 'modified' | 'deleted' | 'renamed'
  role: string
  additions: number
  deletions: number
  /** The lines that the diff shows. Any other line needs a link to the file at its commit. */
  shown: Record<Side, LineRange[]>
  /** Set when GitHub hides the diff behind "Load diff", where a link to a line goes nowhere. */
  folded?: true
  /** Set for a submodule, which has no blob to link. */
  submodule?: true
}

export interface Stop {
  /** Stable from push to push. */
  id: string
  title: Prose
  subtitle?: Prose
  /** A supporting stop is lettered, not numbered, and never holds runtime source. */
  kind: 'focus' | 'context' | 'mechanical' | 'supporting'
  /** Shared by the stops of one strand of work. */
  theme: Prose
  /** The changed lines that this stop owns, and no others. */
  changes: Span[]
  /** The lines that it shows, the main ones first. */
  locations: Location[]
  symbols: TourSymbol[]
  /** A short hash of the stop's edits, which a shift in line numbers leaves the same. */
  fingerprint: string
  /** Its changed lines, less those of tests and of mere layout. */
  size?: { added: number; removed: number }
  why?: Quote
  explanation?: Prose
  snippets: Snippet[]
  behaviors: Behavior[]
  procedures: Procedure[]
  tests: TestNote[]
  callers: Caller[]
  /** In a walkthrough: the stops on the path that lead here, and the line on which each does. */
  reachedFrom?: { stop: string; line: number; isCall: boolean; inferred?: true }[]
  /** In a walkthrough: sentences on where we are, such as why the path starts here or what the folder is for. */
  bearings?: Prose[]
  /** The ids of the stops that a narration merged into this one. */
  absorbed?: string[]
  /** In a tour of code as it stands: what follows the explanation. */
  passages?: Passage[]
}

/** Lines count from 1, inclusive; a binary file or a bare rename has none. `path` is the file's `path` on both sides. */
export interface Span {
  path: string
  side?: Side
  start?: number
  end?: number
}

export interface Location extends Span {
  /** The symbol that holds the lines. */
  symbol?: string
  /** What happened here, where the stop's title does not say. */
  note?: Prose
}

export interface Named {
  path: string
  /** Such as `Cart.total`. */
  name: string
}

export type Change = 'added' | 'modified' | 'removed' | 'renamed' | 'moved' | 'unchanged'

/** `start` and `end` are on the new side, or on the old side for a removed symbol. */
export interface TourSymbol extends Named, LineRange {
  kind: string
  change: Change
  /** The language's own way to name it, where that differs: `Cart.total/2`. */
  label?: string
  /** What it was before a rename or a move. */
  from?: Named
}

export interface Edge {
  from: Named
  to: Named
  kind: 'calls' | 'uses' | 'tests'
  /** Matched by name alone. */
  inferred: boolean
}

/** The authors' own words. */
export interface Quote {
  text: Prose
  /** Reads after "from": "`CHANGELOG.md`", "commit `4f2a9c1`", "its doc comment". */
  source: Prose
}

/** `title` and `text` are a stranger's Markdown, and are set only where they may be shown and sent to a model. */
export interface Ticket {
  /** Such as `ENG-123` or `#45`. */
  id: string
  url: string
  source: 'linear' | 'github'
  /** Matched by its title alone. */
  inferred: boolean
  title?: string
  text?: string
  /** The sentence of `text` that best gives the reason, or else the title. */
  intent?: Prose
}

export interface Concern {
  text: Prose
  evidence: Span
  /** The id of the stop that it is about. */
  stop: string
}

/** The file's own text. `skipped` stands for lines left out. */
export interface Snippet {
  path: string
  /** The file of its removed lines, for code that came from another. */
  oldPath?: string
  lines: SnippetLine[]
}

export type SnippetLine =
  | {
      kind: 'added' | 'removed' | 'context'
      /** On the old side for a removed line, and on the new side for the others. */
      line: number
      text: string
      /** Set when `text` is only the start of a long line. */
      cut?: true
    }
  | { kind: 'skipped' }

/** One difference in what the code does. `before` is in the past tense and `after` in the present; one may be absent. */
export interface Behavior {
  symbol?: string
  before?: Prose
  after?: Prose
  at: Span
}

/** What one function does, in the order that it runs. */
export interface Procedure extends Named {
  /** A step with a greater `depth` than the one before it happens under that one. */
  steps: { text: Prose; line: number; depth?: number }[]
  /** How many steps are left out. */
  more: number
}

export interface TestNote {
  /** `reaches`: tests outside the diff that refer to the stop's code. */
  verb: 'adds' | 'changes' | 'removes' | 'reaches'
  /** Empty where the lines belong to no named test. */
  titles: string[]
  at: Span
}

/** A use of the stop's code from elsewhere, tests aside. */
export interface Caller extends Named {
  line: number
  /** Whether the diff touches the call. */
  updated: boolean
  inferred: boolean
}

/** How control passes between the stops, and the unchanged code next to them. Every node is in some link. */
export interface Flow {
  nodes: FlowNode[]
  links: FlowLink[]
}

export interface FlowNode {
  id: string
  label: string
  /** Absent for unchanged code, or for code that the tour passes by. */
  stop?: string
  /** The box that it is drawn in, in a few plain words: "Requests", "Storage". */
  group?: string
  type?: NodeType
}

export type NodeType = 'component' | 'hook' | 'utility' | 'external' | 'event' | 'data'

export interface FlowLink {
  from: string
  to: string
  inferred: boolean
  /** Reads from `from` to `to`, in a word or two: "calls", "saves to". */
  verb?: string
  /** A call, where it is absent. */
  style?: 'call' | 'watch' | 'event'
}

export const MOST_STOPS = 18
export const MOST_CONCERNS = 5
export const MOST_SNIPPET_LINES = 30

export function isNumbered(stop: Stop): boolean {
  return stop.kind !== 'supporting'
}

export function lineCount(spans: readonly Span[], side?: Side): number {
  let lines = 0
  for (const span of spans) {
    if (span.start !== undefined && (!side || span.side === side)) lines += (span.end ?? span.start) - span.start + 1
  }
  return lines
}

/** Such as "+12 −3". Empty where no line changed. */
export function signedSize(added: number, removed: number): Prose {
  return [added > 0 && `+${number(added)}`, removed > 0 && `−${number(removed)}`].filter(Boolean).join(' ')
}

export function keyOfNamed({ path, name }: Named): string {
  return JSON.stringify([path, name])
}
