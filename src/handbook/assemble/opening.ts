import { groupBy, unique } from '../../base/collections.ts'
import { count, INFERENCE, number, plainText } from '../../base/prose.ts'
import { chart } from '../../formats/chart.ts'
import { type Blocks, codeSpan, heading, link, paragraph, prose } from '../../formats/nodes.ts'
import { entitiesOf } from '../../survey/entities.ts'
import { projectOf } from '../../survey/project.ts'
import { purposeOf } from '../../survey/purpose.ts'
import { neighborsOf } from '../discover/neighbors.ts'
import { coveredFiles } from '../discover/pages.ts'
import type { Section, Standing } from '../discover/section.ts'
import { COVERAGE_PLAN, ENTRY_POINTS, OPEN_QUESTIONS } from '../layout.ts'
import { listed, numbered, quoted } from '../print.ts'
import { coreOf } from '../trace/lead.ts'
import type { Whole } from '../trace/setting.ts'

const MOST = { languages: 3, stack: 8, entities: 6, charted: 10, arrowsEach: 2 }
const GROUPS: Record<Standing, string> = {
  entered: 'From the entry points',
  shared: 'What they share',
  unreached: 'What no entry point was found to reach',
  aside: 'Examples, tools and migrations',
}

/** What the project is, how its sections fit, and the contents. `up` leads to the top of the handbook. */
export async function openingOf(
  whole: Whole,
  up: string,
  addressOf: (id: string) => string,
  gaps: ReadonlySet<Section>,
): Promise<Blocks> {
  const { codebase, plan, links } = whole
  const { name, purpose, languages, stack } = await projectOf(codebase)
  const tools = stack.filter(({ kind }) => kind !== 'tests').map((item) => item.name)
  const entities = (await entitiesOf(codebase)).filter((each) => plan.sectionAt(each)?.standing !== 'aside')
  const stored = unique(entities.toSorted((a, b) => b.relations.length - a.relations.length).map((each) => each.name))
  const covered = coveredFiles(plan)
  const row = (section: Section): Blocks => {
    const [core] = coreOf({ ...whole, section })
    const note = gaps.has(section) ? 'a gap' : count(section.files.length, 'file')
    return paragraph(
      link(addressOf(section.id), prose(section.title)),
      ` (${note})`,
      core && [': ', quoted(purposeOf(core))],
    )
  }
  return [
    heading(1, name ? [prose(name), ': a handbook'] : 'Handbook'),
    purpose && paragraph(quoted(purpose.text), ' (', links.site(purpose), ')'),
    paragraph(
      languages.length > 0 && [
        'It is written in ',
        listed(languages.slice(0, MOST.languages).map((each) => each.name)),
        tools.length > 0 && [', with ', listed(tools, MOST.stack)],
        '. ',
      ],
      stored.length > 0 && ['It stores ', listed(stored.map(codeSpan), MOST.entities), '. '],
      'The sections begin at its ',
      link(up + ENTRY_POINTS, 'entry points'),
      ' and follow the calls from there, so read the first, and then the one nearest to your task. They cover ',
      link(up + COVERAGE_PLAN, `${number(covered)} of ${count(covered + plan.uncovered.length, 'source file')}`),
      `. A guess is marked ${INFERENCE}, and what is partial or unsure is among the `,
      link(up + OPEN_QUESTIONS, 'open questions'),
      '.',
    ),
    sectionChart(whole),
    heading(2, 'Contents'),
    [...groupBy(plan.sections, ({ standing }) => standing)].map(([standing, own], _, all) => {
      const list = numbered(own.map(row))
      const start = plan.sections.findIndex((section) => section === own[0]) + 1
      return [all.length > 1 && paragraph(`${GROUPS[standing]}:`), list && { ...list, start }]
    }),
  ]
}

/** The first sections and those that they use most, each with an arrow to its closest. */
function sectionChart({ plan, graph }: Whole): Blocks {
  const product = plan.sections.filter(({ standing }) => standing === 'entered' || standing === 'shared')
  const near = new Map(product.map((section) => [section, neighborsOf(section, plan, graph)]))
  const weightOf = (section: Section): number =>
    section === product[0] ? Infinity : (near.get(section)?.users.length ?? 0) + Math.sqrt(section.entries.length)
  const drawn = new Set(product.toSorted((a, b) => weightOf(b) - weightOf(a)).slice(0, MOST.charted))
  const arrows = [...drawn].flatMap((from) =>
    (near.get(from)?.used ?? [])
      .filter(({ section }) => drawn.has(section))
      .slice(0, from === product[0] ? MOST.charted / 2 : MOST.arrowsEach)
      .map(({ section }) => ({ from: from.id, to: section.id, inferred: false })),
  )
  const nodes = product
    .filter(({ id }) => arrows.some(({ from, to }) => from === id || to === id))
    .map((section) => ({
      id: section.id,
      label: `${plan.sections.indexOf(section) + 1}. ${plainText(section.title)}`,
      shape: section.standing === 'shared' ? ('trapezoid' as const) : ('rectangle' as const),
    }))
  return (
    arrows.length > 1 && [
      paragraph('An arrow leads from a section to those that it uses most.'),
      chart(nodes, arrows, 'stacked'),
    ]
  )
}
