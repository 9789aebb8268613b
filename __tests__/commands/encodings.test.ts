import { spawnSync } from 'node:child_process'
import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { readText } from '../../src/commands/read-text.ts'
import { scratchFolder } from '../support/repo.ts'
import { built } from '../support/run.ts'

const utf16 = (text: string) => Buffer.from(text, 'utf16le')

function read(bytes: Buffer) {
  const path = join(scratchFolder(), 'notes.txt')
  writeFileSync(path, bytes)
  return readText(path, '--description')
}

it.each([Buffer.from('\uFEFFcafé'), utf16('\uFEFFcafé'), utf16('\uFEFFcafé').swap16(), utf16('café')])(
  'reads a named file in spelling %#',
  async (bytes) => {
    expect(await read(bytes)).toBe('café')
  },
)

it('refuses a named file in a code page', async () => {
  await expect(read(Buffer.from('café au lait', 'latin1'))).rejects.toThrow('is not UTF-8 text')
})

it('explains piped code in UTF-16, or with carriage returns, as it does in UTF-8', () => {
  const code = 'def total(prices):\n    check(prices)\n    return sum(prices)\n'
  const [plain, ...others] = [code, utf16(`\uFEFF${code}`), code.replaceAll('\n', '\r')].map(
    (input) => spawnSync(process.execPath, [built('dist/cli.js'), 'explain'], { input, encoding: 'utf8' }).stdout,
  )
  expect(plain).toMatch(/^2\. .*prices/m)
  expect(others).toEqual([plain, plain])
})
