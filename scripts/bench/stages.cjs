// Loaded before pr-tour, to write down the stages that it timed.
const { writeFileSync } = require('node:fs')

process.on('exit', () => {
  const stages = performance
    .getEntriesByType('measure')
    .map(({ name, startTime, duration }) => ({ name, startTime, duration }))
  writeFileSync(process.env.STAGES_FILE, JSON.stringify(stages))
})
