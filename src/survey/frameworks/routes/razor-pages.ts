import type { SourceFile } from '../../../code/source-file.ts'
import { isRunnable } from '../../../code/symbols.ts'
import { UNKNOWN } from '../../facts.ts'
import { markNamed, marksOf } from '../reading/invocations.ts'
import { someShow } from '../reading/outline.ts'
import type { Values } from '../reading/values.ts'
import { spellingIn } from './asp-net-spelling.ts'
import { guardsAmong } from './asp-net.ts'
import { type FoundRoute, type Framework, joined, withoutLastSlash } from './framework.ts'

const PAGE = /(?:^|\/)(?:Areas\/(\w+)\/)?Pages\/(.+)\.cshtml\.cs$/
const DIRECTIVE = /^\uFEFF?@page\b(?:[ \t]{1,8}"([^"\n]{0,300})")?/m
const HANDLER = /^On(Get|Post|Put|Patch|Delete)([A-Z]\w*?)??(?:Async)?$/
const HANDLER_STEP = /\{handler\??\}/
const MOVES_PAGES = /\bWithRazorPagesRoot\(|\.RootDirectory = "/

/** A page's path is its file's, with what its `@page` line adds. Its model's `OnGet` and `OnPost` answer. */
export const razorPages: Framework = {
  name: 'ASP.NET',
  family: 'c-sharp',
  sign: /\bPageModel\b/,
  handles: /\bPageModel\b/,
  wiring: {
    words: ['PageRouteTransformerConvention', 'IOutboundParameterTransformer', 'WithRazorPagesRoot', 'RootDirectory'],
    text: /Transformer|RazorPages/,
  },
  settingsFor: (path) => (PAGE.test(path) ? [markupOf(path)] : []),
  read: (files, values) => {
    const spell = spellingIn(files, /\bPageRouteTransformerConvention\(/)
    const isMoved = someShow(files, MOVES_PAGES)
    return files.flatMap((file) => {
      const [, area = '', page] = PAGE.exec(file.path) ?? []
      const [directive, template = ''] = DIRECTIVE.exec(values.settings.get(markupOf(file.path)) ?? '') ?? []
      if (!page || !directive) return []
      const steps = [area, ...page.replace(/(^|\/)Index$/, '').split('/')].filter(Boolean)
      const url = /^~?\//.test(template)
        ? template.replace(/^~/, '')
        : joined(isMoved ? UNKNOWN : '', ...steps.map((step) => spell(step, file.path)), template)
      return routesOfPage(file, url, values)
    })
  },
}

function markupOf(path: string): string {
  return path.replace(/\.cs$/, '')
}

function routesOfPage(file: SourceFile, url: string, values: Values): FoundRoute[] {
  return file.symbols.flatMap((symbol) => {
    const [, verb, name = ''] = HANDLER.exec(symbol.shortName) ?? []
    if (!verb || !symbol.parent || !isRunnable(symbol) || !symbol.modifiers?.includes('public')) return []
    if (markNamed(symbol, /^NonHandler$/)) return []
    const marks = values.ancestry({ symbol: symbol.parent, file }).flatMap((type) => marksOf(type.symbol))
    return {
      path: file.path,
      line: symbol.start,
      method: verb.toUpperCase(),
      url:
        withoutLastSlash(url.replace(HANDLER_STEP, name)) + (name && !HANDLER_STEP.test(url) ? `?handler=${name}` : ''),
      guards: guardsAmong(marks),
      handler: { symbol, file },
    }
  })
}
