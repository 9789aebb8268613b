import { unique } from '../../../base/collections.ts'
import { AmbiguousError, UserError } from '../../../base/errors.ts'
import { list } from '../../../base/prose.ts'
import type { Definition } from '../../../code/catalog.ts'
import { isRunnable, isType } from '../../../code/symbols.ts'
import type { Codebase } from '../../../survey/codebase.ts'
import { purposeOf } from '../../../survey/purpose.ts'
import { wrappedStatements } from '../../../survey/steps/steps.ts'
import { notFound, symbolsNamed, targetOf } from '../../../survey/targets.ts'
import type { Tour } from '../../tour.ts'
import { assembleStudy, onSymbol } from '../assemble.ts'
import type { StudyRequest } from '../request.ts'
import { explainProvided } from './provided.ts'
import { functionStop, stepLanguageOf } from './stops.ts'

const MOST_SUGGESTED = 8

export async function planExplain(codebase: Codebase, request: StudyRequest): Promise<Tour> {
  const { target = '' } = request
  const asked = stepLanguageOf(request.language)
  const language = asked ?? 'en'
  if (!target && request.input !== undefined)
    return { ...(await explainProvided(request.input, language)), head: codebase.commit }
  if (!target) throw new UserError('Name the function to explain, as name, Class.name or path:name.')
  const found = await functionsNamed(codebase, target)
  const stops = found.map((definition) => {
    const { name, shortName, path, start } = definition.symbol
    const label = target.endsWith(name) ? name : shortName
    return {
      ...onSymbol(definition),
      // Branches of the preprocessor may define one signature twice.
      ...(found.length > 1 && { key: `${targetOf(definition)} ${start}` }),
      ...functionStop(definition.symbol, { label, language, path, namesLine: found.length > 1 }),
    }
  })
  const [first] = found
  return assembleStudy(codebase, {
    title: first?.symbol.name ?? target,
    summary: (first && purposeOf(first)) ?? '',
    subject: { command: 'explain', focus: `explain-${first?.symbol.name}` },
    stops,
    notes: asked ? [] : ['Steps are told in English or Thai only'],
  })
}

/** One function, or its overloads. */
async function functionsNamed(codebase: Codebase, target: string): Promise<Definition[]> {
  const named = await symbolsNamed(codebase, target)
  const [other] = named
  if (!other) throw await notFound(codebase, 'function', target)
  const functions = named.filter(({ symbol }) => isRunnable(symbol) || wrappedStatements(symbol))
  // A constructor may have the name of its class.
  const isClassMeant =
    named.some(({ symbol }) => isType(symbol)) && functions.every(({ symbol }) => symbol.isConstructor)
  if (functions.length === 0 || isClassMeant) {
    const { kind, members } = (named.find(({ symbol }) => isType(symbol)) ?? other).symbol
    const methods = unique(members.filter(isRunnable).map(({ name }) => name))
    const remedy =
      methods.length > 0 ? `Name one of its functions: ${list(methods, MOST_SUGGESTED)}.` : `Try "explore ${target}".`
    throw new UserError(`"${target}" is ${/^[ei]/.test(kind) ? 'an' : 'a'} ${kind}, not a function. ${remedy}`)
  }
  const arity = /\/\d+$/.exec(target)?.[0]
  const fitting = functions.filter(({ symbol }) => arity === undefined || symbol.suffix === arity)
  if (fitting.length === 0) throw await notFound(codebase, 'function', target)
  const exact = fitting.filter((each) => targetOf(each) === target)
  const meant = exact.length > 0 ? exact : fitting
  const candidates = unique(meant.map(targetOf))
  if (candidates.length > 1) throw new AmbiguousError(target, candidates)
  return meant
}
