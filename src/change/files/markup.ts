import type { Prose } from '../../base/prose.ts'

const LONGEST_READ = 2000

/** One line of Markdown, reST, AsciiDoc or a doc comment, with links and emphasis reduced to their words. */
export function proseOf(markup: string): Prose {
  const text = markup
    .slice(0, LONGEST_READ)
    .replace(/(?:\s|&nbsp;)+/g, ' ')
    .replace(/:(?:issue|pr|pull|gh):`#?(\d+)`/g, '#$1')
    .replace(/:(?:user|ghsa|cve):`[^`]*`/g, '')
    .replace(/(:[\w:]{1,20}:)?`([^`<]+) <[^`>]+>`_{0,2}/g, (whole, role: string | undefined, label: string) =>
      role || whole.endsWith('_') ? label : whole,
    )
    .replace(
      /:[\w:]{1,20}:`([~!.]*)([^`]+)`/g,
      (_, marks: string, name: string) => `\`${marks.includes('~') ? name.split('.').at(-1) : name}\``,
    )
    .replace(/``([^`]+)``/g, '`$1`')
    .replace(
      /\{@(?:link|code|linkplain) #?([^{}]+)\}|<(?:see|paramref|typeparamref) \w+="(?:\w:)?([^"]+)" ?\/>|<(?:c|code|tt)>([^<]+)<\/\w+>/g,
      '`$1$2$3`',
    )
    .replace(/!\[[^[\]]*\]\([^()]*\)/g, '')
    .replace(/(?<![\w`\]])\[([^[\]]+)\](?:\((?:[^()]|\([^()]*\))*\)|\[[^[\]]*\])|\[(`[^`]+`)\]/g, '$1$2')
  const withoutEmphasis = text.replace(
    /`[^`]*`|(?<![\w*])(\*{1,3})([^\s*](?:[^*]*[^\s*])?)\1(?![\w*])|<\/?(?:a|b|i|p|em|strong|br|sub|sup|kbd|img|span)(?: [^<>]*)?\/?>|\\([*_#<>[\]])/g,
    (whole, _, words?: string, escaped?: string) => (whole.startsWith('`') ? whole : (words ?? escaped ?? '')),
  )
  // A single word between underscores may be a name.
  return withoutEmphasis
    .replace(/`[^`]*`|(?<!\w)(_{1,2})([^\s_`]+ [^_`]*[^\s_`])\1(?!\w)/g, (whole, _, words?: string) => words ?? whole)
    .replace(/ {2,}/g, ' ')
    .trim()
}
