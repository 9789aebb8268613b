// Runs a built entry point each time that it is asked to, as if it were the process's program. See `host.ts`.
import { randomUUID } from 'node:crypto'
import { pathToFileURL } from 'node:url'

process.on('message', (call) => void run(call))

async function run({ args, env, cwd }) {
  for (const name of Object.keys(process.env)) delete process.env[name]
  Object.assign(process.env, env)
  process.argv = [process.execPath, ...args]
  process.chdir(cwd)
  const written = { stdout: '', stderr: '' }
  for (const name of ['stdout', 'stderr']) {
    process[name].removeAllListeners('error').write = (text) => {
      written[name] += text
      return true
    }
  }

  // A run ends where its process would: when nothing is left to wait for.
  let hasEnded = false
  process.channel.unref()
  process.once('beforeExit', () => {
    if (!hasEnded) throw new Error('The program awaits something that will never happen.')
    process.channel.ref()
    process.send({ status: process.exitCode ?? 0, ...written })
    process.exitCode = 0
  })
  await import(`${pathToFileURL(args[0]).href}?run=${randomUUID()}`)
  hasEnded = true
}
