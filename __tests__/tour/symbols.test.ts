import { edit, snippetsOf, symbolsOf, titlesOf, tourOf } from '../support/tour.ts'

const price = (rate) =>
  `export function price(cart) {\n  const sum = total(cart.lines)\n  const tax = sum * ${rate}\n  return round(sum + tax)\n}\n`
const other = (name) =>
  `export function ${name}(cart) {\n  note(cart)\n  check(cart)\n  send(cart)\n  wait(cart)\n  return cart.${name}\n}\n`

it('shows the edit inside a move to another file', async () => {
  const tour = await tourOf(
    { 'a.ts': other('x') + price(0.2), 'b.ts': other('y') },
    { 'a.ts': other('x'), 'b.ts': other('y') + price(0.25) },
  )
  expect(tour.stops).toMatchObject([
    {
      kind: 'focus',
      subtitle: 'moved from `a.ts`',
      symbols: [{ path: 'b.ts', name: 'price', change: 'moved', from: { path: 'a.ts' } }],
      behaviors: [{ before: 'Set `tax` to `sum * 0.2`', after: 'Sets `tax` to `sum * 0.25`' }],
    },
  ])
  expect(snippetsOf(tour.stops[0])).toEqual(['-const tax = sum * 0.2', '+const tax = sum * 0.25'])
})

it('folds a move with no edit, with the imports that follow it', async () => {
  const tour = await tourOf(
    { 'a.ts': other('x') + price(1) },
    { 'a.ts': `import { price } from './b'\n${other('x')}`, 'b.ts': price(1) },
  )
  expect(tour.stops).toMatchObject([{ kind: 'mechanical', title: 'Move `price` from `a.ts` to `b.ts`' }])
})

it('sees a move within a file', async () => {
  const tour = await tourOf(
    { 'a.ts': price(1) + other('x') + other('y') },
    { 'a.ts': other('x') + other('y') + price(1) },
  )
  expect(titlesOf(tour)).toEqual(['Move `price` within `a.ts`'])
})

it('follows a body from a header to its source file', async () => {
  const tour = await tourOf(
    { 'a.h': 'struct A {\n  int size() { return n_; }\n};\n', 'a.cc': '#include "a.h"\n' },
    { 'a.h': 'struct A {\n  int size();\n};\n', 'a.cc': '#include "a.h"\nint A::size() { return n_; }\n' },
  )
  expect(symbolsOf(tour)).toContain('moved method A.size')
})

it.each([
  ['a.ts', 'function half(n) {\n  return n / 2\n}\n'],
  ['a.py', 'def half():\n    return 1\n'],
])('takes a small function of %s with a new name for a rename', async (path, text) => {
  const tour = await edit(path, text, 'half', 'halve')
  expect(titlesOf(tour)).toEqual(['Rename `half` to `halve`'])
  expect(symbolsOf(tour)).toEqual(['renamed function halve'])
})

describe('overloads', () => {
  const text = 'class A {\n  void f(int n) { one(); }\n  void f(String s) { two(); }\n}\n'

  it('do not change when a line shifts them', async () => {
    expect(symbolsOf(await edit('A.java', text, '{\n', '{\n  int count;\n'))).toEqual(['added field A.count'])
  })

  it('gain a namesake', async () => {
    const tour = await edit('A.java', text, '{\n', '{\n  void f() { none(); }\n')
    expect(titlesOf(tour)).toEqual(['New overload of `A.f`'])
    expect(symbolsOf(tour)).toEqual(['added method A.f'])
  })
})

describe('syntax newer than the grammar', () => {
  const text = 'function known(a) {\n  return go(a)\n}\n\nfunction newer(a) {\n  return a |> ^^ first(%%)\n}\n'

  it('leaves what parsed in use', async () => {
    const tour = await edit('a.ts', text, 'go(a)', 'go(a, 1)')
    expect(symbolsOf(tour)).toEqual(['modified function known'])
    expect(tour.stops[0].behaviors).toMatchObject([{ after: 'Also passes `1` to `go`' }])
  })

  it('is shown, with no claim about it', async () => {
    const { stops } = await edit('a.ts', text, 'first', 'last')
    expect(stops).toMatchObject([{ kind: 'focus', behaviors: [] }])
    expect(snippetsOf(stops[0])).toContain('+return a |> ^^ last(%%)')
    expect(stops[0].symbols.filter(({ change }) => change !== 'modified')).toEqual([])
  })
})

it.each([
  ['a comment', 'a.c', 'int f() {\n  /* one */\n  return 1;\n}\n', 'mechanical'],
  ['a comment outside any symbol', 'a.py', 'x = 1\n\n# one\n\ngo(x)\n', 'mechanical'],
  ['a comment that a generator reads', 'a.c', 'int f() {\n  /*!re2c one */\n  return 1;\n}\n', 'focus'],
])('tells what an edit to %s is', async (_, path, text, kind) => {
  expect((await edit(path, text, 'one', 'two')).stops).toMatchObject([{ kind }])
})

it("gives a module's own documentation to the module", async () => {
  const text = 'defmodule A do\n  @moduledoc "One."\n  @limit 3\nend\n'
  expect(titlesOf(await edit('a.ex', text, 'One', 'Two'))).toEqual(['Comments in `A`'])
})

it('does not give an edit to an unchanged symbol on the same line', async () => {
  const tour = await edit('a.kt', 'abstract class Disk() {\n  fun open() {}\n}\n', '() {\n', '() : Closeable {\n')
  expect(tour.stops).toMatchObject([{ kind: 'focus', symbols: [{ name: 'Disk' }], size: { added: 1, removed: 1 } }])
})

it('says where statements went', async () => {
  const steps = '  const client = connect(options.address)\n  client.setHeader("a", token)\n'
  const tour = await tourOf(
    { 'a.ts': `function start() {\n  log()\n${steps}  run()\n}\n` },
    {
      'a.ts': `function start() {\n  log()\n  prepare()\n  run()\n}\n`,
      'b.ts': `function prepare() {\n${steps}  client.open()\n}\n`,
    },
  )
  expect(tour.stops[0].behaviors.map(({ before }) => before).filter(Boolean)).toEqual([
    'Held code that `prepare` now has',
  ])
})

describe('a snippet', () => {
  it('shows a new type with its members', async () => {
    const tour = await tourOf({}, { 'a.py': 'class Box:\n    def open(self):\n        pass\n' })
    expect(snippetsOf(tour.stops[0])).toEqual(['+class Box:', '+def open(self):', '+pass'])
  })

  it('leaves lines that are only indented unmarked', async () => {
    const tour = await edit(
      'a.py',
      'def f():\n    one()\n    two()\n',
      '    one()\n    two()',
      '    with lock:\n        one()\n        two()',
    )
    expect(snippetsOf(tour.stops[0])).toEqual([' def f():', '+with lock:', ' one()'])
  })

  it('marks a line that indentation alone takes out of its block', async () => {
    const tour = await edit(
      'a.py',
      'def f(a):\n    if a:\n        one()\n        two()\n',
      '        two()',
      '    two()\n    three()',
    )
    expect(snippetsOf(tour.stops[0])).toEqual(['-two()', '+two()', '+three()'])
  })
})

it('does not call a property new that a constructor declared', async () => {
  const tour = await tourOf(
    { 'A.kt': 'class A(\n  val clock: Clock,\n) {\n  fun go() = 1\n}\n' },
    { 'A.kt': 'class A(\n) {\n  fun go() = 1\n\n  val clock: Clock\n    get() = systemClock()\n}\n' },
  )
  expect(titlesOf(tour).join()).not.toContain('New `A.clock`')
})
