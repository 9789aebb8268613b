import { encodingOf } from '../base/encoding.ts'
import { UserError } from '../base/errors.ts'
import type { Log } from '../base/log.ts'
import { number } from '../base/prose.ts'
import { MOST_PARSED_CHARACTERS } from '../code/source-file.ts'
import { study } from '../commands/study.ts'
import { writeWhole } from '../commands/write-file.ts'
import { renderSteps } from '../formats/steps.ts'
import { explainProvided } from '../tour/study/explain/provided.ts'
import { stepLanguageOf } from '../tour/study/explain/stops.ts'
import { SYNTAXES, syntaxNamed } from '../tour/study/explain/syntaxes.ts'
import type { Tour } from '../tour/tour.ts'
import { withCodebase } from './codebase.ts'
import { printTour } from './output.ts'
import { printStudy, type StudyOptions } from './study.ts'

export type ExplainOptions = StudyOptions & { syntax?: string }

/** These point into files, which code on standard input is not in. */
const NEEDS_FILES = ['codetour', 'virgil', 'virgil-md', 'brief']
const MOST_BYTES_A_CHARACTER = 3

/** `refuse` ends the run as a wrong call. */
export async function runExplain(
  target: string | undefined,
  given: ExplainOptions,
  log: Log,
  refuse: (message: string) => never,
): Promise<void> {
  const { model, narration, syntax, ...options } = given
  const { format, interactive, output } = options
  const language = stepLanguageOf(options.language) ?? refuse(wrongLanguage(options.language))
  if (syntax !== undefined && !syntaxNamed(syntax))
    refuse(`--syntax takes one of ${SYNTAXES.map(({ names }) => names[0]).join(', ')}`)
  if (model ?? narration) log.warn('explain uses no model, so that the same code always gives the same steps')
  const isPlain = format === undefined && !interactive
  const printPlain = async (tour: Tour): Promise<void> => {
    if (output === undefined) process.stdout.write(renderSteps(tour))
    else await writeWhole(output, renderSteps(tour))
  }

  if (target !== undefined && target !== '-') {
    if (syntax !== undefined) refuse('--syntax is for code on standard input')
    return withCodebase(options, log, async (opened) => {
      const request = {
        command: 'explain',
        target,
        language: options.language ?? stepLanguageOf(opened.settings.language),
      } as const
      await (isPlain ? printPlain(await study(opened.codebase, request)) : printStudy(opened, request, options, log))
    })
  }
  if (process.stdin.isTTY && target === undefined) refuse('name a function, or pipe its code in')
  if (format && NEEDS_FILES.includes(format)) refuse(`--format ${format} needs a function of a repository`)
  const tour = await explainProvided(await readInput(), language, syntax)
  await (isPlain ? printPlain(tour) : printTour({ tour, links: {}, style: 'tour' }, 'explain', options))
}

function wrongLanguage(given = ''): string {
  const hint = syntaxNamed(given) ? ', and name a programming language with --syntax' : ''
  return `steps are told in English or Thai: give --language en or th${hint}`
}

/** A stray byte, as in a comment in another code page, does no harm. */
async function readInput(): Promise<string> {
  const tooLong = new UserError(
    `The input has over ${number(MOST_PARSED_CHARACTERS)} characters: pipe in one function.`,
  )
  let bytes = Buffer.alloc(0)
  for await (const chunk of process.stdin as AsyncIterable<Buffer>) {
    bytes = Buffer.concat([bytes, chunk])
    if (bytes.length > MOST_BYTES_A_CHARACTER * MOST_PARSED_CHARACTERS) throw tooLong
  }
  const text = new TextDecoder(encodingOf(bytes) ?? 'utf-8').decode(bytes)
  if (text.length > MOST_PARSED_CHARACTERS) throw tooLong
  return text.replace(/\r\n?/g, '\n')
}
