import type { PhrasingContent } from 'mdast'
import { codeSpan, phrasing } from './nodes.ts'
import { visible } from './visible.ts'

/** What GitHub acts on in plain text, however it is escaped. Only code is left alone. */
const LIVE = new RegExp(
  [
    /@/, // a mention or an e-mail address
    /#\d|gh-\d/, // an issue
    /(?<![a-z\d])[a-f\d]{7,}(?![a-z\d])/, // a commit
    /:\/\/|www\./, // a link
    /:[\w+-]+:/, // an emoji
    /\$/, // math
    /<\/?[a-z]/, // a tag, which is harmless once escaped but misleads whatever reads the source
  ]
    .map((pattern) => pattern.source)
    .join('|'),
  'i',
)

const ASCII_WORD = /([!-~]+)/
const PUNCTUATED = /^([("'[]*)((?:\([^()]*\)|.)*?)([.,;!?"')\]]*)$/

/** The same words, with nothing invisible in them, and with each one that GitHub would act on set as code. */
export function inert(nodes: PhrasingContent[]): PhrasingContent[] {
  const split = merged(nodes).flatMap((node) => (node.type === 'text' ? liveWordsAsCode(visible(node.value)) : node))
  return merged(split).map((node) => {
    if (node.type === 'inlineCode') return { ...node, value: visible(node.value) }
    return 'children' in node ? { ...node, children: inert(node.children) } : node
  })
}

function liveWordsAsCode(text: string): PhrasingContent[] {
  if (!LIVE.test(text)) return phrasing(text)
  return phrasing(
    text.split(ASCII_WORD).map((word) => {
      const [, before, core, after] = (LIVE.test(word) && PUNCTUATED.exec(word)) || []
      return core ? [before, codeSpan(core), after] : word
    }),
  )
}

/** Two texts could spell a live word between them, and the backticks of two code spans would run together. */
function merged(nodes: PhrasingContent[]): PhrasingContent[] {
  const result: PhrasingContent[] = []
  for (const node of nodes) {
    const last = result.at(-1)
    if (node.type !== 'text' && node.type !== 'inlineCode') result.push(node)
    else if (last?.type === node.type) last.value += node.value
    else if (node.value !== '') result.push({ ...node })
  }
  return result
}
