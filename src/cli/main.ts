#!/usr/bin/env node
import { CommanderError } from 'commander'
import { messageLines, messageOf, UserError } from '../base/errors.ts'
import { say } from './log.ts'
import { program } from './program.ts'

// A reader such as `head` may close the pipe early.
process.stdout.on('error', (error: NodeJS.ErrnoException) => process.exit(error.code === 'EPIPE' ? 0 : 1))

await program.parseAsync().catch((error: unknown) => {
  if (error instanceof CommanderError) process.exitCode = error.exitCode === 0 ? 0 : 2
  else {
    if (error instanceof UserError) messageLines(error).forEach(say)
    else say(`pr-tour failed unexpectedly: ${messageOf(error)}`)
    process.exitCode = 1
  }
})
