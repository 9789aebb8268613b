import { readdirSync } from 'node:fs'
import { dataIn, type Play, startModel } from '../support/model-server.ts'
import { scratchFolder, TestRepo } from '../support/repo.ts'
import { after, before } from '../support/sample.ts'
import { startInTerminal } from '../support/terminal.ts'

const RESTORED = '\u001B[?7h\u001B[?25h\u001B[?1049l'
const CONTROL_C = '\u0003'

// The change is left uncommitted, so that a run has a temporary folder to remove.
const repo = new TestRepo()
repo.commit(before)
repo.write({ ...after, 'src/holds.ts': after['src/holds.ts'].replace('\n', ' // \u001B]0;title\u0007\n') })

it('goes on, back, to a stop, and to a caller and a callee, and gives the terminal back', async () => {
  const terminal = startInTerminal(['diff', '--interactive'], repo.dir)
  expect(await terminal.press('', 'Overview')).toMatch(/Code Tour.*Stop 1: .*Stop a: /s)
  expect(await terminal.press('n', '1/')).toMatch(/^Stop 1: .*renewLoan/)
  expect(await terminal.press('\u001B[C', '2/')).toMatch(/^Stop 2: .*\d \+ +if \(isReserved/s)
  const neighbors = await terminal.press('o', 'Open number')
  const numberOf = (text: string) => new RegExp(`(\\d)\\. ${text}`).exec(neighbors)?.[1]
  expect(await terminal.press(`${numberOf('Called by renewOverdue')}\r`, 'back to the stop')).toContain('for (const id')
  expect(await terminal.press(`bo${numberOf('Calls isReserved')}\r`, 'back to the stop')).toContain('book.holds.some')
  expect(await terminal.press('bb', '1/')).toMatch(/^Stop 1: /)
  expect(await terminal.press('ja\r', 'n next')).toMatch(/^Stop a: /)
  await terminal.press('j99\r', 'There is no stop 99')
  await terminal.press('a', 'Asking needs --model')
  const { status, output } = await terminal.end('q')
  expect([status, output.endsWith(RESTORED)]).toEqual([0, true])
  expect(output).toContain('⟨U+001B⟩]0;title')
  expect(output).not.toContain('\u001B]')
})

it('shows only answers that pass the check, and on Ctrl-C drops a question and leaves nothing behind', async () => {
  const plays: Play[] = [
    { says: 'It asks `isBanned`.' },
    { says: 'It asks `isReserved` first.\n\nThen `renewOverdue` may see the error.' },
    { says: 'See \u001B[2J this.' },
    { says: 'It asks `isBanned`.' },
    { status: 401 },
  ]
  let hang = () => {}
  const hanging = new Promise<void>((resolve) => (hang = resolve))
  const model = await startModel('openai', ({ hasSchema }) =>
    hasSchema ? { says: {} } : (plays.shift() ?? (hang(), 'silence')),
  )
  const TMPDIR = scratchFolder()
  const args = ['diff', '--interactive', '--model', 'openai:m', '--model-base-url', model.url]
  const terminal = startInTerminal(args, repo.dir, { TMPDIR, NO_COLOR: '1' })
  await terminal.press('', 'Overview')
  await terminal.press('nn', 'a ask')

  const answer = await terminal.press('aWhy throw?\r', 'back to the stop')
  expect(answer).toMatch(/^Why throw\?.*It asks `isReserved` first\.\s+Then `renewOverdue`.*A model wrote this/s)
  expect(dataIn(model.asked.at(-1)?.user ?? '')).toMatchObject({
    question: 'Why throw?',
    rejected: ['names `isBanned`, which is not in the evidence'],
  })
  const refusal = await terminal.press('baAnd?\r', 'back to the stop')
  expect(refusal).toContain('failed its check twice: it names `isBanned`')
  expect(await terminal.press('baAnd?\r', 'back to the stop')).toContain('the key was refused')

  await Promise.all([terminal.press('baAnd?\r', 'Waiting'), hanging])
  expect(readdirSync(TMPDIR)).not.toEqual([])
  const { status, output } = await terminal.end(CONTROL_C)
  expect([status, output.endsWith(RESTORED), readdirSync(TMPDIR)]).toEqual([130, true, []])
  expect(output).not.toContain('\u001B[2J')
})
