import { readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { gunzipSync } from 'node:zlib'
import type { Browser, BrowserContextOptions, Page } from 'playwright-core'
import { renderPage } from '../../src/formats/reading/page.ts'
import type { Tour } from '../../src/tour/tour.ts'
import { fullTour, HOSTILE, LINKS } from '../formats/tours.ts'
import { studyTour } from '../reading/study-tour.ts'
import { scratchFolder } from '../support/repo.ts'
import { built } from '../support/run.ts'
import { launchChromium } from './chromium.ts'

const script = gunzipSync(readFileSync(built('dist/page.js.gz'))).toString()
const file = join(scratchFolder(), 'tour.html')

let browser: Browser
let troubles: string[]
beforeAll(async () => {
  browser = await launchChromium()
})
afterAll(() => browser.close())
afterEach(async () => {
  await Promise.all(browser.contexts().map((context) => context.close()))
  if (troubles.length > 0) throw new Error(troubles.join('\n'))
})

/** With the network off. A request, an error or a breach of the page's policy fails the test. */
async function open(tour: Tour, options: BrowserContextOptions = {}) {
  writeFileSync(file, renderPage(tour, { links: LINKS }, script))
  const url = pathToFileURL(file).href
  const page = await browser.newPage({ offline: true, viewport: { width: 1400, height: 900 }, ...options })
  troubles = []
  page.on('request', (request) => request.url() !== url && troubles.push(request.url()))
  page.on('pageerror', (error) => troubles.push(error.message))
  page.on('console', (message) => message.type() === 'error' && troubles.push(message.text()))
  await page.goto(url)
  if (options.javaScriptEnabled !== false) await page.locator('body[data-ready]').waitFor()
  return page
}

const panelOf = (page: Page) => page.locator('article:visible')
const titleOf = (page: Page) => panelOf(page).locator('h2').innerText()
const nodeOf = (page: Page, hasText: string) => page.locator('.chart .node', { hasText }).first()

it('opens a stop by a click, by the keyboard and by its address, and reaches every one', async () => {
  const page = await open(fullTour())
  expect(await titleOf(page)).toContain('Desk.renew returns early')
  expect(await panelOf(page).locator('.added .keyword').first().innerText()).toBe('if')
  expect(await panelOf(page).getByRole('link', { name: 'desk.ts:30-33' }).getAttribute('href')).toContain(
    '/pull/7/files#',
  )

  await nodeOf(page, 'New isHeld').click()
  expect(await titleOf(page)).toBe('New isHeld')
  await page.goBack()
  await page.locator('#stop-2:visible').waitFor()

  await page.locator('.chart').focus()
  await page.keyboard.press('Tab')
  const target = await page.locator('.node:focus').getAttribute('href')
  await page.keyboard.press('Enter')
  expect(`#${await page.locator('article:focus').getAttribute('id')}`).toBe(target)
  await page.keyboard.press('Escape')
  expect(await page.locator('.node:focus').getAttribute('href')).toBe(target)

  await page.getByRole('button', { name: 'Fit the chart' }).focus()
  const reached = []
  for (const _ of fullTour().stops) {
    await page.keyboard.press('Tab')
    await page.keyboard.press('Enter')
    reached.push(await panelOf(page).getAttribute('id'))
    await page.keyboard.press('Escape')
  }
  expect(reached.join()).toBe('stop-1,stop-2,stop-3,stop-4,stop-a,stop-b,stop-c')
})

it('draws the concepts and the entities of a tour of code, and zooms and pans', async () => {
  const page = await open(studyTour())
  const concepts = page.locator('figure').first()
  const textsOf = async (selector: string) => (await concepts.locator(selector).allTextContents()).sort()
  expect(await textsOf('.cluster')).toEqual(['Outside', 'Requests', 'Rules'])
  expect(await textsOf('g.edgeLabel')).toEqual(['asks', 'notifies', 'watches'])
  expect(
    await concepts.locator('.edge-pattern-dotted.flowchart-link, .edge-thickness-thick.flowchart-link').count(),
  ).toBe(2)
  expect((await textsOf('.legend li')).join()).toMatch(/^Component,Data,Event.*,External.*,Triggers,Watches$/)
  expect(await panelOf(page).locator('.row:not(.bare):visible').count()).toBe(5)
  expect(await panelOf(page).innerText()).toMatch(
    /GET \/loans.*Find the member.*8080\s+7\s+const step7.*step11 = true\s+More/s,
  )
  await page.getByText('More of the code').click()
  expect(await panelOf(page).locator('.row:not(.bare):visible').count()).toBe(12)

  await nodeOf(page, 'Mail').click()
  expect(await titleOf(page)).toBe('Renew a loan')
  await panelOf(page).locator('.diagram .node', { hasText: 'Refuse' }).waitFor()
  expect(await page.locator('.erDiagram .relationshipLine').count()).toBe(1)
  await nodeOf(page, 'member_id').click()
  expect(await panelOf(page).innerText()).toMatch(/Loan.*member_id\s+Int\?\s+foreign.*many to one with Member/s)
  await panelOf(page).getByRole('link', { name: 'Member' }).click()
  expect(await titleOf(page)).toBe('Member')

  await concepts.scrollIntoViewIfNeeded()
  const box = async () => (await nodeOf(page, 'Routes').boundingBox())!
  const fitted = await box()
  await concepts.getByRole('button', { name: 'Zoom in' }).click()
  expect((await box()).width).toBeCloseTo(fitted.width * 1.3, -1)
  await concepts.getByRole('button', { name: 'Fit the chart' }).click()
  await page.mouse.move(fitted.x + 5, fitted.y + 5)
  await page.mouse.down()
  await page.mouse.move(fitted.x + 45, fitted.y + 25)
  await page.mouse.up()
  expect([(await box()).x - fitted.x, await titleOf(page)]).toEqual([expect.closeTo(40, -1), 'Member'])
  await concepts.locator('.chart').press('ArrowRight')
  expect((await box()).x - fitted.x).toBeCloseTo(-20, -1)
})

it('fits a phone, where a tap brings the stop into view', async () => {
  const page = await open(fullTour(), { viewport: { width: 375, height: 700 }, hasTouch: true, isMobile: true })
  await nodeOf(page, 'renewLoan').tap()
  const { y } = (await panelOf(page).locator('h2').boundingBox())!
  expect([await titleOf(page), y > 0 && y < 200]).toEqual([expect.stringContaining('renewLoan passes'), true])
  expect(await page.evaluate('document.documentElement.scrollWidth')).toBe(375)
})

it('shows hostile text as text, wherever it stands', async () => {
  const texts = ['</script><img src=x onerror=alert(1)>', ...HOSTILE]
  let next = 0
  const free = new Set([
    'title',
    'summary',
    'label',
    'group',
    'verb',
    'text',
    'name',
    'type',
    'path',
    'language',
    'url',
  ])
  const tour = studyTour()
  tour.entities?.push(
    ...Array.from({ length: 10 }, (_, index) => ({
      ...tour.entities![0]!,
      name: `E${index}`,
      columns: texts.slice(index * 8, index * 8 + 8).map((text) => ({ name: text, type: text })),
    })),
  )
  const hostile = JSON.parse(JSON.stringify(tour), (key, value) => {
    const isFree = free.has(key) && typeof value === 'string' && !['event', 'component', 'data'].includes(value)
    return isFree ? `${texts[0]}${texts[next++ % texts.length]}${value}` : value
  })
  const page = await open(hostile)
  await page.locator('nav a').nth(1).click()
  await page.locator('.diagram svg').waitFor()
  expect([await page.locator('.chart > svg').count(), await page.locator('.chart .node').count()]).toEqual([2, 16])
  expect(await page.locator('h1').innerText()).toContain(texts[0])
  expect(await page.locator('.chart .node').first().textContent()).toContain('</script><img src=x')
  expect([await page.locator('img, svg a, svg i').count(), await page.locator('script').count()]).toEqual([0, 1])
  const addresses = await Promise.all((await page.locator('a[href]').all()).map((link) => link.getAttribute('href')))
  expect(addresses.filter((href) => !href?.startsWith('#') && !href?.startsWith(LINKS.repoUrl))).toEqual([])
})

it('shows every stop where scripts are off', async () => {
  const page = await open(studyTour(), { javaScriptEnabled: false })
  expect(await panelOf(page).count()).toBe(4)
  expect(await page.locator('.diagram').innerText()).toBe('Held? —yes→ Refuse; —no→ Extend')
})
