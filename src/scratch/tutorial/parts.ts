import type { Code } from 'mdast'
import { codeList, type Prose } from '../../base/prose.ts'
import { blocks, type Blocks, codeSpan, diffFence, heading, type Inline, joined, link } from '../../formats/nodes.ts'
import type { Site } from '../../survey/facts.ts'
import type { Outcome, Section } from '../run/outcome.ts'
import type { Script } from '../script.ts'

/** A script, and what came of its last run. */
export interface Trial {
  script: Script
  outcome?: Outcome
  mends: number
}

const MOST_LINES = 32

/** Left out where it would be empty. */
export function chapter(title: string, ...body: Blocks[]): Blocks {
  return blocks(body).length > 0 && [heading(2, title), body]
}

export function linkTo(path: string, line?: number): Inline {
  const url = `../${path.split('/').map(encodeURIComponent).join('/')}${line ? `#L${line}` : ''}`
  return link(url, codeSpan(line ? `${path}:${line}` : path))
}

export function linkToSite({ path, line }: Site): Inline {
  return linkTo(path, line)
}

export function linksTo(paths: string[]): Inline {
  return joined(
    paths.map((path) => linkTo(path)),
    ', ',
  )
}

export function linkToScript({ name }: Script): Inline {
  return link(name, codeSpan(name))
}

export function isInner(name: string): boolean {
  return /(^|\.)[_#]|^initialize$/.test(name)
}

/** Helpers and constructors say the least, so they come last. */
export function functionList(names: string[], most: number): Prose {
  return codeList(
    names.toSorted((a, b) => Number(isInner(a)) - Number(isInner(b))),
    most,
  )
}

/** Real output, less its middle where it is long. */
export function transcript(lines: string[]): Code {
  const cut = lines.length - MOST_LINES
  const kept =
    cut > 1 ? [...lines.slice(0, MOST_LINES / 2), `… ${cut} lines left out`, ...lines.slice(-MOST_LINES / 2)] : lines
  return { ...diffFence(kept), lang: 'text' }
}

/** The example that printed `section`. */
export function exampleOf({ examples }: Script, { caption }: Section): Script['examples'][number] | undefined {
  return examples.find(({ title, at }) => (at ? caption.endsWith(` (${at.path}:${at.line})`) : caption === title))
}
