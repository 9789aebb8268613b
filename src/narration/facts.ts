import { isDefined } from '../base/collections.ts'
import { code, type Prose } from '../base/prose.ts'
import { type Remark, remarksIn } from '../tour/passage.ts'
import type { Stop, Tour } from '../tour/tour.ts'

export interface Fact {
  text: Prose
  path?: string
  line?: number
}

/** What the tour says of a stop, as sentences for a narrator. */
export function factsOf(stop: Stop, { concerns, subject }: Tour): Fact[] {
  const told = (label: string, text: Prose | undefined): Prose | undefined => text && `${label}: ${text}`
  return [
    ...[stop.subtitle, stop.explanation].filter(isDefined).map((text) => ({ text })),
    ...(stop.passages ?? []).flatMap(remarksIn).map(factOfRemark),
    ...(subject ? stop.procedures : []).flatMap(({ path, steps }) =>
      steps.map(({ text, line }) => ({ text, path, line })),
    ),
    ...concerns
      .filter((concern) => concern.stop === stop.id)
      .map(({ text, evidence: { path, start } }) => ({ text: `Concern: ${text}`, path, line: start })),
    ...stop.behaviors.map(({ before, after, at }) => ({
      text: [told('Before', before), told('After', after)].filter(Boolean).join('. '),
      path: at.path,
      line: at.start,
    })),
    ...stop.tests.map(({ verb, titles, at }) => ({
      text: `A test file ${verb === 'reaches' ? 'already refers to this code' : `${verb} tests`}: ${titles.join('; ')}`,
      path: at.path,
    })),
    ...stop.symbols.map(({ kind, name, change, from, path, start }) => ({
      text: `The ${kind} ${code(name)} is ${change}${from ? `, from ${code(from.name)}` : ''}`,
      path,
      line: start,
    })),
    ...stop.callers.map(({ name, updated, inferred, path, line }) => ({
      text: `${inferred ? 'Perhaps used' : 'Used'} by ${code(name)}, ${updated ? 'updated' : 'not changed'} here`,
      path,
      line,
    })),
  ]
}

export function factOfRemark({ text, at }: Remark): Fact {
  return { text, path: at?.path, line: at?.start }
}
