import { readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { stripVTControlCharacters } from 'node:util'
import { DEFAULT_SETTINGS } from '../../src/commands/settings.ts'
import { study } from '../../src/commands/study.ts'
import { renderWrittenTour } from '../../src/formats/reading/written.ts'
import { GitRepository } from '../../src/repository/git-repository.ts'
import { Codebase } from '../../src/survey/codebase.ts'
import { TestRepo } from '../support/repo.ts'
import { runCli } from '../support/run.ts'
import { startInTerminal } from '../support/terminal.ts'

const repo = new TestRepo()
const commit = repo.commit({
  'README.md': '# Lending\n\nLending is a service that lends books.\n',
  'package.json': '{ "name": "lending", "dependencies": { "@nestjs/core": "11", "typeorm": "1" } }\n',
  'src/main.ts': `import { LoanController } from './loans/loan.controller'
const jwtSecret = 'hunter2hunter2'
export function main() {
  serve(LoanController, process.env.PORT ?? '3000')
}
main()
`,
  'src/loans/loan.controller.ts': `import { Body, Controller, Delete, Post, UseGuards } from '@nestjs/common'
import { IsInt } from 'class-validator'
import { AuthGuard } from '../shared/auth'
import { LoanService } from './loan.service'

export class RenewDto {
  @IsInt() days: number
}

@Controller('loans')
export class LoanController {
  constructor(private loans: LoanService) {}
  @Post(':id') @UseGuards(AuthGuard)
  extend(@Body() body: RenewDto) {
    return this.loans.renew(body.days)
  }
  @Delete(':id')
  remove() {}
}
`,
  'src/loans/loan.service.ts': `import { Injectable } from '@nestjs/common'
import { Column, Entity, PrimaryColumn, Repository } from 'typeorm'
import { check } from '../shared/auth'

@Entity()
export class Loan {
  @PrimaryColumn() id: number
  @Column() days: number
}

@Injectable()
export class LoanService {
  constructor(private loanRepository: Repository<Loan>) {}

  /** Moves the due date. */
  async renew(days: number) {
    check()
    if (days > 30) throw new RangeError('Too long')
    if (days === 0) process.exit(1)
    // TODO: tell the member
    return this.loanRepository.save({ days })
  }
}
`,
  'src/loans/loan.service.test.ts': `import { LoanService } from './loan.service'
it('renews', () => new LoanService().renew(1))
`,
  'src/shared/auth.ts': `export class AuthGuard {}
export function check() {
  const text = 'TODO: catch {} eval(x)'
  try { read(text) } catch {}
}
`,
  "src/shared/it's $(odd).ts": 'export function check() {}\n',
  'src/shared/Sum.java':
    'class Sum {\n  int add(int a) { return a; }\n  int add(int a, int b) {\n    return a + b;\n  }\n}\n',
})

let codebase: Codebase
beforeAll(async () => {
  codebase = await Codebase.open(await GitRepository.open(repo.dir), commit, DEFAULT_SETTINGS)
})
afterAll(() => codebase.repository.close())

async function explore(target?: string, spokenAs?: string) {
  const tour = await study(codebase, { command: 'explore', target, spokenAs })
  return renderWrittenTour(tour, { links: {} }).replace(/\[(`[^`]*`)\]\([^)]*\)/g, '$1')
}
const headingsOf = (page: string) => page.match(/(?<=^## ).*/gm)

it('shows the repository', async () => {
  const page = await explore()
  expect(headingsOf(page)).toEqual([
    'Purpose, stack and entry point',
    'Module map',
    'Architecture',
    'Cross-cutting concerns',
    'Environment variables',
    'Observations',
    'Go deeper',
  ])
  expect(page).toContain('“Lending is a service that lends books.”')
  expect(page).toMatch(/\| `loans` \| 2 \| 2 endpoints found; the entity `Loan`;.* \| `shared` \|/)
  expect(page).toContain('`AuthGuard` was found on 1 of the 2 known endpoints')
  expect(page).toContain('| `PORT` | `3000` | `main.ts:4` |')
  expect(page.match(/⚠️.*/g)).toEqual([
    expect.stringContaining('No guard of access was found on `DELETE /loans/:id`'),
    expect.stringMatching(/secret .* \(`main.ts:2`\)|dropped, with no word of why, in `check` \(`auth.ts:4`\)/),
    expect.stringMatching(/secret .* \(`main.ts:2`\)|dropped, with no word of why, in `check` \(`auth.ts:4`\)/),
  ])
  expect(page).not.toContain('hunter2')
})

it('shows a module', async () => {
  const page = await explore('src/loans')
  expect(headingsOf(page)).toEqual([
    'Overview',
    'Endpoints',
    'Data flow',
    'Imports, exports and users',
    'Request types',
    'Entities',
    'Errors by function',
    'Tests',
    'TODOs and hazards',
    'Go deeper',
  ])
  expect(page).toContain('| POST | `/loans/:id` | `AuthGuard` | `LoanController.extend`')
  expect(page).toContain('- `days: number` — `IsInt')
  expect(page).toContain('`RangeError` `"Too long"` when `days > 30`')
  expect(page).toContain('| `loan.service.ts` | `loan.service.test.ts` |')
  expect(page).toContain('No test was matched by name to `loan.controller.ts`')
  expect(page).toContain('TODO: tell the member (`loan.service.ts:20`)')
})

it('shows the file of a class, and a file that is no code', async () => {
  const page = await explore('LoanService')
  expect(page).toContain('L3, file: Repo → `src/loans` → `loan.service.ts`')
  expect(page).toContain('| `renew(days)` | method | 7 | Moves the due date. Writes to the database. |')
  expect(page).toContain('| `loanRepository` | `Repository<Loan>` |')
  expect(await explore('README.md')).toContain('A docs file, of 50 bytes')
})

it('shows a function, with the ways through it', async () => {
  const page = await explore('renew')
  expect(page).toContain('```typescript\nasync renew(days: number)\n```')
  expect(page).toContain('- Database: `this.loanRepository.save({ days })`')
  expect(page).toContain('| `RangeError` `"Too long"` | when `days > 30` | `loan.service.ts:18` |')
  expect(page).toContain('- `LoanController.extend`: `this.loans.renew(body.days)`')
  expect(page).toContain('- 1 use (`loan.service.test.ts:2`)')

  const { stops } = await study(codebase, { command: 'explore', target: 'renew' })
  const [flow] = stops.flatMap(({ passages = [] }) =>
    passages.flatMap((each) => (each.kind === 'chart' ? each.flow : [])),
  )
  const label = (id: string) => flow?.nodes.find((node) => node.id === id)?.label
  expect(flow?.links.map(({ from, verb = '', to }) => `${label(from)} -${verb}> ${label(to)}`)).toEqual([
    'renew -> check()',
    'check() -> days > 30?',
    "days > 30? -yes> throw new RangeError('Too long')",
    'days > 30? -no> days === 0?',
    'days === 0? -yes> process.exit(1)',
    'days === 0? -no> return this.loanRepository.save({ days })',
  ])
})

it('finds a route and the fullest overload, lists candidates, and suggests a name', async () => {
  expect(await explore('POST /loans/:id')).toContain('# Function: LoanController.extend')
  expect(await explore('add')).toContain('int add(int a, int b)\n')
  await expect(explore('check')).rejects.toThrow("  auth.ts:check\n  it's $(odd).ts:check")
  await expect(explore('loanz')).rejects.toThrow('Did you mean "loans"?')
  await expect(explore('LoanService.renw')).rejects.toThrow('Did you mean "LoanService.renew"?')
})

it('offers commands that lead one level down, quoted for where they are typed', async () => {
  const follow = async (target?: string): Promise<string[]> => {
    const page = await explore(target, '/tour')
    const pages = [/^L\d/m.exec(page)?.[0] ?? '']
    for (const [, next] of page.matchAll(/`\/tour explore "?(.*?)"?`$/gm))
      if (target !== 'src/' || !next?.endsWith('/')) pages.push(...(await follow(next)))
    return pages
  }
  const levels = await follow()
  expect(['L1', 'L2', 'L3', 'L4'].map((level) => levels.filter((each) => each === level).length)).toEqual([1, 3, 6, 10])
  expect(await explore('shared')).toContain("pr-tour explore 'it'\\''s $(odd).ts'")
})

it('saves a page under its level, subject and time, which leaves the work committed', async () => {
  const save = (epoch: string) => runCli(['explore', 'renew', '--save'], { SOURCE_DATE_EPOCH: epoch }, repo.dir)
  const path = '.agent/explorations/fn_LoanService.renew_20231114_221320.md'
  await save('1700000000')
  expect(await save('1700000000')).toMatchObject({ status: 0, stdout: `${path}\n` })
  const text = readFileSync(join(repo.dir, path), 'utf8')
  expect(text).toContain(`Generated 2023-11-14 22:13 UTC from commit \`${commit.slice(0, 7)}\``)
  expect(text).toContain('(../../src/loans/loan.service.ts#L16-L22)')
  expect(await save('soon')).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('SOURCE_DATE_EPOCH is "soon"'),
  })
})

