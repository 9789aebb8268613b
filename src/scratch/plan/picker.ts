import type { Dialect } from '../languages/dialect.ts'
import type { Example } from '../script.ts'
import { chooseFor, spanning } from './choose.ts'
import type { KeyModule } from './key-modules.ts'
import type { Sample, Samples } from './samples.ts'

const MOST_EXAMPLES = 4
/** With fewer examples than this from tests and documents, inputs are made up. */
const FEWEST_REAL = 2

/** Picks the examples of each script, so that no two scripts have the same. */
export class Picker {
  readonly #samples: Samples
  readonly #topic: string[]
  readonly #offered = new Set<Sample>()
  readonly #taken = new Set<string>()

  constructor(samples: Samples, topic: string[]) {
    this.#samples = samples
    this.#topic = topic
  }

  async examplesFor(module: KeyModule, dialect: Dialect): Promise<Sample[]> {
    const offered = await this.#samples.about(module.file, dialect)
    const choose = (options: Sample[], earlier: Sample[]): Sample[] =>
      chooseFor(module, options, MOST_EXAMPLES - earlier.length, this.#topic, (sample, chosen) =>
        this.#accepts(sample, [...earlier, ...chosen]),
      )
    const madeUp = offered.filter(({ origin }) => origin === 'types')
    const real = choose(
      offered.filter(({ origin }) => origin !== 'types'),
      [],
    )
    const examples = real.length < FEWEST_REAL ? [...real, ...choose(madeUp, real)] : real
    for (const sample of offered) this.#offered.add(sample)
    for (const { lines } of examples) this.#taken.add(lines.join())
    return examples
  }

  /** Of all that were offered, the best that spans some of `paths`. One that is taken serves where no other does. */
  exampleAcross(paths: string[]): { option: Sample; paths: string[] } | undefined {
    const offered = [...this.#offered]
    let across = spanning(paths, offered, this.#topic)
    if (across.length === 0) {
      // Where no example names two modules, one may still lead from one into another.
      const followed = offered.map((sample) => ({ ...sample, named: this.#samples.reach.through(sample.named) }))
      across = spanning(paths, followed, this.#topic)
    }
    return (
      across.find(({ option }) => this.#accepts(option, [])) ??
      across.find(({ option }) => !this.#samples.hazardIn(option))
    )
  }

  #accepts(sample: Sample, chosen: Sample[]): boolean {
    const isFree = !this.#taken.has(sample.lines.join())
    return isFree && chosen.every((other) => goTogether(sample, other)) && !this.#samples.hazardIn(sample)
  }
}

/** Whether no name means one import in `a` and another in `b`. */
export function goTogether(a: Example, b: Example): boolean {
  return a.imports.every(({ local, specifier, name }) =>
    b.imports.every(
      (other) => !local || other.local !== local || (other.specifier === specifier && other.name === name),
    ),
  )
}
