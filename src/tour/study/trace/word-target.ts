import { sum, unique } from '../../../base/collections.ts'
import { code, INFERENCE, list } from '../../../base/prose.ts'
import type { Definition } from '../../../code/catalog.ts'
import { wordsOf } from '../../../code/words.ts'
import { isInTest } from '../../../survey/calls/off-path.ts'
import { isFunction } from '../../../survey/calls/process-graph.ts'
import type { Codebase } from '../../../survey/codebase.ts'
import { type EntryPoint, entryPointsOf } from '../../../survey/entry-points.ts'
import { purposeOf } from '../../../survey/purpose.ts'
import { isAside } from '../../../survey/standing.ts'
import { scalesOf } from '../../../survey/story.ts'
import { ambiguous, targetOf } from '../../../survey/targets.ts'
import type { Reading } from './process.ts'
import { routeProcess } from './route-target.ts'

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
  const isTied = rest[0] && rest[0].score * CLEAR_LEAD > best.score && rest[0].fit >= best.fit
  if (isTied)
    throw ambiguous(
      target,
      [best, ...rest]
        .filter(({ score }) => score > NEAR * best.score)
        .slice(0, MOST.listed)
        .map(nameOf),
    )
  const { focus, entry } = best
  const name = code(entry?.label ?? focus.symbol.name)
  const process = entry?.route ? routeProcess(codebase, entry.route) : { name, focus, entry }
  if (` ${entry?.label}`.endsWith(` ${target}`)) return { processes: [process], remarks: [] }
  const others = rest
    .filter(({ score }) => score > NEAR * best.score)
    .map((each) => code(each.entry?.label ?? each.focus.symbol.name))
  const besides =
    others.length > 0 ? `; ${list(unique(others).slice(0, MOST.named))} also fit${others.length === 1 ? 's' : ''}` : ''
  return { processes: [process], remarks: [`${INFERENCE} We took “${target}” to mean ${name}${besides}`] }
}

async function candidatesIn(codebase: Codebase): Promise<Candidate[]> {
  const stems = (text: string): string[] =>
    wordsOf(text.replace(/(log|sign)_?(in|out|up)(?![a-z])/gi, (word) => word.replace('_', '').toLowerCase())).map(
      stemOf,
    )
  const candidateOf = (focus: Definition): Candidate => {
    const { symbol, file } = focus
    const around = `${symbol.owner ?? ''} ${file.path.split('/').slice(-3).join(' ')} ${purposeOf(focus) ?? ''}`
    return { focus, own: stems(symbol.shortName), around: stems(around) }
  }
  const entries = (await entryPointsOf(codebase)).flatMap((entry): Candidate[] => {
    if (!entry.definition || entry.kind === 'export') return []
    const { focus, own, around } = candidateOf(entry.definition)
    const { route } = entry
    if (!route) return [{ focus, entry, own: stems(entry.label), around: [...own, ...around] }]
    const steps = route.url.split('/').filter((step) => step && !/^(api|v\d+)$/.test(step))
    const words = steps.filter((step) => !/[:{<*(]/.test(step)).flatMap(stems)
    const isList = route.method === 'GET' && /^[\w-]+s$/.test(steps.at(-1) ?? '')
    const verb = stemOf(isList ? 'list' : route.method.toLowerCase())
    const named = focus.symbol.kind === 'route' ? [] : own
    return [
      {
        focus,
        entry,
        own: words,
        around: [...(isAct(words.at(-1)) ? [] : [verb]), ...named, ...around.filter((word) => !isAct(word))],
      },
    ]
  })
  const functions = (await codebase.sources()).flatMap((file) =>
    file.symbols
      .filter((symbol) => isFunction(symbol) && !isInTest(symbol))
      .map((symbol) => candidateOf({ symbol, file })),
  )
  // A form's handler may take both methods, and its work is done on the one that is not `GET`.
  const isGet = ({ entry }: Candidate): number => Number(entry?.route?.method === 'GET')
  return [...entries.sort((a, b) => isGet(a) - isGet(b)), ...functions]
}

/** Every word must be met. A name that says no more than was asked for fits best, and an entry point better still. */
function fitOf({ own, around, entry }: Candidate, wanted: string[]): number {
  const meets = (words: string[], word: string): number =>
    words.includes(word)
      ? 1
      : words.some((each) => isSynonym(each, word))
        ? 0.8
        : words.some((each) => isSpecialCase(word, each))
          ? 0.6
          : 0
  const fits = wanted.map((word) => Math.max(meets(own, word), meets(around, word) * (entry ? 0.9 : 0.6)))
  if (fits.includes(0) || (!entry && !wanted.some((word) => meets(own, word)))) return 0
  const extra = unique(own).filter((word) => !meets(wanted, word)).length
  return (sum(fits, (fit) => fit) / wanted.length) * 0.75 ** extra * (entry ? 1.5 : 1)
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

/** The same for `create`, `creates`, `created` and `creating`. */
function stemOf(word: string): string {
  const stem = word.replace(/ies$/, 'y').replace(/(?<=\w{3})(ing|ed|es|(?<!s)s)$/, '')
  return stem.replace(/(?<=\w{3})e$/, '').replace(/([^aeious])\1$/, '$1')
}
