import { parseDocument } from 'yaml'
import * as z from 'zod/mini'
import { UserError } from '../../base/errors.ts'
import type { LineRange, Side } from '../../repository/diff.ts'
import type { JsonSource } from './json-source.ts'
import { type SavedTour, type TextEdit, withoutCode } from './saved-tour.ts'
import { isSafeForVirgil, virgilAnchor } from './virgil-rules.ts'

const text = z.nullish(z.string())
const repositoryShape = z.object({ commit: text, baseCommit: text, baseBranch: text, pr: z.nullish(z.number()) })
const tourShape = z.object({
  title: z.string(),
  repository: z.nullish(repositoryShape),
  steps: z.array(
    z.object({
      id: z.number(),
      title: z.string(),
      parentId: z.nullish(z.number()),
      body: text,
      location: text,
      base_location: text,
    }),
  ),
})

/** What the two forms have in common. */
interface Walkthrough {
  title: string
  repository: z.infer<typeof repositoryShape>
  setCommit: (name: string) => TextEdit[]
  steps: { title: string; body: string; locations: Location[] }[]
}

interface Location {
  side: Side
  path: string
  lines: string
  set: (path: string, lines: string) => TextEdit[]
}

/** What is known to break, which is less than what pr-tour itself avoids. */
const SHELL_BREAKS = /[\s()$#;&|<>`"'\\]/
const RANGE = /(\d+)(?:(\s*-\s*)(\d+))?/g
const RANGES = /^\s*\d+(?:\s*-\s*\d+)?(?:\s*,\s*\d+(?:\s*-\s*\d+)?)*\s*$/

export function readVirgil(source: JsonSource): SavedTour {
  const { title, repository, steps } = source.read(tourShape, 'Virgil')
  const locationsOf = (step: (typeof steps)[number], index: number): Location[] =>
    (['location', 'base_location'] as const).flatMap((key) => {
      const written = step[key]
      if (!written) return []
      const [, path = written, lines = ''] = /^(.*):([^:]*)$/s.exec(written) ?? []
      const set: Location['set'] = (...parts) => source.set(['steps', index, key], parts.join(':'))
      return { side: key === 'location' ? 'new' : 'old', path, lines, set }
    })
  const tour = savedTourOf({
    title,
    repository: repository ?? {},
    setCommit: (name) => source.set(['repository', 'commit'], name),
    steps: steps.map((step, index) => ({
      title: step.title,
      body: step.body ?? '',
      locations: locationsOf(step, index),
    })),
  })
  const lastWithId = new Map(steps.map(({ id }, index) => [id, index]))
  for (const [index, { id, parentId }] of steps.entries()) {
    const fault = (text: string): number => tour.faults.push({ step: index + 1, kind: 'broken', text })
    if (lastWithId.get(id) !== index) fault(`a later step has its id, ${id}`)
    if (typeof parentId === 'number' && !lastWithId.has(parentId)) fault(`no step has its parent's id, ${parentId}`)
  }
  return tour
}

/** Line by line and blind to fences, as Virgil reads it. */
export function readVirgilMarkdown(markdown: string): SavedTour {
  if (/\r(?!\n)/.test(markdown))
    throw new UserError('a line ends with CR alone, which Virgil misreads: save it with LF')
  const [heading] = markdown.matchAll(/^[^\S\n]*# (.*)/gm)
  const headings = [...markdown.matchAll(/^[^\S\n]*(#{2,6})[^\S\n]+(\S.*)/gm)]
  const first = headings.findIndex(({ index, 1: level }) => level === '##' && index > (heading?.index ?? Infinity))
  if (!heading || first < 0) {
    throw new UserError('it is no tour: CodeTour and Virgil files are JSON, or Markdown with a # title and ## steps')
  }
  const afterTitle = heading.index + heading[0].length
  const front = /^\s*---[ \t]*\r?\n(.*?)\n[ \t]*---[ \t]*(?:\r?\n|$)/s.exec(markdown.slice(afterTitle))?.[1] ?? ''
  const repository = frontmatterOf(front)
  return savedTourOf({
    title: heading[1]?.trim() ?? '',
    repository,
    setCommit: (name) => {
      const at = /^[ \t]*["']?commit["']?[ \t]*:[ \t]*([^\s#]+)/dm.exec(front)?.indices?.[1]
      const offset = markdown.indexOf(front, afterTitle)
      return at ? [{ offset: offset + at[0], length: at[1] - at[0], content: JSON.stringify(name) }] : []
    },
    steps: headings.slice(first).map((match, index, all) => {
      const start = match.index + match[0].length
      const body = markdown.slice(start, all[index + 1]?.index)
      return { title: match[2]?.trim() ?? '', body, locations: linksAtStartOf(body, start) }
    }),
  })
}

function frontmatterOf(front: string): Walkthrough['repository'] {
  const document = parseDocument(front.trimEnd())
  const { data } = z.safeParse(repositoryShape, {
    commit: document.get('commit'),
    baseCommit: document.get('baseCommit'),
    baseBranch: document.get('baseBranch'),
    pr: document.get('pr'),
  })
  if (data && document.errors.length === 0) return data
  throw new UserError('Virgil cannot use its frontmatter: write it as YAML, with each commit in quotes and pr a number')
}

function linksAtStartOf(body: string, offset: number): Location[] {
  const locations: Location[] = []
  for (const line of [...body.matchAll(/\S.*/g)].slice(0, 2)) {
    const link = /\[([^[\]()]*)\((\s*\d[^()[\]]*)\)[^[\]]*\]\(([^()]+)\)/d.exec(line[0])
    if (!link) break
    const [, label = '', lines = '', path = ''] = link
    const edit = (group: number, old: string, content: string): TextEdit => ({
      offset: offset + line.index + (link.indices?.[group]?.[0] ?? 0),
      length: old.length,
      content,
    })
    const set: Location['set'] = (newPath, newLines) => [edit(2, lines, newLines), edit(3, path, newPath)]
    locations.push({ side: /^\s*base\s*$/i.test(label) ? 'old' : 'new', path, lines, set })
  }
  return locations
}

function savedTourOf({ title, repository, setCommit, steps }: Walkthrough): SavedTour {
  const base = repository.baseCommit || repository.baseBranch || undefined
  const tour: SavedTour = {
    kind: 'virgil',
    title,
    ref: repository.commit ? { name: repository.commit, rename: setCommit } : undefined,
    base,
    stepTitles: steps.map((step) => step.title),
    anchors: [],
    tourLinks: [],
    faults: [],
  }
  const anchors = new Set(steps.map((step) => virgilAnchor(step.title)))
  for (const [index, { title: words, body, locations }] of steps.entries()) {
    const step = index + 1
    const fault = (text: string): number => tour.faults.push({ step, kind: 'broken', text })
    for (const [, anchor = ''] of withoutCode(body).matchAll(/\]\(#([^\s()]*)[\s)]/g)) {
      if (!anchors.has(anchor)) fault(`it links to #${anchor}, which is no step's title`)
    }
    for (const { side, path, lines, set } of locations) {
      if (!RANGES.test(lines)) fault(`the location ${path} has no lines such as 10-20,33`)
      else if (side === 'old' && !base && !repository.pr) fault('it has a base location, but the tour names no base')
      else if (SHELL_BREAKS.test(path)) fault(`Virgil cannot safely open ${path}: name the file in the step's text`)
      else {
        const ranges = [...lines.matchAll(RANGE)].map(([, start, , end = start]) => ({
          start: Number(start),
          end: Number(end),
        }))
        const move = (to: string, moved: LineRange[]): TextEdit[] =>
          isSafeForVirgil(to) || to === path ? set(to, respelled(lines, moved)) : []
        tour.anchors.push({ step, words, path, side, ranges, move })
      }
    }
  }
  return tour
}

/** `lines` with other numbers, and its own spacing. */
function respelled(lines: string, ranges: LineRange[]): string {
  const rest = [...ranges]
  return lines.replace(RANGE, (old, _start, dash: string | undefined) => {
    const range = rest.shift()
    return range ? `${range.start}${dash === undefined ? '' : dash + range.end}` : old
  })
}
