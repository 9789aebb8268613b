import { ignoredEditTest } from '../src/change/mechanical/ignore-rules.ts'
import { DEFAULT_SETTINGS, readBaseSettings } from '../src/commands/settings.ts'
import { skipReason } from '../src/commands/admission.ts'
import { GitRepository } from '../src/repository/git-repository.ts'
import { TestRepo } from './support/repo.ts'

async function load(content: string | Buffer, stored = '.github/pr-tour.yml', named?: string) {
  const warnings: string[] = []
  const log = { info: () => undefined, warn: (text: string) => warnings.push(text) }
  const repo = new TestRepo()
  const base = repo.commit({ [stored]: content })
  return { settings: await readBaseSettings(await GitRepository.open(repo.dir), base, log, named), warnings }
}

const text = 'Style: Walkthrough\r\nskip:\r\n  drafts:\u00A0yes\r\n  labels: 1.10\r\nignore:\r\n'
const utf16 = (source: string) => Buffer.from(source, 'utf16le')

it.each([text, `\uFEFF${text}`, utf16(`\uFEFF${text}`), utf16(text), utf16(`\uFEFF${text}`).swap16()])(
  'reads spelling %#',
  async (content) => {
    expect(await load(content, '.github/pr-tour.yaml')).toEqual({
      settings: { ...DEFAULT_SETTINGS, style: 'walkthrough', skip: { drafts: true, authors: [], labels: ['1.10'] } },
      warnings: [],
    })
  },
)

it.each(['', '# nothing\n', '---\n'])('takes %j for the defaults', async (content) => {
  expect((await load(content)).settings).toEqual(DEFAULT_SETTINGS)
})

it('misses only a file that was named', async () => {
  expect((await load('', 'elsewhere', '.github/pr-tour.yml')).settings).toEqual(DEFAULT_SETTINGS)
  await expect(load('', 'elsewhere', 'mine.yml')).rejects.toThrow('no settings file at mine.yml')
})

it.each([
  ['order: flow\nstyle: fancy', '.github/pr-tour.yml, line 2: style must be tour or walkthrough, not "fancy".'],
  ['ignore-changes:\n  - path: a\n    pattern: "("', 'line 3: ignore-changes.pattern must be an RE2'],
  ['ignore-changes:\n  - path: a', 'line 2: ignore-changes.pattern is missing'],
  ['a: 1\n b: 2', 'this is not valid YAML'],
  ['ignore:\n  - *.md', 'line 2: put quotes around'],
  ['ignore:\n  - !keep.md', 'line 2: put quotes around'],
  ['- a', 'the file must be a mapping'],
  ['```yaml\nstyle: tour\n```', 'is in a Markdown code fence'],
])('explains %j', async (content, message) => {
  await expect(load(content)).rejects.toThrow(message)
})

it('warns of an unknown key, and suggests', async () => {
  expect((await load('stlye: tour\nroles:\n  tests: [a]\n__proto__: 1')).warnings).toEqual([
    expect.stringMatching(/line 1: "stlye".*Did you mean "style"/),
    expect.stringMatching(/line 3: "tests".*Did you mean "test"/),
    expect.stringMatching(/line 4: "__proto__".*The keys here are style, order/),
  ])
})

it.each([
  [{ isDraft: true }, 'the settings skip drafts'],
  [{ author: 'Helper[bot]' }, 'the settings skip pull requests by helper'],
  [{ labels: ['No Tour'] }, 'the settings skip the label "no tour"'],
  [{}, undefined],
])('gives a reason to skip %j', (pull, reason) => {
  const settings = { ...DEFAULT_SETTINGS, skip: { drafts: true, authors: ['helper'], labels: ['no tour'] } }
  expect(skipReason(settings, { isDraft: false, author: 'reader', labels: [], ...pull })).toBe(reason)
})

it.each([
  ['config/a.rb', ['host "localhost"', ''], true],
  ['config/a.rb', ['host "localhost"', 'admin!'], false],
  ['app/a.rb', ['host "localhost"'], false],
  ['config/a.rb', [`${'a'.repeat(5000)}!`], false],
])('ignores an edit only where every line matches, case %#', (path, lines, expected) => {
  const isIgnored = ignoredEditTest(['localhost', '^(a+)+$'].map((pattern) => ({ path: 'config/', pattern })))
  expect(isIgnored(path, { old: { start: 1, lines: [] }, new: { start: 1, lines } })).toBe(expected)
})
