import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { stripVTControlCharacters } from 'node:util'
import { built, QUICK_START } from './run.ts'

const quoted = (word: string) => `'${word.replaceAll("'", `'\\''`)}'`
/** What starts each drawing of the whole screen. */
const HOME = '\u001B[H'

const running: (() => void)[] = []
afterEach(() => running.splice(0).forEach((stop) => stop()))

/** The built command line in a pseudo-terminal, which util-linux's `script` makes. */
export function startInTerminal(args: string[], cwd: string, env: Record<string, string> = {}) {
  const command = [process.execPath, ...QUICK_START, built('dist/cli.js'), ...args].map(quoted).join(' ')
  const line = `stty cols 100 rows 40; before=$(stty -g); ${command}; status=$?; [ "$before" = "$(stty -g)" ] || exit 99; exit $status`
  const child = spawn('script', ['-qec', line, '/dev/null'], {
    cwd,
    env: { PATH: process.env.PATH, TERM: 'xterm', ...env },
  })
  running.push(() => child.kill())
  let output = ''
  child.stdout.setEncoding('utf8').on('data', (text) => (output += text))
  const closed = once(child, 'close')
  return {
    /** Types `keys`, and returns the first whole screen after that whose last line has `status`. */
    async press(keys: string, status: string) {
      const start = output.length
      child.stdin.write(keys)
      for (let isOpen = true; ;) {
        const screens = output.slice(start).split(HOME).slice(1).map(stripVTControlCharacters)
        const screen = screens.find((text) => text.split('\n')[39]?.includes(status))
        if (screen) return screen
        if (!isOpen) throw new Error(`It ended with no "${status}":\n${stripVTControlCharacters(output.slice(start))}`)
        isOpen = await Promise.race([once(child.stdout, 'data').then(() => true), closed.then(() => false)])
      }
    },
    /** The status is 99 where the terminal's settings are not as they were. */
    async end(keys = '') {
      child.stdin.write(keys)
      const [status] = await closed
      return { status, output }
    },
  }
}
