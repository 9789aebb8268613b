import fc from 'fast-check'
import { code } from '../../src/base/prose.ts'
import { renderComment } from '../../src/formats/comment.ts'
import { proseToMarkdown } from '../../src/formats/escape.ts'
import { renderJson } from '../../src/formats/json.ts'
import { decoded, expectInert } from '../support/inert.ts'
import { renderAsGitHub } from '../support/render.ts'
import { hostileTexts, rewritten } from './hostile.ts'
import { fullTour, HOSTILE, LINKS, tourOf } from './tours.ts'

/** Inline code is the one element that a stranger's text may add. */
const structureOf = (html: string) => html.match(/<\/?(?!code\b)\w+/g)

describe.each([
  ['a tour', fullTour(), 'tour'],
  ['a small tour', tourOf(fullTour().stops.slice(1, 2)), 'tour'],
  ['a walkthrough', fullTour(), 'walkthrough'],
] as const)('%s', (_, tour, style) => {
  test('keeps its structure, and does nothing on GitHub, whatever its text', () => {
    const expected = structureOf(renderAsGitHub(renderComment(tour, { links: LINKS, style, news: 'News' })))
    const property = fc.property(hostileTexts(HOSTILE), (texts) => {
      const comment = renderComment(rewritten(tour, texts), { links: LINKS, style, news: texts[0], mostBytes: 1e6 })
      expect(structureOf(expectInert(comment))).toEqual(expected)
    })
    fc.assert(property, { seed: 7, numRuns: 30, endOnFailure: true })
  })
})

test.each([
  ['Thanks @ada, fixes (#12).', 'Thanks `@ada`, fixes (`#12`).'],
  ['See https://example.test/a :tada:', 'See `https://example.test/a` `:tada:`'],
  ['`a`@b', '`a@b`'],
  ['# __init__\n- two', '\\# \\_\\_init\\_\\_ - two'],
  ['`admin\u202E`', '`admin⟨U+202E⟩`'],
  ['⚠️ 👩‍💻 stay whole', '⚠️ 👩‍💻 stay whole'],
])('writes %j as %j', (prose, markdown) => {
  expect(proseToMarkdown(prose)).toBe(markdown)
})

test.each(['a\\|b', 'x``y', '</details> www.a.test a@b.test *x*'])('shows the code %j as it is', (text) => {
  const html = renderAsGitHub(`| a |\n| - |\n| ${proseToMarkdown(code(text))} |`)
  expect(decoded(/<td><code>(.*)<\/code><\/td>/.exec(html)?.[1] ?? '')).toBe(text)
})

test('JSON escapes invisible characters and loses nothing', () => {
  const tour = { ...fullTour(), title: 'a\u202E\u009B\u{E0041}\n' }
  expect(renderJson(tour)).toContain(String.raw`"a\u202e\u009b\udb40\udc41\n"`)
  expect(JSON.parse(renderJson(tour))).toEqual(tour)
})
