import { existsSync, mkdirSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { scratchFolder } from '../support/repo.ts'
import { runCli } from '../support/run.ts'
import { brokenLinksIn, filesIn, repoWith, SHOP } from './support.ts'

const shop = repoWith(SHOP)

it('explains one folder as it lies on the disk, and does not survey its own files', async () => {
  shop.write({ 'src/orders/tax.ts': 'export const RATE = 7\n' })
  const run = () => runCli(['handbook', 'src/orders'], {}, shop.dir)
  expect(await run()).toMatchObject({ status: 0, stdout: `${join('src/orders/walkthrough/unified-walkthrough.md')}\n` })
  const folder = join(shop.dir, 'src/orders/walkthrough')
  const files = filesIn(folder)
  expect(files['coverage-plan.md']).toMatch(/Of 4 source files, 4 are in[^]*tax\.ts/)
  expect(brokenLinksIn(folder)).toEqual([])
  expect((await run()).stderr).toContain(' 0 written')
  expect(filesIn(folder)).toEqual(files)
})

it('refuses a folder that is missing or has no source, and writes nothing', async () => {
  const dir = scratchFolder()
  mkdirSync(join(dir, 'notes'))
  writeFileSync(join(dir, 'notes/a.md'), '# Notes\n')
  const [missing, sourceless] = await Promise.all(
    ['nowhere', 'notes'].map((name) => runCli(['handbook', name], {}, dir)),
  )
  expect(missing).toMatchObject({ status: 1, stderr: expect.stringContaining('There is no folder at nowhere') })
  expect(sourceless).toMatchObject({ status: 1, stderr: expect.stringContaining('has no source code') })
  expect(existsSync(join(dir, 'notes/walkthrough'))).toBe(false)
})
