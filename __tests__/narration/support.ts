import { DEFAULT_SETTINGS } from '../../src/commands/settings.ts'
import { type WordingTask, wordTours } from '../../src/commands/wording.ts'
import { parseNarration } from '../../src/narration/narration.ts'
import { GitRepository } from '../../src/repository/git-repository.ts'
import { MODEL_KEY, type Provider } from '../support/model-server.ts'
import { type Files, TestRepo } from '../support/repo.ts'
import { tourBetween } from '../support/tour.ts'

export const choiceOf = (provider: Provider, baseUrl: string) => ({
  provider,
  id: 'test-1',
  baseUrl,
  key: MODEL_KEY,
  keyPlace: 'THE_KEY',
  timeoutSeconds: 30,
})

export const narrationOf = (written: object) => parseNarration(JSON.stringify(written), 'test')

/** A real change with its factual tour, and a way to word it. */
export async function changeOf(before: Files, after: Files, hops = false) {
  const repo = new TestRepo()
  const tour = await tourBetween(repo, { base: repo.commit(before), head: repo.commit(after), hops })
  const repository = await GitRepository.open(repo.dir)
  afterAll(() => repository.close())
  const word = async (task: Partial<WordingTask>) => {
    const [notes, warnings]: [string[], string[]] = [[], []]
    const log = { info: (text: string) => notes.push(text), warn: (text: string) => warnings.push(text) }
    const worded = await wordTours({ tour }, { repository, settings: DEFAULT_SETTINGS, ...task }, log)
    return { ...worded, notes: notes.join('\n'), warnings: warnings.join('\n') }
  }
  const idOf = (path: string) => tour.stops.find(({ changes }) => changes.some((span) => span.path === path))?.id ?? ''
  return { tour, repository, word, idOf }
}
