import { readFileSync } from 'node:fs'
import type { Command, Option } from 'commander'
import { parse } from 'yaml'
import { capitalized } from '../../src/base/prose.ts'
import { program } from '../../src/cli/program.ts'

type Entries = Record<string, { description: string; default?: string }>

const code = (text: string): string => `\`${text}\``

/** The page that lists the Action's inputs and outputs, and the command line's flags. */
export function reference(): string {
  const { inputs, outputs } = parse(readFileSync('action.yml', 'utf8')) as Record<'inputs' | 'outputs', Entries>
  return [
    '# Reference',
    "`npm run generate` makes this page from `action.yml` and the command line's own definitions.",
    '## Inputs',
    'None is required. [Workflows](workflows.md) shows them in use.',
    table(
      ['Input', 'Meaning'],
      Object.entries(inputs).map(([name, input]) => [
        code(name),
        input.description + (input.default ? ` By default, ${code(input.default)}.` : ''),
      ]),
    ),
    '## Outputs',
    table(
      ['Output', 'Value'],
      Object.entries(outputs).map(([name, { description }]) => [code(name), description]),
    ),
    '## Commands',
    table(
      ['Command', 'Does'],
      program.commands.map((command) => [code(usageOf(command)), capitalized(command.description())]),
    ),
    '## Flags',
    table(['Flag', 'For', 'Meaning'], flagRows()),
  ].join('\n\n')
}

function usageOf(command: Command): string {
  return `pr-tour ${command.name()} ${command.usage().replace('[options]', '').trim()}`.trim()
}

/** A flag that means the same to several commands has one row. */
function flagRows(): string[][] {
  const rows = new Map<string, { option: Option; commands: string[] }>()
  for (const command of program.commands) {
    for (const option of command.options) {
      const key = `${option.flags} ${meaningOf(option)}`
      rows.set(key, { option, commands: [...(rows.get(key)?.commands ?? []), command.name()] })
    }
  }
  return [...rows.values()]
    .sort((a, b) => a.option.name().localeCompare(b.option.name(), 'en'))
    .map(({ option, commands }) => [code(option.flags), whichOf(commands), meaningOf(option)])
}

function whichOf(commands: string[]): string {
  const others = program.commands.map((command) => command.name()).filter((name) => !commands.includes(name))
  if (others.length === 0) return 'all'
  return others.length < commands.length ? `all but ${others.map(code).join(', ')}` : commands.map(code).join(', ')
}

function meaningOf({ description, argChoices, defaultValue }: Option): string {
  const choices = argChoices ? ` One of ${argChoices.map(code).join(', ')}.` : ''
  const fallback = defaultValue === undefined ? '' : ` By default, ${code(String(defaultValue))}.`
  return `${capitalized(description)
    .replace(/--[\w-]+/g, code)
    .replaceAll('<', '\\<')}.${choices}${fallback}`
}

function table(columns: string[], rows: string[][]): string {
  const line = (cells: string[]): string => `| ${cells.map((cell) => cell.replaceAll('|', '\\|')).join(' | ')} |`
  return [columns, columns.map(() => '---'), ...rows].map(line).join('\n')
}
