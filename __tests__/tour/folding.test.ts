import { DEFAULT_SETTINGS } from '../../src/commands/settings.ts'
import { lineCount } from '../../src/tour/tour.ts'
import { snippetsOf, titlesOf, tourOf } from '../support/tour.ts'

const fifty = (make) => Array.from({ length: 50 }, (_, n) => make(n))
const cents = () => 'cents(1)'
const money = (n) => (n === 31 ? 'money(-1)' : 'money(1)')

it.each([
  [
    'files',
    (call) => Object.fromEntries(fifty((n) => [`f${n}.ts`, `function f${n}() {\n  ${call(n)}\n}\n`])),
    '49 files',
  ],
  [
    'test files',
    (call) => Object.fromEntries(fifty((n) => [`f${n}.test.ts`, `it('t${n}', () => {\n  ${call(n)}\n})\n`])),
    '49 test files',
  ],
  [
    'lines of one function',
    (call) => ({ 'a.ts': `function f() {\n${fifty((n) => `  x${n} = ${call(n)}\n`).join('')}}\n` }),
    '1 file',
  ],
  ['lines in an unknown language', (call) => ({ 'a.zig': fifty((n) => `x${n} = ${call(n)};\n`).join('') }), '1 file'],
])('gives one differing edit among fifty %s a stop of its own', async (_, files, where) => {
  const { stops } = await tourOf(files(cents), files(money))
  expect(stops).toMatchObject([
    { kind: 'focus', subtitle: 'like the edit repeated below, but not the same' },
    {
      kind: 'mechanical',
      title: expect.stringMatching(/^Replace `cents.*` with `money/),
      subtitle: `the same edit 49 times in ${where}, nothing else`,
    },
  ])
  expect(lineCount(stops[0].changes)).toBe(2)
  expect(snippetsOf(stops[0]).join()).toContain('money(-1)')
})

it('sees a space that differs inside a string', async () => {
  const files = (text) => Object.fromEntries(fifty((n) => [`f${n}.py`, `def f${n}():\n    say("${text(n)}")\n`]))
  const tour = await tourOf(
    files(() => 'old a b'),
    files((n) => (n === 7 ? 'new a  b' : 'new a b')),
  )
  expect(tour.stops).toMatchObject([{ kind: 'focus', symbols: [{ name: 'f7' }] }, { kind: 'mechanical' }])
})

it('does not say "nothing else" where a comment changes too', async () => {
  const files = (name, note) =>
    Object.fromEntries(
      [1, 2, 3, 4].map((n) => [`f${n}.ts`, `function f${n}() {\n  ${name}() // ${n === 2 ? note : 'x'}\n}\n`]),
    )
  const tour = await tourOf(files('one', 'x'), files('two', 'y'))
  expect(tour.stops).toMatchObject([{ subtitle: expect.stringMatching(/nothing else but comments$/) }])
})

it('folds a rename with its uses, and keeps a real edit beside one of them apart', async () => {
  const files = (name, limit) => ({
    'sum.ts': `export function ${name}(lines) {\n  return lines.reduce(add, 0)\n}\n`,
    'cart.ts': `import { ${name} } from './sum'\n\nexport function total(cart) {\n  const sum = ${name}(cart.lines)\n  log(sum)\n  return Math.min(sum, ${limit})\n}\n`,
  })
  const tour = await tourOf(files('addUp', 5), files('sumOf', 9))
  expect(titlesOf(tour)).toEqual(['`total` passes `9` to `min` instead of `5`', 'Rename `addUp` to `sumOf`'])
  expect(tour.stops[0].behaviors).toHaveLength(1)
  expect(tour.stops[1].subtitle).toBe('the same edit 3 times in 2 files, nothing else')
})

it('folds a moved folder with the imports and the build file that follow it', async () => {
  const files = (folder, at) => ({
    ...Object.fromEntries(
      ['a', 'b', 'c'].map((name) => [`${at}/${name}.ts`, `export const ${name} = '${name.repeat(40)}'\n`]),
    ),
    'src/main.ts': `import { a } from './${folder}/a'\n\nexport function main() {\n  return a\n}\n`,
    Makefile: `all:\n\tcheck ${at}\n`,
  })
  const tour = await tourOf(files('util', 'src/util'), {
    'src/util/a.ts': null,
    'src/util/b.ts': null,
    'src/util/c.ts': null,
    ...files('base', 'src/base'),
  })
  expect(tour.stops).toMatchObject([
    {
      kind: 'mechanical',
      title: 'Move `src/util/` to `src/base/`',
      subtitle: '3 files with no edit; imports follow in 1 file',
    },
    { kind: 'supporting', title: 'follows the move of `src/util/`, nothing else' },
  ])
})

it('folds import churn, and says what each file gains or loses', async () => {
  const tour = await tourOf(
    { 'a.py': 'import os\nimport re\n\nx = 1\n', 'b.py': 'import sys\nimport re\n\ny = 1\n' },
    { 'a.py': 'import re\n\nx = 1\n', 'b.py': 'import re\nimport sys\n\ny = 1\n' },
  )
  expect(tour.stops).toMatchObject([
    {
      kind: 'mechanical',
      title: 'Imports in 2 files',
      locations: [{ note: 'drops `os` from its imports' }, { note: 'rearranges its imports' }],
    },
  ])
})

it('counts the edits that the settings ignore, and keeps them out of behavior', async () => {
  const text = (host, size) =>
    `function hosts() {\n  allow('a.example')\n${host}  one()\n  two()\n  limit(${size})\n}\n`
  const settings = { ...DEFAULT_SETTINGS, ignoreChanges: [{ path: '*.ts', pattern: 'localhost' }] }
  const tour = await tourOf({ 'a.ts': text('', 1) }, { 'a.ts': text("  allow('localhost')\n", 2) }, { settings })
  expect(tour.stops).toMatchObject([
    { kind: 'focus', behaviors: [{ after: 'Passes `2` to `limit`' }] },
    { kind: 'mechanical', title: 'Edits that the settings ignore, in 1 file', changes: [{ start: 3, end: 3 }] },
  ])
})
