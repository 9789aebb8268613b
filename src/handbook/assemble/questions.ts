import { groupBy, isDefined, unique } from '../../base/collections.ts'
import { count, INFERENCE } from '../../base/prose.ts'
import { toMarkdown } from '../../formats/escape.ts'
import { type Blocks, bullets, heading, type Inline, link, paragraph, prose, sentence } from '../../formats/nodes.ts'
import { COVERAGE_PLAN, sectionFile } from '../layout.ts'
import type { Made } from '../make-section.ts'
import { proseOf, wordsIn } from '../markdown.ts'
import { listed, sectionLink } from '../print.ts'
import { LEFT_OUT } from '../trace/section.ts'
import type { Assembly } from './unified.ts'

const MOST_NAMED = 4
const LONGEST_GUESS = 160

/** What is missing, partial or unsure. What the sections say of themselves is read from their text. */
export function openQuestions(made: readonly Made[], { plan, graph, topLinks }: Assembly): string {
  const about = (each: Made, ...words: Inline[]): Inline => [sectionLink(each.section, 'top'), ': ', words]
  const gaps = made.filter(({ outcome }) => outcome === 'gap')
  const unworded = groupBy(
    made.filter((each) => each.cause && !gaps.includes(each)),
    ({ cause }) => cause,
  )
  const unreached = plan.sections.flatMap(({ files, entries }) =>
    files.filter(
      ({ path, isUnreached }) =>
        isUnreached && graph.usesOf(path).length === 0 && !entries.some(({ site }) => site.path === path),
    ),
  )
  const parts: [title: string, lead: Inline, items: Inline[]][] = [
    [
      'Gaps',
      'These sections failed. The next run tries them again.',
      gaps.map((each) => about(each, sentence(each.cause))),
    ],
    [
      'Not covered',
      ['The ', link(COVERAGE_PLAN, 'coverage plan'), ' lists every one of these source files.'],
      [...groupBy(plan.uncovered, ({ reason }) => reason)].map(([reason, own]) => [
        prose(reason),
        ': ',
        listed(topLinks.files(own), MOST_NAMED),
        '.',
      ]),
    ],
    [
      'Who uses these?',
      `No use was found of ${count(unreached.length, 'file')}. A framework may load such a file by convention, a library's users may call it, or it may be dead.`,
      [...groupBy(unreached, ({ path }) => plan.sectionAt({ path, line: 1 }))].map(([section, own]) => [
        section && [sectionLink(section, 'top'), ': '],
        listed(topLinks.files(own), MOST_NAMED),
        '.',
      ]),
    ],
    [
      'Partial',
      'Each of these sections leaves something out.',
      made.flatMap((each) => leftOutIn(each).map((text) => about(each, prose(text)))),
    ],
    [
      'Unsure',
      'These are guesses. Most are calls that were matched by name alone, or that go through an interface.',
      made.flatMap((each) => guessesIn(each).map((text) => about(each, prose(text, LONGEST_GUESS)))),
    ],
    [
      "Without the model's notes",
      'These sections have their facts only. The next run asks for them again.',
      [...unworded].map(([cause, own]) => [
        listed(
          own.map(({ section }) => link(sectionFile(section.id), prose(section.title))),
          MOST_NAMED,
        ),
        ': ',
        sentence(cause),
      ]),
    ],
  ]
  const filled: Blocks[] = parts
    .filter(([, , items]) => items.length > 0)
    .map(([title, lead, items]) => [heading(2, title), paragraph(lead), bullets(items)])
  return toMarkdown([
    heading(1, 'Open questions'),
    filled.length > 0 ? filled : paragraph('Nothing is partial, uncovered or unsure.'),
  ])
}

function leftOutIn({ page }: Made): string[] {
  const lists = page.all('list').filter((list) => wordsIn(page.before(list) ?? list) === LEFT_OUT)
  return lists.flatMap(({ children }) => children.map(proseOf))
}

function guessesIn({ page }: Made): string[] {
  const rows = page.all('tableRow').map(({ children }) =>
    unique([children[0], children.at(-1)].filter(isDefined))
      .map(proseOf)
      .join(': '),
  )
  return [...page.all('paragraph').map(proseOf), ...rows].filter((text) => text.includes(INFERENCE))
}
