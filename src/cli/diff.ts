import { shortCommit } from '../base/hashes.ts'
import type { Log } from '../base/log.ts'
import { tourChange } from '../commands/change-tour.ts'
import { resolveRange } from '../commands/range.ts'
import { readText } from '../commands/read-text.ts'
import { readExtraCode } from '../commands/reading.ts'
import { USUAL_PATHS } from '../commands/settings.ts'
import { wordTours } from '../commands/wording.ts'
import type { LinkTarget } from '../formats/links.ts'
import { askGit } from '../repository/git-process.ts'
import { GitRepository } from '../repository/git-repository.ts'
import { addressesOf, uncommittedWork } from './checkout.ts'
import { type OutputOptions, printTour, viewOf } from './output.ts'
import { wordingOf, type WordingOptions } from './wording.ts'

export interface DiffOptions extends OutputOptions, WordingOptions {
  prUrl?: LinkTarget
  title?: string
  description?: string
  config?: string
}

export async function runDiff(range: string | undefined, options: DiffOptions, log: Log): Promise<void> {
  const description =
    options.description === undefined ? undefined : await readText(options.description, '--description')
  const wording = await wordingOf(options)
  const repository = await GitRepository.open(options.repo)
  try {
    const { baseName, headName, base, settings } = await resolveRange(repository, { ...options, range }, log)
    const snapshot = range === undefined ? await uncommittedWork(repository, options, log) : undefined
    const head = snapshot ?? (await repository.resolve(headName))
    const hops = options.format === 'walkthrough' || settings.style === 'walkthrough'
    const request = {
      base,
      head,
      title: options.title,
      description,
      settings,
      hops,
      uncommitted: snapshot !== undefined,
    }
    const tour = await tourChange(repository, request, log)
    const edited = tour.files.find(({ path, status }) => USUAL_PATHS.includes(path) && status !== 'deleted')
    if (edited && options.config === undefined) {
      log.info(`Settings are read from ${baseName}. To try this change's own, add --config ${edited.path}.`)
    }
    const { remote, ...addresses } = await addressesOf(repository)
    const links = options.prUrl ?? addresses.links
    const branch = options.save || options.open ? await branchOf(headName, options.repo) : undefined
    const worded = await wordTours({ tour }, { ...wording, repository, settings, description }, log)
    const extraCode = await readExtraCode(repository, worded.tour, [viewOf(options)])
    await printTour(
      { ...worded, ...extraCode, links, remote, style: settings.style },
      branch ?? shortCommit(head),
      options,
    )
  } finally {
    await repository.close()
  }
}

/** Nothing where `HEAD` is detached. */
async function branchOf(headName: string, dir: string): Promise<string | undefined> {
  return headName !== 'HEAD' ? headName : askGit(['symbolic-ref', '--quiet', '--short', 'HEAD'], { cwd: dir })
}
