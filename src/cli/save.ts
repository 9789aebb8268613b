import { lstat, mkdir, readFile } from 'node:fs/promises'
import { join, posix, relative } from 'node:path'
import { UserError } from '../base/errors.ts'
import { HASH_KEY, LAST_LINE, type Mark } from '../commands/marks.ts'
import type { Format } from '../commands/renderers.ts'
import { writeWhole } from '../commands/write-file.ts'
import { askGit, fieldsOf } from '../repository/git-process.ts'
import { topOf } from './locate.ts'

/** What a tour is of, in the words that name its files. */
export interface Subject {
  /** A change's branch, or another tour's topic. */
  name: string
  /** Such as `pr-12`, where there is a better name than that. */
  focus: string
  persona: string
}

interface Place {
  /** Directly below the top of the work tree, or `''` for the top itself. */
  folder: string
  file: (subject: Subject) => string
  mark: Mark
}

const PLACES: Record<Format, Place> = {
  comment: { folder: 'walkthroughs', file: ({ name }) => `${name}.comment.md`, mark: LAST_LINE },
  walkthrough: { folder: 'walkthroughs', file: ({ name }) => `${name}.plan.md`, mark: LAST_LINE },
  brief: { folder: 'walkthroughs', file: ({ name }) => `${name}.brief.md`, mark: LAST_LINE },
  // Virgil would take any JSON in walkthroughs/ for its own.
  json: { folder: '', file: ({ focus }) => `tour-${focus}.json`, mark: HASH_KEY },
  codetour: { folder: '.tours', file: ({ persona, focus }) => `${persona}-${focus}.tour`, mark: HASH_KEY },
  virgil: { folder: 'walkthroughs', file: ({ focus }) => `${focus}.json`, mark: HASH_KEY },
  'virgil-md': { folder: 'walkthroughs', file: ({ focus }) => `${focus}.md`, mark: LAST_LINE },
  markdown: { folder: 'walkthroughs', file: ({ focus }) => `${focus}.tour.md`, mark: LAST_LINE },
  html: { folder: '', file: ({ focus }) => `walkthrough-${focus}.html`, mark: LAST_LINE },
}

/** Those of a handbook and of an exploration. */
const OTHER_SAVES = ['**/walkthrough/**/*.md', '**/walkthrough/.state.json', '.agent/explorations/*.md']

/** Its scripts may write files of their own, which have no mark. */
const SCRATCH = '.scratch/'

/** At three bytes a character, a name stays under the usual 255 bytes. */
const LONGEST_NAME = 72

/** What leads from a saved file's folder to the top of the work tree. */
export function rootFrom(format: Format): string {
  return PLACES[format].folder && '../'
}

/** Writes `text` to the format's customary place in `dir`'s work tree, or else in `dir`, and returns its path. */
export function saveTour(dir: string, format: Format, subject: Subject, text: string): Promise<string> {
  const { folder, file, mark } = PLACES[format]
  const name = file({ ...subject, name: fileName(subject.name), focus: fileName(subject.focus) })
  return saveAt(dir, posix.join(folder, name), text, mark)
}

/** `place` leads from the top of the work tree, with `/` between its parts. */
export async function saveAt(dir: string, place: string, text: string, mark = LAST_LINE): Promise<string> {
  let folder = relative('.', (await topOf(dir)) ?? dir) || '.'
  for (const name of place.split('/').slice(0, -1)) {
    folder = join(folder, name)
    // A link, which the branch under review may have added, could lead anywhere.
    await mkdir(folder).catch(() => undefined)
    if (!(await lstat(folder).catch(() => undefined))?.isDirectory()) {
      throw new UserError(`${folder} is not a plain folder, or could not be made: name another place with --output.`)
    }
  }
  const path = join(folder, posix.basename(place))
  if ((await lstat(path).catch(() => undefined)) && !(await isMarked(path, mark))) {
    throw new UserError(`${path} is not as pr-tour wrote it: move it, or name another place with --output.`)
  }
  await writeWhole(path, mark.add(text))
  return path
}

/** The saved tours that git does not track, from the top of the work tree. They are no part of the work to be toured. */
export async function untrackedSaves(dir: string): Promise<string[]> {
  const top = await topOf(dir)
  if (top === undefined) return []
  const globs = Object.values(PLACES).map(({ folder, file }) =>
    posix.join(folder, file({ name: '*', focus: '*', persona: '*' })),
  )
  const flags = ['-z', '--others', '--exclude-standard']
  const listed = await askGit(
    ['ls-files', ...flags, '--', ...[...globs, ...OTHER_SAVES, `${SCRATCH}**`].map((glob) => `:(glob)${glob}`)],
    { cwd: top },
  )
  const saves: string[] = []
  for (const path of fieldsOf(listed)) {
    if (path.startsWith(SCRATCH) || (await isMarked(join(top, path), LAST_LINE, HASH_KEY))) saves.push(path)
  }
  return saves
}

async function isMarked(path: string, ...marks: Mark[]): Promise<boolean> {
  if (!(await lstat(path)).isFile()) return false
  const text = await readFile(path, 'utf8').catch(() => '')
  return marks.some((mark) => mark.isOn(text))
}

function fileName(name: string): string {
  return name
    .replaceAll('/', '-')
    .replace(/[\\:*?"<>|\p{Cc}\p{Cf}]/gu, '')
    .slice(0, LONGEST_NAME)
}
