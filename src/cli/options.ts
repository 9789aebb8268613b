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

/** `--model` and its server. `does` reads after "have a model". */
export function withModelOptions(command: Command, does: string): Command {
  return command
    .option('--model <provider:id>', `have a model ${does}: anthropic:ID or openai:ID`, checkedBy(modelNameOf))
    .option('--model-base-url <url>', "a compatible server, in place of the provider's", checkedBy(baseUrlOf))
    .hook('preAction', () => {
      const { model, modelBaseUrl } = command.opts<WordingOptions>()
      if (modelBaseUrl && !model) command.error('error: --model-base-url needs --model')
    })
}

/** A command that prints a tour. `saved` is the format of `--save`. */
export function tourCommand(
  program: Command,
  usage: string,
  description: string,
  saved: Format = 'walkthrough',
): Command {
  const command = program.command(usage).description(description).option('--repo <dir>', 'the git repository', '.')
  return withWordingOptions(withOutputOptions(command, saved))
}

function withOutputOptions(command: Command, saved: Format): Command {
  return command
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
    .hook('preAction', () => {
      const { follow, format, open, interactive } = command.opts<OutputOptions>()
      if (follow && format !== 'codetour') command.error('error: --follow is for --format codetour')
      if (open && format !== 'html') command.error('error: --open is for --format html')
      if (interactive && !(process.stdin.isTTY && process.stdout.isTTY && process.env.TERM !== 'dumb'))
        command.error('error: --interactive needs a terminal; for a pipe, use --format markdown')
    })
}

function withWordingOptions(command: Command): Command {
  return withModelOptions(command, 'word the tour')
    .addOption(new Option('--narration <file>', 'word the tour with an answer to --format brief').conflicts('model'))
    .option('--language <name>', 'the language of a model or a narration; for explain, en or th')
    .hook('preAction', () => {
      const { model, format } = command.opts<OutputOptions & WordingOptions>()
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
