import { AmbiguousError, type UserError } from '../base/errors.ts'
import { shortCommit } from '../base/hashes.ts'
import { code, count, type Prose } from '../base/prose.ts'
import { cutMarkdown } from '../formats/cut-markdown.ts'
import { toMarkdown } from '../formats/escape.ts'
import { bullets, codeSpan, type Inline, link, paragraph, prose, smallPrint } from '../formats/nodes.ts'
import { renderWrittenSteps } from '../formats/reading/written-steps.ts'
import type { GitHub } from '../services/github/client.ts'
import { Thread } from '../services/github/comments.ts'
import { keepOneComment } from '../services/github/sticky-comment.ts'
import type { StudyRequest } from '../tour/study/request.ts'
import { HELP } from './grammar.ts'
import { type Printable, render, usualFormatOf } from './renderers.ts'

/** GitHub takes 65,536 characters. This leaves room for the marker. */
export const MOST_REPLY_BYTES = 65_000

/** Posts `text` once for each `key`, however often the run is repeated, and returns the comment's address. */
export async function reply(github: GitHub, number: number, key: number | string, text: string): Promise<string> {
  const marker = `<!-- pr-tour:reply ${key} -->`
  const sticky = { marker, compose: () => `${marker}\n${text}` }
  const kept = await keepOneComment(github, new Thread(github, number), number, sticky)
  return 'url' in kept ? kept.url : ''
}

export function helpText(problem?: Prose): string {
  const lead = [problem, 'The commands, for the first line of a comment:'].filter(Boolean).join(' ')
  return toMarkdown([paragraph(prose(lead)), bullets(HELP.map((line) => prose(line)))])
}

/** Why a question has no answer. Each candidate for an ambiguous name is given as the command to type. */
export function problemText({ command, target }: StudyRequest, problem: UserError): string {
  if (!(problem instanceof AmbiguousError)) {
    const [lead, ...rest] = problem.message.split('\n')
    return toMarkdown([paragraph(prose(lead)), bullets(rest.slice(0, 20).map((line) => prose(line)))])
  }
  const typed = (candidate: string): string => (problem.target === target ? `/tour ${command} ${candidate}` : candidate)
  return toMarkdown([
    paragraph(prose(`${code(problem.target)} could mean several things. Name one of them:`)),
    bullets([
      ...problem.listed.map((candidate) => prose(code(typed(candidate), 1000))),
      problem.unlisted > 0 && `and ${count(problem.unlisted, 'other')}`,
    ]),
  ])
}

/** Git's own words stay in the log. */
export function fetchFailureText(runUrl?: string): string {
  return toMarkdown([
    paragraph(
      'The code could not be fetched, so there is no answer. See ',
      linkIfAny(runUrl, 'the run’s log'),
      ' for why, or ask again.',
    ),
  ])
}

function linkIfAny(url: string | undefined, label: Inline): Inline {
  return url ? link(url, label) : label
}

/** The fullest telling of a tour in `mostBytes`: first the excerpts go, and then its end. */
export async function answerText(toured: Printable, mostBytes: number, fullUrl?: string): Promise<string> {
  const { tour } = toured
  const tell = async (told: Printable): Promise<string> =>
    tour.subject?.command === 'explain' ? renderWrittenSteps(told.tour, told.links) : render(usualFormatOf(tour), told)
  const ending = (leftOut?: string): string =>
    `\n${toMarkdown([
      leftOut !== undefined &&
        paragraph(
          `To fit here, this leaves out ${leftOut}.`,
          !!fullUrl && [' See ', linkIfAny(fullUrl, 'the full tour'), '.'],
        ),
      smallPrint(
        !!toured.links.repoUrl && ['At ', codeSpan(shortCommit(tour.head)), ' · '],
        codeSpan('/tour help'),
        ' lists the commands',
      ),
    ])}`
  const fits = (text: string): boolean => Buffer.byteLength(text) <= mostBytes

  const whole = (await tell(toured)) + ending()
  if (fits(whole)) return whole
  const stops = tour.stops.map((stop) => ({ ...stop, snippets: [] }))
  const plain = await tell({ ...toured, tour: { ...tour, stops }, excerpts: undefined })
  if (fits(plain + ending('the excerpts'))) return plain + ending('the excerpts')
  const last = ending('the excerpts and the end')
  return cutMarkdown(plain, mostBytes - Buffer.byteLength(last)) + last
}
