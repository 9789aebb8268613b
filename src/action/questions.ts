import { shortHash } from '../base/hashes.ts'
import { answerQuestion, FetchError, type Occasion } from '../commands/question.ts'
import { answerText, fetchFailureText, MOST_REPLY_BYTES, problemText, reply } from '../commands/reply.ts'
import type { GitHub } from '../services/github/client.ts'
import type { StudyRequest } from '../tour/study/request.ts'
import type { Inputs } from './inputs.ts'
import { log } from './log.ts'
import { warnIfRefused } from './refusals.ts'
import { MOST_SUMMARY_BYTES, writeResults, writeSummary } from './results.ts'

export interface Asked extends Occasion {
  /** The pull request or issue to reply on. */
  thread?: number
  /** The comment that asks, where the input `command` does not. */
  commentId?: number
  runUrl?: string
}

/** Answers in a reply of its own, in the job summary and in the exports. */
export async function runQuestion(github: GitHub, request: StudyRequest, asked: Asked, inputs: Inputs): Promise<void> {
  const { thread, commentId, runUrl } = asked
  // A question in the workflow has one reply, which each run brings up to date.
  const key = commentId ?? shortHash(JSON.stringify(request))
  const post = async (text: string): Promise<string | undefined> => {
    if (thread === undefined || !inputs.comment) return undefined
    const url = await reply(github, thread, key, text).catch((error: unknown) =>
      warnIfRefused(error, { onIssue: typeof asked.at === 'string', more: ' The answer is in the job summary.' }),
    )
    if (url) log.info(`Replied: ${url}`)
    return url
  }

  const answer = await answerQuestion(github, request, { ...asked, views: ['markdown', ...inputs.exports] }, log).catch(
    async (error: unknown) => {
      // A workflow's own question keeps its last answer.
      if (error instanceof FetchError && commentId !== undefined) await post(fetchFailureText(runUrl))
      throw error
    },
  )
  if ('problem' in answer) {
    const text = problemText(request, answer.problem)
    await writeSummary(text)
    if (commentId === undefined) throw answer.problem
    log.info(answer.problem.message)
    await post(text)
    return
  }
  await writeSummary(await answerText(answer, MOST_SUMMARY_BYTES))
  const commentUrl = await post(await answerText(answer, MOST_REPLY_BYTES, runUrl))
  await writeResults({ ...answer, commentUrl }, inputs)
}
