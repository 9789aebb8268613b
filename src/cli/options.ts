import { type Command, InvalidArgumentError, Option } from 'commander'
import { messageOf } from '../base/errors.ts'
import { type Format, FORMATS } from '../commands/renderers.ts'
import { baseUrlOf, modelNameOf } from '../narration/model-choice.ts'
import type { OutputOptions } from './output.ts'
import type { WordingOptions } from './wording.ts'

/** Makes what `parse` refuses a wrong call, not a failure. */
export function checkedBy<Value>(parse: (text: string) => Value): (text: string) => Value {
  return (text) => {
    try {
      return parse(text)
    } catch (error) {
      throw new InvalidArgumentError(messageOf(error))
    }
  }
}

export function tourCommand(
  program: Command,
  usage: string,
  description: string,
  saved: Format = 'walkthrough',
): Command {
  return program
    .command(usage)
    .description(description)
    .option('--repo <dir>', 'the git repository', '.')
    .addOption(
      new Option('--format <name>', 'what to print; by default text in a terminal, and Markdown in a pipe').choices(
        FORMATS,
      ),
    )
    .option('--config <file>', "a settings file, in place of the base branch's .github/pr-tour.yml")
    .option('--output <path>', 'write to this file, not to standard output')
    .addOption(
      new Option('--save', `write to the format's customary place; by default as ${saved}`)
        .conflicts('output')
        .implies({ format: saved }),
    )
    .option('--follow', 'with --format codetour: find each step by a pattern, in whatever is checked out')
    .addOption(new Option('--open', 'save the html page and show it in the browser').implies({ format: 'html' }))
    .addOption(
      new Option('--interactive', 'read one stop at a time in the terminal').conflicts([
        'format',
        'output',
        'save',
        'open',
      ]),
    )
    .hook('preAction', (command) => {
      const { follow, format, open, interactive } = command.opts<OutputOptions>()
      if (follow && format !== 'codetour') command.error('error: --follow is for --format codetour')
      if (open && format !== 'html') command.error('error: --open is for --format html')
      if (interactive && !(process.stdin.isTTY && process.stdout.isTTY && process.env.TERM !== 'dumb'))
        command.error('error: --interactive needs a terminal; for a pipe, use --format markdown')
    })
    .option('--model <provider:id>', 'have a model word the tour: anthropic:ID or openai:ID', checkedBy(modelNameOf))
    .option('--model-base-url <url>', "a compatible server, in place of the provider's", checkedBy(baseUrlOf))
    .addOption(new Option('--narration <file>', 'word the tour with an answer to --format brief').conflicts('model'))
    .option('--language <name>', 'the language of a model or a narration; for explain, en or th')
    .hook('preAction', (command) => {
      const { model, modelBaseUrl, format } = command.opts<OutputOptions & WordingOptions>()
      if (modelBaseUrl && !model) command.error('error: --model-base-url needs --model')
      if (model && format === 'brief') command.error('error: a brief is for your own agent; leave out --model')
    })
}

export function studyCommand(
  program: Command,
  usage: string,
  description: string,
  saved: Format = 'markdown',
): Command {
  return tourCommand(program, usage, description, saved).option('--ref <rev>', 'tour this commit, not the work tree')
}
