import type { Prose } from '../base/prose.ts'
import { toMarkdown } from '../formats/escape.ts'
import { bullets, paragraph, prose } from '../formats/nodes.ts'
import type { GitHub } from '../services/github/client.ts'
import { Thread } from '../services/github/comments.ts'
import { keepOneComment } from '../services/github/sticky-comment.ts'
import { HELP } from './grammar.ts'

/** Answers the comment `id` with the list of commands, once however often the run is repeated. */
export async function replyWithHelp(github: GitHub, number: number, id: number, problem?: Prose): Promise<void> {
  const marker = `<!-- pr-tour:reply ${id} -->`
  const lead = [problem, 'The commands, for the first line of a comment:'].filter(Boolean).join(' ')
  const body = `${marker}\n${toMarkdown([paragraph(prose(lead)), bullets(HELP.map((line) => prose(line)))])}`
  await keepOneComment(github, new Thread(github, number), number, { marker, compose: () => body })
}
