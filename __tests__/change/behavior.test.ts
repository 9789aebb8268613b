import { compareBehavior } from '../../src/change/behavior/compare.ts'
import { WEIGHT } from '../../src/change/behavior/difference.ts'
import { mainSteps } from '../../src/change/behavior/steps.ts'
import { parsed } from '../code/support.ts'

const WRAPPERS = {
  ts: (body) => `async function f(a, b) {\n${body}\n}\n`,
  tsx: (body) => `function f(a) {\n${body}\n}\n`,
  py: (body) => `def f(a):\n${body.replace(/^/gm, '    ')}\n`,
  go: (body) => `package p\nfunc f(a int) error {\n${body}\n}\n`,
  rs: (body) => `fn f(a: u8) {\n${body}\n}\n`,
  java: (body) => `class A { void f(int a) {\n${body}\n} }\n`,
  kt: (body) => `fun f(a: Int) {\n${body}\n}\n`,
  cs: (body) => `class A { void f(int a) {\n${body}\n} }\n`,
  c: (body) => `void f(int a) {\n${body}\n}\n`,
  cc: (body) => `void f(int a) {\n${body}\n}\n`,
  rb: (body) => `def f(a)\n${body}\nnil\nend\n`,
  php: (body) => `<?php\nfunction f($a) {\n${body}\n}\n`,
  ex: (body) => `defmodule A do\ndef f(a) do\n${body}\n:ok\nend\nend\n`,
  sh: (body) => `f() {\n${body}\n}\n`,
}

const symbolIn = async (extension, text) => (await parsed(`a.${extension}`, text)).symbols.at(-1)

/** Each difference as "before | after". */
async function told(extension, before, after) {
  const [old, now] = [await symbolIn(extension, before), await symbolIn(extension, after)]
  const differences = compareBehavior(old, now, { neighbours: [], constants: new Map() })
  return differences
    .filter((each) => each.weight > 1 && (each.before ?? each.after))
    .map((each) => `${each.before ?? ''} | ${each.after ?? ''}`.trim())
}
const toldOfBody = (extension, before, after) =>
  told(extension, WRAPPERS[extension](before), WRAPPERS[extension](after))

it.each([
  ['ts', 'go(a)', 'if (ready) go(a)'],
  ['py', 'go(a)', 'if ready:\n    go(a)'],
  ['go', 'run(a)', 'if ready {\nrun(a)\n}'],
  ['rs', 'go(a);', 'if ready { go(a); }'],
  ['java', 'go(a);', 'if (ready) { go(a); }'],
  ['kt', 'go(a)\nstop()', 'if (ready) { go(a) }\nstop()'],
  ['cs', 'go(a);', 'if (ready) { go(a); }'],
  ['c', 'go(a);', 'if (ready) go(a);'],
  ['cc', 'go(a);', 'if (ready) { go(a); }'],
  ['rb', 'go(a)', 'go(a) if ready'],
  ['php', 'go($a);', 'if (ready) { go($a); }'],
  ['ex', 'go(a)', 'if ready do\ngo(a)\nend'],
  ['sh', 'go a', 'if ready; then\ngo a\nfi'],
])('tells a new condition around an old call, in %s', async (extension, before, after) => {
  expect(await toldOfBody(extension, before, after)).toEqual([
    expect.stringMatching(/^Called (`.+`) without that check \| Calls \1 only when `ready`$/),
  ])
})

