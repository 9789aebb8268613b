import { readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { stripVTControlCharacters } from 'node:util'
import { FORMATS } from '../../src/commands/renderers.ts'
import { renderForTerminal } from '../../src/formats/reading/terminal.ts'
import { renderWrittenTour } from '../../src/formats/reading/written.ts'
import { rewritten } from '../formats/hostile.ts'
import { fullTour, HOSTILE, LINKS } from '../formats/tours.ts'
import { scratchFolder, TestRepo } from '../support/repo.ts'
import { runCli } from '../support/run.ts'
import { commitSample } from '../support/sample.ts'
import { startScene } from '../support/scene.ts'
import { startInTerminal } from '../support/terminal.ts'
import { studyTour } from './study-tour.ts'

const repo = new TestRepo()
const { base } = commitSample(repo)
const diff = (args: string[], env = {}) => runCli(['diff', base, ...args], env, repo.dir)
const textOf = (tour = studyTour(), columns = 80, hasColor = false) =>
  renderForTerminal(tour, { links: LINKS }, { columns, hasColor })

describe('in a terminal', () => {
  it('prints colored text, plain text with NO_COLOR, and Markdown into a pipe', async () => {
    const [colored, plain, piped, refused] = await Promise.all([
      startInTerminal(['diff', base], repo.dir).end(),
      startInTerminal(['diff', base], repo.dir, { NO_COLOR: '1' }).end(),
      diff([]),
      diff(['--interactive']),
    ])
    expect(colored.output).toContain('\u001B[35mthrow\u001B[39m')
    expect(stripVTControlCharacters(colored.output)).not.toMatch(/<details|<a |\]\(/)
    expect(plain.output).toMatch(/^Code Tour.*Stop 2: `LoanService.renew`/s)
    expect(plain.output + piped.stdout).not.toContain('\u001B')
    expect(piped.stdout).toContain('## Code Tour')
    expect(refused).toMatchObject({ status: 2, stderr: expect.stringContaining('needs a terminal') })
  })

  it('prints every kind of passage', () => {
    expect(textOf()).toContain('Route       Handler\nGET /loans  `routes.ts:8`')
    expect(textOf(studyTour(), 20)).toContain('• Route: GET /loans\n  Handler:')
    expect(textOf(fullTour(), 64)).toMatch(
      /Old behavior +New behavior\nAlways called .* {2}Returns early when `isHeld\(…\)`\n +\(line 31\)/,
    )
    expect(textOf()).toContain('1. Check it\n   1.1. Find the member\n2. Reply')
    expect(textOf()).toContain('Loan rules <https://wiki.example.test/loans>')
    expect(textOf(studyTour(), 20)).toMatch(/Run it\n\n +npm start -- --port 8080\n/)
    expect(textOf()).toContain('Held? —yes→ Refuse; —no→ Extend')
    expect(textOf()).toContain('Routes (Stop 1) —asks→ Loan desk (Stop 2)')
  })

  it.each([fullTour(), studyTour()])('lets no control character through but its own colors', (tour) => {
    const texts = HOSTILE.map((text) => `\u001B]8;;x\u0007${text}\u009B2J\r\u202E`)
    const uncolored = textOf(rewritten(tour, texts), 80, true)
      .replaceAll('\u001B[', '\n')
      .replace(/\n\d\d?m/g, '')
    expect(uncolored).toContain('⟨U+001B⟩')
    expect(uncolored.replaceAll('\n', '')).not.toMatch(/[\p{Cc}\p{Cf}]/u)
  })
})

it('writes a tour of code with its flow in groups, and a relation that both ends declare once', () => {
  const markdown = renderWrittenTour(studyTour(), { links: LINKS })
  expect(markdown.match(/^#+ .*/gm)).toEqual([
    '# Code Tour: Loans',
    '## Stop 1: Take a request',
    '## Stop 2: Renew a loan',
    '## Data Model',
    '## Data Flow',
  ])
  const explored = renderWrittenTour({ ...studyTour(), subject: { command: 'explore', focus: 'a' } }, { links: LINKS })
  expect(explored.match(/^#+ .*/gm)?.join()).toMatch(/^# Loans,## Take a request,## Data Model.*,## Renew a loan$/)
  expect(markdown.match(/n\d \S+--\S+ n\d : .*/g)).toEqual(['n0 |o--o{ n1 : "loans"'])
  expect(markdown).toContain('two bars that we found it to be required.')
  expect(markdown).toMatch(/subgraph g\d\["Rules"\].*n1 ==>\|"notifies"\| n3/s)
})

it('saves the written tour where its links lead to the files, and keeps it once notes are added', async () => {
  const path = join('walkthroughs', 'main.tour.md')
  expect((await diff(['--format', 'markdown', '--save'])).stdout).toBe(`${path}\n`)
  const saved = readFileSync(join(repo.dir, path), 'utf8')
  expect(saved).toMatch(/^## Stop 2: .*📍 \[`src\/loans.ts:\d+(-\d+)?`\]\(\.\.\/src\/loans.ts#L.*^## Data Flow/ms)
  writeFileSync(join(repo.dir, path), `${saved}My notes\n`)
  expect(await diff(['--format', 'markdown', '--save'])).toMatchObject({ status: 1, stdout: '' })
  expect(readFileSync(join(repo.dir, path), 'utf8')).toBe(`${saved}My notes\n`)
})

it('saves the page and hands it to the browser, or says that none opened it', async () => {
  const BROWSER = join(scratchFolder(), 'my browser')
  writeFileSync(BROWSER, '#!/bin/sh\nprintf %s "$1" > "$0.opened"\n', { mode: 0o755 })
  expect(await diff(['--open'], { BROWSER })).toMatchObject({ status: 0, stdout: 'walkthrough-main.html\n' })
  const page = join(repo.dir, 'walkthrough-main.html')
  expect(readFileSync(`${BROWSER}.opened`, 'utf8')).toBe(pathToFileURL(page).href)
  expect(readFileSync(page, 'utf8')).toMatch(/^<!doctype html>/)
  expect(await diff(['--open'], { BROWSER: `${BROWSER} is missing` })).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('walkthrough-main.html was written, but'),
  })
})

it('exports every format from the Action, with excerpts where they are read', async () => {
  const { workspace } = await (await startScene()).push({ exports: FORMATS.join(' '), 'output-dir': 'out' })
  const read = (name: string) => readFileSync(join(workspace, 'out', name), 'utf8')
  expect(readdirSync(join(workspace, 'out')).filter((name) => read(name).includes('isReserved'))).toHaveLength(
    FORMATS.length,
  )
  for (const name of ['tour.md', 'tour.html']) expect(read(name)).toContain('return this.store.save(loan)')
})
