import * as z from 'zod'
import { readExtraCode } from '../commands/reading.ts'
import { type Format, FORMATS, render } from '../commands/renderers.ts'
import { wordTours } from '../commands/wording.ts'
import { linkTargetOf } from '../formats/links.ts'
import type { Tour } from '../tour/tour.ts'
import { checkOptions, COMMON_OPTIONS, TEXT } from './options.ts'
import { type RepositoryOptions, withRepository } from './repository.ts'

export interface FormatOptions extends RepositoryOptions {
  /** The pull request that links point to. No request is made. */
  prUrl?: string
  /** Where there is no pull request: the repository's address on GitHub. With neither, links are paths. */
  repoUrl?: string
  /** For `codetour`: patterns in place of lines. */
  follow?: boolean
}

const OPTIONS = z.strictObject({
  ...COMMON_OPTIONS,
  format: z.enum(FORMATS),
  prUrl: TEXT,
  repoUrl: z
    .string()
    .regex(/^https?:\/\/[\w.:-]+\/[\w.-]+\/[\w.-]+$/, 'Give an address such as https://github.com/owner/name')
    .optional(),
  follow: z.boolean().optional(),
})
const WITH_CODE: readonly Format[] = ['markdown', 'html', 'codetour', 'brief']

/** The tour as text. `markdown`, `html`, `codetour` and `brief` read its code from `repo`; the others need none. */
export async function formatTour(tour: Tour, format: Format, options: FormatOptions = {}): Promise<string> {
  checkOptions('formatTour', OPTIONS, { ...options, format })
  const links = options.prUrl === undefined ? { repoUrl: options.repoUrl } : linkTargetOf(options.prUrl)
  const printable = { tour, links, remote: links.repoUrl, follow: options.follow, style: 'tour' } as const
  if (!WITH_CODE.includes(format)) return render(format, printable)
  return withRepository(options, async (repository, log) => {
    await repository.resolve(tour.head)
    const { brief } = await wordTours({ tour }, { repository, settings: {}, writesBrief: format === 'brief' }, log)
    return render(format, { ...printable, ...(await readExtraCode(repository, tour, [format])), brief })
  })
}