it.each([
  ['ts', 'if (a) go(a)', 'if (a !== undefined) go(a)', ['Checked `a` | Checks `a !== undefined`']],
  ['ts', 'if (a) go(a)', 'if (!a) go(a)', ['Checked `a` | Checks `!a`']],
  ['ts', 'go(a)', 'if (!a) return\ngo(a)', ['| Returns early when `!a`']],
  ['ts', 'go(a)', 'if (!a) throw new Error("no a")\ngo(a)', ['| Throws `new Error("no a")` when `!a`']],
  ['ts', 'check(a)\ngo(a)', 'go(a)', ['Called `check(a)` |']],
  ['ts', 'go(a)', 'go(a, b)', ['| Also passes `b` to `go`']],
  [
    'ts',
    'go({ tries: 3 })',
    'go({ wait: 1, tries: 5 })',
    ['Set `tries` to `3` | Sets `tries` to `5`', '| Adds `wait: 1` to what it passes to `go`'],
  ],
  ['ts', 'save(a, b)', 'store(a, b)', ['Called `save` | Calls `store`']],
  ['ts', 'save(a)', 'await save(a)', ['Did not await `save(a)` | Awaits `save(a)`']],
  ['ts', 'open(a)\nclose(b)', 'close(b)\nopen(a)', ['Called `open` first | Calls `close` before `open`']],
  [
    'ts',
    'go(a)',
    'try { go(a) } catch (error) { report(error) }',
    ['| Catches errors', '| Calls `report(error)` on catching an error'],
  ],
  [
    'ts',
    'for (const x of a) go(x)',
    'for (const x of a) { if (!x) continue\ngo(x) }',
    ['| Skips the item when `!x`, in a loop over `a`'],
  ],
  ['ts', 'q.one(1).two(2).end()', 'q.one(1).more(3).two(2).end()', ['| Also calls `more(3)`']],
  ['tsx', 'return <A><B /></A>', 'return <P><A><B /></A></P>', ['| Also renders `<P>`']],
  [
    'cs',
    'go(a);',
    'try { go(a); } catch (Exception e) when (e is Gone) { }',
    ['| Catches `Exception` `when (e is Gone)`'],
  ],
  [
    'cs',
    'one(); two();',
    'lock (gate) { one(); two(); }',
    ['Ran its whole body outside it | Puts its whole body under the lock `gate`'],
  ],
  ['java', 'go(a);', 'synchronized (lock) { go(a); }', ['Called `go(a)` outside it | Puts `go` under the lock `lock`']],
  [
    'py',
    'try:\n    go(a)\nexcept KeyError:\n    pass',
    'try:\n    go(a)\nexcept LookupError:\n    pass',
    ['Caught `KeyError` | Catches `LookupError`'],
  ],
  [
    'py',
    'if a:\n    go(a)',
    'if a:\n    with guard:\n        go(a)',
    ['Called `go(a)` outside it | Wraps `go` in `guard`'],
  ],
  ['py', 'if a:\n    go(a)\n    stop(a)', 'if a:\n    go(a)\nstop(a)', ['Called `stop(a)` only when `a` |']],
])('tells in %s %j from %j', async (extension, before, after, sentences) => {
  expect(await toldOfBody(extension, before, after)).toEqual(sentences)
})

describe('claims nothing that is not so', () => {
  it.each([
    ['of a value that is only given a name', 'ts', 'go(a.size)', 'const size = a.size\ngo(size)', /Pass/],
    [
      '"only", of a call that is made elsewhere too',
      'ts',
      'save(a)\nif (b) save(b)',
      'if (ok) save(a)\nif (b) save(b)',
      /only/,
    ],
    [
      'of arguments that another function had',
      'ts',
      'x.y = a.sort(by).find(z)',
      'x.y = a.slice().sort(by)',
      /to `slice`/,
    ],
    ['of a call that became the subject of a branch', 'ts', 'inform(a)', 'if (inform(a)) done()', /^Called/],
    [
      'of two loops that only count alike',
      'c',
      'if (a) { for (i = 0; i < 2; i++) hex(s); }',
      'if (b) { for (i = 0; i < n; i++) copy(t); }',
      /Checked `i/,
    ],
    [
      'of the callback that the old code stood in',
      'ts',
      'x = a.map((h) => { return [h, first, other] })',
      'x = a.reduce((h) => { return [h, first, other, 1] })',
      /^Returned.*`reduce`/,
    ],
    [
      'of a call that both new branches make',
      'ts',
      'put(a, old)',
      'if (link) put(a, target())\nelse put(a, old)',
      /Skips/,
    ],
    ['of a loop that was a callback', 'ts', 'a.forEach((x) => { drop(x) })', 'for (const x of a) drop(x)', /outside/],
    [
      'of the old side in the words of the new',
      'ts',
      'tree.insert(method, path, handler)',
      'for (const result of a) tree.insert(method, result, handler)',
      /^Called[^|]*result/,
    ],
    [
      'of the value that was only added on',
      'py',
      'path += sep + query',
      'path = join(path, query)',
      /Set `path` to `sep/,
    ],
    [
      'of a guard that became a block',
      'ts',
      'for (const m of a) { if (m.kind !== "x") continue\nuse(m) }',
      'for (const m of a) { if (m.kind === "x") { use(m) } }',
      /without that check|Checked/,
    ],
    [
      'of a call that both branches made already',
      'ts',
      'if (a) { turn(a); one(a) } else { turn(a); two(a) }',
      'if (a) { clip(a); one(a); turn(a) } else { two(a); turn(a) }',
      /Guards|unless/,
    ],
    [
      'of another call on the same object',
      'ts',
      'context.translate(cx, cy)',
      'context.rect(cx, cy, 1)',
      /Ran .*\| Runs/,
    ],
    ['of a guard that was turned round', 'ts', 'if (a) { go(a) }', 'if (!a) return\ngo(a)', /only when/],
    [
      'of an error that one wider branch still raises',
      'ts',
      'if (a === 1) throw bad\nif (a === 2) throw bad',
      'if (a < 3) throw bad',
      /^Threw/,
    ],
    [
      'of a method of an anonymous class',
      'java',
      'go(new F() { void a() {} });',
      'go(new F() { void a() {} void b() {} });',
      /passes/,
    ],
    [
      'of an error that moved from `after` into a `case`',
      'ex',
      'receive do\n{:r, x} -> x\nafter\n0 -> raise "none"\nend',
      'case take(a) do\n:none -> raise "none"\nx -> x\nend',
      /Raise/,
    ],
  ])('%s', async (_, extension, before, after, claim) => {
    expect(await toldOfBody(extension, before, after)).not.toContainEqual(expect.stringMatching(claim))
  })

  it('owns up to conditions that it has no room for', async () => {
    const nested = (inner) => `if (a) { if (b) { if (c) { go()\n${inner} } } }`
    expect(await toldOfBody('ts', nested(''), nested('stop()'))).toEqual([
      '| Calls `stop()` when `b` and `c`, among other conditions',
    ])
  })
})

