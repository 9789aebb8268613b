import { sum, unique } from '../../../base/collections.ts'
import { AmbiguousError } from '../../../base/errors.ts'
import { lastSteps } from '../../../base/paths.ts'
import { INFERENCE, list } from '../../../base/prose.ts'
import type { Definition } from '../../../code/catalog.ts'
import { wordsOf } from '../../../code/words.ts'
import type { Codebase } from '../../../survey/codebase.ts'
import { type EntryPoint, entryPointsOf } from '../../../survey/entry-points.ts'
import { purposeOf } from '../../../survey/purpose.ts'
import { isAside } from '../../../survey/standing.ts'
import { scalesOf } from '../../../survey/story.ts'
import { targetOf } from '../../../survey/targets.ts'
import { processAt, type Reading, traceableIn } from './process.ts'
import { API_PREFIX, PARAMETER, routeProcess } from './route-target.ts'

const FILLER = new Set(
  'a an the how what when happens does do is are of to for in on from with by and its it their get gets work works flow process path'.split(
    ' ',
  ),
)
/** Words that people and code use for one act. The first stands for all. */
const SYNONYMS = [
  'create add new insert store make post creation',
  'update edit change modify put patch',
  'delete remove destroy deletion removal',
  'read get show view fetch find retrieve load',
  'list index all',
  'login signin authenticate authentication',
  'logout signout',
  'register signup registration',
  'run execute exec execution',
  'handle dispatch serve',
].map((row) => row.split(' ').map(stemOf))
const SPLIT_VERB = /\b(log|sign)(?:s|g?ing)?[ -](in|out|up)\b/gi
const MOST = { weighed: 60, listed: 8, named: 3 }
/** How far ahead of the next the best match must be, to be taken with no question. */
const CLEAR_LEAD = 1.04
/** The share of the best score from which another match is worth naming. */
const NEAR = 0.75

interface Candidate {
  focus: Definition
  entry?: EntryPoint
  /** Its own words, and those of where it lies. */
  own: string[]
  around: string[]
}

/** The route, command or function that plain words describe. Nothing where none has them all. */
export async function processDescribed(codebase: Codebase, target: string): Promise<Reading | undefined> {
  const said = wordsOf(target.replace(SPLIT_VERB, '$1$2'))
  const wanted = unique(said.filter((word, index) => !FILLER.has(word) || (index === 0 && word === 'get')).map(stemOf))
  if (wanted.length === 0) return undefined
  const scales = await scalesOf(codebase)
  const ranked = (await candidatesIn(codebase))
    .map((candidate) => ({
      ...candidate,
      fit: fitOf(candidate, wanted) * (isAside(codebase, candidate.focus.file.path) ? 0.5 : 1),
    }))
    .filter(({ fit }) => fit > 0)
    .sort((a, b) => b.fit - a.fit)
    .slice(0, MOST.weighed)
    .map((each) => ({ ...each, score: each.fit * Math.log(8 + scales.substanceOf(each.focus)) }))
    .sort((a, b) => b.score - a.score)
  const [best, ...rest] = unique(ranked, ({ focus }) => targetOf(focus))
  if (!best) return undefined
  const nameOf = ({ entry, focus }: Candidate): string => (entry?.route ? entry.label : targetOf(focus))
  const near = rest.filter(({ score }) => score > NEAR * best.score)
  const isTied = rest[0] && rest[0].score * CLEAR_LEAD > best.score && rest[0].fit >= best.fit
  if (isTied) throw new AmbiguousError(target, [best, ...near].slice(0, MOST.listed).map(nameOf))
  const { focus, entry } = best
  const process = entry?.route ? routeProcess(codebase, entry.route) : processAt(focus, entry)
  if (` ${entry?.label}`.endsWith(` ${target}`)) return { processes: [process], remarks: [] }
  const others = near.map((each) => processAt(each.focus, each.entry).name)
  const besides =
    others.length > 0 ? `; ${list(unique(others).slice(0, MOST.named))} also fit${others.length === 1 ? 's' : ''}` : ''
  return { processes: [process], remarks: [`${INFERENCE} We took “${target}” to mean ${process.name}${besides}`] }
}

