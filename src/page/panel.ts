import { highlight } from '../formats/reading/highlight.ts'
import { svgOf } from './mermaid.ts'

/** Where Escape returns the focus. */
let opener: HTMLElement | SVGElement | undefined

/** Shows one stop at a time. The address names it, so a stop can be linked and the browser's Back button works. */
export function connectPanel(): void {
  const first = document.querySelector('nav a[data-start]') ?? document.querySelector('nav a')
  const follow = (): void => show(stopAt(location.hash) ?? (location.hash ? null : stopAt(first?.getAttribute('href'))))
  show(stopAt(first?.getAttribute('href')))
  follow()
  addEventListener('hashchange', follow)
  addEventListener('click', (event) => {
    const link = event.target instanceof Element ? event.target.closest('a') : null
    if (link && stopAt(link.getAttribute('href'))) {
      event.preventDefault()
      openStop(link)
    }
  })
  addEventListener('keydown', ({ key }) => key === 'Escape' && opener?.focus())
}

/** `link` has the stop's address in `href`. */
export function openStop(link: HTMLElement | SVGElement): void {
  const address = link.getAttribute('href') ?? ''
  const stop = stopAt(address)
  if (!link.closest('aside')) opener = link
  show(stop)
  location.hash = address
  stop?.focus({ preventScroll: true })
  stop?.scrollIntoView()
}

export function markCurrent(): void {
  const address = `#${document.querySelector('article.open')?.id}`
  for (const link of document.querySelectorAll('nav a, .chart .node:not(.external)')) {
    link.ariaCurrent = link.getAttribute('href') === address ? 'step' : null
  }
}

function stopAt(address: string | null | undefined): HTMLElement | null {
  return document.getElementById(address?.slice(1) ?? '')?.closest('article') ?? null
}

function show(stop: HTMLElement | null): void {
  if (!stop) return
  document.querySelector('article.open')?.classList.remove('open')
  stop.classList.add('open')
  markCurrent()
  for (const diagram of stop.querySelectorAll<HTMLElement>('.diagram:not(:has(svg))')) {
    // Where it cannot be drawn, its arrows stay in words.
    svgOf(diagram.dataset.source ?? '').then(
      (svg) => (diagram.innerHTML = svg),
      () => undefined,
    )
  }
  for (const listing of stop.querySelectorAll('pre')) color(listing)
}

function color(listing: HTMLElement): void {
  for (const code of listing.querySelectorAll('code')) {
    const tokens = highlight(code.textContent, listing.dataset.language ?? '')
    code.replaceChildren(
      ...tokens.map(({ text, tone }) =>
        tone ? Object.assign(document.createElement('span'), { className: tone, textContent: text }) : text,
      ),
    )
  }
}