it('lets a reader in a terminal pick by number, by name and all, and saves each page', async () => {
  const terminal = startInTerminal(['explore', '--save'], repo.dir, { SOURCE_DATE_EPOCH: '0' })
  const keys = ['9', 'check', 'loans', 'loan.service', '2', 'up', 'all', 'n', 'y', 'q']
  const { status, output } = await terminal.end(`${keys.join('\n')}\n`)
  const text = stripVTControlCharacters(output)
  expect(status).toBe(0)
  expect(text.match(/(?:Repository|Module|File|Function): \S+(?=\r\n═)/g)).toEqual([
    'Repository: Lending',
    'Module: src/loans',
    'File: src/loans/loan.service.ts',
    'Function: LoanService.renew',
    'File: src/loans/loan.service.ts',
    'Function: LoanService.renew',
  ])
  expect(text).toMatch(/no entry 9[^]*could mean several things[^]*1 of 2: explore LoanService.constructor\?/)
  expect(
    readdirSync(join(repo.dir, '.agent/explorations'))
      .filter((name) => name.includes('1970'))
      .sort(),
  ).toEqual(
    ['file_loan.service.ts', 'fn_LoanService.renew', 'module_loans', 'repo_Lending'].map(
      (name) => `${name}_19700101_000000.md`,
    ),
  )
})
