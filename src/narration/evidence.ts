import { isDefined, sum, unique } from '../base/collections.ts'
import { code, type Prose, shorten } from '../base/prose.ts'
import { type FileDiff, linesOf } from '../repository/diff.ts'
import { type Repository, textOf } from '../repository/repository.ts'
import { remarksIn } from '../tour/passage.ts'
import type { Stop, Tour } from '../tour/tour.ts'
import { type CodeLine, codeLinesOf, pathsOf } from './code-lines.ts'
import { holdsSecrets, secretHider, withoutSecrets } from '../base/secrets.ts'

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
  facts: { text: Prose; path?: string; line?: number }[]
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

export async function gatherEvidence(
  tour: Tour,
  diffs: readonly FileDiff[],
  repository: Repository,
  description = '',
): Promise<Evidence> {
  const supporting = tour.stops.filter(({ kind }) => kind === 'supporting').slice(0, MOST.supportingStops)
  const stops = tour.stops.filter((stop) => stop.kind !== 'supporting' || supporting.includes(stop))
  const files = new Map(diffs.map((file) => [file.path, file]))
  const unread = new Set(tour.files.filter(({ role }) => UNREAD_ROLES.includes(role)).map(({ path }) => path))
  const isSecret = (stop: Stop): boolean =>
    pathsOf(stop).some((path) => holdsSecrets(path) || holdsSecrets(files.get(path)?.oldPath ?? ''))
  const shownPaths = (stop: Stop): string[] =>
    pathsOf(stop)
      .filter((path) => !unread.has(path))
      .slice(0, MOST.files)
  const [contents, commits] = await Promise.all([
    repository.read(tour.head, unique(stops.filter((stop) => !isSecret(stop)).flatMap(shownPaths))),
    repository.log(tour.base ?? tour.head, tour.head),
  ])

  const evidenceOf = (stop: Stop): StopEvidence => {
    const { id, kind } = stop
    const paths = pathsOf(stop)
      .slice(0, MOST.files)
      .flatMap((path) => [path, files.get(path)?.oldPath ?? []].flat())
    if (isSecret(stop)) {
      const title = 'Not shown, since it may hold secrets'
      return { id, kind, isWordable: false, title, paths, names: [], facts: [], code: [], isCodeCut: true }
    }
    const linesWith = (whole: boolean): CodeLine[] =>
      shownPaths(stop).flatMap((path) => {
        const file = { edits: files.get(path)?.edits ?? [], lines: linesOf(textOf(contents.get(path)) ?? '') }
        return codeLinesOf(stop, path, file, whole)
      })
    const whole = linesWith(true)
    const lines = sum(whole, sizeOf) <= CODE_CHARACTERS[kind] ? whole : linesWith(false)
    const facts = unique(factsOf(stop, tour), ({ text }) => text).slice(0, MOST.facts)
    const hide = secretHider(
      [...whole, ...facts, { text: stop.title }, stop.why ?? { text: '' }].map(({ text }) => text),
    )
    let room = CODE_CHARACTERS[kind]
    const kept = lines.filter((line) => (room -= sizeOf(line)) >= 0)
    return {
      id,
      kind,
      isWordable: kind !== 'supporting' && !(tour.subject && isGuess(stop)),
      title: shorten(hide(stop.title), LONGEST.fact),
      paths: unique([...paths, ...facts.flatMap(({ path }) => path ?? [])]),
      names: [
        ...stop.symbols.flatMap(({ name, label }) => [name, label ?? name]),
        ...stop.callers.map(({ name }) => name),
      ],
      facts: facts.map((fact) => ({ ...fact, text: shorten(hide(fact.text), LONGEST.fact) })),
      code: kept.map((line) => ({ ...line, text: shorten(hide(line.text), LONGEST.line) })),
      isCodeCut: kept.length < lines.length || shownPaths(stop).length < pathsOf(stop).length,
      why: stop.why && hide(stop.why.text),
    }
  }

  const said = (source: string, text: string, most: number): Evidence['authors'] =>
    text.trim() ? [{ source, text: shorten(withoutSecrets(text.slice(0, 2 * most).trim()), most) }] : []
  // The commit that stands for uncommitted work is not the author's.
  const authored = commits.filter(({ sha }) => !(tour.uncommitted && sha === tour.head)).slice(-MOST.commits)
  return {
    facts: [tour.summary, ...tour.notes.slice(0, MOST.facts)].filter(Boolean).map(withoutSecrets),
    authors: [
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
    ],
    stops: stops.map(evidenceOf),
    isOfChange: !tour.subject,
    mayRearrange: !tour.subject && tour.stops.every(({ reachedFrom }) => reachedFrom === undefined),
  }
}

/** New words would drop its mark. */
function isGuess({ title, explanation = '' }: Stop): boolean {
  return `${title} ${explanation}`.includes('[INFERENCE]')
}

function sizeOf({ text }: CodeLine): number {
  return Math.min(text.length, LONGEST.line) + 10
}

function factsOf(stop: Stop, { concerns, subject }: Tour): StopEvidence['facts'] {
  const told = (label: string, text: Prose | undefined): Prose | undefined => text && `${label}: ${text}`
  return [
    ...[stop.subtitle, stop.explanation].filter(isDefined).map((text) => ({ text })),
    ...(stop.passages ?? []).flatMap(remarksIn).map(({ text, at }) => ({ text, path: at?.path, line: at?.start })),
    ...stop.procedures
      .filter(() => subject)
      .flatMap(({ path, steps }) => steps.map(({ text, line }) => ({ text, path, line }))),
    ...concerns
      .filter((concern) => concern.stop === stop.id)
      .map(({ text, evidence: { path, start } }) => ({ text: `Concern: ${text}`, path, line: start })),
    ...stop.behaviors.map(({ before, after, at }) => ({
      text: [told('Before', before), told('After', after)].filter(Boolean).join('. '),
      path: at.path,
      line: at.start,
    })),
    ...stop.tests.map(({ verb, titles, at }) => ({
      text: `A test file ${verb === 'reaches' ? 'already refers to this code' : `${verb} tests`}: ${titles.join('; ')}`,
      path: at.path,
    })),
    ...stop.symbols.map(({ kind, name, change, from, path, start }) => ({
      text: `The ${kind} ${code(name)} is ${change}${from ? `, from ${code(from.name)}` : ''}`,
      path,
      line: start,
    })),
    ...stop.callers.map(({ name, updated, inferred, path, line }) => ({
      text: `${inferred ? 'Perhaps used' : 'Used'} by ${code(name)}, ${updated ? 'updated' : 'not changed'} here`,
      path,
      line,
    })),
  ]
}
