import { unique } from '../../base/collections.ts'
import { code, codeList } from '../../base/prose.ts'
import { type Blocks, bullets, codeSpan, type Inline, prose } from '../../formats/nodes.ts'
import type { Plan } from '../plan/plan.ts'
import { FOLDER, isCompose } from '../script.ts'
import { chapter, linksTo, linkTo, linkToScript, type Trial } from './parts.ts'

const MOST = { ofAKind: 5, changed: 8 }
const LONGEST_ERROR = 160

export function surprises({ untested }: Plan, trials: Trial[], changed: string[]): Blocks {
  const items = [
    changed.length > 0 &&
      prose(`While the scripts ran, ${codeList(changed, MOST.changed)} changed outside ${code(`${FOLDER}/`)}.`),
    ...[unexpectedValue, thrownError, warning].flatMap((read) => remarksOn(trials, read)),
    ...trials
      .filter(isIdle)
      .map(({ script }) => [
        'No function of ',
        linkTo(script.modules[0] ?? ''),
        ' was seen to run in ',
        linkToScript(script),
        '.',
      ]),
    untested.length > 0 && ['No test names anything in ', linksTo(untested), '.'],
  ]
  return chapter('Surprises', bullets(items))
}

/** What `read` says of the lines that the scripts printed, once for each. */
function remarksOn(trials: Trial[], read: (line: string, previous: string) => Inline): Inline[] {
  const remarks = trials.flatMap(({ script, outcome }) =>
    (outcome?.lines ?? [])
      .map((line, index, lines) => ({ script, line, said: read(line, lines[index - 1] ?? '') }))
      .filter(({ said }) => said),
  )
  return unique(remarks, ({ line }) => line)
    .slice(0, MOST.ofAKind)
    .map(({ script, said }) => [said, ' (', linkToScript(script), ').'])
}

function unexpectedValue(line: string): Inline {
  const value = /^UNEXPECTED: (.*)/s.exec(line)?.[1]
  return value !== undefined && ['Outside its test, a value is not what the test expects: ', codeSpan(value)]
}

function thrownError(line: string, previous: string): Inline {
  const [before = '', verb, error] = line.split(/→ (throws|raises) /)
  return error !== undefined && prose(`${code(before.trim() || previous.trim())} ${verb} ${code(error, LONGEST_ERROR)}`)
}

function warning(line: string): Inline {
  return /\b\w*Warning: |: warning: /.test(line) && !line.includes('→') && ['A warning: ', codeSpan(line.trim())]
}

/** Whether a script that should call its module succeeded without doing so. */
function isIdle({ script, outcome }: Trial): boolean {
  if (!outcome?.isSuccess || script.starts || isCompose(script) || script.examples[0]?.origin === 'exports')
    return false
  return !script.modules.some((path) => outcome.ran.has(path))
}
