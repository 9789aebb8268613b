import { authorsWords, firstSentence, type Writings } from '../../src/change/why.ts'
import { readTemplates } from '../../src/change/why/templates.ts'
import { GitRepository } from '../../src/repository/git-repository.ts'
import { TestRepo } from '../support/repo.ts'
import { changedFiles } from './changed.ts'

const said = (writings: Partial<Writings>) =>
  authorsWords({ templates: [], commits: [], reviewComments: [], files: [], ...writings })
const texts = (writings: Partial<Writings>) => said(writings).map(({ text }) => text)
const commit = (message: string) => ({ sha: '4f2a9c1d', message, paths: ['a.ts'] })

it.each([
  ['feat(loans)!: hold a reserved book (#12)', ['hold a reserved book']],
  [
    'Hold a book\n\nIt is small. We wait because\nothers queue.\n\nSigned-off-by: A <a@example.com>',
    ['We wait because others queue', 'Hold a book'],
  ],
  [
    'Hold a book\n\nThe queues grew. This caused long waits.\nFixes #3',
    ['The queues grew. This caused long waits', 'Hold a book'],
  ],
  ['Hold a book\n\n```\nhold(a)\n```\n\nas we cannot write that because it fails.', ['Hold a book']],
  ['fix type error, the name is already a string', []],
  ['Fix typo in the readme', []],
  ['WIP on the holds', []],
  ['Allow a newer left\n\nSigned-off-by: helper[bot] <a@example.com>', []],
  ['Address the review comments', []],
  ["Merge branch 'main' into holds", []],
])('quotes from the commit %j', (message, expected) => {
  expect(texts({ commits: [commit(message)] })).toEqual(expected)
})

it.each([
  [
    'Holds **now** use [the queue](https://example.com), e.g. `a.b`. Closes #4.',
    ['Holds now use the queue, e.g. `a.b`'],
  ],
  ['<!-- Say why we need it -->\n- [x] I ran all the tests\n```\nsome code is here\n```\n> Someone else said so', []],
  ['Explain the change\nso that we can review it.\n\nLoans can be held.', ['Loans can be held']],
  ['The bug in #4 is gone now.', []],
  ['Holds were kept by title. As a result, a loan failed.', ['Holds were kept by title. As a result, a loan failed']],
  ['Loans&nbsp;can _now be held_ in __init__.', ['Loans can now be held in __init__']],
])('quotes from the description %j', (description, expected) => {
  expect(texts({ description, templates: ['Explain the change so that we can review it.'] })).toEqual(expected)
})

it('names each source, and drops a commit that repeats the title', () => {
  const at = { path: 'a.ts', line: 3, side: 'new' as const }
  const commits = [commit('fix: hold a book.'), commit('Count the queue')]
  expect(
    said({ title: 'Hold a book', commits, reviewComments: [{ ...at, body: 'Copied to avoid a race.' }] }),
  ).toMatchObject([
    { source: "the author's review comment", at },
    { source: 'commit `4f2a9c1`', text: 'Count the queue', paths: ['a.ts'] },
    { source: 'the title' },
  ])
})

it.each([
  [
    '- :meth:`~shop.Loan.renew` refuses\n  a ``held`` book. :pr:`12`\n- Fines are capped daily\n',
    ['`renew` refuses a `held` book'],
  ],
  ['- Fines are\n  capped daily\n', []],
  ['- Fines are now capped daily\n', []],
  [`${[1, 2, 3, 4, 5].map((n) => `- Shelf ${n} is new\n`).join('')}- Fines are capped daily\n`, []],
])('quotes only a new entry of the changelog %j', async (text, expected) => {
  const files = await changedFiles({ 'CHANGES.rst': '- Fines are capped daily\n' }, { 'CHANGES.rst': text })
  expect(texts({ files })).toEqual(expected)
})

it.each([
  '/**\n * Renews a\n * `Loan`. Then more.\n * @param id\n */',
  '/** Renews a {@link Loan}. */',
  '/// Renews a [`Loan`].\n///\n/// More.',
  '# Renews a `Loan`.',
  '"""Renews a :class:`Loan`.\n\n    More.\n    """',
  '/// <summary>\n/// Renews a <see cref="Loan"/>.\n/// </summary>',
  '@doc """\n  Renews a `Loan`.\n  """',
  '@doc "Renews a `Loan`."',
  '/** Renews a `Loan`. */\n// It is built on demand.',
])('finds the first sentence of %j', (comment) => {
  expect(firstSentence(comment)).toBe('Renews a `Loan`.')
})

it.each([
  '/** @param id the loan */',
  '// TODO: tidy up',
  '# noinspection PyDefaultArgument',
  '@doc false',
  '// go(a, b);',
  '',
])('finds none in %j', (comment) => {
  expect(firstSentence(comment)).toBeUndefined()
})

it('reads templates from files and folders', async () => {
  const repo = new TestRepo()
  const base = repo.commit({
    'docs/pull_request_template.md': 'One',
    '.github/PULL_REQUEST_TEMPLATE/bug.md': 'Name the bug',
    'a.md': 'the rest',
  })
  expect(await readTemplates(await GitRepository.open(repo.dir), base)).toEqual(['One', 'Name the bug'])
})
