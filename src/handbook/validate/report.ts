import { count, number, type Prose } from '../../base/prose.ts'
import { toMarkdown } from '../../formats/escape.ts'
import { bullets, heading, paragraph, prose, sentence, strong, table } from '../../formats/nodes.ts'
import { sectionFile } from '../layout.ts'
import { link } from '../links.ts'
import type { Validation } from './validate.ts'

const MEANINGS: Record<string, string> = {
  Paths: 'The file exists',
  Symbols: 'It is declared at exactly those lines',
  Snippets: "It is the file's own text",
  Calls: 'The caller makes it at that line, and in that order',
  Lines: 'The file has that line',
  Quotations: 'A cited file holds its words',
  Names: 'The code holds it',
  Notes: "A second conversation finds the model's words true to the code",
}

/** `remark` is whatever else a reader should know of this run. */
export function reportOf(
  { id, title }: { id: string; title: Prose },
  { checked, corrections }: Pick<Validation, 'checked' | 'corrections'>,
  remark?: Prose,
): string {
  const rows = Object.entries(MEANINGS).flatMap(([kind, meaning]) => {
    const faults = corrections.filter((each) => each.kind === kind).length
    return checked.has(kind) ? [[kind, meaning, number(checked.get(kind) ?? 0), number(faults)]] : []
  })
  const verdict = corrections.length > 0 ? `Passed after ${count(corrections.length, 'correction')}.` : 'Passed.'
  return toMarkdown([
    heading(1, 'Validation: ', prose(title)),
    paragraph(
      strong(verdict),
      ' ',
      link(`../${sectionFile(id)}`, 'The section'),
      ' was read back from its Markdown and held against the code.',
      remark && [' ', sentence(remark)],
    ),
    table([['Claims', 'What must hold', 'Checked', 'Corrected'], ...rows]),
    corrections.length > 0 && [
      heading(2, 'Corrections'),
      bullets(corrections.map(({ found, remedy }) => [sentence(found), ' ', sentence(remedy)])),
    ],
  ])
}

export function gapReportOf(title: Prose, cause: Prose): string {
  return toMarkdown([
    heading(1, 'Validation: ', prose(title)),
    paragraph(strong('Failed.'), ' The section is a gap: ', sentence(cause)),
  ])
}
