import { createHash } from 'node:crypto'
import type { Element } from 'hast'
import { toHtml } from 'hast-util-to-html'
import { h } from 'hastscript'
import { shortCommit } from '../../base/hashes.ts'
import { count, plainText } from '../../base/prose.ts'
import type { Entity } from '../../survey/facts.ts'
import type { Stop, Tour } from '../../tour/tour.ts'
import { codeSpan, heading, type Inline, prose } from '../nodes.ts'
import { flowChart } from '../parts/flow-chart.ts'
import { visible } from '../visible.ts'
import { entityChart } from './entity-chart.ts'
import { listingBlock } from './listing.ts'
import { ENTITY_LEGEND, figure, legendOf } from './page/charts.ts'
import { conceptMap } from './page/concept-map.ts'
import { entityBlocks } from './page/entities.ts'
import { glanceAt } from './page/glance.ts'
import { htmlOf, inlineHtml } from './page/html.ts'
import { PAGE_STYLE } from './page/style.ts'
import { type ReadingOptions, Sections } from './sections.ts'

/** One file that needs nothing else. `script` draws the chart and colors the code; without it every stop is shown. */
export function renderPage(tour: Tour, options: ReadingOptions, script: string): string {
  const sections = new Sections(tour, options, (snippet, stop) => {
    const block = listingBlock(snippet)
    return tour.subject ? { ...block, data: { ...block.data, glance: glanceAt(snippet, stop, tour) } } : block
  })
  const { entities = [] } = tour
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
      tour.stops.length > 0 ? [conceptFigure(sections), stopList(sections)] : [],
      dataModel(entities),
      h('footer', htmlOf(sections.footer())),
    ].flat(),
  )
  const panel = h(
    'aside',
    { ariaLabel: 'Stop' },
    tour.stops.map((stop, index) => article(sections, stop, index)),
    entities.map((entity) => entityArticle(sections, entities, entity)),
  )
  const body = h('body', [overview, panel, h('script', script)])
  return `<!doctype html>\n${toHtml(h('html', { lang: 'en' }, [head, body]))}\n`
}

function subtitleOf({ stops, files, base, head, uncommitted }: Tour): string {
  const size = base === undefined ? '' : ` through ${count(files.length, 'changed file')}`
  return `${count(stops.length, 'stop')}${size} · ${uncommitted ? 'uncommitted work' : shortCommit(head)}`
}

function anchorOf({ view }: Sections, stopId: string): string {
  return `stop-${view.mark(stopId)}`
}

function entityAnchor(entities: Entity[], entity: Entity): string {
  return `entity-${entities.indexOf(entity) + 1}`
}

function conceptFigure(sections: Sections): Element {
  const map = conceptMap(sections.view)
  const targets = map.nodes.map(({ stop }) => anchorOf(sections, stop))
  return figure('Chart', flowChart(map, 'LR'), targets, legendOf(map))
}

function dataModel(entities: Entity[]): Element[] {
  if (entities.length === 0) return []
  const { source, drawn } = entityChart(entities)
  const targets = drawn.map((entity) => entityAnchor(entities, entity))
  const links = entities.map((entity) => h('a', { href: `#${entityAnchor(entities, entity)}` }, visible(entity.name)))
  return [
    h('h2', 'Data model'),
    figure('Data model', source, targets, ENTITY_LEGEND),
    h('nav#entities', { ariaLabel: 'Entities' }, links),
  ]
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

function entityArticle({ view }: Sections, entities: Entity[], entity: Entity): Element {
  const pointTo = (name: string): Inline => {
    const other = entities.find((each) => each.name === name)
    return view.linkTo(other && `#${entityAnchor(entities, other)}`, codeSpan(name))
  }
  return h('article', { id: entityAnchor(entities, entity), tabIndex: -1 }, [
    h('div.steps', [h('b', 'Entity'), h('a.up', { href: '#entities' }, 'All entities')]),
    htmlOf([heading(2, codeSpan(entity.name)), entityBlocks(view, entity, pointTo)]),
  ])
}
