import { type ChangeRequest, tourChange } from '../../src/commands/change-tour.ts'
import { GitRepository } from '../../src/repository/git-repository.ts'
import type { Tour } from '../../src/tour/tour.ts'
import { type Files, TestRepo } from './repo.ts'

/** Fails the test on a warning, so that the plain fallback cannot pass for a tour. */
export async function tourBetween(repo: TestRepo, request: ChangeRequest) {
  const warn = (message: string) => {
    throw new Error(message)
  }
  return tourChange(await GitRepository.open(repo.dir), request, { info: () => undefined, warn })
}

export function tourOf(before: Files, after: Files, request: Partial<ChangeRequest> = {}) {
  const repo = new TestRepo()
  return tourBetween(repo, { ...request, base: repo.commit(before), head: repo.commit(after) })
}

export const edit = (path: string, text: string, from: string, to: string) =>
  tourOf({ [path]: text }, { [path]: text.replace(from, to) })

export const titlesOf = (tour: Tour) => tour.stops.map((stop) => stop.title)

export const symbolsOf = (tour: Tour) =>
  tour.stops.flatMap((stop) => stop.symbols.map(({ change, kind, name }) => `${change} ${kind} ${name}`))

/** A stop's snippets as diff lines, with no indentation. */
export const snippetsOf = ({ snippets }: Tour['stops'][number]) =>
  snippets.flatMap(({ lines }) =>
    lines.map((line) =>
      line.kind === 'skipped' ? '⋮' : { added: '+', removed: '-', context: ' ' }[line.kind] + line.text.trim(),
    ),
  )
