import { UserError } from '../base/errors.ts'
import { shortCommit } from '../base/hashes.ts'
import type { Log } from '../base/log.ts'
import { code } from '../base/prose.ts'
import { type Printable, render } from '../commands/renderers.ts'
import { printableStudy } from '../commands/study.ts'
import { type OpenCodebase, withCodebase } from './codebase.ts'
import { printTour } from './output.ts'
import { saveAt } from './save.ts'
import type { StudyOptions } from './study.ts'
import { wordingOf } from './wording.ts'

const SAVED = { folder: '.agent/explorations', root: '../../' }

export async function runExplore(target: string | undefined, options: StudyOptions, log: Log): Promise<void> {
  const { format, output, save, narration } = options
  const isSaved = save && format === 'markdown'
  const isBrowsed =
    process.stdin.isTTY &&
    process.stdout.isTTY &&
    (isSaved || !format) &&
    output === undefined &&
    narration === undefined
  const fixedTime = timeFrom(process.env.SOURCE_DATE_EPOCH)
  const wording = await wordingOf(options)

  await withCodebase(options, log, async (opened) => {
    const { codebase, links, remote } = opened
    const pageOf = async (wanted: string | undefined, spokenAs?: string): Promise<Printable> => {
      const request = { command: 'explore' as const, target: wanted, spokenAs }
      const page = await printableStudy({ ...opened, wording }, request, [format ?? 'markdown'], log)
      return { ...page, links, remote }
    }
    const savePage = async (page: Printable): Promise<void> => {
      const time = fixedTime ?? new Date()
      const stamp = time.toISOString().slice(0, 19).replace(/[-:]/g, '').replace('T', '_')
      const text = await render('markdown', { ...dated(page, opened, time), links: { ...links, root: SAVED.root } })
      console.log(await saveAt(options.repo, `${SAVED.folder}/${page.tour.subject?.focus}_${stamp}.md`, text))
    }

    if (!isBrowsed) {
      const page = await pageOf(target)
      return isSaved ? savePage(page) : printTour(dated(page, opened, fixedTime), 'explore', options)
    }
    const { browse } = await import('./explore-menu.ts')
    await browse(codebase, target, async (wanted) => {
      const page = forTerminal(await pageOf(wanted, ''))
      await printTour(dated(page, opened, fixedTime ?? new Date()), 'explore', { repo: options.repo })
      if (isSaved) await savePage(await pageOf(wanted))
    })
  })
}

/** A function's chart, as lines of text, only says its steps again, and worse. */
function forTerminal(page: Printable): Printable {
  const stops = page.tour.stops.map((stop) =>
    stop.symbols.length > 0 ? { ...stop, passages: stop.passages?.filter(({ kind }) => kind !== 'chart') } : stop,
  )
  return { ...page, tour: { ...page.tour, stops } }
}

/** A page for a pipe has no time, so that the same code gives the same bytes. */
function dated(page: Printable, { uncommitted }: OpenCodebase, time: Date | undefined): Printable {
  const { tour } = page
  const when = time ? ` ${time.toISOString().slice(0, 16).replace('T', ' ')} UTC` : ''
  const note = `Generated${when} from ${uncommitted ? 'the files on disk' : `commit ${code(shortCommit(tour.head))}`}`
  return { ...page, tour: { ...tour, notes: [...tour.notes, note] } }
}

function timeFrom(epoch: string | undefined): Date | undefined {
  if (!epoch) return undefined
  if (/^\d{1,11}$/.test(epoch)) return new Date(Number(epoch) * 1000)
  throw new UserError(`SOURCE_DATE_EPOCH is "${epoch}": set it to a number of seconds since 1970, or unset it.`)
}
