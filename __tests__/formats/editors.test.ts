import fc from 'fast-check'
import { marked } from 'marked'
import { codeTourPaths, renderCodeTour } from '../../src/formats/editor/codetour.ts'
import { patternFor } from '../../src/formats/editor/line-pattern.ts'
import { renderVirgil, renderVirgilMarkdown } from '../../src/formats/editor/virgil.ts'
import { readSavedTour } from '../../src/tour/saved/read.ts'
import type { Tour } from '../../src/tour/tour.ts'
import { hostileTexts, rewritten } from './hostile.ts'
import { added, BASE, fullTour, HEAD, HOSTILE, LINKS, removed, REPO, stopOf, tourOf } from './tours.ts'

type Step = Record<string, string>
const TEXT = Array.from({ length: 130 }, (_, index) => `  line(${index + 1})\r\n`).join('')

function print(format: 'codetour' | 'virgil' | 'virgil-md', tour: Tour, more = {}) {
  const texts = new Map(codeTourPaths(tour).flatMap((path) => (path.endsWith('.png') ? [] : [[path, TEXT]])))
  const render = { codetour: renderCodeTour, virgil: renderVirgil, 'virgil-md': renderVirgilMarkdown }[format]
  return render(tour, { links: LINKS, texts, ...more })
}
const codeTour = (tour: Tour, more = {}) => JSON.parse(print('codetour', tour, more))
const virgil = (tour: Tour, more = {}) => JSON.parse(print('virgil', tour, more))

const fates = tourOf(
  [
    stopOf('new', { changes: [added('a.ts', 1, 3)] }),
    stopOf('gone', { changes: [removed('b.ts', 1, 4)] }),
    stopOf('grown', { changes: [added('c.ts', 23)] }),
    stopOf('moved', { changes: [{ path: 'd.ts' }] }),
    stopOf('odd', { changes: [added('app/(shop)/$id.ts', 2)] }),
    stopOf('logo', { changes: [{ path: 'logo.png' }] }),
    stopOf('icon', { changes: [{ path: 'icon.png' }] }),
  ],
  {},
  {
    'a.ts': { status: 'added' },
    'b.ts': { status: 'deleted' },
    'c.ts': { shown: { old: [{ start: 20, end: 25 }], new: [{ start: 20, end: 26 }] } },
    'd.ts': { status: 'renamed', oldPath: 'was.ts' },
  },
)

const ofCode = tourOf(
  [
    stopOf('layout', { kind: 'context', locations: [{ path: 'src/' }] }),
    stopOf('main', { kind: 'context', locations: [{ path: 'src/main.ts', start: 5, end: 40 }] }),
    stopOf('next', { kind: 'context', explanation: 'Add a route.' }),
  ],
  { base: undefined, title: '1 - The shop', summary: 'A shop.' },
)

