import { REPO } from '../formats/tours.ts'
import { renderAsGitHub } from './render.ts'

const outsideCode = (html: string) => html.replace(/<code[^]*?<\/code>/g, ' ').replace(/<(?:"[^"]*"|[^">])*>/g, ' ')

export const decoded = (text: string) => text.replace(/&#x(\w+);/g, (_, hex) => String.fromCodePoint(parseInt(hex, 16)))

/** The comment leads nowhere else, notifies nobody, has one marker and hides no character. Returns its HTML. */
export function expectInert(comment: string) {
  const html = renderAsGitHub(comment)
  const links = html.match(/<a href="[^"]*/g) ?? []
  expect(links.filter((link) => !link.startsWith(`<a href="${REPO}/`))).toEqual([])
  expect(html).not.toContain('<img')
  expect(decoded(outsideCode(html))).not.toMatch(/@|\$|#\d|GH-\d|:\w+:|:\/\/|www\.|\bdeadbeef1\b/)
  expect(comment.split('pr-tour:v1')).toHaveLength(2)
  expect(comment).not.toMatch(/(?![\n\t])[\p{Cc}\p{Cf}\p{Cs}\p{Zl}]/u)
  return html
}
