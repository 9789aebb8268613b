import type { Definition } from '../../src/code/catalog.ts'
import { ProcessGraph } from '../../src/survey/calls/process-graph.ts'
import type { Codebase } from '../../src/survey/codebase.ts'
import { scalesOf, storyFrom, wayTo } from '../../src/survey/story.ts'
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
