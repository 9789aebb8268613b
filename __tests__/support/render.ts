import type { Root } from 'mdast'
import { readFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import rehypeRaw from 'rehype-raw'
import rehypeSanitize from 'rehype-sanitize'
import rehypeStringify from 'rehype-stringify'
import remarkGfm from 'remark-gfm'
import remarkParse from 'remark-parse'
import remarkRehype from 'remark-rehype'
import { unified } from 'unified'

/** In a comment, every newline in a paragraph is a line break. */
function breakLines(parent: Pick<Root, 'children'>): void {
  parent.children = parent.children.flatMap((node): Root['children'] => {
    if ('children' in node) breakLines(node)
    if (node.type !== 'text') return [node]
    return node.value
      .split('\n')
      .flatMap((value): Root['children'] => [{ type: 'break' }, { type: 'text', value }])
      .slice(1)
  })
}

const renderer = unified()
  .use(remarkParse)
  .use(remarkGfm)
  .use(() => (tree: Root) => breakLines(tree))
  .use(remarkRehype, { allowDangerousHtml: true })
  .use(rehypeRaw)
  .use(rehypeSanitize)
  .use(rehypeStringify)

/** A comment's HTML, short of what GitHub adds afterwards: mentions, references, emoji, math and charts. */
export function renderAsGitHub(markdown: string): string {
  return String(renderer.processSync(markdown))
}

const STYLE = `
body { margin: 16px; color: #1f2328; background: #fff; font: 14px/1.5 system-ui, 'Noto Sans', Arial, sans-serif }
article { max-width: 880px; margin: auto; border: 1px solid #d1d9e0; border-radius: 6px }
header { padding: 8px 16px; color: #59636e; background: #f6f8fa; border-bottom: 1px solid #d1d9e0 }
header b { color: #1f2328 }
main { padding: 16px; overflow-wrap: break-word }
main > :first-child { margin-top: 0 }
main > :last-child { margin-bottom: 0 }
p, ul, ol, table, pre, blockquote, details { margin: 0 0 16px }
h2, h3 { margin: 24px 0 16px; font-weight: 600; line-height: 1.25 }
h2 { padding-bottom: 0.3em; border-bottom: 1px solid #d1d9e0 }
strong, th { font-weight: 600 }
a { color: #0969da; text-decoration: none }
hr { height: 3px; margin: 24px 0; border: 0; background: #d1d9e0 }
ul, ol { padding-left: 2em }
summary { cursor: pointer }
details[open] > summary { margin-bottom: 8px }
blockquote { padding: 0 1em; color: #59636e; border-left: 4px solid #d1d9e0 }
code { padding: 0.2em 0.4em; border-radius: 6px; background: #818b981f; font-size: 85% }
code, pre { font-family: ui-monospace, monospace }
pre { padding: 16px; overflow: auto; border-radius: 6px; background: #f6f8fa; tab-size: 4 }
pre code { padding: 0; background: none }
table { border-collapse: collapse }
th, td { padding: 6px 13px; border: 1px solid #d1d9e0 }
tbody tr:nth-child(even) { background: #f6f8fa }
.added { color: #116329; background: #dafbe1 }
.removed { color: #82071e; background: #ffebe9 }
.mermaid { margin-bottom: 16px; text-align: center }`

/** Colours the diffs and draws the charts, then sets `data-ready` on the body: `drawn`, or why a chart failed. */
const SCRIPT = `
for (const code of document.querySelectorAll('code.language-diff')) {
  code.replaceChildren(...code.textContent.split(/(?<=\\n)/).map((line) => {
    const className = { '+': 'added', '-': 'removed' }[line[0]] ?? ''
    return Object.assign(document.createElement('span'), { className, textContent: line })
  }))
}
async function drawCharts() {
  for (const [index, code] of [...document.querySelectorAll('code.language-mermaid')].entries()) {
    mermaid.initialize({ startOnLoad: false })
    const { svg } = await mermaid.render('chart' + index, code.textContent)
    code.parentElement.replaceWith(Object.assign(document.createElement('div'), { className: 'mermaid', innerHTML: svg }))
  }
}
drawCharts().then(() => 'drawn', String).then((outcome) => { document.body.dataset.ready = outcome })`

/** A page that shows `markdown` much as GitHub shows a comment, and needs no network. */
export function pageOf(markdown: string): string {
  const body = renderAsGitHub(markdown)
  return `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width">
<title>Code Tour</title>
<style>${STYLE}</style>
<body>
<article><header><b>github-actions</b> commented</header><main>${body}</main></article>
<script>${body.includes('language-mermaid') ? mermaidSource() : ''}</script>
<script>${SCRIPT}</script>
</body>
</html>
`
}

function mermaidSource(): string {
  const path = createRequire(import.meta.url).resolve('mermaid/dist/mermaid.min.js')
  // Either of these in the source would change where the browser thinks that the script ends.
  return readFileSync(path, 'utf8').replace(/<(?=\/script|!--)/gi, '\\x3C')
}
