import { isUtf8 } from 'node:buffer'
import { chmod, readFile, realpath, stat } from 'node:fs/promises'
import { isAbsolute, relative, sep } from 'node:path'
import { unique } from '../base/collections.ts'
import { UserError } from '../base/errors.ts'
import { shortCommit } from '../base/hashes.ts'
import type { Log } from '../base/log.ts'
import { printable } from '../base/printable.ts'
import { count, shorten } from '../base/prose.ts'
import { type SavedFile, SavedTourCheck, type Verdict } from '../commands/check-saved-tour.ts'
import { writeWhole } from '../commands/write-file.ts'
import { GitRepository } from '../repository/git-repository.ts'
import { readSavedTour } from '../tour/saved/read.ts'
import type { Finding, SavedTour } from '../tour/saved/saved-tour.ts'
import { topOf } from './locate.ts'

export interface CheckOptions {
  repo: string
  ref?: string
  fix?: boolean
}

const MOST_BYTES = 10_000_000
const LONGEST_TITLE = 40

/** Prints a line for each finding and one for each file. Returns whether no fault is left. */
export async function runCheck(names: string[], options: CheckOptions, log: Log): Promise<boolean> {
  const repository = await GitRepository.open(options.repo)
  try {
    const head = await repository.resolve(options.ref ?? 'HEAD')
    const checker = new SavedTourCheck(repository, head, options.ref === undefined ? await repository.snapshot() : head)
    if (await repository.isShallow())
      log.warn('This clone is shallow, so moved code may go unnoticed: run "git fetch --unshallow".')
    const top = await topOf(options.repo)
    const files = new Map<string, SavedFile>()
    let isSound = true
    for (const name of unique(names)) {
      try {
        files.set(name, await readSavedFile(name, top))
      } catch (error) {
        if (!(error instanceof UserError)) throw error
        print(name, error.message)
        isSound = false
      }
    }
    const tours = [...files.values()].map(({ tour }) => tour)
    for (const [name, file] of files) {
      const verdict = await checker.check(file, tours)
      if (!(await report(name, file, verdict, options.fix))) isSound = false
    }
    return isSound
  } finally {
    await repository.close()
  }
}

async function readSavedFile(name: string, top: string | undefined): Promise<SavedFile> {
  const found = await stat(name).catch(() => undefined)
  if (!found) throw new UserError('there is no such file: check its path, which starts from the current folder')
  if (!found.isFile()) throw new UserError('it is not a file: name the tours themselves, as in .tours/*.tour')
  if (found.size > MOST_BYTES) throw new UserError('it is over 10 MB: split it into several tours')
  const bytes = await readFile(name).catch(() => {
    throw new UserError('it could not be read: check its permissions')
  })
  if (!isUtf8(bytes) || bytes.includes(0))
    throw new UserError('it is not UTF-8, which the editors expect: save it as UTF-8')
  const text = bytes.toString()
  const path = top && relative(top, await realpath(name))
  const isInside = path && !isAbsolute(path) && !path.startsWith(`..${sep}`)
  return { tour: readSavedTour(name, text), text, path: isInside ? path.replaceAll(sep, '/') : undefined }
}

/** Writes the fix first, so that nothing is called fixed that is not. */
async function report(name: string, { tour }: SavedFile, { findings, fix }: Verdict, mayFix = false): Promise<boolean> {
  const fixed = mayFix && fix && 'text' in fix ? fix : undefined
  if (fixed) await replaceFile(name, fixed.text)
  const isFixed = ({ kind }: Finding): boolean => fixed !== undefined && kind === 'moved'
  for (const finding of findings) print(name, findingText(finding, tour) + (isFixed(finding) ? ': fixed' : ''))
  if (mayFix && fix && 'refusal' in fix) print(name, `not fixed: ${fix.refusal}`)
  if (fixed?.pinnedTo) {
    const isAnyGone = findings.some(({ kind }) => kind === 'gone')
    const advice = isAnyGone ? ': mend the steps whose code was removed now, since a later check cannot tell' : ''
    print(name, `it now names the commit ${shortCommit(fixed.pinnedTo)}${advice}`)
  }
  const faults = findings.filter((finding) => finding.kind !== 'unchecked' && !isFixed(finding))
  const fixable = mayFix ? 0 : faults.filter(({ kind }) => kind === 'moved').length
  const verdict = faults.length === 0 ? 'no faults' : count(faults.length, 'fault')
  print(name, `${count(tour.stepTitles.length, 'step')}, ${verdict}${fixable > 0 ? `; --fix mends ${fixable}` : ''}`)
  return faults.length === 0
}

function findingText({ step, kind, text }: Finding, { stepTitles }: SavedTour): string {
  const title = step && stepTitles[step - 1]
  const where = step ? `step ${step}${title ? ` (${shorten(title, LONGEST_TITLE)})` : ''}: ` : ''
  return `${where}${kind === 'unchecked' ? 'not checked: ' : ''}${text}`
}

/** A link stays a link, and the file keeps its mode. */
async function replaceFile(name: string, text: string): Promise<void> {
  const path = await realpath(name)
  const { mode } = await stat(path)
  await writeWhole(path, text)
  await chmod(path, mode)
}

function print(name: string, text: string): void {
  console.log(printable(`${name}: ${text}`))
}
