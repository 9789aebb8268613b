import { isDefined, sum, unique } from '../base/collections.ts'
import { INFERENCE, type Prose, shorten } from '../base/prose.ts'
import { holdsSecrets, secretHider, withoutSecrets } from '../base/secrets.ts'
import { type FileDiff, linesOf } from '../repository/diff.ts'
import { type Commit, type Repository, textOf } from '../repository/repository.ts'
import { isNumbered, type Stop, type Tour } from '../tour/tour.ts'
import { type CodeLine, codeLinesOf, pathsOf } from './code-lines.ts'
import { type Fact, factsOf } from './facts.ts'

/** What a narrator is told of one stop, and so all that its words may name. It holds no secret. */
export interface StopEvidence {
  id: string
  kind: Stop['kind']
  /** Unset for a supporting stop, whose one line is all fact, for a guess, and for one that touches a file of secrets. */
  isWordable: boolean
  title: Prose
  paths: string[]
  /** Full names, such as `Cart.total` and `Cart.total/2`. */
  names: string[]
  facts: Fact[]
  code: CodeLine[]
  isCodeCut: boolean
  why?: Prose
}

export interface Evidence {
  /** The factual summary, and what was not analysed. */
  facts: Prose[]
  /** A narrator may draw on these, but they prove no name: a description can be wrong, or out of date. */
  authors: { source: string; text: string }[]
  stops: StopEvidence[]
  /** Unset for a walkthrough, whose order is the one in which the code runs. */
  mayRearrange: boolean
  /** Unset for a tour of code as it stands. */
  isOfChange: boolean
}

const UNREAD_ROLES = ['generated', 'vendored', 'lock', 'asset']
const MOST = { files: 12, facts: 40, supportingStops: 20, commits: 20 }
const LONGEST = { line: 300, fact: 400, description: 4_000, ticket: 2_000, commit: 500 }
const CODE_CHARACTERS: Record<Stop['kind'], number> = {
  focus: 12_000,
  context: 4_000,
  mechanical: 2_000,
  supporting: 1_500,
}
/** What a line's mark, number and quotes add to a request. */
const CHARACTERS_AROUND_A_LINE = 10

/** Where a stop's code is read from. */
interface Sources {
  /** By path. */
  diffs: ReadonlyMap<string, FileDiff>
  /** The paths whose code may be sent. */
  paths: string[]
  linesAt: (path: string) => string[]
}

export async function gatherEvidence(
  tour: Tour,
  allDiffs: readonly FileDiff[],
  repository: Repository,
  description = '',
): Promise<Evidence> {
  const supporting = tour.stops.filter((stop) => !isNumbered(stop)).slice(0, MOST.supportingStops)
  const stops = tour.stops.filter((stop) => isNumbered(stop) || supporting.includes(stop))
  const diffs = new Map(allDiffs.map((file) => [file.path, file]))
  const unread = new Set(tour.files.filter(({ role }) => UNREAD_ROLES.includes(role)).map(({ path }) => path))
  const isSecret = (stop: Stop): boolean =>
    pathsOf(stop).some((path) => holdsSecrets(path) || holdsSecrets(diffs.get(path)?.oldPath ?? ''))
  const shownPaths = (stop: Stop): string[] =>
    pathsOf(stop)
      .filter((path) => !unread.has(path))
      .slice(0, MOST.files)
  const [contents, commits] = await Promise.all([
    repository.read(tour.head, unique(stops.filter((stop) => !isSecret(stop)).flatMap(shownPaths))),
    repository.log(tour.base ?? tour.head, tour.head),
  ])
  const linesAt = (path: string): string[] => linesOf(textOf(contents.get(path)) ?? '')
  return {
    facts: [tour.summary, ...tour.notes.slice(0, MOST.facts)].filter(Boolean).map(withoutSecrets),
    authors: authorsWords(tour, description, commits),
    stops: stops.map((stop) =>
      isSecret(stop) ? withheld(stop, diffs) : evidenceOf(stop, tour, { diffs, paths: shownPaths(stop), linesAt }),
    ),
    isOfChange: !tour.subject,
    mayRearrange: !tour.subject && tour.stops.every(({ reachedFrom }) => reachedFrom === undefined),
  }
}

