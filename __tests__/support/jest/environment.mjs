// Jest would load, compile and warm up src/ anew for each test file, which takes longer than most files' tests.
// So Node itself imports the test file, and the files that one worker runs share src/ and the packages.
import { register } from 'node:module'
import { pathToFileURL } from 'node:url'
import { expect } from 'expect'
import { TestEnvironment } from 'jest-environment-node'

register('./loader.mjs', import.meta.url)
process.setSourceMapsEnabled(true)
const prepareStackTrace = Error.prepareStackTrace?.bind(Error)
const env = { ...process.env }
let runs = 0

export default class SharedModules extends TestEnvironment {
  constructor(config, context) {
    super(config, context)
    this.global.importTestFile = () => {
      const { describe, it, test, beforeAll, beforeEach, afterAll, afterEach } = this.global
      Object.assign(globalThis, { describe, it, test, beforeAll, beforeEach, afterAll, afterEach, expect })
      // Jest has put in its own, which knows nothing of Node's source maps.
      Error.prepareStackTrace = prepareStackTrace
      return import(`${pathToFileURL(context.testPath).href}?run=${++runs}`)
    }
  }

  async teardown() {
    for (const name of Object.keys(process.env)) if (!(name in env)) delete process.env[name]
    Object.assign(process.env, env)
    await super.teardown()
  }
}
