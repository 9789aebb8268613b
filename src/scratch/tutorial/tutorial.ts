import { sum } from '../../base/collections.ts'
import { capitalized, count } from '../../base/prose.ts'
import { chart } from '../../formats/chart.ts'
import { toMarkdown } from '../../formats/escape.ts'
import {
  type Blocks,
  bullets,
  codeSpan,
  heading,
  paragraph,
  prose,
  sentence,
  strong,
  table,
} from '../../formats/nodes.ts'
import { projectOf } from '../../survey/project.ts'
import { sourcesOf } from '../plan/headers.ts'
import type { KeyModule } from '../plan/key-modules.ts'
import type { Plan } from '../plan/plan.ts'
import { isCompose } from '../script.ts'
import { commandLine } from '../text.ts'
import { crossings, linkList, linksOf } from './connections.ts'
import { deadEnds } from './dead-ends.ts'
import { mentalModel } from './mental-model.ts'
import { chapter, exampleOf, functionList, linkTo, linkToScript, linkToSite, transcript, type Trial } from './parts.ts'
import { surprises } from './surprises.ts'

const MOST_SHOWN = 3
const MOST_FILES_RUN = 10

/** `changed` lists what the runs changed outside the folder. Every line of output in it is one that a script printed. */
export async function tutorialOf(plan: Plan, trials: Trial[], changed: string[]): Promise<string> {
  const { place, modules, packages, topic } = plan
  const { name, purpose } = await projectOf(place.codebase)
  const links = await linksOf(plan)
  const own = modules.flatMap((module, index) => (trials[index] ? { module, trial: trials[index] } : []))
  const compose = trials.find(({ script }) => isCompose(script))
  const nodes = modules.map(({ file }) => ({
    id: file.path,
    label: file.path.slice(place.home.length),
    shape: 'rectangle' as const,
  }))
  return toMarkdown([
    heading(1, 'Tutorial', name && [': ', prose(name)], topic && `, on ${topic}`),
    paragraph(summaryOf(plan, trials)),
    chapter(
      'Architecture Overview',
      purpose && paragraph('“', prose(purpose.text), '” (', linkToSite(purpose), ')'),
      packages > 1 &&
        paragraph(
          `The repository has ${packages} packages. This is about the most central, `,
          place.home ? ['in ', codeSpan(place.home)] : 'at its top',
          '.',
        ),
      own.length > 0 &&
        table([
          ['Key module', 'What it is', 'Used by', 'Script'],
          ...own.map(({ module: { file, what, users }, trial }) => [
            linkTo(file.path),
            prose(what),
            count(users.length, 'file'),
            [linkToScript(trial.script), markOf(trial)],
          ]),
        ]),
      links.length > 1 && [
        paragraph('An arrow leads to a module whose names the other uses.'),
        chart(
          nodes,
          links.map(({ from, to }) => ({ from, to, inferred: false })),
        ),
      ],
    ),
    chapter(
      'Key Modules',
      own.map(({ module, trial }) => lesson(module, trial)),
    ),
    chapter('How They Connect', linkList(links), await crossings(place.codebase), compose && workflow(compose)),
    surprises(plan, trials, changed),
    deadEnds(plan, trials),
    chapter('Mental Model', mentalModel(plan, links, trials)),
  ])
}

function summaryOf({ modules }: Plan, trials: Trial[]): string {
  if (trials.length === 0) return 'No script could be written for this project, and nothing was run.'
  const subject = `${count(trials.length, 'script')} for ${count(modules.length, 'key module')}`
  const ran = trials.flatMap(({ outcome }) => outcome ?? [])
  if (ran.length === 0) return `${subject}. Nothing has been run, so there is no output here.`
  const rest = ran.length < trials.length ? `, and ${trials.length - ran.length} did not start` : ''
  return `${subject}: ${sum(ran, ({ isSuccess }) => Number(isSuccess))} succeeded${rest}. All output below is from that run.`
}

function markOf({ outcome }: Trial): string {
  return outcome ? (outcome.isSuccess ? '' : ' (failed)') : ' (not run)'
}

function lesson({ file }: KeyModule, trial: Trial): Blocks {
  const ran = trial.outcome?.ran.get(file.path)
  return [
    heading(3, codeSpan(file.path)),
    results(trial),
    ran && paragraph(prose(`What ran in this module: ${functionList(ran, 10)}.`)),
  ]
}

function workflow(trial: Trial): Blocks {
  const ran = [...(trial.outcome?.ran ?? [])]
  const busiest = new Set(ran.toSorted(([, a], [, b]) => b.length - a.length).slice(0, MOST_FILES_RUN))
  return [
    heading(3, 'One workflow'),
    results(trial),
    ran.length > 0 && [
      paragraph(
        `That ran code in ${count(ran.length, 'file')}${ran.length > MOST_FILES_RUN ? ', most of it in these' : ''}:`,
      ),
      bullets(
        ran
          .filter((each) => busiest.has(each))
          .map(([path, names]) => [linkTo(path), ': ', prose(functionList(names, 5))]),
      ),
    ],
  ]
}

function results({ script, outcome, mends }: Trial): Blocks {
  const all = outcome?.sections.filter(({ caption, fault }) => caption !== 'Build' || fault) ?? []
  const sections = all
    .toSorted((a, b) => Number(a.fault !== undefined) - Number(b.fault !== undefined))
    .slice(0, MOST_SHOWN)
  const verdict = outcome && (outcome.stop ? `It ${outcome.stop}` : capitalized(outcome.verdict))
  return [
    paragraph(
      [
        'Run ',
        codeSpan(commandLine(script.command)),
        script.examples.length > 0 && ` for ${sourcesOf(script.examples)}`,
        '.',
      ],
      mends > 0 && ` The model mended it ${mends === 1 ? 'once' : 'twice'}.`,
      verdict && [' ', sentence(verdict)],
    ),
    sections.map((section) => {
      const example = exampleOf(script, section)
      const isMadeUp = example?.origin === 'types'
      return [
        paragraph(
          strong(prose(example?.title ?? section.caption)),
          example?.at && [isMadeUp ? ', at ' : ', from ', linkToSite(example.at)],
        ),
        transcript(section.lines),
      ]
    }),
    outcome?.stop !== undefined &&
      all.length === 0 &&
      outcome.lines.some(Boolean) &&
      transcript(outcome.lines.slice(-6)),
  ]
}
