import { select } from 'd3-selection'
import { type D3ZoomEvent, zoom, zoomIdentity } from 'd3-zoom'
import { maxBy } from '../base/collections.ts'
import { svgOf } from './mermaid.ts'
import { openStop } from './panel.ts'

const MARGIN = 24
const BUTTONS_WIDTH = 44
/** Of the window's height. */
const TALLEST = 0.65
const ZOOM_STEP = 1.3
const PAN_STEP = 60
const SCALES: [least: number, most: number] = [0.1, 4]
/** A pointer that moves further than this drags the chart. */
const LONGEST_CLICK = 5

export async function drawChart(frame: HTMLElement): Promise<void> {
  for (const source of layoutsOf(frame.dataset.source ?? '')) frame.insertAdjacentHTML('beforeend', await svgOf(source))
  const drawing = maxBy(frame.querySelectorAll('svg'), (each) => fittingScale(frame, each))
  frame.replaceChildren(drawing ?? '')
  if (!drawing) return
  const targets = frame.dataset.targets?.split(' ') ?? []
  for (const node of drawing.querySelectorAll<SVGGElement>('.node')) {
    node.setAttribute('href', `#${targets[Number(/-n(\d+)-\d+$/.exec(node.id)?.[1])]}`)
    Object.assign(node, { role: 'link', tabIndex: 0 })
    node.addEventListener('click', () => openStop(node))
    node.addEventListener('keydown', (event) => {
      if (event.key !== 'Enter' && event.key !== ' ') return
      event.preventDefault()
      openStop(node)
    })
  }
  connectZoom(frame, drawing)
}

/** Which direction leaves the labels larger depends on the chart and on the screen. */
function layoutsOf(source: string): Set<string> {
  if (source.startsWith('erDiagram')) return new Set([source, source.replace('\n', '\ndirection LR\n')])
  return new Set([source, source.replace(/^flowchart LR/, 'flowchart TB'), source.replace(/(?<=^ *\w+ )LR$/gm, 'TB')])
}

function fittingScale(frame: HTMLElement, drawing: SVGSVGElement): number {
  const { width, height } = drawing.viewBox.baseVal
  return Math.min(1, (frame.clientWidth - BUTTONS_WIDTH - MARGIN) / width, (innerHeight * TALLEST - MARGIN) / height)
}

function connectZoom(frame: HTMLElement, drawing: SVGSVGElement): void {
  const surface = select(frame)
  const behavior = zoom<HTMLElement, unknown>()
    .scaleExtent(SCALES)
    .clickDistance(LONGEST_CLICK)
    .on('zoom', ({ transform: { x, y, k } }: D3ZoomEvent<HTMLElement, unknown>) => {
      drawing.style.transform = `translate(${x}px, ${y}px) scale(${k})`
    })
  surface.call(behavior)
  const { width, height } = drawing.viewBox.baseVal
  const fit = (): void => {
    const room = frame.clientWidth - BUTTONS_WIDTH
    const scale = fittingScale(frame, drawing)
    frame.style.height = `max(160px, ${height * scale + MARGIN}px)`
    const centered = zoomIdentity.translate((room - width * scale) / 2, (frame.clientHeight - height * scale) / 2)
    behavior.transform(surface, centered.scale(scale))
  }
  const zoomIn = (): void => behavior.scaleBy(surface, ZOOM_STEP)
  const zoomOut = (): void => behavior.scaleBy(surface, 1 / ZOOM_STEP)
  const pan = (x: number, y: number) => (): void => behavior.translateBy(surface, x * PAN_STEP, y * PAN_STEP)
  const keys: Record<string, () => void> = {
    '+': zoomIn,
    '=': zoomIn,
    '-': zoomOut,
    '0': fit,
    ArrowLeft: pan(1, 0),
    ArrowRight: pan(-1, 0),
    ArrowUp: pan(0, 1),
    ArrowDown: pan(0, -1),
  }
  frame.addEventListener('keydown', (event) => {
    const action = event.ctrlKey || event.metaKey || event.altKey ? undefined : keys[event.key]
    if (action) event.preventDefault()
    action?.()
  })
  // Tabbing to a node out of sight would scroll the frame, which zooming knows nothing of.
  frame.addEventListener('focusin', ({ target }) => {
    if (!(target instanceof SVGGElement) || !target.matches(':focus-visible')) return
    frame.scrollTo(0, 0)
    const [box, view] = [target.getBoundingClientRect(), frame.getBoundingClientRect()]
    if (box.left < view.left || box.right > view.right || box.top < view.top || box.bottom > view.bottom) fit()
  })
  for (const button of frame.parentElement?.querySelectorAll('button') ?? []) {
    button.addEventListener('click', () => keys[button.dataset.action ?? '']?.())
  }
  fit()
}
