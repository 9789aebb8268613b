import { compareText, unique } from '../base/collections.ts'
import { messageOf, UserError } from '../base/errors.ts'
import { type Prose, shorten } from '../base/prose.ts'
import { withoutSecrets } from '../base/secrets.ts'
import type { Section } from './discover/section.ts'
import type { HandbookFolder } from './folder.ts'
import { reportFile, sectionFile } from './layout.ts'
import { Page } from './markdown.ts'
import { type Narrator, withNotes } from './model/notes.ts'
import { digest, type Entry, type State } from './state.ts'
import { gapSection, traceSection } from './trace/section.ts'
import type { Setting, Whole } from './trace/setting.ts'
import type { Ground } from './validate/check.ts'
import { gapReportOf, reportOf } from './validate/report.ts'
import { validate, type Validation } from './validate/validate.ts'

export interface Workshop extends Whole, Ground {
  folder: HandbookFolder
  state: State
  narrator?: Narrator
  /** The commit that links are pinned to, if they are. */
  pinned?: string
}

export interface Made {
  section: Section
  page: Page
  outcome: 'written' | 'kept' | 'gap'
  /** Why it is a gap, or why it lacks the model's words. */
  cause?: Prose
}

type Finished = Omit<Made, 'section'> & { report: string; cites?: string[] }

const LONGEST_CAUSE = 300

/** Writes one section and its report, unless an earlier run has. Only a failure to write a file is thrown. */
export async function makeSection(section: Section, workshop: Workshop): Promise<Made> {
  const { folder, state, pinned } = workshop
  const setting = { ...workshop, section }
  const { report, cites, ...made } = await kept(setting)
    .then((found) => found ?? written(setting))
    .catch((error: unknown) => gap(setting, causeOf(error)))
  await folder.write(sectionFile(section.id), made.page.text)
  await folder.write(reportFile(section.id), report)
  const entry: Entry | undefined = cites && {
    id: section.id,
    inputs: await inputsOf(setting, cites),
    cites,
    written: digest([made.page.text, report]),
    commit: pinned,
    isUnworded: made.cause !== undefined,
  }
  await state.set(section.id, entry)
  return { ...made, section }
}

/** An earlier run's section, if nothing that it was made from has changed. Anyone may have edited it since. */
async function kept(setting: Workshop & Setting): Promise<Finished | undefined> {
  const { folder, state, section, links, pinned } = setting
  const entry = state.get(section.id)
  if (!entry || entry.isUnworded || entry.inputs !== (await inputsOf(setting, entry.cites))) return undefined
  const [text, report = ''] = await Promise.all([
    folder.read(sectionFile(section.id)),
    folder.read(reportFile(section.id)),
  ])
  if (!text?.startsWith('# ')) return undefined
  const earlier = pinned && entry.commit ? links.base.replace(pinned, entry.commit) : links.base
  const validation = await validate(text.replaceAll(`](${earlier}`, `](${links.base}`), setting)
  const isAsWritten = entry.written === digest([text, report]) && validation.corrections.length === 0
  const remark = 'It was kept from an earlier run, and has been edited since'
  return {
    page: validation.page,
    outcome: 'kept',
    report: isAsWritten ? report : reportOf(section, validation, remark),
    cites: unique([...entry.cites, ...validation.cites]),
  }
}

async function written(setting: Workshop & Setting): Promise<Finished> {
  const { section, narrator, codebase, links, sections } = setting
  const ground = { codebase, links, sections }
  const factual = await validate(await traceSection(setting), ground)
  const finished = (validation: Validation, cause?: Prose): Finished => ({
    page: validation.page,
    outcome: 'written',
    cause,
    report: reportOf(section, validation, cause && `It has no notes from the model: ${cause}`),
    cites: validation.cites,
  })
  if (!narrator) return finished(factual)
  try {
    const noted = await withNotes(factual.page, ground, narrator)
    const worded = await validate(noted.markdown, ground)
    worded.checked.set('Notes', noted.notes)
    return finished({ ...worded, corrections: [...factual.corrections, ...noted.corrections, ...worded.corrections] })
  } catch (error) {
    if (!(error instanceof UserError)) throw error
    return finished(factual, causeOf(error))
  }
}

function gap(setting: Setting, cause: Prose): Finished {
  return {
    page: new Page(gapSection(setting, cause)),
    outcome: 'gap',
    cause,
    report: gapReportOf(setting.section.title, cause),
  }
}

async function inputsOf(
  { codebase, plan, section, links, narrator, pinned }: Workshop & Setting,
  cites: string[],
): Promise<string> {
  const paths = unique([...section.files.map(({ path }) => path), ...cites]).sort(compareText)
  const files = await Promise.all(
    paths.map(async (path) => {
      const home = plan.sectionAt({ path, line: 1 })
      return [path, digest(codebase.roleOf(path) ? ((await codebase.text(path)) ?? '') : null), home?.id, home?.title]
    }),
  )
  const entries = section.entries.map(({ kind, label, route }) => [kind, label, route?.guards])
  const base = pinned ? links.base.replace(pinned, '') : links.base
  return digest([{ ...section, entries }, files, base, narrator?.name, narrator?.voice])
}

function causeOf(error: unknown): Prose {
  return shorten(withoutSecrets(messageOf(error)), LONGEST_CAUSE).replace(/\.$/, '')
}
