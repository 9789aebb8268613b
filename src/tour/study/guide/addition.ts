import { shortCommit } from '../../../base/hashes.ts'
import { isDefined, unique } from '../../../base/collections.ts'
import { UserError } from '../../../base/errors.ts'
import { code, count, list, type Prose, shorten } from '../../../base/prose.ts'
import { headingsOf } from '../../../change/files/headings.ts'
import { proseOf } from '../../../change/files/markup.ts'
import type { Definition } from '../../../code/catalog.ts'
import { wordsOf } from '../../../code/words.ts'
import type { Codebase } from '../../../survey/codebase.ts'
import { singular } from '../../../survey/steps/names.ts'
import type { Tour } from '../../tour.ts'
import { assembleStudy, type StudyStop } from '../assemble.ts'
import { companionStops, restStop } from './companions.ts'
import { type Kind, kindNamed, KNOWN_KINDS } from './examples.ts'
import { applyStop, aroundMigration } from './migrations.ts'
import { filesLike } from './own-files.ts'
import { mainDefinition, ownStop, wiringStops } from './places.ts'
import { type Precedent, precedentOf } from './precedent.ts'
import { routeStops } from './route-stops.ts'
import { stageStop } from './stage-stops.ts'
import { stopAt } from './stops.ts'

const FILLER = /^(how|do|i|to|a|an|the|new|another|add|adding|write|writing|create|creating|make|my|own|custom)$/
const PREPOSITION = /^(for|like|to|that|which|on|in|with|of)$/
const ADDING = /\b(add|adding|creat\w+|writ\w+|new|implement\w*)\b/i
const DOCS = /^((docs?|\.github)\/)?(?!change|history|news)[^/]+\.(md|rst|adoc)$/i
const MOST = { nouns: 3, docs: 60, shownLines: 20, subject: 100 }

/** How to add one more of something, shown on one that is there. */
export async function planAddition(codebase: Codebase, topic: string): Promise<Tour> {
  const asked = wordsOf(topic)
  const nouns = nounsAmong(asked)
  for (const noun of nouns) {
    const kind = await kindNamed(codebase, noun)
    const words = asked.filter((word) => word !== noun && !FILLER.test(word) && !PREPOSITION.test(word)).map(singular)
    const precedent = kind && (await precedentOf(codebase, kind, words))
    if (kind && precedent) return additionTour(codebase, kind, precedent)
  }
  const name = singular(nouns[0] ?? '')
  const written = await writtenStop(codebase, name)
  if (written)
    return tourOf(codebase, name, 'No example was found in the code, but the docs say how.', [
      written,
      await stageStop(codebase, 'test'),
    ])
  const kinds = await Promise.all(KNOWN_KINDS.map((name) => kindNamed(codebase, name)))
  const offers = kinds.filter(isDefined).map(({ name }) => `"a ${name}"`)
  const remedy =
    offers.length > 0
      ? `There are examples of ${list(offers)}.`
      : 'Name a kind of thing that its folders or files are named after.'
  throw new UserError(`Found no example of "${topic}" to follow. ${remedy}`)
}

/** Those that may say what kind of thing it is, the likeliest first: that one comes last before any "for …". */
function nounsAmong(words: readonly string[]): string[] {
  const start = words.findIndex((word) => !FILLER.test(word))
  const end = words.findIndex((word, index) => index >= start && PREPOSITION.test(word))
  const before = end > start ? words.slice(0, end) : words
  return before
    .filter((word) => !FILLER.test(word))
    .reverse()
    .slice(0, MOST.nouns)
}

async function additionTour(codebase: Codebase, kind: Kind, precedent: Precedent): Promise<Tour> {
  const { example } = precedent
  const isLeaf = /^(migration|test|setting)$/.test(kind.name)
  const definition = isLeaf ? undefined : await mainDefinition(codebase, example)
  const core = await coreStops(codebase, kind, precedent, definition)
  const pathsOf = (stops: StudyStop[]): string[] =>
    stops.flatMap(({ locations = [] }) => locations.map(({ path }) => path))
  const others = await companionStops(codebase, precedent, definition, pathsOf(core))
  const stops = [
    await writtenStop(codebase, kind.name),
    ...core,
    ...others,
    restStop(precedent, pathsOf([...core, ...others])),
    kind.name === 'migration' ? await applyStop(codebase, example.path) : undefined,
    await stageStop(codebase, 'test'),
  ]
  return tourOf(codebase, kind.name, summaryOf(kind, precedent), stops)
}

/** The example itself, and the code that it needs beside it. */
async function coreStops(
  codebase: Codebase,
  kind: Kind,
  precedent: Precedent,
  definition: Definition | undefined,
): Promise<StudyStop[]> {
  const { example, companions } = precedent
  if (example.route) return routeStops(codebase, example.route, companions)
  const own = await ownStop(codebase, kind, example, definition)
  if (kind.name === 'migration') return aroundMigration(codebase, precedent, own)
  return [own, ...(definition ? await wiringStops(codebase, definition, companions) : [])]
}

function tourOf(codebase: Codebase, name: string, summary: Prose, stops: (StudyStop | undefined)[]): Tour {
  return assembleStudy(codebase, {
    title: `Add ${/^[aeio]/.test(name) ? 'an' : 'a'} ${name}`,
    summary,
    subject: { command: 'guide', focus: `add-${name}` },
    stops: unique(stops.filter(isDefined), ({ key }) => key),
  })
}

function summaryOf({ name, examples }: Kind, { example, commit, isNearest }: Precedent): Prose {
  const plural = `${name.replace(/(?<![aeiou])y$/, 'ie').replace(/(?<=s|x|z|ch|sh)$/, 'e')}s`
  const choice =
    examples.length === 1
      ? `the only ${name} found`
      : `${isNearest ? 'the nearest' : 'one'} of ${count(examples.length, name, plural)} found`
  const subject = commit && shorten(proseOf(commit.message.split('\n')[0] ?? ''), MOST.subject)
  const origin = commit
    ? `Commit ${code(shortCommit(commit.sha))}, “${subject}”, added it and changed ${count(commit.paths.length, 'file')}.`
    : 'The places come from the code as it stands.'
  return `The example is ${code(example.label)}, ${choice}. ${origin}`
}

/** A section of the docs on adding one. */
async function writtenStop(codebase: Codebase, name: string): Promise<StudyStop | undefined> {
  for (const { path, lines } of await filesLike(codebase, DOCS, MOST.docs)) {
    const heading = headingsOf(path, lines.join('\n')).find(
      ({ title }) => ADDING.test(title) && wordsOf(title).map(singular).includes(name),
    )
    if (!heading) continue
    const { line, title } = heading
    const end = Math.min(line + MOST.shownLines - 1, lines.length)
    return stopAt({ path, line, end }, 'Read what the docs say', `They have a section “${title}”.`)
  }
  return undefined
}
