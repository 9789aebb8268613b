import * as z from 'zod'
import type { Log } from '../base/log.ts'
import { tourChange } from '../commands/change-tour.ts'
import { resolveRange } from '../commands/range.ts'
import { readChosenSettings } from '../commands/settings.ts'
import { study } from '../commands/study.ts'
import type { GitRepository } from '../repository/git-repository.ts'
import { Codebase } from '../survey/codebase.ts'
import { DEPTHS, type StudyRequest } from '../tour/study/request.ts'
import type { Tour } from '../tour/tour.ts'
import { checkOptions, COMMON_OPTIONS, TEXT } from './options.ts'
import { type RepositoryOptions, withRepository } from './repository.ts'

export interface ChangeOptions extends RepositoryOptions {
  command?: 'diff'
  /** `BASE[...HEAD]`. By default, `HEAD` against the default branch. */
  range?: string
  title?: string
  /** The text, not a path. */
  description?: string
  /** Adds the unchanged steps that the format `walkthrough` passes through. */
  walkthrough?: boolean
  /** The path of a settings file, in place of the base branch's. */
  config?: string
}

export interface CodeOptions extends RepositoryOptions, StudyRequest {
  /** By default, `HEAD`. */
  ref?: string
  /** The path of a settings file, in place of the commit's. */
  config?: string
}

const OPTIONS = z.discriminatedUnion('command', [
  z.strictObject({
    ...COMMON_OPTIONS,
    command: z.literal('diff').optional(),
    range: TEXT,
    title: TEXT,
    description: TEXT,
    walkthrough: z.boolean().optional(),
    config: TEXT,
  }),
  z.strictObject({
    ...COMMON_OPTIONS,
    command: z.enum(['code', 'trace', 'explain', 'explore', 'incident', 'guide']),
    target: TEXT,
    input: TEXT,
    from: TEXT,
    persona: TEXT,
    depth: z.enum(DEPTHS).optional(),
    language: TEXT,
    id: TEXT,
    ref: TEXT,
    config: TEXT,
  }),
])

/** A checked tour of a change or, with a `command` such as `code`, of one commit. Uncommitted work is not read. */
export async function buildTour(options: ChangeOptions | CodeOptions = {}): Promise<Tour> {
  checkOptions('buildTour', OPTIONS, options)
  return withRepository(options, (repository, log) =>
    isOfChange(options) ? tourOfChange(repository, options, log) : tourOfCode(repository, options, log),
  )
}

function isOfChange(options: ChangeOptions | CodeOptions): options is ChangeOptions {
  return (options.command ?? 'diff') === 'diff'
}

async function tourOfChange(repository: GitRepository, options: ChangeOptions, log: Log): Promise<Tour> {
  const { title, description, walkthrough: hops } = options
  const { base, headName, settings } = await resolveRange(repository, options, log)
  const head = await repository.resolve(headName)
  return tourChange(repository, { base, head, title, description, settings, hops }, log)
}

async function tourOfCode(repository: GitRepository, options: CodeOptions, log: Log): Promise<Tour> {
  const commit = await repository.resolve(options.ref ?? 'HEAD')
  const settings = await readChosenSettings(repository, commit, options.config, log)
  const codebase = await Codebase.open(repository, commit, settings)
  return study(codebase, options)
}
