import { groupBy } from '../../base/collections.ts'
import { code, codeList } from '../../base/prose.ts'
import type { CodeSymbol } from '../../code/symbols.ts'
import { type Blocks, bullets, type Inline, joined, prose } from '../../formats/nodes.ts'
import type { SideEffect } from '../../survey/facts.ts'
import type { Plan } from '../plan/plan.ts'
import { explained } from '../run/outcome.ts'
import { COMPOSE, isCompose } from '../script.ts'
import { chapter, exampleOf, linksTo, linkToScript, linkToSite, type Trial } from './parts.ts'

const MOST = { uncalled: 5, named: 3 }
const LONGEST_CALL = 60
const DOES: Partial<Record<SideEffect['kind'], string>> = {
  database: 'uses a database',
  network: 'uses the network',
  file: 'writes or deletes files',
  process: 'starts a process',
}

export function deadEnds({ passedOver, avoided, modules }: Plan, trials: Trial[]): Blocks {
  const lacksCompose = modules.length > 1 && !trials.some(({ script }) => isCompose(script))
  const items = [
    ...stoppedScripts(trials),
    ...failedExamples(trials),
    ...[...groupBy(passedOver, ({ why }) => why)].map(([why, group]) => [
      'No script for ',
      linksTo(group.map(({ path }) => path)),
      ': ',
      prose(why),
      '.',
    ]),
    lacksCompose &&
      prose(`There is no ${code(COMPOSE)}: no example that is safe to run reaches two of the key modules.`),
    ...uncalledFunctions(avoided, trials),
  ]
  return chapter('Dead Ends', bullets(items))
}

function stoppedScripts(trials: Trial[]): Inline[] {
  const stopped = trials.filter(({ outcome }) => outcome?.stop)
  return [...groupBy(stopped, ({ outcome }) => outcome?.stop)].map(([why, group]) => {
    const scripts = group.map(({ script }) => linkToScript(script))
    return [group.length > 1 && 'Each of ', joined(scripts, ', '), ' ', prose(why), '.']
  })
}

/** The first of those that failed alike stands for the others. */
function failedExamples(trials: Trial[]): Inline[] {
  const faults = trials.flatMap(({ script, outcome }) =>
    (outcome && !outcome.stop ? outcome.sections : []).flatMap((section) =>
      section.fault === undefined ? [] : { script, section, why: explained(section.fault) },
    ),
  )
  return [...groupBy(faults, ({ why }) => why)].map(([why, [first, ...others]]) => {
    if (!first) return undefined
    const title = exampleOf(first.script, first.section)?.title ?? first.section.caption
    const more = others.length > 0 && `, as ${others.length === 1 ? 'does one' : `do ${others.length}`} more`
    return ['In ', linkToScript(first.script), `, “${title}” `, prose(why), more, '.']
  })
}

function uncalledFunctions(avoided: Plan['avoided'], trials: Trial[]): Inline[] {
  // A call that no name gives away may have reached it all the same.
  const hasRun = ({ path, name, shortName }: CodeSymbol): boolean =>
    trials.some(({ outcome }) => outcome?.ran.get(path)?.some((each) => each === name || each === shortName))
  const uncalled = avoided.filter(({ symbol }) => !hasRun(symbol))
  const byEffect = [...groupBy(uncalled, ({ effect }) => `${effect.path}:${effect.line}`).values()]
  return byEffect.slice(0, MOST.uncalled).map((group) => {
    const effect = group[0]?.effect
    if (!effect) return undefined
    const names = group.map(({ symbol }) => symbol.name)
    const reach = `${group.length > 1 ? 'Each' : 'It'} can reach ${code(effect.text, LONGEST_CALL)}`
    const words = `Not called: ${codeList(names, MOST.named)}. ${reach}, which ${DOES[effect.kind]}`
    return [prose(words), ' (', linkToSite(effect), ').']
  })
}
