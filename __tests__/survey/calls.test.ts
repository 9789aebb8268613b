import type { Definition } from '../../src/code/catalog.ts'
import { ProcessGraph } from '../../src/survey/calls/process-graph.ts'
import type { Codebase } from '../../src/survey/codebase.ts'
import { scalesOf, storyFrom } from '../../src/survey/story.ts'
import { wayTo } from '../../src/survey/ways.ts'
import { symbolsNamed } from '../../src/survey/targets.ts'
import { openCodebase } from '../support/open-codebase.ts'
import { TestRepo } from '../support/repo.ts'

const WORK = '    data = load()\n    for row in data:\n        check(row)\n        keep(row)\n    return done(data)\n'
const FILES = {
  'app/__init__.py': '',
  'app/__main__.py':
    'def main():\n    from app.core import main\n    return main()\n\nif __name__ == "__main__":\n    main()\n',
  'app/core.py': `def guarded(args, body):
    load_plugins()
    return body(args)

def later(body):
    return lambda: body()

def main():
    later(spare)
    return guarded(args=[], body=program)

def load_plugins():
${WORK}
def spare():
${WORK}
def program(args):
    job = Job()
    print(job.summary)
    return send(args)

def send(args):
${WORK}
class Job:
    @property
    def summary(self):
${WORK.replaceAll(/^ /gm, '     ')}`,
}

let codebase: Codebase
beforeAll(async () => {
  const repo = new TestRepo()
  repo.commit(FILES)
  codebase = await openCodebase(repo.dir)
})

const named = async (target: string) => (await symbolsNamed(codebase, target))[0] as Definition
const namesOf = (hops: Definition[]) => hops.map(({ symbol }) => symbol.name)

it('knows where the receiver of a function calls it, and follows that as the main line', async () => {
  const main = await named('app/core.py:main')
  const onward = (await ProcessGraph.of(codebase)).onwardFrom(main)
  expect(onward.map(({ to, runBy }) => [to.symbol.name, runBy?.taking.to.symbol.name, runBy?.reference.name])).toEqual([
    ['spare', undefined, undefined],
    ['later', undefined, undefined],
    ['guarded', undefined, undefined],
    ['program', 'guarded', 'body'],
  ])
  expect(namesOf(await storyFrom(codebase, main, { most: 2 }))).toEqual(['main', 'program'])
})

it('gives no weight to the reading of a property', async () => {
  const scales = await scalesOf(codebase)
  const onward = (await ProcessGraph.of(codebase)).onwardFrom(await named('program'))
  expect(onward.map((each) => [each.to.symbol.name, scales.weightOf(each) > 0])).toEqual([
    ['Job.summary', false],
    ['send', true],
  ])
})

it('follows an import inside a function that hides the name of that function', async () => {
  const way = await wayTo(codebase, await named('program'))
  expect(way.map(({ file }) => file.path)).toEqual(['app/__main__.py', 'app/core.py', 'app/core.py'])
})

describe('a call that constant arguments rule out', () => {
  const CASES: [name: string, file: string, text: string, reached: string[]][] = [
    ['a default', 'a.py', 'def top(): mid(1)\ndef mid(x, fast=False):\n    if fast: yes()\n    else: no()\n', ['no']],
    [
      'a keyword',
      'b.py',
      'def top(): mid(1, fast=True)\ndef mid(x, fast=False):\n    if fast: return yes()\n    no()\n',
      ['yes'],
    ],
    [
      'a chain',
      'c.py',
      'def top(): mid("b")\ndef mid(m):\n    if m == "a": no()\n    elif m == "b": yes()\n    else: no()\n',
      ['yes'],
    ],
    [
      'an assignment',
      'd.py',
      'def top(): mid()\ndef mid(x=None):\n    x = x or env()\n    if x is None: no()\n    else: yes()\n',
      ['no', 'yes'],
    ],
    ['a spread', 'e.py', 'def top(**k): mid(**k)\ndef mid(x=False):\n    if x: yes()\n', ['yes']],
    [
      'an unknown half',
      'f.py',
      'def top(): mid()\ndef mid(x=False):\n    if x or env(): yes()\n    if x and env(): no()\n',
      ['yes'],
    ],
    [
      'a missing key',
      'g.ts',
      'function top() { mid({ a: true }) }\nfunction mid(o?: O) { if (o?.a) yes(); if (!o?.b) return; no() }\n',
      ['yes'],
    ],
    [
      'a filled object',
      'h.ts',
      'function top() { mid({}) }\nfunction mid(o: O) { fill(o); if (o.a) yes() }\n',
      ['yes'],
    ],
    [
      'a pattern',
      'k.ts',
      'function top() { mid({ o: { a: true } }) }\nfunction mid({ o, b = 0 }: O) { const { a, c = true } = o; if (!a || b) no(); if (c) yes() }\n',
      ['yes'],
    ],
    ['an empty list', 'l.py', 'def top(): mid([])\ndef mid(rows):\n    for row in rows: no()\n    yes()\n', ['yes']],
    [
      'a list that grows',
      'm.py',
      'def top(): mid([])\ndef mid(rows):\n    rows.append(1)\n    for row in rows: yes()\n',
      ['yes'],
    ],
    ['a number', 'i.c', 'void mid(int raw) { if (raw) yes(); else no(); }\nvoid top() { mid(1); }\n', ['yes']],
    [
      "Ruby's zero",
      'j.rb',
      'def top\n  mid(0)\nend\ndef mid(n)\n  if n\n    yes()\n  else\n    no()\n  end\nend\n',
      ['yes'],
    ],
  ]
  const ENDS: Record<string, string> = {
    py: 'def yes(): work()\ndef no(): work()\n',
    ts: 'function yes() { work() }\nfunction no() { work() }\n',
    c: 'void yes() { work(); }\nvoid no() { work(); }\n',
    rb: 'def yes\n  work()\nend\ndef no\n  work()\nend\n',
  }
  let cases: Codebase
  beforeAll(async () => {
    const repo = new TestRepo()
    repo.commit(Object.fromEntries(CASES.map(([, file, text]) => [file, `${ENDS[file.slice(2)]}${text}`])))
    cases = await openCodebase(repo.dir)
  })

  it.each(CASES)('is judged by %s', async (_, file, __, reached) => {
    const graph = await ProcessGraph.of(cases)
    const [mid] = graph.onwardFrom((await symbolsNamed(cases, `${file}:top`))[0] as Definition)
    expect(namesOf(graph.onwardFrom(mid?.to as Definition).map(({ to }) => to))).toEqual(reached)
  })
})
