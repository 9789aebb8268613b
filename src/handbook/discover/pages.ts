import { groupBy, largestGroups, unique } from '../../base/collections.ts'
import { count, number } from '../../base/prose.ts'
import { languageOf } from '../../code/languages/registry.ts'
import { type Blocks, codeSpan, heading, paragraph, prose, table } from '../../formats/nodes.ts'
import type { Codebase } from '../../survey/codebase.ts'
import { isInHandbook } from '../layout.ts'
import type { CodeLinks } from '../links.ts'
import { listed, sectionLink } from '../print.ts'
import { entryTable, KINDS } from './entry-table.ts'
import { homeOf, MOST_TOKENS, type Plan, tokensOf } from './section.ts'

/** Code, though not the project's own source. */
const OTHER_CODE = ['generated', 'vendored', 'migration']
const MOST_NAMED = 30

export function entryPointsPage({ entries, sectionAt }: Plan, links: CodeLinks): Blocks {
  const told = {
    title: 'Explained in',
    cell: (entry: Plan['entries'][number]) => {
      const section = sectionAt(homeOf(entry))
      return section && sectionLink(section, 'top')
    },
  }
  const groups = groupBy(entries, ({ kind, isAside }) => KINDS[kind].many + (isAside ? ', beside the product' : ''))
  return [
    heading(1, 'Entry points'),
    paragraph(
      entries.length > 0
        ? 'Where control enters the code. What runs in production comes first.'
        : 'No program, route, command, job or export was found, so the sections follow which files use which.',
    ),
    [...groups].map(([title, own]) => [heading(2, title), entryTable(own, links, told)]),
  ]
}

export function coveragePage(plan: Plan, codebase: Codebase, links: CodeLinks): Blocks {
  const { sections, uncovered } = plan
  const covered = coveredFiles(plan)
  const others = codebase.files.filter(({ path, role }) => role !== 'source' && !isInHandbook(path))
  const roles = largestGroups(others, ({ role }) => role)
  return [
    heading(1, 'Coverage plan'),
    paragraph(
      `Of ${count(covered + uncovered.length, 'source file')}, ${number(covered)} ${covered === 1 ? 'is' : 'are'} in `,
      `${count(sections.length, 'section')} and ${number(uncovered.length)} ${uncovered.length === 1 ? 'is' : 'are'} not covered. `,
      'A file goes with the entry points that reach it, or with the shared code if several do. ',
      `No section reads more than ${number(MOST_TOKENS)} tokens.`,
    ),
    roles.length > 0 &&
      paragraph(
        `${count(others.length, 'other file is', 'other files are')} not source: `,
        listed(roles.map(([role, own]) => `${number(own.length)} ${role}`)),
        '.',
      ),
    OTHER_CODE.map((role) => {
      const own = others.filter((file) => file.role === role && languageOf(file.path))
      const named = listed(links.files(own), MOST_NAMED)
      return own.length > 0 && paragraph(`Left out as ${role} code: `, named, '.')
    }),
    sections.map((section) => [
      heading(2, sectionLink(section, 'top')),
      paragraph(
        codeSpan(section.id),
        `: ${count(section.files.length, 'file')}, about ${count(tokensOf(section.files), 'token')}.`,
      ),
      table([
        ['File', 'Why it is here'],
        ...section.files.map(({ path, why }) => [links.place({ path, ...section.lines }), prose(why)]),
      ]),
    ]),
    uncovered.length > 0 && [
      heading(2, 'Not covered'),
      table([['File', 'Why'], ...uncovered.map(({ path, reason }) => [links.place({ path }), prose(reason)])]),
    ],
  ]
}

export function coveredFiles({ sections }: Plan): number {
  return unique(sections.flatMap(({ files }) => files.map(({ path }) => path))).length
}
