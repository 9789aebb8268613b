import { sum, unique } from '../../../base/collections.ts'
import { capitalized, code, count, list, type Prose } from '../../../base/prose.ts'
import type { Codebase } from '../../../survey/codebase.ts'
import { entryPointsOf } from '../../../survey/entry-points.ts'
import { modulesOf } from '../../../survey/modules.ts'
import { projectOf } from '../../../survey/project.ts'
import type { Tour } from '../../tour.ts'
import { assembleStudy } from '../assemble.ts'
import type { Depth, StudyRequest } from '../request.ts'
import { arcOf } from './arc.ts'
import { closing } from './chapters/closing.ts'
import { flowOf } from './flow.ts'
import { type Ground, mainPathOf, stopOf, type Visit } from './ground.ts'
import { PERSONAS } from './personas.ts'
import { findTopic, unknownTopic } from './topic.ts'
import { nameOf, sentences } from './visits.ts'
import { wishesOf } from './wishes.ts'

/** A repository with fewer source files gets a quick tour. */
const FEWEST_FILES = 5
const MOST_DRAWN_ENTITIES = 16

export async function planCode(codebase: Codebase, request: StudyRequest): Promise<Tour> {
  const wishes = wishesOf(request)
  const persona = PERSONAS[wishes.persona]
  const whole = await groundOf(codebase, wishes.depth)
  const ground = wishes.topic === undefined ? whole : await narrowed(whole, wishes.topic)
  const { project, topic } = ground

  const { visits, isBare } = await arcOf(ground, persona)
  const subject = topic?.name ?? project.name
  const pages = subject === undefined ? [] : ((await request.background?.(subject)) ?? [])
  const [first] = visits
  if (first && pages.length > 0)
    first.passages = [
      ...(first.passages ?? []),
      { kind: 'list', title: 'Background in Confluence', items: pages.map(({ title, url }) => ({ text: title, url })) },
    ]
  const stops = [...visits, closing(ground, visits, persona.errand, request.spokenAs)]
  const entities = visits.find((visit) => visit.entities)?.entities?.slice(0, MOST_DRAWN_ENTITIES)
  return assembleStudy(codebase, {
    title: topic ? capitalized(topic.name) : (project.name ?? 'This repository'),
    summary: summaryOf(ground, visits),
    subject: {
      command: 'code',
      focus:
        topic?.name
          .toLowerCase()
          .replace(/[^\p{L}\p{N}]+/gu, '-')
          .replace(/^-|-$/g, '') || 'architecture',
      persona: wishes.persona,
      audience: `For ${persona.who}: ${persona.learns}.`,
    },
    stops: stops.map(stopOf),
    flow: flowOf(ground, visits),
    ...(entities && { entities }),
    notes: [
      ...(isBare && ground.files.length > 0
        ? [`Nothing was found here of what this persona looks for: ${persona.learns}.`]
        : []),
      ...unreadNotes(ground),
    ],
  })
}

async function groundOf(codebase: Codebase, depth: Depth | undefined): Promise<Ground> {
  const [project, graph, entries, sources] = await Promise.all([
    projectOf(codebase),
    modulesOf(codebase),
    entryPointsOf(codebase),
    codebase.sources(),
  ])
  const covers = graph.isProduct
  const isSmall = sum(graph.modules, ({ files }) => files.length) < FEWEST_FILES
  return {
    codebase,
    project,
    graph,
    covers,
    files: sources.filter(({ path }) => covers(path)),
    entries: entries.filter(({ isAside }) => !isAside),
    visited: new Set(),
    depth: isSmall ? 'quick' : (depth ?? 'standard'),
  }
}

async function narrowed(ground: Ground, name: string): Promise<Ground> {
  const topic = await findTopic(ground, name)
  if (!topic) throw unknownTopic(ground, name)
  const covers = (path: string): boolean => topic.paths.includes(path)
  return { ...ground, topic, covers, files: await ground.codebase.parse(topic.paths), entries: topic.entries }
}

function summaryOf({ project, topic, codebase }: Ground, visits: Visit[]): Prose {
  const path = mainPathOf(visits)
  const start = visits.find((visit) => visit.start)?.start
  const { kind, label = '' } = start?.entry ?? {}
  const whence =
    start &&
    (kind === undefined || kind === 'export'
      ? `${start.isForm ? 'the form of' : 'a call to'} ${nameOf(start.definition)}`
      : code(label))
  const opening = topic
    ? `How “${topic.name}” works${project.name ? ` in ${project.name}` : ''}.`
    : project.purpose?.text.replace(/(?<![.!。])$/, '.')
  const onward = path.filter(({ symbol }) => symbol !== start?.definition.symbol)
  const route =
    whence && onward.length > 0 && `The tour follows ${whence} through ${list(unique(onward.map(nameOf)), 3)}.`
  return sentences(opening, route) || `A repository of ${count(codebase.files.length, 'file')}.`
}

function unreadNotes({ project, codebase }: Ground): Prose[] {
  const total = sum(project.languages, ({ files }) => files)
  const foreign = project.languages.filter(({ isParsed, files }) => !isParsed && files > total / 10)
  const skipped = [...codebase.unparsed.values()].filter((why) => why !== 'generated' && why !== 'no grammar').length
  return [
    foreign.length > 0 &&
      `pr-tour cannot parse ${list(foreign.map(({ name }) => name))}, so no call is followed in ${count(
        sum(foreign, ({ files }) => files),
        'file',
      )}.`,
    skipped > 0 && `${count(skipped, 'file was', 'files were')} too large or too odd to parse.`,
  ].filter((note) => note !== false)
}
