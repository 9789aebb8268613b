import { count, number, type Prose } from '../../base/prose.ts'
import { toMarkdown } from '../../formats/escape.ts'
import { bullets, heading, link, paragraph, prose, sentence, strong, table } from '../../formats/nodes.ts'
import { sectionFile } from '../layout.ts'
import { CHECKS, type Validation } from './validate.ts'

const CLAIMS = { ...CHECKS, Notes: { holds: "A second conversation finds the model's words true to the code" } }

/** `remark` is whatever else a reader should know of this run. */
export function reportOf(
  { id, title }: { id: string; title: Prose },
  { checked, corrections }: Pick<Validation, 'checked' | 'corrections'>,
  remark?: Prose,
): string {
  const rows = Object.entries(CLAIMS).flatMap(([kind, { holds }]) => {
    const faults = corrections.filter((each) => each.kind === kind).length
    return holds && checked.has(kind) ? [[kind, holds, number(checked.get(kind) ?? 0), number(faults)]] : []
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
