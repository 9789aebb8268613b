import { unique } from '../base/collections.ts'
import type { Log } from '../base/log.ts'
import { count, number, plainText } from '../base/prose.ts'
import type { LinkTarget } from '../formats/links.ts'
import type { ModelChoice } from '../narration/model-choice.ts'
import { Model } from '../narration/model.ts'
import type { Voice } from '../narration/prompt.ts'
import type { Codebase } from '../survey/codebase.ts'
import { openQuestions } from './assemble/questions.ts'
import { unifiedFiles } from './assemble/unified.ts'
import { FileGraph } from './discover/file-graph.ts'
import { coveragePage, coveredFiles, entryPointsPage } from './discover/pages.ts'
import { planHandbook } from './discover/plan.ts'
import type { Section } from './discover/section.ts'
import { HandbookFolder } from './folder.ts'
import {
  COVERAGE_PLAN,
  ENTRY_POINTS,
  INDEX,
  OPEN_QUESTIONS,
  reportFile,
  sectionFile,
  STATE,
  UNIFIED,
} from './layout.ts'
import { CodeLinks } from './links.ts'
import { type Made, makeSection, type Workshop } from './make-section.ts'
import { print } from './print.ts'
import { State } from './state.ts'

export interface HandbookOptions {
  /** Where the files go. It is made if it is missing. */
  folder: string
  /** With `repoUrl`, links are pinned to the commit. Otherwise `root` leads from `folder` to the repository's top. */
  links: LinkTarget
  singleFile?: boolean
  model?: ModelChoice
  voice?: Voice
  log: Log
}

export interface Handbook {
  /** The path of the file to read first. */
  start: string
  sections: number
  /** Of the sections, those that an earlier run had finished, and those that failed. */
  kept: number
  gaps: number
  sources: number
  covered: number
}

const MOST_AT_ONCE = 4

/** Discovers, traces, validates and assembles. What an earlier run finished is kept where its files have not changed. */
export async function writeHandbook(codebase: Codebase, options: HandbookOptions): Promise<Handbook> {
  const { model, log } = options
  const plan = await planHandbook(codebase)
  const ids = new Set(plan.sections.map(({ id }) => id))
  const folder = new HandbookFolder(options.folder)
  const names = [
    ENTRY_POINTS,
    COVERAGE_PLAN,
    OPEN_QUESTIONS,
    STATE,
    ...[...ids].flatMap((id) => [sectionFile(id), reportFile(id)]),
  ]
  await folder.claim([...names, UNIFIED, ...(options.singleFile ? [] : [INDEX])])

  const topLinks = new CodeLinks(codebase.commit, options.links, 0)
  await folder.write(ENTRY_POINTS, await print(entryPointsPage(plan, topLinks), codebase, topLinks))
  await folder.write(COVERAGE_PLAN, await print(coveragePage(plan, codebase, topLinks), codebase, topLinks))

  const { language, instructions } = options.voice ?? {}
  const workshop: Workshop = {
    codebase,
    plan,
    folder,
    graph: await FileGraph.of(codebase),
    links: new CodeLinks(codebase.commit, options.links, 1),
    sections: ids,
    state: await State.read(folder, ids),
    narrator: model && {
      model: new Model(model),
      name: `${model.provider}:${model.id}`,
      voice: { language, instructions },
    },
    pinned: options.links.repoUrl === undefined ? undefined : codebase.commit,
  }
  const made = await makeAll(plan.sections, workshop)

  const assembly = { ...workshop, topLinks, singleFile: options.singleFile }
  const unified = await unifiedFiles(made, assembly)
  await folder.claim([...unified.keys()])
  for (const [name, text] of unified) await folder.write(name, text)
  await folder.write(OPEN_QUESTIONS, openQuestions(made, assembly))
  await folder.keepOnly(new Set([...names, ...unified.keys()]))

  const covered = coveredFiles(plan)
  const handbook = {
    start: folder.pathOf(unified.has(UNIFIED) ? UNIFIED : INDEX),
    sections: made.length,
    kept: made.filter(({ outcome }) => outcome === 'kept').length,
    gaps: made.filter(({ outcome }) => outcome === 'gap').length,
    sources: covered + plan.uncovered.length,
    covered,
  }
  report(handbook, made, log)
  if (workshop.narrator) log.info(`The model used ${workshop.narrator.model.usage}.`)
  return handbook
}

/** In reading order, so that what runs in production is finished first. */
async function makeAll(sections: readonly Section[], workshop: Workshop): Promise<Made[]> {
  const queue = [...sections.entries()]
  const made: Made[] = []
  let done = 0
  const work = async (): Promise<void> => {
    try {
      for (let next = queue.shift(); next; next = queue.shift()) {
        made[next[0]] = await makeSection(next[1], workshop)
        workshop.codebase.progress('Writing and checking the sections', ++done, sections.length)
      }
    } finally {
      queue.length = 0
    }
  }
  // Whatever is under way ends before a failure is thrown, since the caller then closes the repository.
  const [failed] = (await Promise.allSettled(Array.from({ length: MOST_AT_ONCE }, work))).filter(
    (result) => result.status === 'rejected',
  )
  if (failed) throw failed.reason
  return made
}

/** "6 sections cover 8 of 10 source files". */
export function coverageOf({ sections, covered, sources }: Handbook): string {
  return `${count(sections, 'section covers', 'sections cover')} ${number(covered)} of ${count(sources, 'source file')}`
}

function report(handbook: Handbook, made: readonly Made[], log: Log): void {
  const { sections, kept, gaps } = handbook
  for (const { section, outcome, cause } of made) {
    if (outcome === 'gap') log.warn(`The section "${plainText(section.title)}" is a gap: ${cause}.`)
  }
  const unworded = made.filter(({ outcome, cause }) => outcome !== 'gap' && cause)
  if (unworded.length > 0) {
    const causes = unique(unworded.map(({ cause }) => cause))
      .slice(0, 2)
      .join('; ')
    log.warn(
      `${count(unworded.length, 'section has', 'sections have')} no notes from the model: ${causes}. Run again to go on.`,
    )
  }
  const outcomes = `${number(sections - kept - gaps)} written, ${number(kept)} unchanged, ${count(gaps, 'gap')}`
  log.info(`${coverageOf(handbook)}: ${outcomes}.`)
}
