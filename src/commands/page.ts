import { readFile } from 'node:fs/promises'
import { gunzipSync } from 'node:zlib'
import { UserError } from '../base/errors.ts'
import { renderPage } from '../formats/reading/page.ts'
import type { ReadingOptions } from '../formats/reading/sections.ts'
import type { Tour } from '../tour/tour.ts'

/** The bundler puts the page's script beside the code, compressed. */
export async function renderBundledPage(tour: Tour, options: ReadingOptions): Promise<string> {
  const packed = await readFile(new URL('page.js.gz', import.meta.url)).catch(() => {
    throw new UserError('dist/page.js.gz, which the html format needs, is missing: install pr-tour again.')
  })
  return renderPage(tour, options, gunzipSync(packed).toString())
}
