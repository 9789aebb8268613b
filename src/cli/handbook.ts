import { realpath, stat } from 'node:fs/promises'
import { basename, dirname, isAbsolute, join, relative, resolve, sep } from 'node:path'
import { UserError } from '../base/errors.ts'
import type { Log } from '../base/log.ts'
import { printable } from '../base/printable.ts'
import type { LinkTarget } from '../formats/links.ts'
import { FOLDER } from '../handbook/layout.ts'
import { writeHandbook } from '../handbook/write.ts'
import { type OpenCodebase, withCodebase } from './codebase.ts'
import { locate, topOf } from './locate.ts'
import { wordingOf, type WordingOptions } from './wording.ts'

export interface HandbookFlags extends WordingOptions {
  repo?: string
  ref?: string
  output?: string
  config?: string
  singleFile?: boolean
}

export async function runHandbook(dir: string | undefined, flags: HandbookFlags, log: Log): Promise<void> {
  const target = resolve(flags.repo ?? '.', dir ?? '.')
  if (!(await stat(target).catch(() => undefined))?.isDirectory()) {
    throw new UserError(`There is no folder at ${relative('.', target)}: name the folder of the code to explain.`)
  }
  const { top, unversioned } = await locate(target)
  const isBare = !unversioned && (await topOf(target)) === undefined
  const folder = flags.output ?? relative('.', join(isBare ? '.' : target, FOLDER))
  const { model, language } = await wordingOf({ ...flags, repo: target })
  await withCodebase({ ...flags, repo: target }, log, async (opened) => {
    const links = await linksFor(opened, folder, isBare ? undefined : top, flags)
    if (links.repoUrl === undefined && (isBare || flags.ref !== undefined)) {
      log.warn('This repository has no origin on GitHub, so the links hold only in a work tree at the same commit.')
    }
    const { start } = await writeHandbook(opened.codebase, {
      folder,
      links,
      singleFile: flags.singleFile,
      model,
      voice: { ...opened.settings, language: language ?? opened.settings.language },
      log,
    })
    console.log(printable(start))
  })
}

/** A handbook in the work tree links the files beside it. Any other is pinned to its commit, where that has an address. */
async function linksFor(
  { links, uncommitted }: OpenCodebase,
  folder: string,
  top: string | undefined,
  { ref }: HandbookFlags,
): Promise<LinkTarget> {
  if (top === undefined) return links
  const way = relative(await realPlace(resolve(folder)), await realpath(top))
  const steps = way.split(sep).filter(Boolean)
  const isInside = steps.every((step) => step === '..')
  if (links.repoUrl && !uncommitted && (ref !== undefined || !isInside)) return links
  const encoded = steps.map((step) => `${encodeURIComponent(step).replaceAll('(', '%28').replaceAll(')', '%29')}/`)
  // No relative path leads to another drive.
  return isAbsolute(way) ? {} : { root: encoded.join('') }
}

/** Where a path that may not exist yet really is. */
function realPlace(path: string): Promise<string> {
  return realpath(path).catch(async () =>
    dirname(path) === path ? path : join(await realPlace(dirname(path)), basename(path)),
  )
}
