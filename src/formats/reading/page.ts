import { createHash } from 'node:crypto'
import type { Element, Nodes as Html } from 'hast'
import { toHtml } from 'hast-util-to-html'
import { h } from 'hastscript'
import type { Code } from 'mdast'
import { toHast } from 'mdast-util-to-hast'
import { unique } from '../../base/collections.ts'
import { count, plainText } from '../../base/prose.ts'
import type { Stop, Tour } from '../../tour/tour.ts'
import { type Blocks, blocks, heading, type Inline, phrasing, prose } from '../nodes.ts'
import { INFERENCE } from '../stop-parts.ts'
import { visible } from '../visible.ts'
import { conceptMap, NODE_TYPES } from './concept-map.ts'
import { listingBlock } from './listing.ts'
import { PAGE_STYLE } from './page-style.ts'
import { type ReadingOptions, Sections } from './sections.ts'

/** One file that needs nothing else. `script` draws the chart and colors the code; without it every stop is shown. */
export function renderPage(tour: Tour, options: ReadingOptions, script: string): string {
  const sections = new Sections(tour, options, listingBlock)
  const hash = createHash('sha256').update(script).digest('base64')
  const policy = `default-src 'none'; script-src 'sha256-${hash}'; style-src 'unsafe-inline'; img-src data:; base-uri 'none'`
  const head = h('head', [
    h('meta', { charset: 'utf-8' }),
    h('meta', { httpEquiv: 'Content-Security-Policy', content: policy }),
    h('meta', { name: 'viewport', content: 'width=device-width, initial-scale=1' }),
    h('meta', { name: 'generator', content: 'pr-tour' }),
    h('link', { rel: 'icon', href: 'data:,' }),
    h('title', visible(plainText(tour.title))),
    h('style', PAGE_STYLE),
  ])
  const pointTo = (stop: Stop): Inline => sections.view.linkTo(`#${anchorOf(sections, stop.id)}`, sections.label(stop))
  const overview = h(
    'main',
    [
      h('header', [htmlOf(heading(1, prose(tour.title))), h('p.subtitle', subtitleOf(tour))]),
      h('section.card', { ariaLabel: 'Summary' }, htmlOf([sections.overview(), sections.concerns(pointTo)])),
      tour.stops.length > 0 ? [chartOf(sections), stopList(sections)] : [],
      h('footer', htmlOf(sections.footer())),
    ].flat(),
  )
  const panel = h(
    'aside',
    { ariaLabel: 'Stop' },
    tour.stops.map((stop, index) => article(sections, stop, index)),
  )
  const body = h('body', [overview, panel, h('script', script)])
  return `<!doctype html>\n${toHtml(h('html', { lang: 'en' }, [head, body]))}\n`
}

function subtitleOf({ stops, files, base, head, uncommitted }: Tour): string {
  const size = base === undefined ? '' : ` through ${count(files.length, 'changed file')}`
  return `${count(stops.length, 'stop')}${size} · ${uncommitted ? 'uncommitted work' : head.slice(0, 7)}`
}

function anchorOf({ view }: Sections, stopId: string): string {
  return `stop-${view.mark(stopId)}`
}

function chartOf(sections: Sections): Element {
  const { source, concepts, hasGuesses } = conceptMap(sections.view)
  const dataTargets = concepts.map(({ stop }) => anchorOf(sections, stop)).join(' ')
  const button = (id: string, ariaLabel: string, text: string): Element => h('button', { id, ariaLabel }, text)
  const legend = unique(concepts.map(({ type }) => type)).map((type) => h('li', { className: type }, NODE_TYPES[type]))
  return h('figure', [
    h('div#chart', {
      dataSource: source,
      dataTargets,
      tabIndex: 0,
      role: 'group',
      ariaLabel: 'Chart. Arrow keys pan; plus and minus zoom.',
    }),
    h('div.zoom', [
      button('zoom-in', 'Zoom in', '+'),
      button('zoom-out', 'Zoom out', '−'),
      button('zoom-fit', 'Fit the chart', 'Fit'),
    ]),
    h('figcaption', h('ul.legend', legend, hasGuesses ? h('li.guess', `Matched by name alone ${INFERENCE}`) : [])),
  ])
}

function stopList(sections: Sections): Element {
  const items = sections.tour.stops.map((stop) => {
    const isStart = stop.id === sections.tour.start
    const parts = [
      h('b', sections.view.mark(stop.id)),
      h('span', inlineHtml(sections.title(stop))),
      isStart ? h('em', 'start here') : undefined,
    ]
    return h('li', h('a', { href: `#${anchorOf(sections, stop.id)}`, dataStart: isStart }, parts))
  })
  return h('nav#stops', { ariaLabel: 'Stops' }, h('ol', items))
}

function article(sections: Sections, stop: Stop, index: number): Element {
  const step = (to: Stop | undefined, text: string): Element =>
    h('a', { href: to && `#${anchorOf(sections, to.id)}` }, text)
  const { stops } = sections.tour
  return h('article', { id: anchorOf(sections, stop.id), tabIndex: -1 }, [
    h('div.steps', [
      h('b', sections.label(stop)),
      step(stops[index - 1], '← Back'),
      step(stops[index + 1], 'Next →'),
      h('a.up', { href: '#stops' }, 'All stops'),
    ]),
    htmlOf([heading(2, sections.title(stop)), sections.body(stop)]),
  ])
}

function inlineHtml(part: Inline): Html {
  return shown(toHast({ type: 'root', children: [{ type: 'paragraph', children: phrasing(part) }] }))
}

function htmlOf(content: Blocks): Html {
  return shown(
    toHast({ type: 'root', children: blocks(content) }, { handlers: { code: (_, node: Code) => listingHtml(node) } }),
  )
}

function listingHtml({ data }: Code): Element {
  const rows = data?.listing?.rows.map(({ kind, line, sign, text }) =>
    h('span', { className: ['row', kind] }, [h('span.line', line), h('span.sign', sign), h('code', text)]),
  )
  return h('pre', { dataLanguage: data?.listing?.language }, rows)
}

/** Spells out what is invisible, and sends links that leave the page to another tab. */
function shown(node: Html): Html {
  if (node.type === 'text') node.value = node.value.split('\n').map(visible).join('\n')
  if (node.type === 'element' && node.tagName === 'a' && !String(node.properties.href).startsWith('#')) {
    Object.assign(node.properties, { target: '_blank', rel: 'noreferrer' })
  }
  if ('children' in node) node.children.forEach(shown)
  return node
}
