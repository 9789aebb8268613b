import { on } from 'node:events'
import { constants } from 'node:os'
import { emitKeypressEvents, type Key } from 'node:readline'
import { printable } from '../base/printable.ts'
import { ENDING_SIGNALS } from '../base/signals.ts'
import type { Blocks } from '../formats/nodes.ts'
import { Painter } from '../formats/reading/terminal.ts'
import { currentScreen } from './screen.ts'

/** The second screen, with no cursor and no wrapping, and the way back. */
const ENTER = '\u001B[?1049h\u001B[?25l\u001B[?7l'
const LEAVE = '\u001B[?7h\u001B[?25h\u001B[?1049l'

/** The whole terminal: content that scrolls above one line of status. `close` gives the terminal back. */
export class Pager {
  readonly #interruption = new AbortController()
  /** Aborts on Ctrl-C or a signal, and so does whatever waits for a key. The program unwinds, and removes its files. */
  readonly interrupted = this.#interruption.signal
  readonly #keys = on(process.stdin, 'keypress', { signal: this.interrupted }) as AsyncIterator<
    [string | undefined, Key],
    undefined
  >
  #content: Blocks
  #status = ''
  #top = 0

  constructor() {
    emitKeypressEvents(process.stdin)
    process.stdin.setRawMode(true).resume().on('keypress', this.#onKey)
    process.stdout.on('resize', this.#draw).write(ENTER)
    process.on('exit', this.close)
    for (const signal of ENDING_SIGNALS) process.on(signal, this.#interrupt)
  }

  readonly close = (): void => {
    process.off('exit', this.close)
    for (const signal of ENDING_SIGNALS) process.off(signal, this.#interrupt)
    process.stdout.off('resize', this.#draw).write(LEAVE)
    process.stdin.setRawMode(false).pause().off('keypress', this.#onKey)
  }

  show(content: Blocks): void {
    this.#content = content
    this.#top = 0
  }

  say(status: string): void {
    this.#status = status
    this.#draw()
  }

  /** The name of the next key that does not scroll. */
  async key(status: string): Promise<string> {
    for (;;) {
      this.say(status)
      const { name = '' } = await this.#nextKey()
      const page = pageRows() - 1
      const rows = { down: 1, up: -1, space: page, pagedown: page, pageup: -page }[name]
      if (rows === undefined) return name
      this.#top += rows
    }
  }

  /** A line that the reader types. Empty where they press Escape. */
  async line(prompt: string): Promise<string> {
    for (let typed = ''; ;) {
      this.say(`${prompt} ${typed}▏`.slice(1 - currentScreen().columns))
      const { name, sequence = '' } = await this.#nextKey()
      if (name === 'return' || name === 'enter') return typed.trim()
      if (name === 'escape') return ''
      if (name === 'backspace') typed = typed.replace(/.$/u, '')
      else if (name === 'down' || name === 'up') this.#top += name === 'down' ? 1 : -1
      else if (printable(sequence) === sequence) typed += sequence
    }
  }

  /** In raw mode the terminal sends a key in place of the signal. */
  readonly #onKey = (_: string | undefined, { ctrl, name }: Key): void => {
    if (ctrl && name === 'c') this.#interrupt('SIGINT')
    if (ctrl && name === 'd') this.#interruption.abort()
  }

  readonly #interrupt = (signal: NodeJS.Signals): void => {
    // As a shell reports a program that a signal ended.
    process.exitCode = 128 + constants.signals[signal]
    this.#interruption.abort()
  }

  async #nextKey(): Promise<Key> {
    return (await this.#keys.next()).value?.[1] ?? {}
  }

  readonly #draw = (): void => {
    const painter = new Painter(currentScreen())
    const [lines, rows] = [painter.lines(this.#content), pageRows()]
    this.#top = Math.max(0, Math.min(this.#top, lines.length - rows))
    const below = lines.length - this.#top - rows
    const page = Array.from({ length: rows }, (_, row) => lines[this.#top + row] ?? '')
    const footer = [
      painter.paint('dim', below > 0 ? `↓ ${below} more (space scrolls)` : ''),
      painter.paint('heading', printable(this.#status)),
    ]
    process.stdout.write(`\u001B[H${[...page, ...footer].map((line) => `\u001B[2K${line}`).join('\r\n')}`)
  }
}

function pageRows(): number {
  return Math.max(2, (process.stdout.rows || 24) - 2)
}
