import type { Element } from 'hast'
import { h } from 'hastscript'
import { INFERENCE } from '../../../base/prose.ts'
import type { Flow, NodeType } from '../../../tour/tour.ts'
import { drawnLinks } from '../../parts/flow-chart.ts'
import { ENDS_NOTE } from '../entity-chart.ts'

const NODE_TYPES: Record<NodeType, string> = {
  component: 'Component',
  hook: 'Hook',
  utility: 'Utility',
  event: 'Event or entry point',
  data: 'Data',
  external: 'External, or with no stop',
}

export const ENTITY_LEGEND = ['PK primary key', 'FK foreign key', 'UK unique', ENDS_NOTE].map((text) =>
  h('li.plain', text),
)

/** `targets` are the anchors that the nodes of `source` open, in order. */
export function figure(name: string, source: string, targets: string[], legend: Element[]): Element {
  const button = (dataAction: string, ariaLabel: string, text: string): Element =>
    h('button', { dataAction, ariaLabel }, text)
  return h('figure', [
    h('div.chart', {
      dataSource: source,
      dataTargets: targets.join(' '),
      tabIndex: 0,
      role: 'group',
      ariaLabel: `${name}. Arrow keys pan; plus and minus zoom.`,
    }),
    h('div.zoom', [button('+', 'Zoom in', '+'), button('-', 'Zoom out', '−'), button('0', 'Fit the chart', 'Fit')]),
    h('figcaption', h('ul.legend', legend)),
  ])
}

/** Only what the chart has. */
export function legendOf(flow: Flow): Element[] {
  const links = drawnLinks(flow)
  const types = Object.entries(NODE_TYPES).filter(([name]) => flow.nodes.some(({ type }) => type === name))
  return [
    types.map(([className, text]) => h('li', { className }, text)),
    links.some(({ style }) => style === 'watch') ? h('li.dotted', 'Watches') : [],
    links.some(({ style }) => style === 'event') ? h('li.thick', 'Triggers') : [],
    links.some(({ inferred }) => inferred) ? h('li.dotted', `“perhaps”: matched by name alone ${INFERENCE}`) : [],
  ].flat()
}
