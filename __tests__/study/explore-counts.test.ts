import { DEFAULT_SETTINGS } from '../../src/commands/settings.ts'
import { study } from '../../src/commands/study.ts'
import { renderWrittenTour } from '../../src/formats/reading/written.ts'
import { GitRepository } from '../../src/repository/git-repository.ts'
import { Codebase } from '../../src/survey/codebase.ts'
import type { StudyRequest } from '../../src/tour/study/request.ts'
import { TestRepo } from '../support/repo.ts'

const documented = (name: string, steps: number) =>
  `def ${name}():\n    """One.\n\n    Two.\n    """\n${'    step()\n'.repeat(steps)}`
const repo = new TestRepo()
const commit = repo.commit({
  'desk.py': `${documented('lend', 130)}${documented('renew', 118)}# TODO: fines\n# @todo holds\n# todo: fees\n# A todo list.\n`,
})

const explore = (target?: string) => page({ command: 'explore', target })

async function page(request: StudyRequest) {
  const repository = await GitRepository.open(repo.dir)
  const codebase = await Codebase.open(repository, commit, DEFAULT_SETTINGS)
  try {
    return renderWrittenTour(await study(codebase, request), { links: {} })
  } finally {
    await repository.close()
  }
}

it('counts a docstring among the lines of a function, though it makes none too long', async () => {
  expect(await explore()).toContain('`lend` has 135 lines (')
  expect(await explore('renew')).toContain('A function of 123 lines')
})

it('gives the notes that it finds as a least number', async () => {
  expect(await explore()).toContain('At least 3 comments say TODO')
})

it('counts the same notes in a tour for maintainers', async () => {
  expect(await page({ command: 'code', persona: 'maintainer' })).toContain('The authors left 3 notes')
})
