import type { Log } from '../base/log.ts'
import { printableStudy } from '../commands/study.ts'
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
  const studied = { codebase, settings, uncommitted, wording: await wordingOf(options) }
  const view = viewOf(options)
  const toured = await printableStudy(studied, request, [view === 'comment' ? 'markdown' : view], log)
  await printTour({ ...toured, ...addresses }, request.command, options)
}
