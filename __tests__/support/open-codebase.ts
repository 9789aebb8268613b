import { DEFAULT_SETTINGS } from '../../src/commands/settings.ts'
import { GitRepository } from '../../src/repository/git-repository.ts'
import { Codebase } from '../../src/survey/codebase.ts'

const opened: Codebase[] = []
afterAll(async () => {
  for (const codebase of opened) {
    await codebase.repository.close()
  }
})

/** It is closed when the test file ends. */
export async function openCodebase(dir: string, revision = 'HEAD') {
  const repository = await GitRepository.open(dir)
  const codebase = await Codebase.open(repository, await repository.resolve(revision), DEFAULT_SETTINGS)
  opened.push(codebase)
  return codebase
}
