import type { Log } from '../base/log.ts'
import { readCodeTourTexts } from '../commands/codetour-texts.ts'
import { readExtraCode } from '../commands/reading.ts'
import { study } from '../commands/study.ts'
import { wordTours } from '../commands/wording.ts'
import type { StudyRequest } from '../tour/study/request.ts'
import { type CodebaseOptions, type OpenCodebase, withCodebase } from './codebase.ts'
import { type OutputOptions, printTour, viewOf } from './output.ts'

import { wordingOf, type WordingOptions } from './wording.ts'

export type StudyOptions = CodebaseOptions & OutputOptions & WordingOptions

export async function runStudy(request: StudyRequest, options: StudyOptions, log: Log): Promise<void> {
  await withCodebase(options, log, (opened) => printStudy(opened, request, options, log))
}

export async function printStudy(
  { codebase, settings, uncommitted, ...addresses }: OpenCodebase,
  request: StudyRequest,
  options: StudyOptions,
  log: Log,
): Promise<void> {
  const { repository } = codebase
  const wording = await wordingOf(options)
  const planned = await study(codebase, request)
  const tour = { ...planned, ...(uncommitted && { uncommitted }) }
  const worded = await wordTours({ tour }, { ...wording, repository, settings }, log)
  const texts = options.format === 'codetour' ? await readCodeTourTexts(repository, worded.tour) : undefined
  const extraCode = await readExtraCode(repository, worded.tour, [viewOf(options, worded.tour)])
  await printTour({ ...worded, ...extraCode, ...addresses, texts, style: 'tour' }, request.command, options)
}
