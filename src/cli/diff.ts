import { readFile } from 'node:fs/promises'
import { UserError } from '../base/errors.ts'
import type { Log } from '../base/log.ts'
import { tourChange } from '../commands/change-tour.ts'
import { readCodeTourTexts } from '../commands/codetour-texts.ts'
import { readExtraCode } from '../commands/reading.ts'
import { readBaseSettings, readSettingsFile, USUAL_PATHS } from '../commands/settings.ts'
import type { LinkTarget } from '../formats/links.ts'
import { askGit } from '../repository/git-process.ts'
import { GitRepository } from '../repository/git-repository.ts'
import { hostFrom, isOnHost, parseRemote, repoUrlOf } from '../services/github/host.ts'
import { type OutputOptions, printTour, viewOf } from './output.ts'
import { untrackedSaves } from './save.ts'

export interface DiffOptions extends OutputOptions {
  prUrl?: LinkTarget
  title?: string
  description?: string
  config?: string
}

export async function runDiff(range: string | undefined, options: DiffOptions, log: Log): Promise<void> {
  const description = options.description === undefined ? undefined : await readDescription(options.description)
  const repository = await GitRepository.open(options.repo)
  try {
    const [, baseName = range, headName] = /^(.*?)\.{2,3}(.*)$/s.exec(range ?? '') ?? []
    const baseBranch = baseName || (await repository.defaultBranch())
    const base = await repository.mergeBase(baseBranch, headName || 'HEAD')
    const settings = await (options.config === undefined
      ? readBaseSettings(repository, await repository.resolve(baseBranch), log)
      : readSettingsFile(options.config, log))
    const snapshot = range === undefined ? await uncommittedWork(repository, options, log) : undefined
    const head = snapshot ?? (await repository.resolve(headName || 'HEAD'))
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
      log.info(`Settings are read from ${baseBranch}. To try this change's own, add --config ${edited.path}.`)
    }
    const origin = parseRemote((await repository.remoteUrl()) ?? '')
    const links = options.prUrl ?? linksTo(origin)
    const remote = origin && `https://${origin.hostname}/${origin.owner}/${origin.repo}`
    const texts = options.format === 'codetour' ? await readCodeTourTexts(repository, tour) : undefined
    const extraCode = await readExtraCode(repository, tour, [viewOf(options)])
    const branch = options.save || options.open ? await branchOf(headName, options.repo) : undefined
    await printTour(
      { ...extraCode, tour, links, remote, texts, style: settings.style },
      branch ?? head.slice(0, 7),
      options,
    )
  } finally {
    await repository.close()
  }
}

async function uncommittedWork(
  repository: GitRepository,
  { repo, format }: DiffOptions,
  log: Log,
): Promise<string | undefined> {
  const snapshot = await repository.snapshot(await untrackedSaves(repo))
  if (!snapshot || (format !== 'virgil' && format !== 'virgil-md')) return snapshot
  log.warn('Virgil reads files from commits, so uncommitted work is left out: commit it to have it toured.')
  return undefined
}

/** Another kind of host lays its addresses out differently, so its links stay local. */
function linksTo(remote: ReturnType<typeof parseRemote>): LinkTarget {
  const host = hostFrom(process.env)
  return remote && isOnHost(remote, host) ? { repoUrl: repoUrlOf(host, remote) } : {}
}

/** Nothing where `HEAD` is detached. */
async function branchOf(headName: string | undefined, dir: string): Promise<string | undefined> {
  return headName && headName !== 'HEAD'
    ? headName
    : askGit(['symbolic-ref', '--quiet', '--short', 'HEAD'], { cwd: dir })
}

async function readDescription(path: string): Promise<string> {
  const bytes = await readFile(path).catch(() => {
    throw new UserError(`${path} could not be read: --description takes the path of a text file.`)
  })
  // Windows PowerShell redirects text as UTF-16.
  const encoding = { fffe: 'utf-16le', feff: 'utf-16be' }[bytes.toString('hex', 0, 2)] ?? 'utf-8'
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes)
  } catch {
    throw new UserError(`${path} is not UTF-8 text: save it as UTF-8.`)
  }
}