async function candidatesIn(codebase: Codebase): Promise<Candidate[]> {
  const entries = (await entryPointsOf(codebase)).flatMap((entry) =>
    entry.definition && entry.kind !== 'export' ? entryCandidate(entry, candidateOf(entry.definition)) : [],
  )
  const functions = (await traceableIn(codebase)).map(candidateOf)
  // A form's handler may take both methods, and its work is done on the one that is not `GET`.
  const isGet = ({ entry }: Candidate): number => Number(entry?.route?.method === 'GET')
  return [...entries.sort((a, b) => isGet(a) - isGet(b)), ...functions]
}

function candidateOf(focus: Definition): Candidate {
  const { symbol, file } = focus
  const around = `${symbol.owner ?? ''} ${lastSteps(file.path, 3)} ${purposeOf(focus) ?? ''}`
  return { focus, own: stemsIn(symbol.shortName), around: stemsIn(around) }
}

/** An entry point's own words are those of its label or its address, and its function's are around them. */
function entryCandidate(entry: EntryPoint, { focus, own, around }: Candidate): Candidate {
  const { route, label } = entry
  if (!route) return { focus, entry, own: stemsIn(label), around: [...own, ...around] }
  const steps = route.url.split('/').filter((step) => step && !API_PREFIX.test(step))
  const words = steps.filter((step) => !PARAMETER.test(step)).flatMap(stemsIn)
  const isList = route.method === 'GET' && /^[\w-]+s$/.test(steps.at(-1) ?? '')
  const verbs = isAct(words.at(-1)) ? [] : [stemOf(isList ? 'list' : route.method.toLowerCase())]
  const named = focus.symbol.kind === 'route' ? [] : own
  return { focus, entry, own: words, around: [...verbs, ...named, ...around.filter((word) => !isAct(word))] }
}

/** Every word must be met. A name that says no more than was asked for fits best, and an entry point better still. */
function fitOf({ own, around, entry }: Candidate, wanted: string[]): number {
  const fits = wanted.map((word) => Math.max(meets(own, word), meets(around, word) * (entry ? 0.9 : 0.6)))
  if (fits.includes(0) || (!entry && !wanted.some((word) => meets(own, word)))) return 0
  const extra = unique(own).filter((word) => !meets(wanted, word)).length
  return (sum(fits, (fit) => fit) / wanted.length) * 0.75 ** extra * (entry ? 1.5 : 1)
}

/** How nearly `words` have `word`, from 0 to 1. */
function meets(words: string[], word: string): number {
  if (words.includes(word)) return 1
  if (words.some((each) => isSynonym(each, word))) return 0.8
  return words.some((each) => isSpecialCase(word, each)) ? 0.6 : 0
}

function isAct(word: string | undefined): boolean {
  return SYNONYMS.some((row) => row.includes(word ?? ''))
}

/** To register a user is to create one, but not the other way round. */
function isSpecialCase(asked: string, found: string): boolean {
  return isSynonym(asked, stemOf('register')) && isSynonym(found, stemOf('create'))
}

function isSynonym(a: string, b: string): boolean {
  return SYNONYMS.some((row) => row.includes(a) && row.includes(b))
}

function stemsIn(text: string): string[] {
  const joined = text.replace(/(log|sign)_?(in|out|up)(?![a-z])/gi, (word) => word.replace('_', '').toLowerCase())
  return wordsOf(joined).map(stemOf)
}

/** The same for `create`, `creates`, `created` and `creating`. */
function stemOf(word: string): string {
  const stem = word.replace(/ies$/, 'y').replace(/(?<=\w{3})(ing|ed|es|(?<!s)s)$/, '')
  return stem.replace(/(?<=\w{3})e$/, '').replace(/([^aeious])\1$/, '$1')
}
