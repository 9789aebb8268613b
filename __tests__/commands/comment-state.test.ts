import fc from 'fast-check'
import { encodeState, type State, stateIn } from '../../src/commands/comment-state.ts'
import { newsLine, stateOf } from '../../src/commands/news.ts'
import { renderComment } from '../../src/formats/comment.ts'
import { renderAsGitHub } from '../support/render.ts'
import { after, before } from '../support/sample.ts'
import { tourOf } from '../support/tour.ts'

const tour = await tourOf(before, after)
const state: State = { ...stateOf(tour, undefined), style: 'walkthrough' }
const marked = (text: string) => `<!-- pr-tour:v1 ${text} -->\n## Code Tour`
const forged = (value: unknown) => marked(Buffer.from(JSON.stringify(value)).toString('base64url'))

it('reads back what a comment was given', () => {
  expect(stateIn(renderComment(tour, { links: {}, state: encodeState(state) }))).toEqual(state)
})

it.each([
  ['no state', '<!-- pr-tour:v1 -->\n## Code Tour'],
  ['no JSON', marked('AAAA')],
  ['another version', forged({ ...state, v: 2 })],
  ['a head that is no hash', forged({ ...state, head: '[x](y)' })],
  ['an unknown style', forged({ ...state, style: 'constructor' })],
  ['a long name', forged({ ...state, stops: [['a', 'b', 'c'.repeat(61)]] })],
  ['a great size', forged({ ...state, padding: 'x'.repeat(20_000) })],
  ['a state further down', `<!-- pr-tour:v1 -->\n${forged(state)}`],
])('takes %s for none', (_, comment) => {
  expect(stateIn(comment)).toBeUndefined()
})

it('keeps the style of a tour too large to remember', () => {
  const stops = Array.from({ length: 90 }, (_, n): State['stops'][number] => [`${n}`, 'f', '字'.repeat(60)])
  expect(stateIn(marked(encodeState({ ...state, stops })))).toEqual({ ...state, stops: [] })
})

it('drops the news where the same commit has other stops', () => {
  const news = { since: 'abcdef0', added: [], changed: [], gone: ['a.md'] }
  expect(stateOf(tour, { ...state, news }).news).toEqual(news)
  expect(stateOf(tour, { ...state, news, stops: state.stops.slice(1) }).news).toBeUndefined()
})

it("lets no forged stop's name change the comment's structure", () => {
  const structure = (name: string) => {
    const next = stateOf(tour, { ...state, head: 'abcdef0', stops: [...state.stops, ['gone', 'f', name]] })
    const comment = renderComment(tour, { links: {}, news: newsLine(tour, next, 'Stop'), state: encodeState(next) })
    expect(stateIn(comment)?.news?.gone).toEqual([name])
    return renderAsGitHub(comment).match(/<\/?(?!code|span|wbr)\w+/g)
  }
  const plain = structure('plain')
  const pieces = fc.constantFrom('`', '-->', '<b>', '[a](b)', '![', '\n\n# ', '**', '</details>', 'www.a.io', '|', 'a ')
  const names = fc.array(pieces, { maxLength: 6 }).map((parts) => parts.join(''))
  fc.assert(
    fc.property(names, (name) => expect(structure(name)).toEqual(plain)),
    { seed: 1, numRuns: 40 },
  )
})
