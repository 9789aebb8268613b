import { UserError } from '../base/errors.ts'
import type { Log } from '../base/log.ts'
import { SILENT } from '../base/progress.ts'
import type { GitHub } from '../services/github/client.ts'
import { readComparison } from '../services/github/comparison.ts'
import type { PullRequest } from '../services/github/pulls.ts'
import { Codebase } from '../survey/codebase.ts'
import type { StudyRequest } from '../tour/study/request.ts'
import { forkBan, Skipped, skipReason } from './admission.ts'
import { withFetchedOr } from './pull-repository.ts'
import type { Printable } from './renderers.ts'
import { readBaseSettings, type Settings } from './settings.ts'
import { printableStudy, readsHistory } from './study.ts'
import type { Wording } from './wording.ts'

/** The code that a question on GitHub is about, and the terms on which it is answered. */
export interface Occasion {
  /** A pull request, for its head, or else a commit's hash or a ref's full name. */
  at: PullRequest | string
  settingsPath?: string
  /** Set where no person asked for this run, so the settings may skip it. */
  isAutomatic?: boolean
  wording: Wording
}

export interface Fetched {
  codebase: Codebase
  settings: Settings
  wording: Wording
}

/** A `problem` is the question's own fault, such as a name that nothing has. */
export type Answer = Printable | { problem: UserError }

export class FetchError extends UserError {}

const HISTORY_DEPTH = 300

export async function answerQuestion(
  github: GitHub,
  request: StudyRequest,
  occasion: Occasion & { views: readonly string[] },
  log: Log,
): Promise<Answer> {
  const { command, target, input, language } = request
  if (command === 'explain' && target === undefined && input !== undefined)
    return orProblem(explainPasted(input, language))
  const depth = (await readsHistory(request)) ? HISTORY_DEPTH : 1
  return withFetchedCodebase(github, { ...occasion, depth }, log, async (fetched) => {
    // The same code always gives the same steps, so `explain` takes no model.
    const wording =
      command === 'explain' ? { writesBrief: fetched.wording.writesBrief } : { ...fetched.wording, language }
    const addresses = { links: { repoUrl: github.repoUrl }, remote: github.repoUrl }
    const toured = printableStudy({ ...fetched, wording }, request, occasion.views, log)
    return orProblem(toured.then((printable) => ({ ...printable, ...addresses })))
  })
}

async function explainPasted(text: string, language: string | undefined): Promise<Printable> {
  const { explainProvided } = await import('../tour/study/explain/provided.ts')
  const { stepLanguageOf } = await import('../tour/study/explain/stops.ts')
  return { tour: await explainProvided(text, stepLanguageOf(language) ?? 'en'), links: {}, style: 'tour' }
}

function orProblem(work: Promise<Printable>): Promise<Answer> {
  return work.catch((problem: unknown) => {
    if (problem instanceof UserError) return { problem }
    throw problem
  })
}

/** A pull request's settings are its base branch's, as for its tour. */
export async function withFetchedCodebase<Result>(
  github: GitHub,
  { at, settingsPath, isAutomatic, wording, depth, folder }: Occasion & { depth?: number; folder?: string },
  log: Log,
  use: (fetched: Fetched) => Promise<Result>,
): Promise<Result> {
  const [pull, revision] = typeof at === 'string' ? [undefined, at] : [at, at.head.sha]
  const baseTip = pull && (await readComparison(github, pull)).baseTip
  return withFetchedOr(
    github,
    { whole: baseTip ? [revision, baseTip] : [revision], history: [], depth },
    log,
    async (repository) => {
      const commit = pull ? revision : await repository.resolve('FETCH_HEAD')
      const settings = await readBaseSettings(repository, baseTip ?? commit, log, settingsPath)
      const reason = isAutomatic && pull && skipReason(settings, pull)
      if (reason) throw new Skipped(reason)
      const ban = wording.ban ?? (pull && forkBan(settings, pull))
      const codebase = await Codebase.open(repository, commit, settings, SILENT, folder)
      return use({ codebase, settings, wording: { ...wording, ban } })
    },
    ({ message }) => {
      throw new FetchError(`The code could not be fetched, which takes git and "contents: read": ${message}`)
    },
  )
}