it.each([
  ['py', 'def f(a): pass', 'def f(a, b=1): pass', '| Also takes `b=1`'],
  ['py', 'def f(a=302): pass', 'def f(a=303): pass', 'Took `a=302` | Takes `a=303`'],
  ['py', 'def f(a, b): pass', 'def f(b, a): pass', 'Took `a, b` | Takes `b, a`'],
  ['py', '@login_required\ndef f(): pass', 'def f(): pass', 'Was marked `@login_required` |'],
  [
    'py',
    '@app.get("/a")\ndef f(): pass',
    '@app.post("/a")\ndef f(): pass',
    'Was marked `@app.get("/a")` | Is marked `@app.post("/a")`',
  ],
  ['c', 'int f() {}', 'long f() {}', 'Had the return type `int` | Has the return type `long`'],
  ['c', 'int n;', 'volatile char *n;', 'Had the type `int` | Has the type `volatile char *`'],
  ['java', 'class A { private void f() {} }', 'class A { public void f() {} }', 'Was `private` | Is now `public`'],
  ['ts', 'const LIMIT = 3', 'const LIMIT = 5', 'Set `LIMIT` to `3` | Sets `LIMIT` to `5`'],
  [
    'go',
    'package p\nconst (\nA = 1\n)',
    'package p\nvar (\nA = 1\n)',
    'Was declared as constant | Is declared as variable',
  ],
])('tells the declaration in %s %j from %j', async (extension, before, after, sentence) => {
  expect(await told(extension, `${before}\n`, `${after}\n`)).toEqual([sentence])
})

it('does not say of a call under further conditions that the outer one decides it', async () => {
  const symbol = await symbolIn('ts', WRAPPERS.ts('if (a) {\nprepare(a)\nif (failed) warn(a)\n}\nfinish(b)'))
  expect(mainSteps(symbol).steps[0].text).toBe('May call `prepare` and `warn` when `a`')
})

it('says that merged catch clauses catch nothing new', async () => {
  const clauses = (...types) => `try { go(); } ${types.map((type) => `catch (${type} e) { fail(e); }`).join(' ')}`
  expect(await toldOfBody('java', clauses('Early', 'Late'), clauses('Early | Late'))).toEqual([
    'Caught `Early` and `Late` in 2 clauses | Catches `Early` and `Late` in one clause',
  ])
  expect(await toldOfBody('java', clauses('Early'), clauses('Early | Late'))).toEqual([
    'Caught `Early` | Catches `Early | Late`',
  ])
})

it('takes neither the arguments of a C++ constructor for a value, nor an alias for a subtype', async () => {
  const symbol = await symbolIn('cc', WRAPPERS.cc('std::string text(start + 1, a - 1);'))
  expect(mainSteps(symbol).steps[0].text).toBe('Builds `text` with `(start + 1, a - 1)`')
  expect(await told('cc', 'typedef Old Rows;', 'typedef New Rows;')).toEqual(['Stood for `Old` | Stands for `New`'])
})

