import { UserError } from '../../src/base/errors.ts'
import { Addresses, diffAnchor, linkTargetOf } from '../../src/formats/links.ts'
import { added, BASE, HEAD, LINKS, removed, REPO, stopOf, tourOf } from './tours.ts'

test.each([
  ['crates/ruff_linter/src/diagnostic.rs', '1d0c9aad90d8f9446079c5be5f284150d97797158715bd9729e6f1f70246297a'],
  ['lib/tasks/test_parallel.rake', '02ae33fe846ac6852102d8ed2adbed8c908b33c85b2413164001e52869f96d56'],
  [
    'arai60/54-60_others/58_31_Next Permutation/level_1.py',
    '098c9b2af68878914119b567138d774d79a99fef79253adcb8c9f2aff223aa02',
  ],
])("gives GitHub's own anchor for %s", (path, hash) => {
  expect(diffAnchor(path)).toBe(`diff-${hash}`)
})

describe('linkTargetOf', () => {
  test.each(['', '/', '/files', '/files#diff-1', '#top', '?w=1'])('tolerates the ending "%s"', (ending) => {
    expect(linkTargetOf(LINKS.prUrl + ending)).toEqual(LINKS)
  })

  test('keeps an Enterprise host and drops credentials', () => {
    expect(linkTargetOf('https://me:secret@git.acme.test:8443/a/b/pull/3').repoUrl).toBe(
      'https://git.acme.test:8443/a/b',
    )
  })

  test.each(['7', REPO, `${REPO}/issues/7`, `${REPO}/pull/7x`, 'ftp://host/a/b/pull/7'])('refuses %s', (url) => {
    expect(() => linkTargetOf(url)).toThrow(UserError)
  })
})

describe('Addresses', () => {
  const tour = tourOf(
    [stopOf('all', { changes: [added('new.md', 1), added('big.ts', 1), removed('gone.ts', 1)] })],
    {},
    {
      'new.md': { status: 'renamed', oldPath: 'old.md' },
      'big.ts': { folded: true },
      'gone.ts': { status: 'deleted' },
    },
  )
  const addresses = new Addresses(tour, LINKS)
  const anchor = (path) => `${LINKS.prUrl}/files#${diffAnchor(path)}`

  test('names lines in the diff only when it shows both ends', () => {
    expect(addresses.inDiff(added('new.md', 3, 9))).toBe(`${anchor('new.md')}R3-R9`)
    expect(addresses.inDiff(removed('new.md', 3))).toBe(`${anchor('new.md')}L3`)
    expect(addresses.inDiff(added('new.md', 99, 101))).toBeUndefined()
    expect(addresses.inDiff(added('big.ts', 3))).toBe(anchor('big.ts'))
  })

  test('pins a file to the commit and the path of its side', () => {
    expect(addresses.inFile(removed('new.md', 3, 9))).toBe(`${REPO}/blob/${BASE}/old.md?plain=1#L3-L9`)
    expect(addresses.inFile({ path: 'gone.ts' })).toBe(`${REPO}/blob/${BASE}/gone.ts`)
    expect(addresses.inFile({ path: 'é (1)#.ts', start: 2 })).toBe(`${REPO}/blob/${HEAD}/%C3%A9%20%281%29%23.ts#L2`)
  })

  test('has no diff without a pull request', () => {
    expect(new Addresses(tour, { repoUrl: REPO }).inDiff(added('new.md', 3))).toBeUndefined()
  })

  test('links uncommitted work locally, where the old side does not exist', () => {
    const local = new Addresses({ ...tour, uncommitted: true }, LINKS)
    expect(local.inDiff(added('new.md', 3))).toBeUndefined()
    expect(local.inFile(added('new.md', 3, 9))).toBe('new.md#L3-L9')
    expect(local.inFile(removed('new.md', 3, 9))).toBe('new.md')
    expect(local.inFile(removed('gone.ts', 1))).toBeUndefined()
  })
})