function authorsWords(tour: Tour, description: string, commits: readonly Commit[]): Evidence['authors'] {
  // More is searched for secrets than is sent, so that one at the cut is still found.
  const said = (source: string, text: string, most: number): Evidence['authors'] =>
    text.trim() ? [{ source, text: shorten(withoutSecrets(text.slice(0, 2 * most).trim()), most) }] : []
  // The commit that stands for uncommitted work is not the author's.
  const authored = commits.filter(({ sha }) => !(tour.uncommitted && sha === tour.head)).slice(-MOST.commits)
  return [
    ...said('title', tour.title, LONGEST.commit),
    ...said('description', description, LONGEST.description),
    ...(tour.tickets ?? []).flatMap(({ id, source, inferred, title = '', text = '' }) =>
      said(
        `${source} ticket ${id}${inferred ? ', which may be unrelated' : ''}`,
        `${title}\n\n${text}`,
        LONGEST.ticket,
      ),
    ),
    ...authored.flatMap(({ message }) => said('commit', message, LONGEST.commit)),
  ]
}

function withheld(stop: Stop, diffs: Sources['diffs']): StopEvidence {
  const { id, kind } = stop
  const title = 'Not shown, since it may hold secrets'
  const paths = pathsOnBothSides(stop, diffs)
  return { id, kind, isWordable: false, title, paths, names: [], facts: [], code: [], isCodeCut: true }
}

function evidenceOf(stop: Stop, tour: Tour, { diffs, paths, linesAt }: Sources): StopEvidence {
  const { id, kind } = stop
  const linesWith = (whole: boolean): CodeLine[] =>
    paths.flatMap((path) =>
      codeLinesOf(stop, path, { edits: diffs.get(path)?.edits ?? [], lines: linesAt(path) }, whole),
    )
  const whole = linesWith(true)
  const lines = sum(whole, sizeOf) <= CODE_CHARACTERS[kind] ? whole : linesWith(false)
  const facts = unique(factsOf(stop, tour), ({ text }) => text).slice(0, MOST.facts)
  const hide = secretHider([...[...whole, ...facts].map(({ text }) => text), stop.title, stop.why?.text ?? ''])
  let room = CODE_CHARACTERS[kind]
  const kept = lines.filter((line) => (room -= sizeOf(line)) >= 0)
  return {
    id,
    kind,
    isWordable: isNumbered(stop) && !(tour.subject && isGuess(stop)),
    title: shorten(hide(stop.title), LONGEST.fact),
    paths: unique([...pathsOnBothSides(stop, diffs), ...facts.flatMap(({ path }) => path ?? [])]),
    names: [
      ...stop.symbols.flatMap(({ name, label }) => [name, label ?? name]),
      ...stop.callers.map(({ name }) => name),
    ],
    facts: facts.map((fact) => ({ ...fact, text: shorten(hide(fact.text), LONGEST.fact) })),
    code: kept.map((line) => ({ ...line, text: shorten(hide(line.text), LONGEST.line) })),
    isCodeCut: kept.length < lines.length || paths.length < pathsOf(stop).length,
    why: stop.why && hide(stop.why.text),
  }
}

function pathsOnBothSides(stop: Stop, diffs: Sources['diffs']): string[] {
  return pathsOf(stop)
    .slice(0, MOST.files)
    .flatMap((path) => [path, diffs.get(path)?.oldPath].filter(isDefined))
}

/** New words would drop its mark. */
function isGuess({ title, explanation = '' }: Stop): boolean {
  return `${title} ${explanation}`.includes(INFERENCE)
}

function sizeOf({ text }: CodeLine): number {
  return Math.min(text.length, LONGEST.line) + CHARACTERS_AROUND_A_LINE
}
