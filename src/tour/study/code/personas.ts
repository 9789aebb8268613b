import type { Prose } from '../../../base/prose.ts'
import { outwardEffectsIn } from '../../../survey/calls/writes.ts'
import { sideEffectsIn } from '../../../survey/side-effects.ts'
import { boundaries, seams } from './chapters/boundaries.ts'
import type { Errand } from './chapters/closing.ts'
import { concepts, otherParts, usesOfConcept } from './chapters/concepts.ts'
import { integrations, schema, settings, validation } from './chapters/data.ts'
import { doors } from './chapters/doors.ts'
import { hiddenCoupling, hotSpots, latest } from './chapters/history.ts'
import { agentSettings, deployment, migrations, pipelines, rules } from './chapters/house.ts'
import { layout } from './chapters/layout.ts'
import { lens } from './chapters/lenses.ts'
import { patterns } from './chapters/patterns.ts'
import { debts, failing, giants, hotLoops, state, swallowed, traps } from './chapters/risks.ts'
import { modelTest, safeGround, untested } from './chapters/testing.ts'
import { jobs, start, surface } from './chapters/ways-in.ts'
import { wiring } from './chapters/wiring.ts'
import type { Chapter } from './ground.ts'
import { effects, failures, loops, ownFailuresIn, tests, users } from './story/remarks.ts'
import type { Telling } from './story/story.ts'
import type { PersonaName } from './wishes.ts'

export interface Persona extends Telling {
  /** Reads after "For". */
  who: Prose
  learns: Prose
  /** The chapters on each side of the story, in reading order. */
  before: Chapter[]
  after: Chapter[]
  /** Those of them that it exists for. They get their places first, and a note says so if none finds anything. */
  own?: Chapter[]
  /** The share of the tour's stops that the story may take. */
  story: number
  errand: Errand
}

const SET_UP = { aim: 'Set it up and run it', words: 'guide' }
const CRASH = { aim: 'Follow a stack trace into the code', words: 'incident FILE' }
const REVIEW = { aim: 'Tour your branch before anyone reviews it', words: 'diff' }
const MAP = { aim: 'Browse every module', words: 'explore' }

const leavesProcess: Telling['seeks'] = (callee) => outwardEffectsIn(callee).length > 0
const canFail: Telling['seeks'] = (callee) => ownFailuresIn(callee).length > 0
const ofTrust = /auth(?!or\b|ors)|login|signin|session|token|password|verif|permission/i

/** A persona whose own chapters all follow the story. */
function specialist(
  who: Prose,
  learns: Prose,
  before: Chapter[],
  own: Chapter[],
  rest: Partial<Persona> = {},
): Persona {
  return { who, learns, before, after: own, own, story: 0.25, errand: MAP, ...rest }
}