it('says that a Go function fails with the call whose error it passes up', async () => {
  const symbol = await symbolIn('go', WRAPPERS.go('if err := save(a); err != nil {\nreturn err\n}\nreturn nil'))
  expect(mainSteps(symbol).steps[0].text).toBe('Calls `save(a)`, and fails if that does')
})

it('knows that an override is still virtual', async () => {
  expect(await told('cc', 'struct A { virtual void f(); };', 'struct A { void f() override; };')).toEqual([])
})

it('gives the main steps of a function, with the exit inside a loop and the remark above a call', async () => {
  const body =
    'const seen = []\nif (!a) return false\n// Ask the cache first.\nwarm(a)\nfor (const x of a) {\nnote(x)\nif (x.bad) return true\n}\nreturn false'
  expect(mainSteps(await symbolIn('ts', WRAPPERS.ts(body))).steps.map(({ text }) => text)).toEqual([
    'Returns `false` when `!a`',
    'Calls `warm(a)` (“Ask the cache first”)',
    'Returns `true` when `x.bad`, in a loop over `a`',
    'Returns `false`',
  ])
})

it('does not take a docstring for a remark on the first step', async () => {
  const symbol = await symbolIn('py', WRAPPERS.py('"""Send the whole order."""\nwarm(a)\nsend(a)'))
  expect(mainSteps(symbol).steps[0].text).toBe('Calls `warm(a)`')
})

it('gives the old condition of a call that moves to another callback', async () => {
  const rest = 'watch(a)\nlisten(b)\nreturn stop'
  const before = `effect(() => {\nif (box && box.current) box.select()\n${rest}\n}, [a])`
  const after = `effect(() => {\nif (editing && box?.current) box.select()\n}, [b])\neffect(() => {\n${rest}\n}, [a])`
  expect((await toldOfBody('ts', before, after)).join()).toContain('Called `box.select()` when `box && box.current` |')
})

it('tells a new branch by its work, and not by its log line or by what cannot be reached', async () => {
  expect(await toldOfBody('cs', 'Go();', 'Go();\nif (a > 0) { _trace.Info("a"); _agents.Insert(a); }')).toEqual([
    '| Calls `_agents.Insert(a)` when `a > 0`',
  ])
  expect(await toldOfBody('rs', 'go(a);', 'if a > 9 { unreachable!("big"); }\ngo(a);')).toEqual([])
})

it('tells the clauses that differ in a condition too long to quote', async () => {
  const test = (clauses) => `if (cachedPoint && pointsEqual(point, cachedPoint) && ${clauses}) go(a)`
  const after =
    '(hit ? cachedLimit <= limit : cachedLimit >= limit) && inside === cachedInside && sameBounds(bound, cachedBound)'
  expect(await toldOfBody('ts', test('cachedLimit <= limit && inside === cachedInside'), test(after))).toEqual([
    expect.stringMatching(
      /^Had `cachedLimit <= limit` in a condition \| Has .* and `sameBounds\(bound, cachedBound\)` there$/,
    ),
  ])
})

it('tells a call with a telling name that comes or goes, though it only fills a variable', async () => {
  const [old, now] = ['let p = get_pager_executable(a);\ngo(a);', 'go(a);'].map(WRAPPERS.rs)
  const surroundings = { neighbours: [], constants: new Map() }
  const [dropped] = compareBehavior(await symbolIn('rs', old), await symbolIn('rs', now), surroundings)
  expect(dropped.weight).toBeGreaterThan(WEIGHT.value)
  const [gained] = compareBehavior(await symbolIn('rs', now), await symbolIn('rs', old), surroundings)
  expect(gained.headlines).toEqual(['now calls `get_pager_executable`'])
})

it('names an argument once, however often it was passed', async () => {
  expect(await toldOfBody('c', 'say(f, name, name);', 'say(f);')).toEqual(['Also passed `name` to `say` |'])
})

it('says nothing of a renamed variable, though another beside it is set anew', async () => {
  const body = (name, more) => `const char *${name} = text(x);\ncopy(out, ${name}, a);${more}`
  expect(await toldOfBody('c', body('p', ''), body('str', '\na = 4;'))).toEqual([])
})

it('does not say that an item is skipped, where it was just dealt with', async () => {
  const loop = (more) => `for (const x of a) { ${more}\ngo(x) }`
  const [sentence] = await toldOfBody('ts', loop(''), loop('if (x.short) { n = 1\ncontinue }'))
  expect(sentence).toContain('Goes on to the next item when `x.short`')
})

