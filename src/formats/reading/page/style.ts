export const PAGE_STYLE = `
:root { color-scheme: dark; --accent: #a855f7; --light: #d8b4fe; --rule: #2e2640; --card: #0f0b17; --muted: #aaa3b8 }
* { box-sizing: border-box }
body { margin: 0; background: #000; color: #fff; font: 15px/1.5 system-ui, sans-serif }
main, aside { padding: 20px 24px; min-width: 0; overflow-wrap: anywhere }
h1 { margin: 0; font-size: 1.55rem; line-height: 1.25 }
h2 { margin: 14px 0 8px; font-size: 1.2rem; line-height: 1.35 }
a { color: var(--light); text-underline-offset: 3px }
:focus-visible { outline: 2px solid #fff; outline-offset: 2px }
code, pre { font-family: ui-monospace, Menlo, Consolas, monospace; font-size: 0.9em }
:not(.row) > code { padding: 1px 4px; border-radius: 4px; background: #ffffff14 }
.subtitle, footer { margin: 4px 0 14px; color: var(--muted) }
footer { font-size: 0.85rem }
.card { padding: 2px 16px; border: 1px solid var(--rule); border-left: 3px solid var(--accent); border-radius: 10px; background: var(--card) }
p, ul, ol { margin: 10px 0 }
ul, ol { padding-left: 22px }
blockquote { margin: 12px 0; padding-left: 12px; border-left: 3px solid var(--rule); color: var(--muted) }
table { width: 100%; border-collapse: collapse; font-size: 0.93em }
th, td { padding: 6px 10px; border: 1px solid var(--rule); text-align: left; vertical-align: top; min-width: 5em }

figure { display: none; position: relative; margin: 14px 0; border: 1px solid var(--rule); border-radius: 10px }
.live figure { display: block }
.chart { height: 52vh; overflow: hidden; overflow-wrap: normal; cursor: grab; border-radius: 10px }
.chart svg { display: block; transform-origin: 0 0 }
.chart, .component { --type: #a855f7 } .hook { --type: #f472b6 } .utility { --type: #60a5fa }
.event { --type: #fbbf24 } .data { --type: #34d399 } .external { --type: #8b8698 }
.chart .node { cursor: pointer; outline: none }
.chart .node > rect { fill: color-mix(in srgb, var(--type) 16%, #000) !important; stroke: var(--type) !important; stroke-width: 1.5px !important }
.chart .node:is(:hover, [aria-current]) > rect { fill: color-mix(in srgb, var(--type) 45%, #000) !important; stroke-width: 3px !important }
.chart .node:focus-visible > rect { stroke: #fff !important; stroke-width: 4px !important }
.chart .cluster rect { rx: 10px }
.zoom { position: absolute; top: 8px; right: 8px; display: grid; gap: 4px }
button, .steps a { min-width: 40px; padding: 6px 10px; border: 1px solid var(--rule); border-radius: 8px; background: var(--card); color: #fff; font: inherit; text-decoration: none; cursor: pointer }
button:hover, .steps a[href]:hover { border-color: var(--accent) }
.legend { display: flex; flex-wrap: wrap; gap: 2px 16px; margin: 0; padding: 8px 12px; border-top: 1px solid var(--rule); list-style: none; color: var(--muted); font-size: 0.8rem }
.legend li::before { content: ''; display: inline-block; width: 10px; height: 10px; margin-right: 6px; border-radius: 3px; background: var(--type) }
.legend :is(.dotted, .thick)::before { width: 20px; height: 5px; border-radius: 0; border-top: 2px dotted var(--muted) }
.legend .thick::before { border-top: 4px solid var(--muted) }
.legend:empty, .legend .plain::before { display: none }
.chart .erDiagram .node:is(:hover, :focus-visible, [aria-current]) { filter: drop-shadow(0 0 6px var(--light)) }
.chart marker circle { fill: #000 !important }
.diagram { overflow-x: auto; overflow-wrap: normal }
.diagram svg { display: block; margin: auto; max-width: 100%; height: auto }
.diagram p, .chart p { margin: 0 }

nav ol { padding: 0; list-style: none }
nav a { display: flex; gap: 10px; padding: 7px 10px; border-radius: 8px; color: #fff; text-decoration: none }
nav a:hover, nav a[aria-current] { background: #a855f72e }
#entities { display: flex; flex-wrap: wrap; gap: 4px; margin-bottom: 14px }
#entities a { border: 1px solid var(--rule) }
nav p { margin: 0 }
nav b, nav em { flex: none; min-width: 24px; color: var(--light) }
nav em { margin-left: auto; font-size: 0.85rem }
aside { background: var(--card) }
aside:empty, .live article:not(.open) { display: none }
article { outline: none !important; scroll-margin: 20px }
.steps { display: flex; flex-wrap: wrap; gap: 6px; align-items: center }
.steps b { margin-right: auto; color: var(--light) }
.steps a:not([href]) { visibility: hidden }

pre { padding: 6px 0; border: 1px solid var(--rule); border-radius: 8px; background: #000; tab-size: 4; white-space: pre-wrap }
.row { display: grid; grid-template-columns: 6ch 3ch minmax(0, 1fr) }
.row.bare { display: block; padding: 0 10px }
.folded pre { margin: 10px 0 4px }
.folded:has([open]) > pre { display: none }
summary { color: var(--muted); font-size: 0.85rem; cursor: pointer }
.row code { font-size: inherit }
.line, .sign { color: var(--muted); text-align: right; user-select: none }
.sign { text-align: center }
.added { background: #2ea04333 } .removed { background: #f8514933 }
.keyword { color: #d8b4fe } .string { color: #fcd34d } .number { color: #67e8f9 } .name { color: #93c5fd } .comment { color: var(--muted) }

@media (min-width: 1000px) {
  body { display: grid; grid-template-columns: 11fr 9fr; height: 100vh }
  main, aside { overflow-y: auto }
  aside { border-left: 1px solid var(--rule) }
  .steps .up { display: none }
}
@media (max-width: 999px) {
  main, aside { padding: 16px 12px }
  aside { min-height: 100vh }
  button, .steps a, nav a { padding-block: 10px }
  .row { grid-template-columns: 4.5ch 2ch minmax(0, 1fr) }
}
`
