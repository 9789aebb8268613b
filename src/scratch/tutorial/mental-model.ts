import { groupBy, largestGroups } from '../../base/collections.ts'
import { count } from '../../base/prose.ts'
import { isType } from '../../code/symbols.ts'
import { type Blocks, bullets, codeSpan, type Inline, joined, paragraph, prose } from '../../formats/nodes.ts'
import type { KeyModule } from '../plan/key-modules.ts'
import type { Plan } from '../plan/plan.ts'
import type { Link } from './connections.ts'
import { functionList, isInner, linkTo, type Trial } from './parts.ts'

const MOST = { files: 4, functions: 5 }
/** A function is common ground if it ran in this share of the scripts. */
const COMMON_SHARE = 0.7

/** The key modules as layers, and what the runs showed of them. */
export function mentalModel({ modules }: Plan, links: Link[], trials: Trial[]): Blocks {
  const layers = layersOf(modules, links)
  const apart = modules.filter((module) => !layers.flat().includes(module))
  return [
    layers.length > 1 && [
      paragraph('Think of layers, from the top down. Each leans mostly on those below it:'),
      bullets(layers.map(moduleList), true),
    ],
    layers.length === 1 &&
      paragraph('These lean on each other, so think of them as one unit: ', moduleList(layers.flat()), '.'),
    modules.length > 1 &&
      apart.length > 0 &&
      paragraph('With no tie to another key module, and so readable alone: ', moduleList(apart), '.'),
    commonGround(trials),
  ]
}

function moduleList(modules: KeyModule[]): Inline {
  const names = modules.map(({ file, offers: [first] }) =>
    first && isType(first) ? [codeSpan(first.name), ' in ', linkTo(file.path)] : linkTo(file.path),
  )
  return joined(names, ', ')
}

function commonGround(trials: Trial[]): Blocks {
  const runs = trials.flatMap(({ outcome }) => (outcome && outcome.ran.size > 0 ? [outcome.ran] : []))
  const calls = runs.flatMap((ran) =>
    [...ran].flatMap(([path, names]) => names.filter((name) => !isInner(name)).map((name) => ({ path, name }))),
  )
  const common = [...groupBy(calls, ({ path, name }) => `${path} ${name}`).values()].filter(
    ({ length }) => length > 1 && length >= runs.length * COMMON_SHARE,
  )
  if (common.length === 0) return undefined
  const least = Math.min(...common.map(({ length }) => length))
  const share = least < runs.length ? `at least ${least} of the` : 'all'
  const functions = common.flatMap((group) => group.slice(0, 1))
  const rows = largestGroups(functions, ({ path }) => path)
    .slice(0, MOST.files)
    .map(([path, group]) => {
      const names = group.map(({ name }) => name)
      return [linkTo(path), ': ', prose(functionList(names, MOST.functions))]
    })
  return [
    paragraph(
      `The common ground, which ran in ${share} ${count(runs.length, 'script')} whichever module they were about:`,
    ),
    bullets(rows),
  ]
}

/** The top first. Two modules that name each other about as much share a layer. */
function layersOf(modules: KeyModule[], links: Link[]): KeyModule[][] {
  const weight = (from: KeyModule, to: KeyModule): number =>
    links.find((link) => link.from === from.file.path && link.to === to.file.path)?.names.length ?? 0
  const layers: KeyModule[][] = []
  let left = modules.filter((one) => modules.some((other) => weight(one, other) + weight(other, one) > 0))
  while (left.length > 0) {
    const rest = left
    const free = rest.filter((one) => rest.every((other) => weight(one, other) <= 2 * weight(other, one)))
    const lowest = free.filter((one) =>
      rest.every(
        (other) => free.includes(other) || 2 * weight(one, other) < weight(other, one) || weight(one, other) === 0,
      ),
    )
    layers.unshift(lowest.length > 0 ? lowest : rest)
    left = lowest.length > 0 ? rest.filter((one) => !lowest.includes(one)) : []
  }
  return layers
}