it('tells a value that goes into another field', async () => {
  expect(await toldOfBody('rs', 'self.front = color(a);', 'self.back = color(a);')).toEqual([
    'Set `self.front` to `color(a)` | Sets `self.back` to `color(a)`',
  ])
})

it('pairs a pattern with itself, where it gains a guard', async () => {
  const before = 'case a do\n[] -> make()\n[v | _] -> if ok?(v), do: v, else: make()\nend'
  const after = 'case a do\n[v | _] when v > 20 -> v\n_ -> make.()\nend'
  expect(await toldOfBody('ex', before, after)).toContain('Matched `[v | _]` | Matches `[v | _] when v > 20`')
})

it('joins a chain that breaks after its dots', async () => {
  expect(await toldOfBody('go', 'run(a)', 'run(a)\nq.One().\n\tTwo()')).toEqual(['| Calls `q.One().Two()`'])
})

it('does not call a call new, where only its long arguments are', async () => {
  const note = (words) => `buf.append("${`${words} `.repeat(9)}" "${`${words}!`.repeat(9)}", a.one.two, b.three.four)`
  const sentences = await toldOfBody('py', `${note('send it again')}\nbuf.append("end")`, note('use the other way'))
  expect(sentences).not.toContain('| Calls `buf.append(…)`')
})

it('says that a new condition is in the function that is returned', async () => {
  expect(await toldOfBody('ts', 'return () => { go(a) }', 'return () => { if (b) { go(a) } }')).toEqual([
    'Called `go(a)` without that check | Calls `go(a)` only when `b`, in the function that it returns',
  ])
})

it('says which of two like statements changed', async () => {
  const body = (entry) => `if (a) { return mark(x, { gone: true }) }\nif (b) { return mark(x, { ${entry} }) }`
  expect((await toldOfBody('ts', body('gone: true'), body('frame: null'))).join()).toMatch(/frame: null.* when `b`$/)
})

it('does not say that a call is dropped from a chain, where it is made earlier', async () => {
  const [before, after] = ['return a.put("x", 1).put("y", b)', 'a = a.put("y", b)\nreturn a.put("x", 1)']
  expect((await toldOfBody('ts', before, after)).join()).not.toContain('Also called')
})

it('does not call a comparison changed that is turned round into an early return', async () => {
  const sentences = await toldOfBody('ts', 'if (a.size > b) { cut(a) }', 'if (a.size <= b) { return }\ncut(a)')
  expect(sentences.join()).not.toContain('Checked')
})

it('does not hang the last `else` of a chain on its first condition', async () => {
  const chain = 'if a == 1:\n    one()\nelif a == 2:\n    two()\nelse:\n    other()'
  expect(await toldOfBody('py', chain, `${chain}\n    raise Unknown(a)`)).toEqual([
    '| Raises `Unknown(a)` when no earlier branch applies',
  ])
})

describe('a thing that comes or goes in several places', () => {
  const cases = (extra: string, last = extra) =>
    `switch a {\ncase 1:\ntop()\n${extra}\ncase 2:\nend()\n${extra}\ncase 3:\nhelp()\n${last}\n}`
  const branch = 'if m.fast {\nsync(m)\n}'

  it.each([
    [cases(branch), cases(''), ['Called `sync(m)` when `m.fast`, in 3 places |']],
    [cases(''), cases(branch), ['| Calls `sync(m)` when `m.fast`, in 3 places']],
    [cases('sync(m)'), cases(''), ['Called `sync(m)`, in 3 places |']],
  ])('is told once', async (before, after, expected) => {
    expect(await toldOfBody('go', before, after)).toEqual(expected)
  })

  it('is not counted short, where another copy is told in another way', async () => {
    const after = `${cases('sync(m)')}\nif done {\nsync(m)\nreturn stop(m)\n}`
    expect((await toldOfBody('go', cases(''), after)).join()).not.toContain('3 places')
  })

  it('is not counted where a copy stays, or differs', async () => {
    expect((await toldOfBody('go', `${cases(branch)}\n${branch}`, `${cases('')}\n${branch}`)).join()).not.toContain(
      'places',
    )
    expect(await toldOfBody('go', cases(branch, 'if m.slow {\nsync(m)\n}'), cases(''))).toHaveLength(3)
  })
})

it('does not take the last `else` of a chain for a condition that guards a statement', async () => {
  const chain = 'if a == 1:\n    raise Failed("slow")\nelif a == 2:\n    raise Failed("lost")\n'
  const last = 'raise Failed(describe(a, "other"))'
  expect(await toldOfBody('py', `${chain}${last}`, `${chain}else:\n    ${last}`)).toEqual([])
})
