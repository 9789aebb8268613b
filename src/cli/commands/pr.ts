import type { Command } from 'commander'
import { UserError } from '../../base/errors.ts'
import type { Log } from '../../base/log.ts'
import { ticketIdOf } from '../../commands/grammar.ts'
import { checkedBy, tourCommand } from '../options.ts'
import type { PrOptions } from '../pr.ts'
import { type PullTarget, pullTargetOf } from '../pull-target.ts'

export function addPrCommand(program: Command, log: Log): void {
  tourCommand(program, 'pr', 'tour a pull request on GitHub')
    .argument('<number-or-url>', "its number in this clone's origin, or its address", checkedBy(pullTargetOf))
    .option('--ticket <id>', 'the Linear issue that it answers; needs LINEAR_API_KEY', checkedBy(ticketId))
    .option('--post', 'post the tour as a comment, or update the one posted before')
    .action(async (target: PullTarget, options: PrOptions) => (await import('../pr.ts')).runPr(target, options, log))
}

function ticketId(text: string): string {
  const id = ticketIdOf(text)
  if (id) return id
  throw new UserError('Give an id such as ENG-123.')
}
