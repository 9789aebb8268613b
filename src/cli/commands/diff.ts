import type { Command } from 'commander'
import type { Log } from '../../base/log.ts'
import { linkTargetOf } from '../../formats/links.ts'
import type { DiffOptions } from '../diff.ts'
import { checkedBy, tourCommand } from '../options.ts'

export function addDiffCommand(program: Command, log: Log): void {
  tourCommand(
    program,
    'diff [range]',
    'tour BASE[...HEAD] from the merge base; with no range, this branch and its uncommitted work',
  )
    .option('--pr-url <url>', 'the pull request that links point to; no request is made', checkedBy(linkTargetOf))
    .option('--title <text>', "the change's title")
    .option('--description <file>', "a file with the change's description")
    .action(async (range: string | undefined, options: DiffOptions) =>
      (await import('../diff.ts')).runDiff(range, options, log),
    )
}
