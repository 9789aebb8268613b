import { stripVTControlCharacters } from 'node:util'
import { only, unique } from '../../base/collections.ts'
import { code, count, type Prose } from '../../base/prose.ts'
import { hiderOf, secretsIn } from '../../base/secrets.ts'
import { linesWithoutSecrets } from '../../tour/hide-secrets.ts'
import type { Script } from '../script.ts'
import type { Ending } from './process.ts'

/** What one example printed. */
export interface Section {
  /** As `captionOf` words it. */
  caption: string
  lines: string[]
  fault?: string
  /** Values that are not what the project's test says. */
  unexpected: string[]
}

export interface Outcome {
  isSuccess: boolean
  /** A few words on how it went. */
  verdict: Prose
  /** All that it printed, with secrets hidden. */
  lines: string[]
  sections: Section[]
  /** The functions that ran, by the path of their file. */
  ran: Map<string, string[]>
  /** Why it did not come to its end, if it did not. */
  stop?: Prose
}

export interface Circumstances {
  root: string
  seconds: number
  secrets: string[]
}

const LONGEST_LINE = 2000
const MISSING = [
  /^([\w.-]+) is not installed, or not on the PATH/,
  /No module named '([\w.]+)'/,
  /Cannot find (?:module|package) '([^'.][^']*)'/,
  /cannot load such file -- (\S+)/,
  /Could not find (?:gem )?'?([\w.-]+)/,
  /no matching package named `([\w-]+)`/,
]
const OFFLINE = /GOPROXY=off|in offline mode|--offline was specified|Unchecked dependencies|No cached version/
const SERVICE = /ECONNREFUSED|Connection refused|scratch blocked (socket\.)?(connect|getaddrinfo)/

export function outcomeOf(script: Script, ending: Ending, circumstances: Circumstances): Outcome {
  const lines = printedLines(script, ending, circumstances)
  const { sections, ran, findings } = readReport(lines)
  const stop =
    stopOf(script, ending, circumstances.seconds) ??
    (findings === undefined ? explained(lastWords(lines)) : lackOf(sections))
  const isSuccess = stop === undefined && ending.status === 0
  return { isSuccess, verdict: stop ?? tallyOf(findings ?? ''), lines, sections, ran, stop }
}

/** With no color, no secret, and no path of this machine's above the project. */
function printedLines(script: Script, ending: Ending, { root, secrets }: Circumstances): string[] {
  const plain = stripVTControlCharacters(ending.output).replaceAll(`${root}/`, '').replaceAll(root, '.')
  const raw = hiderOf(secrets)(plain)
    .trim()
    .split(/\r?\n/)
    .map((line) => line.slice(0, LONGEST_LINE).trimEnd())
  // `password → 'x'` says what `password = 'x'` does.
  const hide = hiderOf(raw.flatMap((line) => (line.includes(' → ') ? secretsIn(line.replace(' → ', ' = ')) : [])))
  return linesWithoutSecrets(script.name, raw.map(hide))
}

/** Reads the lines that the kits in `kits/` print. */
function readReport(lines: string[]): Pick<Outcome, 'sections' | 'ran'> & { findings?: string } {
  const sections: Section[] = []
  const ran = new Map<string, string[]>()
  let findings: string | undefined
  for (const line of lines) {
    const [, word, rest = ''] = /^(##|FAILED:|UNEXPECTED:|FINDINGS:|RAN) (.*)$/.exec(line) ?? []
    const section = findings === undefined ? sections.at(-1) : undefined
    if (word === '##') sections.push({ caption: rest, lines: [], unexpected: [] })
    else if (word === 'FINDINGS:') findings = rest
    else if (word === 'RAN') ran.set(rest.split(': ', 1)[0] ?? '', rest.slice(rest.indexOf(': ') + 2).split(', '))
    else if (section && line) {
      section.lines.push(line.replace(/^ {2}/, ''))
      if (word === 'FAILED:') section.fault = rest
      if (word === 'UNEXPECTED:') section.unexpected.push(rest)
    }
  }
  return { sections, ran, findings }
}

/** An error in a few words, with the remedy where that is plain. */
export function explained(error: string): Prose {
  const missing = MISSING.map((pattern) => pattern.exec(error)?.[1]).find(Boolean)
  if (missing) return `needs ${code(missing)}, which is not installed`
  if (OFFLINE.test(error)) return `needs dependencies that are not on this machine, and scratch installs nothing`
  if (SERVICE.test(error)) return `needs a service, and scratch opens no connection: ${code(error, 160)}`
  return `stopped at ${code(error, 200)}`
}

/** What is missing from the machine, where that stopped every example. */
function lackOf(sections: Section[]): Prose | undefined {
  const reason = only(unique(sections.map(({ fault }) => fault && explained(fault))))
  return reason?.startsWith('needs ') ? reason : undefined
}

function tallyOf(findings: string): Prose {
  const [, noun = 'example', passed = '0', total = '0'] = /^(\w+)s that [a-z ]+: (\d+) of (\d+)$/.exec(findings) ?? []
  return `${passed} of ${count(Number(total), noun)} ran to the end`
}

function stopOf({ command: [program = ''] }: Script, { how }: Ending, seconds: number): Prose | undefined {
  if (how === 'timed out') return `was ended at the limit of ${count(seconds, 'second')}`
  if (how === 'interrupted') return 'was interrupted'
  return how === 'not started' ? `needs ${code(program)}, which is not installed or not on the PATH` : undefined
}

function lastWords(lines: string[]): string {
  const error = lines.findLast(
    (line) => /^(FAILED: |[\w.]*(Error|Exception)\b)|\([\w:]+\)$/.test(line) && !/^\s/.test(line),
  )
  return (error ?? lines.at(-1) ?? '').replace(/^FAILED: /, '') || 'an exit with no output'
}