describe('codetour', () => {
  it('is pinned to the commit, and selects whole lines', () => {
    const tour = codeTour(fullTour())
    expect(tour).toMatchObject({ title: 'PR #7: Loans', ref: HEAD })
    expect(tour.steps[1]).toMatchObject({
      file: 'src/routes/loans.ts',
      line: 14,
      selection: { start: { line: 12, character: 1 }, end: { line: 14, character: 11 } },
    })
    expect(tour.steps[0].file).toBeDefined()
    const [, number] = /\[Stop 3\]\[#(\d+)\]/.exec(tour.steps[0].description) ?? []
    expect(tour.steps[Number(number) - 1].title).toBe('3. New isHeld')
  })

  it('opens or names every file, and gives a mechanical edit one step', () => {
    const { steps } = codeTour(fullTour())
    const isCovered = (path: string) => steps.some((step: Step) => step.description?.includes(`\`${path}\``))
    expect(fullTour().files.filter(({ path }) => !isCovered(path))).toEqual([])
    expect(steps.filter(({ title }: Step) => title?.startsWith('4.'))).toHaveLength(1)
  })

  it("carries a deleted file's text, and gathers the files that have none", () => {
    const { steps } = codeTour(fates)
    expect(steps[2]).toMatchObject({ file: 'b.ts', contents: TEXT, line: 4 })
    expect(steps.filter(({ file }: Step) => !file)).toHaveLength(2)
    expect(steps.at(-2).description).toMatch(/logo\.png[^]*icon\.png/)
  })

  it('follows by patterns, with no commit and no line', () => {
    const tour = codeTour(fullTour(), { follow: true })
    expect(JSON.stringify(tour)).not.toMatch(/"(ref|line|selection)":/)
    expect(new RegExp(tour.steps[1].pattern, 'm').exec(`\n${TEXT}`)?.[0]).toBe('  line(12)')
  })

  it('takes a pattern from above a line that occurs twice, and none where no line is unique', () => {
    expect(patternFor('go()\nf(a) {\n  go()\n}\n', { start: 3, end: 4 })).toBe(String.raw`^[ \t]*f\(a\) \{$`)
    expect(patternFor('go()\ngo()\n', { start: 2, end: 2 })).toBeUndefined()
  })

  it('names no commit for uncommitted work', () => {
    expect(codeTour({ ...fullTour(), uncommitted: true }).ref).toBeUndefined()
  })

  it('suits a tour of no change', () => {
    expect(codeTour(ofCode, { links: {} })).toMatchObject({
      title: '1 – The shop',
      steps: [{ directory: 'src' }, { directory: 'src' }, { file: 'src/main.ts', line: 5 }, { title: '3. next' }],
    })
  })
})

describe('virgil', () => {
  it('locates a file on each side that has it, and names an unsafe path in prose', () => {
    const { repository, steps } = virgil(fates)
    expect(repository).toEqual({ remote: REPO, commit: HEAD, baseCommit: BASE })
    expect(steps.slice(1, 6).map((step: Step) => [step.location, step.base_location])).toEqual([
      ['a.ts:1-3', undefined],
      [undefined, 'b.ts:1-4'],
      ['c.ts:20-26', 'c.ts:20-25'],
      ['d.ts:1-1', 'was.ts:1-1'],
      [undefined, undefined],
    ])
    expect(steps[5].body).toContain('`app/(shop)/$id.ts`')
  })

  it('keeps to 15 steps at the top, each followed by its children', () => {
    const stops = Array.from({ length: 40 }, (_, at) =>
      stopOf(`s${at}`, { theme: `t${at >> 1}`, changes: [added(`${at}.ts`, 1), added(`${at}.test.ts`, 1)] }),
    )
    const { steps } = virgil(tourOf([...stops, ...fullTour().stops]))
    const trail: number[] = []
    for (const { id, parentId } of steps) {
      trail.length = trail.indexOf(parentId) + 1
      expect(trail.at(-1)).toBe(parentId)
      trail.push(id)
    }
    expect(steps.filter(({ parentId }: Step) => parentId === undefined).length).toBeLessThanOrEqual(15)
  })

  it('writes Markdown with the frontmatter after the title, and the locations after each heading', () => {
    const markdown = print('virgil-md', fates)
    expect(markdown).toMatch(
      new RegExp(`^# PR #7: Loans\n\n---\nremote: .*\ncommit: "${HEAD}"\nbaseCommit: "${BASE}"\n---`),
    )
    expect(markdown).toContain('## 4. moved\n\n[View code (1-1)](/d.ts)\n[Base (1-1)](/was.ts)\n\n')
  })

  it('gives a tour of no change no base', () => {
    const tour = virgil(ofCode)
    expect(tour.repository).toEqual({ remote: REPO, commit: HEAD })
    expect(tour.steps.flatMap((step: Step) => step.base_location ?? step.location ?? [])).toEqual(['src/main.ts:5-40'])
  })
})

describe("a stranger's text", () => {
  const ACTIVE = [
    ['>> ls', '>>', '\u2029', '\u00A0', '\u3000## x', '## x', '###### x', '[#2]', '[a][#1]', '[', '#3]', '[Loans]'],
    ['[x](command:a)', '(command:a?[x])', '<command:a>', '[x]: command:a', '[x](./a)', 'f[0](...a)', '```js\nx\n```'],
    ['[RFC (2119)](u)', '[Base (1)](/a)', '[a (1)', '[x](#overview)', '$(id)', '; ls', '\u00010\u0001', '</title>'],
  ].flat()
  const OWN_LINK = /\[Stop \w+\](?:\[#\d+\]|\(#[\w-]+\))/g

  function expectNothingLive(title: string, markdown: string) {
    expect(title).not.toMatch(/[[\]<>`\n]|^$/)
    const rest = markdown.replace(OWN_LINK, 'Stop')
    expect(rest).not.toMatch(/^>>|^```|[(<]command:|\]\(|#\d+\]|^\s*#{2,6}\s|[\r\u2028\u2029]/m)
    // An open fence would swallow the links that CodeTour adds.
    const html = marked.parse(`${rest}\n\n---\n`, { async: false })
    expect(html).toMatch(/<hr>\n$/)
    expect(html).not.toMatch(/<(?!\/?(?:p|strong|code|pre|ul|ol|li|t\w+|blockquote|br|wbr|hr)\b)/)
    expect(html.replace(/<code.*?<\/code>/gs, '')).not.toContain('title>')
  }

  it('becomes no command, link, step or location', () => {
    const linksIn = (text: string) => text.match(OWN_LINK)?.length
    const property = fc.property(hostileTexts([...HOSTILE, ...ACTIVE, ...ACTIVE]), (texts) => {
      const tour = { ...rewritten(fullTour(), texts), base: BASE, head: HEAD }
      for (const { title, description } of codeTour(tour).steps) expectNothingLive(title, description)
      const [json, markdown] = [print('virgil', tour), print('virgil-md', tour)]
      for (const { title, body, location = 'a:1' } of JSON.parse(json).steps) {
        expectNothingLive(title, body)
        expect(location).toMatch(/^[\w.@+/-]+:[\d,-]+$/)
      }
      const [fromJson, fromMarkdown] = [readSavedTour('a.json', json), readSavedTour('a.md', markdown)]
      expect(fromMarkdown).toMatchObject({ stepTitles: fromJson.stepTitles, faults: [] })
      expect(fromMarkdown.anchors).toHaveLength(fromJson.anchors.length)
      expect(linksIn(markdown)).toBe(linksIn(json))
    })
    fc.assert(property, { seed: 7, numRuns: 30, endOnFailure: true })
  })

  it('names a ticket with no link', () => {
    const ticket = { id: 'ENG-1', url: 'https://linear.test/ENG-1', source: 'linear', inferred: false } as const
    expect(codeTour({ ...fates, tickets: [{ ...ticket, title: '' }] }).steps[0].description).toMatch(
      /Ticket `?ENG-1`?\./,
    )
  })

  it('keeps a heading in a snippet as code, and brackets in prose as text', () => {
    const lines = [{ kind: 'context', line: 1, text: '## Usage' } as const]
    const stop = stopOf('a', { explanation: 'See [Intro]', snippets: [{ path: 'README.md', lines }] })
    expect(print('virgil-md', tourOf([stop]))).toContain('See \\[Intro\\]\n\n> ~~~diff\n>  ## Usage\n> ~~~')
  })
})
