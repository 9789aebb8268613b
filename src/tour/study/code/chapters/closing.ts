import { maxBy, unique } from '../../../../base/collections.ts'
import { code, type Prose } from '../../../../base/prose.ts'
import type { Definition } from '../../../../code/catalog.ts'
import { isNamed, isRunnable } from '../../../../code/symbols.ts'
import { targetOf } from '../../../../survey/targets.ts'
import { type Ground, mainPathOf, type Visit } from '../ground.ts'
import { topicsOf } from '../topic.ts'
import { lengthOf, listed, nameOf } from '../visits.ts'

/** What a persona would do next, with `pr-tour`'s words after the program's name. */
export interface Errand {
  aim: Prose
  words: string
}

/** What to do next: commands that work on this repository as they stand. */
export function closing(ground: Ground, visits: Visit[], errand: Errand, program = 'pr-tour'): Visit {
  const { codebase, graph, topic } = ground
  const path = mainPathOf(visits)
  const named = path.filter(({ symbol }) => isNamed(symbol) && isRunnable(symbol))
  const longest = maxBy(named, lengthOf)
  const seen = new Set(path.map(({ file }) => graph.moduleOf(file.path)))
  const unseen = graph.modules.find(
    (module) => !module.isAside && module.path && !seen.has(module) && module.files.length > 1,
  )
  const other = topic
    ? undefined
    : topicsOf(ground).find(
        (word) =>
          word !== unseen?.name &&
          !path.some(({ file }) => file.path.toLowerCase().includes(word.toLowerCase().replace(/s$/, ''))),
      )
  const spelled = (definition: Definition): string =>
    quotedWord(
      codebase.workspace
        .named(definition.symbol.shortName)
        .filter(({ symbol }) => symbol.name.endsWith(definition.symbol.name)).length === 1
        ? definition.symbol.name
        : targetOf(definition),
    )
  const errands: (Errand | undefined | false)[] = [
    named[0] &&
      path.length > 1 && { aim: `Follow ${nameOf(named[0])} call by call`, words: `trace ${spelled(named[0])}` },
    longest && { aim: `Read ${nameOf(longest)} as plain steps`, words: `explain ${spelled(longest)}` },
    other !== undefined && { aim: 'Tour another subject', words: `code ${other}` },
    unseen &&
      !topic && {
        aim: `Look into ${code(unseen.name)}, which the main path did not enter`,
        words: `explore ${quotedWord(unseen.path)}`,
      },
    errand,
  ]
  const items = unique(
    errands.filter((each) => typeof each === 'object'),
    ({ words }) => words,
  )
    .filter(({ words }) => program === 'pr-tour' || !words.startsWith('diff'))
    .map(({ aim, words }) => ({ text: `${aim}: ${code(`${program} ${words}`, Infinity)}` }))
  return { key: 'next', theme: 'What to do next', title: 'What you can do next', passages: listed(undefined, items) }
}

/** A reader may paste the command into a shell, so a stranger's name must stay one inert word. */
function quotedWord(word: string): string {
  return /^\w[\w./:-]*$/.test(word) ? word : `'${word.replace(/[^\p{L}\p{N}_ ./:?!#$()[\]@+-]/gu, '')}'`
}
