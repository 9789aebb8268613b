import type { RootContent } from 'hast'
import { common, createLowlight } from 'lowlight'

export type Tone = 'keyword' | 'string' | 'number' | 'comment' | 'name'

export interface Token {
  text: string
  tone?: Tone
}

const TONES: Record<string, Tone> = {
  'hljs-keyword': 'keyword',
  'hljs-meta': 'keyword',
  'hljs-string': 'string',
  'hljs-regexp': 'string',
  'hljs-number': 'number',
  'hljs-literal': 'number',
  'hljs-symbol': 'number',
  'hljs-comment': 'comment',
  'hljs-title': 'name',
  'hljs-type': 'name',
  'hljs-built_in': 'name',
  'hljs-section': 'name',
}

const lowlight = createLowlight(common)
lowlight.registerAlias({ ruby: 'elixir' })

/** A line at a time: an excerpt mixes two versions and leaves lines out, so an open quote must not run on. */
export function highlight(line: string, language: string): Token[] {
  if (!lowlight.registered(language)) return [{ text: line }]
  if (/^\s*\*(?: |\/|$)/.test(line) && language !== 'md') return [{ text: line, tone: 'comment' }]
  return tokensOf(lowlight.highlight(language, line).children)
}

function tokensOf(nodes: RootContent[], tone?: Tone): Token[] {
  return nodes.flatMap((node): Token[] => {
    if (node.type === 'text') return [{ text: node.value, tone }]
    if (node.type !== 'element') return []
    return tokensOf(node.children, TONES[String([node.properties.className].flat()[0])] ?? tone)
  })
}
