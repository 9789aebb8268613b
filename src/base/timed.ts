/** Records how long `work` takes as a performance entry, which the benchmark reads. */
export async function timed<Result>(stage: string, work: () => Result | Promise<Result>): Promise<Result> {
  const start = performance.now()
  try {
    return await work()
  } finally {
    performance.measure(stage, { start })
  }
}