export const PERSONAS: Record<PersonaName, Persona> = {
  vibecoder: {
    who: 'someone in a hurry',
    learns: 'where it starts, one way through it, and the few parts that matter',
    before: [layout, start],
    after: [],
    story: 0.55,
    errand: SET_UP,
  },
  'new-joiner': {
    who: 'a new joiner',
    learns: 'what it is for, how it is laid out, and how one piece of work goes through it',
    before: [layout, start, surface, wiring],
    after: [otherParts, schema, concepts, integrations, patterns],
    own: [layout, start, surface, schema, concepts],
    story: 0.5,
    errand: SET_UP,
  },
  'bug-fixer': specialist(
    'a bug fixer',
    'the way from a user’s action to each place that can fail, and the tests there',
    [surface],
    [failing, swallowed, modelTest],
    { story: 0.45, seeks: canFail, remarks: [failures, tests], errand: CRASH },
  ),
  'rca-investigator': specialist(
    'someone looking for a root cause',
    'what leads to what, the state that changes, and what is logged on the way',
    [start],
    [state, lens('logging'), swallowed, lens('concurrency'), latest],
    { story: 0.4, seeks: (callee) => sideEffectsIn(callee).length > 0, remarks: [effects], errand: CRASH },
  ),
  'feature-explainer': {
    who: 'someone learning one feature',
    learns: 'how it goes through every layer',
    before: [surface, validation],
    after: [concepts, otherParts, schema, patterns, integrations],
    story: 0.6,
    seeks: leavesProcess,
    remarks: [effects],
    errand: MAP,
  },
  'pr-reviewer': specialist(
    'a reviewer',
    'what changed last and why, what must stay true, and what to check',
    [],
    [latest, failing, traps, pipelines],
    { remarks: [failures, users, tests], errand: REVIEW },
  ),
  architect: {
    who: 'an architect',
    learns: 'how the parts divide, at what cost, and where new ones plug in',
    before: [layout, boundaries, start, wiring],
    after: [patterns, concepts, schema, integrations, jobs],
    own: [boundaries, patterns, wiring],
    story: 0.22,
    remarks: [users],
    errand: MAP,
  },
  'security-reviewer': {
    who: 'a security reviewer',
    learns: 'who gets in, what input is checked, and where secrets go',
    before: [doors],
    after: [lens('credentials'), validation, lens('secrets'), lens('sinks'), otherParts],
    story: 0.3,
    prefers: /\b(?:log ?in|sign ?in|authenticate|sessions?)\b/,
    seeks: ({ symbol }) => ofTrust.test(symbol.name),
    remarks: [failures],
    errand: REVIEW,
  },
  refactorer: specialist(
    'someone about to refactor',
    'where it can be cut, what is coupled out of sight, and what to move first',
    [layout],
    [boundaries, seams, hiddenCoupling, giants],
    { remarks: [users, tests], errand: REVIEW },
  ),
  'external-contributor': specialist(
    'an outside contributor',
    'what is safe to touch, the house rules, and what bites',
    [layout],
    [rules, safeGround, patterns, modelTest, traps, pipelines],
    { remarks: [tests], errand: SET_UP },
  ),
  reboarding: specialist('someone coming back', 'what changed lately', [layout], [hotSpots, latest], {
    story: 0.15,
    errand: SET_UP,
  }),
  'concept-learner': specialist(
    'someone learning one idea',
    'where it is defined, and how each part uses it',
    [],
    [usesOfConcept],
    { story: 0 },
  ),
  maintainer: specialist(
    'a maintainer',
    'the hot spots and the debt',
    [],
    [hotSpots, debts, giants, boundaries, untested],
    { story: 0, errand: REVIEW },
  ),
  'performance-optimizer': specialist(
    'someone after speed',
    'the loops, the queries and the caches',
    [],
    [hotLoops, lens('queries'), lens('caches'), lens('concurrency')],
    {
      story: 0.35,
      seeks: (callee, ground) =>
        /\b(?:for|foreach|while)\b/.test(callee.symbol.body?.text ?? '') || leavesProcess(callee, ground),
      remarks: [loops, effects],
    },
  ),
  'test-writer': specialist(
    'a test writer',
    'how tests are written here, and what none of them names',
    [],
    [modelTest, untested, wiring],
    { remarks: [tests], errand: SET_UP },
  ),
  'api-consumer': {
    who: 'a user of its API',
    learns: 'the public surface, what it takes, and how it refuses',
    before: [surface, validation, doors],
    after: [concepts, failing],
    story: 0.15,
    remarks: [failures],
    errand: SET_UP,
  },
  'platform-engineer': specialist(
    'a platform engineer',
    'how it is built, deployed and configured',
    [start],
    [pipelines, deployment, settings, integrations, jobs, lens('logging')],
    { story: 0, errand: SET_UP },
  ),
  'data-engineer': specialist(
    'a data engineer',
    'the schema, and what reads and writes it',
    [],
    [schema, migrations, lens('queries'), jobs, validation],
    { story: 0.3, seeks: leavesProcess, remarks: [effects] },
  ),
  'agent-operator': specialist(
    'someone who runs agents',
    'the prompts, the tools and the settings for agents',
    [layout],
    [agentSettings, lens('prompts'), lens('tools')],
    { prefers: /\b(?:agents?|prompts?|chat|llm)\b/, errand: SET_UP },
  ),
  'product-engineer': {
    who: 'a product engineer',
    learns: 'the routes, the flags and the words that users see',
    before: [surface],
    after: [lens('flags'), lens('wording'), schema, validation],
    story: 0.35,
    errand: SET_UP,
  },
}
