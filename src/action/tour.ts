import type { Command } from '../commands/grammar.ts'
import { tourPullRequest } from '../commands/pull-request.ts'
import type { Occasion } from '../commands/question.ts'
import { renderComment } from '../formats/comment.ts'
import type { GitHub } from '../services/github/client.ts'
import type { PullRequest } from '../services/github/pulls.ts'
import type { Inputs } from './inputs.ts'
import { log } from './log.ts'
import { explainMissingComment } from './refusals.ts'
import { MOST_SUMMARY_BYTES, writeResults, writeSummary } from './results.ts'

export interface TourOccasion extends Omit<Occasion, 'at'> {
  eventName: string
  /** The commenter, where a comment asks for the tour. */
  askedBy?: string
  runUrl?: string
}

/** Tours a pull request in its one comment, in the job summary and in the exports. */
export async function runTour(
  github: GitHub,
  pull: PullRequest,
  command: Extract<Command, { kind: 'tour' }>,
  { eventName, askedBy, runUrl, ...occasion }: TourOccasion,
  inputs: Inputs,
): Promise<void> {
  const isForksChoice = pull.isFromFork && askedBy !== undefined && askedBy === pull.author
  if (isForksChoice && command.ticket) log.warn("A fork's author cannot name a ticket: ask a maintainer to.")
  const task = {
    ...occasion,
    tickets: { linearKey: inputs.linearKey, named: isForksChoice ? undefined : command.ticket },
    post: inputs.comment,
    chosenStyle: command.style,
    defaultStyle: inputs.style,
    writesWalkthrough: inputs.exports.includes('walkthrough'),
    views: inputs.exports,
    bot: true,
    fullTourUrl: runUrl,
  }
  const toured = await tourPullRequest(github, pull, task, log)
  const { tour, links, style } = toured
  await writeSummary(renderComment(tour, { links, style, mostBytes: MOST_SUMMARY_BYTES }))
  await writeResults(toured, inputs)
  if (toured.postFailure) explainMissingComment(toured.postFailure, pull, eventName)
}
