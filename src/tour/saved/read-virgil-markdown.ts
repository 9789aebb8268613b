import { parseDocument } from 'yaml'
import * as z from 'zod/mini'
import { UserError } from '../../base/errors.ts'
import type { SavedTour, TextEdit } from './saved-tour.ts'
import { repositoryShape, savedTourOf, type VirgilLocation, type Walkthrough } from './virgil-walkthrough.ts'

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

function linksAtStartOf(body: string, offset: number): VirgilLocation[] {
  const locations: VirgilLocation[] = []
  for (const line of [...body.matchAll(/\S.*/g)].slice(0, 2)) {
    const link = /\[([^[\]()]*)\((\s*\d[^()[\]]*)\)[^[\]]*\]\(([^()]+)\)/d.exec(line[0])
    if (!link) break
    const [, label = '', lines = '', path = ''] = link
    const edit = (group: number, old: string, content: string): TextEdit => ({
      offset: offset + line.index + (link.indices?.[group]?.[0] ?? 0),
      length: old.length,
      content,
    })
    const set: VirgilLocation['set'] = (newPath, newLines) => [edit(2, lines, newLines), edit(3, path, newPath)]
    locations.push({ side: /^\s*base\s*$/i.test(label) ? 'old' : 'new', path, lines, set })
  }
  return locations
}
