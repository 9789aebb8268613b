import { renderComment } from '../../src/formats/comment.ts'
import { diffAnchor } from '../../src/formats/links.ts'
import { renderWalkthrough } from '../../src/formats/walkthrough.ts'
import { fullTour, HEAD, LINKS, REPO, stopOf, tourOf } from './tours.ts'

const tour = fullTour()
tour.stops.unshift(
  stopOf('hop', {
    kind: 'context',
    title: '`dispatch` picks the route',
    symbols: [
      {
        path: 'app.ex',
        name: 'dispatch',
        label: 'App.dispatch/2',
        kind: 'function',
        change: 'unchanged',
        start: 4,
        end: 9,
      },
    ],
    procedures: [{ path: 'app.ex', name: 'dispatch', steps: [{ text: 'We call `renewLoan`', line: 5 }], more: 2 }],
  }),
)
tour.stops[1]!.reachedFrom = [{ stop: 'hop', line: 5, isCall: true }]
tour.files.find(({ path }) => path.endsWith('.test.ts'))!.role = 'test'
const document = renderWalkthrough(tour, { links: LINKS })
const [summary, flow, hop, route, desk, holds, rename, supporting, ...others] = document.split(/^(?=## )/m)

test('opens with a plain summary and closes with the lettered files', () => {
  expect(summary).toMatch(/^## Executive summary\n\n[^\n[*]+\n\n$/)
  expect(supporting).toMatch(/^## Non-execution file changes\n\n\(a\) [^]*\(b\) [^]*\(c\) /)
  expect(others).toEqual([])
})

test('charts the process, and the lettered files apart and unconnected', () => {
  const [, process, lettered] = flow?.split('flowchart TD') ?? []
  expect(process).toMatch(/n1\[\/"1#46; dispatch[^]*n2\["2#46; renewLoan[^]*n1 --> n2[^]*n2 --> n3/)
  expect(lettered).toMatch(/n3\["c\. CHANGELOG\.md"\]\n```/)
})

test('gives an unchanged hop its reference and behavior', () => {
  expect(hop).toBe(
    '## Loans — Step 1. `dispatch` picks the route\n\n' +
      `**Reference:** [App.dispatch/2](${REPO}/blob/${HEAD}/app.ex#L4-L9)\n\n` +
      '### Behavior\n\nThis code is unchanged.\n\n1. We call `renewLoan` (line 5), which takes us to Step 2.\n\n' +
      'We pass over 2 other statements.\n\n',
  )
})

test('gives each changed step exactly three parts', () => {
  for (const step of [route, desk, holds, rename]) {
    expect(step?.match(/^### .*/gm)).toEqual(['### Changes made', '### Old behavior', '### New behavior'])
  }
  expect(desk).toContain('desk.ts#L30-L120)')
  expect(desk).toMatch(/Old behavior\n\n- Always called `ledger.extend`\n\n.*New behavior\n\n- Returns early.*line 31/)
  expect(holds).toMatch(/`isHeld` is new\.\n\n### New behavior\n\n1\. Return/)
})

test('shows the lines where it has no sentence', () => {
  expect(rename).toMatch(/Old behavior\n\n```diff\n-.*Patron.*\n```\n\n.*New behavior\n\n```diff\n\+.*Member.*\n```/)
})

test('links every file in the diff', () => {
  expect(tour.files.filter(({ path }) => !document.includes(diffAnchor(path)))).toEqual([])
})

test('refers to a moved submodule in the diff, since it has no blob', () => {
  const moved = tourOf([stopOf('move', { changes: [{ path: 'lib' }] })], {}, { lib: { submodule: true } })
  expect(renderWalkthrough(moved, { links: LINKS })).toContain(`**Reference:** [lib](${LINKS.prUrl}/files#diff-`)
})

test('links locally where no remote is known', () => {
  expect(renderWalkthrough(tour, { links: {} })).toContain('**Reference:** [Desk.renew](src/loans/desk.ts#L30-L120)')
})

test('folds each step as a comment, between the marker and the footer', () => {
  const comment = renderComment(tour, { links: LINKS, style: 'walkthrough', news: 'Step 2 changed.' })
  expect(comment).toMatch(/^<!-- pr-tour:v1 -->\nStep 2 changed\.\n\n## Executive summary[^]*covered at .*<\/sub>\n$/)
  expect(comment.match(/<summary><strong>Loans — Step \d/g)).toHaveLength(5)
})
