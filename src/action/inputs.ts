import { getInput } from '@actions/core'
import { unique } from '../base/collections.ts'
import { UserError } from '../base/errors.ts'
import { type Command, commandOf, HELP, pullNumberOf, type Style, STYLES } from '../commands/grammar.ts'
import { type Format, FORMATS } from '../commands/renderers.ts'

export interface Inputs {
  token: string
  prNumber?: number
  command: Command
  style?: Style
  comment: boolean
  exports: Format[]
  outputDir?: string
  config?: string
  linearKey?: string
}

export function readInputs(): Inputs {
  const token = getInput('github-token')
  if (!token) throw new UserError("The input github-token is empty: leave it out to use the workflow's own token.")
  const [style, comment] = [getInput('style'), getInput('comment')]
  const exports = getInput('exports').match(/[^\s,]+/g) ?? []
  return {
    token,
    prNumber: prNumberOf(getInput('pr-number')),
    command: knownCommand(getInput('command')),
    style: style ? oneOf('style', style, STYLES) : undefined,
    comment: !comment || oneOf('comment', comment, ['true', 'false']) === 'true',
    exports: unique(exports.map((format) => oneOf('exports', format, FORMATS))),
    outputDir: getInput('output-dir') || undefined,
    linearKey: getInput('linear-api-key') || process.env.LINEAR_API_KEY?.trim(),
    config: getInput('config') || undefined,
  }
}

function oneOf<Value extends string>(name: string, given: string, allowed: readonly Value[]): Value {
  const value = allowed.find((each) => each === given.toLowerCase())
  if (value) return value
  throw new UserError(`The input ${name} has "${given}": it takes ${allowed.join(' or ')}.`)
}

function prNumberOf(given: string): number | undefined {
  const number = pullNumberOf(given)
  if (number !== undefined || !given) return number
  throw new UserError(`The input pr-number is "${given}": give a pull request's number, such as 12.`)
}

function knownCommand(given: string): Command {
  const command = commandOf(given.replace(/^\/tour(?!\S)/i, ''))
  if (command.kind !== 'unknown') return command
  throw new UserError(`In the input command, ${command.problem} ${HELP.join('; ')}.`)
}
