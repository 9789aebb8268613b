import { groupBy } from '../../base/collections.ts'
import { count, list } from '../../base/prose.ts'
import type { Example, Script } from '../script.ts'
import type { KeyModule } from './key-modules.ts'

const SOURCES: Record<Example['origin'], string> = {
  test: "from the project's tests",
  docs: 'from its documentation',
  types: 'with inputs that fit the parameters',
  exports: 'that only loads the module and lists its names',
  model: 'written by a model',
}

export function sourcesOf(examples: Script['examples']): string {
  const groups = [...groupBy(examples, ({ origin }) => origin)]
  return list(
    groups.map(
      ([origin, { length }], index) => `${index === 0 ? count(length, 'example') : length} ${SOURCES[origin]}`,
    ),
  )
}

export function moduleHeader({ file, what, offers }: KeyModule, expect: string): Script['header'] {
  return [
    ['MODULE', file.path],
    ['WHAT', what],
    ['EXPECT', expect],
    ['ENTRY POINT', `${file.path}:${offers[0]?.start ?? 1}`],
  ]
}

export function composeHeader(paths: string[], scenario: string, source: string): Script['header'] {
  return [
    [
      'COMPOSITION',
      `${paths.length > 1 ? count(paths.length, 'key module') : 'the whole program'} in one workflow, ${source}`,
    ],
    ['MODULES USED', paths.join(', ')],
    ['SCENARIO', scenario],
  ]
}

export function sourceOf({ origin, at }: Pick<Example, 'origin' | 'at'>): string {
  return at ? `${SOURCES[origin]} (${at.path}:${at.line})` : SOURCES[origin]
}
