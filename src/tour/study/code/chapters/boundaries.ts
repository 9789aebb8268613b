import { groupBy, largestGroups, sum, unique } from '../../../../base/collections.ts'
import { code, count, INFERENCE } from '../../../../base/prose.ts'
import type { ModuleUse } from '../../../../survey/modules.ts'
import type { Chapter, Ground } from '../ground.ts'
import { at, folderName, listed, moduleList, nameOf, sentences, tabled } from '../visits.ts'

const MOST_PARTS = 8
export const STRUCTURE = 'How the parts fit'

function usesIn({ graph, covers }: Ground): ModuleUse[] {
  return graph.uses
    .map((use) => ({ ...use, mentions: use.mentions.filter(({ from, to }) => covers(from) || covers(to.file.path)) }))
    .filter(({ from, to, mentions }) => !from.isAside && !to.isAside && mentions.length > 0)
}

/** Who depends on whom, and where that runs both ways. */
export const boundaries: Chapter = (ground) => {
  const uses = usesIn(ground)
  const inward = groupBy(uses, ({ to }) => to)
  const outward = groupBy(uses, ({ from }) => from)
  const modules = ground.graph.modules
    .filter((module) => inward.has(module) || outward.has(module))
    .slice(0, MOST_PARTS)
  const [base] = largestGroups(uses, ({ to }) => to)
  if (!base) return []

  const rows = modules.map((module) => [
    code(module.name),
    moduleList(outward.get(module)?.map(({ to }) => to) ?? []) || 'none',
    moduleList(inward.get(module)?.map(({ from }) => from) ?? []) || 'none',
  ])
  const cycles = uses.flatMap((use, index) => {
    const back = uses.slice(index + 1).find(({ from, to }) => from === use.to && to === use.from)
    const [first] = back?.mentions ?? []
    return back && first ? { use, back, first } : []
  })
  return [
    {
      key: 'boundaries',
      theme: STRUCTURE,
      title: `${count(base[1].length, 'part leans', 'parts lean')} on ${code(base[0].name)}`,
      explanation: sentences(
        `Other parts name what it declares ${count(
          sum(base[1], ({ mentions }) => mentions.length),
          'time',
        )}, counted once a file, so a change there travels the farthest.`,
        cycles.length === 0
          ? 'No two parts use each other.'
          : `${count(cycles.length, 'pair')} of parts use each other, so neither can be taken out alone.`,
      ),
      locations: [{ path: base[0].path ? `${base[0].path}/` : (base[0].files[0] ?? '') }],
      passages: [
        ...tabled(['Part', 'Uses', 'Used by'], rows),
        ...listed(
          'Against the grain',
          cycles.map(({ use, back, first }) => ({
            text: `${code(use.from.name)} has ${count(use.mentions.length, 'use')} of ${code(use.to.name)}, which has ${back.mentions.length} back, such as ${nameOf(first.to)}`,
            at: at({ path: first.from, line: first.line }),
          })),
          4,
        ),
      ],
    },
  ]
}

/** The parts that the rest reaches through the fewest names. */
export const seams: Chapter = (ground) => {
  const uses = usesIn(ground)
  const cuts = [...groupBy(uses, ({ to }) => to)]
    .map(([module, inward]) => ({
      module,
      doors: unique(
        inward.flatMap(({ mentions }) => mentions),
        ({ to }) => to.symbol,
      ),
      needs: uses.filter(({ from }) => from === module).map(({ to }) => to),
    }))
    .filter(({ module, doors }) => module.path && module.files.length > 1 && doors.length <= module.files.length + 1)
  const easeOf = ({ module, doors, needs }: (typeof cuts)[number]): number =>
    Math.sqrt(module.bytes) / (doors.length + 2 * needs.length)
  return cuts
    .sort((a, b) => easeOf(b) - easeOf(a))
    .slice(0, 2)
    .map(({ module, doors, needs }, index) => ({
      key: `seam ${module.path}`,
      theme: STRUCTURE,
      title: `${folderName(module.path)} can be cut off at ${count(doors.length, 'name')}`,
      explanation: sentences(
        `The rest of the code names nothing else in its ${module.files.length} files, and it needs ${moduleList(needs, 4) || 'no other part'}.`,
        index === 0 && `For its size that is the narrowest seam, so it is the part to move first ${INFERENCE}.`,
      ),
      locations: [{ path: `${module.path}/` }],
      passages: listed(
        'Where it is held',
        doors.map(({ from, line, to }) => ({ text: nameOf(to), at: at({ path: from, line }) })),
      ),
    }))
}
