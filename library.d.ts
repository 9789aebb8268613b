// Made by "npm run generate".
/** A failure that the user can mend. Its message names the cause and the remedy, and is shown with no stack trace. */
export declare class UserError extends Error {
  name: string
}
type Prose = string
type Side = 'old' | 'new'
interface LineRange {
  start: number
  end: number
}
interface Site {
  path: string
  line: number
}
interface Entity extends Site {
  name: string
  /** Where a model names its table. */
  table?: string
  columns: Column[]
  relations: Relation[]
}
interface Column {
  name: string
  type: string
  key?: 'primary' | 'foreign' | 'unique'
}
interface Relation {
  /** An entity's `name`. */
  to: string
  name: string
  /** It reads from this entity to that one. */
  cardinality: 'one-to-one' | 'one-to-many' | 'many-to-one' | 'many-to-many'
  /** True only where the declaration was read to say so. */
  isRequired?: boolean
}
interface Remark {
  text: Prose
  at?: Span
  /** A page outside the repository, by http or https, to which `text` links. */
  url?: string
}
interface Item extends Remark {
  items?: Item[]
}
type Passage = {
  title?: Prose
} & (
  | ({
      kind: 'paragraph'
    } & Remark)
  | {
      kind: 'list'
      ordered?: boolean
      items: Item[]
    }
  | {
      kind: 'table'
      columns: string[]
      rows: Remark[][]
    }
  /** Commands, a tree of folders, or the like. `language` is one word. */
  | {
      kind: 'verbatim'
      language: string
      lines: string[]
    }
  | {
      kind: 'chart'
      flow: Flow
    }
)
type StudyCommand = 'code' | 'trace' | 'explain' | 'explore' | 'incident' | 'guide'
declare const DEPTHS: readonly ['quick', 'standard', 'deep']
type Depth = (typeof DEPTHS)[number]
interface StudyRequest {
  command: StudyCommand
  /** The topic, function, module or file that follows the command. */
  target?: string
  /** A stack trace, or code to explain. */
  input?: string
  /** Where a trace starts. */
  from?: string
  persona?: string
  depth?: Depth
  language?: string
  /** An incident's. */
  id?: string
  /** Looks a topic up in the team's wiki. It never fails. */
  background?: (topic: string) => Promise<
    {
      title: string
      url: string
    }[]
  >
  /** What the reader types before a command, where that is not `pr-tour`. */
  spokenAs?: string
}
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
  narration?: {
    model?: string
    summary: boolean
    stops: string[]
  }
  /** Set for a tour of code as it stands, which has no `base` and no `files`. */
  subject?: Subject
  /** The schema that the tour is about. */
  entities?: Entity[]
}
interface Subject {
  command: StudyCommand
  /** Names a saved file: `architecture`, a topic, `incident-<id>`. */
  focus: string
  persona?: string
  /** Whom the tour is for, and what they will learn. */
  audience?: Prose
  /** An incident's name in the team's tracker. */
  id?: string
}
interface TourFile {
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
  size?: {
    added: number
    removed: number
  }
  why?: Quote
  explanation?: Prose
  snippets: Snippet[]
  behaviors: Behavior[]
  procedures: Procedure[]
  tests: TestNote[]
  callers: Caller[]
  /** In a walkthrough: the stops on the path that lead here, and the line on which each does. */
  reachedFrom?: {
    stop: string
    line: number
    isCall: boolean
    inferred?: true
  }[]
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
interface Location extends Span {
  /** The symbol that holds the lines. */
  symbol?: string
  /** What happened here, where the stop's title does not say. */
  note?: Prose
}
interface Named {
  path: string
  /** Such as `Cart.total`. */
  name: string
}
type Change = 'added' | 'modified' | 'removed' | 'renamed' | 'moved' | 'unchanged'
interface TourSymbol extends Named, LineRange {
  kind: string
  change: Change
  /** The language's own way to name it, where that differs: `Cart.total/2`. */
  label?: string
  /** What it was before a rename or a move. */
  from?: Named
}
interface Edge {
  from: Named
  to: Named
  kind: 'calls' | 'uses' | 'tests'
  /** Matched by name alone. */
  inferred: boolean
}
interface Quote {
  text: Prose
  /** Reads after "from": "`CHANGELOG.md`", "commit `4f2a9c1`", "its doc comment". */
  source: Prose
}
interface Ticket {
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
interface Concern {
  text: Prose
  evidence: Span
  /** The id of the stop that it is about. */
  stop: string
}
interface Snippet {
  path: string
  /** The file of its removed lines, for code that came from another. */
  oldPath?: string
  lines: SnippetLine[]
}
type SnippetLine =
  | {
      kind: 'added' | 'removed' | 'context'
      /** On the old side for a removed line, and on the new side for the others. */
      line: number
      text: string
      /** Set when `text` is only the start of a long line. */
      cut?: true
    }
  | {
      kind: 'skipped'
    }
interface Behavior {
  symbol?: string
  before?: Prose
  after?: Prose
  at: Span
}
interface Procedure extends Named {
  /** A step with a greater `depth` than the one before it happens under that one. */
  steps: {
    text: Prose
    line: number
    depth?: number
  }[]
  /** How many steps are left out. */
  more: number
}
interface TestNote {
  /** `reaches`: tests outside the diff that refer to the stop's code. */
  verb: 'adds' | 'changes' | 'removes' | 'reaches'
  /** Empty where the lines belong to no named test. */
  titles: string[]
  at: Span
}
interface Caller extends Named {
  line: number
  /** Whether the diff touches the call. */
  updated: boolean
  inferred: boolean
}
interface Flow {
  nodes: FlowNode[]
  links: FlowLink[]
}
interface FlowNode {
  id: string
  label: string
  /** Absent for unchanged code, or for code that the tour passes by. */
  stop?: string
  /** The box that it is drawn in, in a few plain words: "Requests", "Storage". */
  group?: string
  type?: NodeType
}
type NodeType = 'component' | 'hook' | 'utility' | 'external' | 'event' | 'data'
interface FlowLink {
  from: string
  to: string
  inferred: boolean
  /** Reads from `from` to `to`, in a word or two: "calls", "saves to". */
  verb?: string
  /** A call, where it is absent. */
  style?: 'call' | 'watch' | 'event'
}
export declare const FORMATS: readonly [
  'comment',
  'walkthrough',
  'json',
  'brief',
  'codetour',
  'virgil',
  'virgil-md',
  'markdown',
  'html',
]
export type Format = (typeof FORMATS)[number]
interface RepositoryOptions {
  /** The git repository, bare or not. By default, the current folder. */
  repo?: string
  /** A message may hold the repository's text. By default, warnings are dropped. */
  onWarning?: (message: string) => void
}
export interface ChangeOptions extends RepositoryOptions {
  command?: 'diff'
  /** `BASE[...HEAD]`. By default, `HEAD` against the default branch. */
  range?: string
  title?: string
  /** The text, not a path. */
  description?: string
  /** Adds the unchanged steps that the format `walkthrough` passes through. */
  walkthrough?: boolean
  /** The path of a settings file, in place of the base branch's. */
  config?: string
}
export interface CodeOptions extends RepositoryOptions, StudyRequest {
  /** By default, `HEAD`. */
  ref?: string
  /** The path of a settings file, in place of the commit's. */
  config?: string
}
/** A checked tour of a change or, with a `command` such as `code`, of one commit. Uncommitted work is not read. */
export declare function buildTour(options?: ChangeOptions | CodeOptions): Promise<Tour>
export interface FormatOptions extends RepositoryOptions {
  /** The pull request that links point to. No request is made. */
  prUrl?: string
  /** Where there is no pull request: the repository's address on GitHub. With neither, links are paths. */
  repoUrl?: string
  /** For `codetour`: patterns in place of lines. */
  follow?: boolean
}
/** The tour as text. `markdown`, `html`, `codetour` and `brief` read its code from `repo`; the others need none. */
export declare function formatTour(tour: Tour, format: Format, options?: FormatOptions): Promise<string>

export {}
