import type { Browser } from 'playwright-core'
import { chart } from '../../src/formats/chart.ts'
import { renderComment } from '../../src/formats/comment.ts'
import { toMarkdown } from '../../src/formats/escape.ts'
import { visible } from '../../src/formats/visible.ts'
import { added, fullTour, HOSTILE, LINKS, stopOf, tourOf } from '../formats/tours.ts'
import { pageOf } from '../support/render.ts'
import { launchChromium } from './chromium.ts'

let browser: Browser
beforeAll(async () => {
  browser = await launchChromium()
})
afterAll(() => browser.close())

async function show(markdown: string) {
  const page = await browser.newPage({ offline: true })
  await page.setContent(pageOf(markdown))
  expect(await page.locator('body[data-ready]').getAttribute('data-ready')).toBe('drawn')
  return page
}

test.each([
  ['tour', 5],
  ['walkthrough', 7],
] as const)('a %s draws its charts, and its stops fold and open', async (style, nodes) => {
  const page = await show(renderComment(fullTour(), { links: LINKS, style }))
  expect(await page.locator('svg .node').count()).toBe(nodes)
  const [folded, open] = [page.getByText('Also passes'), page.getByText('before we extend anything')]
  expect([await folded.isVisible(), await open.isVisible()]).toEqual([false, true])

  await page.locator('summary').nth(0).click()
  await page.locator('summary').nth(1).click()
  expect([await folded.isVisible(), await open.isVisible()]).toEqual([true, false])
})

test('a chart shows hostile labels whole', async () => {
  const labels = HOSTILE.filter((text) => text.trim() && text.length < 50).flatMap((text) => [text, `1. a ${text} b`])
  const nodes = labels.map(
    (label, index) => ({ id: label, label, shape: index % 3 ? 'rectangle' : 'trapezoid' }) as const,
  )
  const page = await show(toMarkdown(chart(nodes, [])))
  const squeezed = (text: string) => text.replace(/\s+/g, ' ').trim()
  expect((await page.locator('svg .node').allTextContents()).map(squeezed)).toEqual(labels.map(visible).map(squeezed))
  expect(await page.locator('svg .node :is(a, img, i, em, strong, math)').count()).toBe(0)
})

test("a walkthrough's many unconnected steps are drawn top-down, with no arrow between them", async () => {
  const stops = [1, 2, 3, 4, 5, 6].map((line) => stopOf(`\`step[${line}]\``, { changes: [added('a.ts', line)] }))
  const page = await show(renderComment(tourOf(stops), { links: LINKS, style: 'walkthrough' }))
  const nodes = page.locator('svg .node')
  expect(await nodes.allTextContents()).toEqual(stops.map((_, index) => `${index + 1}. step[${index + 1}]`))
  const boxes = await Promise.all((await nodes.all()).map((node) => node.boundingBox()))
  expect(boxes.slice(1).filter((box, index) => box!.y <= boxes[index]!.y)).toEqual([])
  expect(await page.locator('svg .edgePaths path:not(.edge-thickness-invisible)').count()).toBe(0)
})
