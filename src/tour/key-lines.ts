import { spansIn } from './passage.ts'
import type { Stop, Tour } from './tour.ts'

/** The lines of `path` that a stop speaks of: those that it links or tells as steps, and those that lead to other stops. */
export function keyLines(stop: Stop, path: string, { stops }: Tour): { told: number[]; onward: number[] } {
  const linked = (stop.passages ?? []).flatMap(spansIn).filter((span) => span.path === path)
  const steps = stop.procedures.flatMap((procedure) => (procedure.path === path ? procedure.steps : []))
  const exits = path === stop.locations[0]?.path ? stops.flatMap(({ reachedFrom = [] }) => reachedFrom) : []
  return {
    told: [...linked.flatMap(({ start }) => start ?? []), ...steps.map(({ line }) => line)],
    onward: exits.flatMap((exit) => (exit.stop === stop.id ? exit.line : [])),
  }
}
