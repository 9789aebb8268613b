import { groupBy, unique } from '../../base/collections.ts'
import { code, list } from '../../base/prose.ts'
import type { CodeSymbol } from '../../code/symbols.ts'
import { type Blocks, bullets, codeSpan, type Inline, joined, prose } from '../../formats/nodes.ts'
import type { SideEffect } from '../../survey/facts.ts'
import { COMPOSE, type Plan } from '../plan/plan.ts'
import { explained } from '../run/outcome.ts'
import { FOLDER } from '../script.ts'
import { chapter, exampleOf, linkTo, linkToScript, linkToSite, type Trial } from './parts.ts'

const MOST_OF_A_KIND = 5
const DOES: Partial<Record<SideEffect['kind'], string>> = {
  database: 'uses a database',
  network: 'uses the network',
  file: 'writes or deletes files',
  process: 'starts a process',
}

export function surprises({ untested }: Plan, trials: Trial[], changed: string[]): Blocks {
  const found = (pick: (line: string, previous: string) => Inline): Inline[] =>
    unique(
      trials.flatMap(({ script, outcome }) =>
        (outcome?.lines ?? [])
          .map((line, index, lines) => ({ script, line, said: pick(line, lines[index - 1] ?? '') }))
          .filter(({ said }) => said),
      ),
      ({ line }) => line,
    )
      .slice(0, MOST_OF_A_KIND)
      .map(({ script, said }) => [said, ' (', linkToScript(script), ').'])
  const idle = trials.filter(
    ({ script: { modules, examples, starts, name }, outcome }) =>
      outcome?.isSuccess &&
      !starts &&
      !name.startsWith(COMPOSE) &&
      examples[0]?.origin !== 'exports' &&
      !modules.some((path) => outcome.ran.has(path)),
  )
  return chapter(
    'Surprises',
    bullets([
      changed.length > 0 &&
        prose(
          `While the scripts ran, ${list(
            changed.map((path) => code(path)),
            8,
          )} changed outside ${code(`${FOLDER}/`)}.`,
        ),
      ...found(
        (line) =>
          line.startsWith('UNEXPECTED: ') && [
            'Outside its test, a value is not what the test expects: ',
            codeSpan(line.slice(12)),
          ],
      ),
      ...found((line, previous) => {
        const [before = '', verb, error] = line.split(/→ (throws|raises) /)
        return error !== undefined && prose(`${code(before.trim() || previous.trim())} ${verb} ${code(error, 160)}`)
      }),
      ...found(
        (line) =>
          /\b\w*Warning: |: warning: /.test(line) && !line.includes('→') && ['A warning: ', codeSpan(line.trim())],
      ),
      ...idle.map(({ script }) => [
        'No function of ',
        linkTo(script.modules[0] ?? ''),
        ' was seen to run in ',
        linkToScript(script),
        '.',
      ]),
      untested.length > 0 && [
        'No test names anything in ',
        joined(
          untested.map((path) => linkTo(path)),
          ', ',
        ),
        '.',
      ],
    ]),
  )
}

export function deadEnds({ passedOver, avoided, modules }: Plan, trials: Trial[]): Blocks {
  const stopped = groupBy(
    trials.filter(({ outcome }) => outcome?.stop),
    ({ outcome }) => outcome?.stop,
  )
  const faults = trials.flatMap(({ script, outcome }) =>
    (outcome && !outcome.stop ? outcome.sections : []).flatMap((section) =>
      section.fault === undefined ? [] : { script, section, why: explained(section.fault) },
    ),
  )
  // A call that no name gives away may have reached it all the same.
  const hasRun = ({ path, name, shortName }: CodeSymbol): boolean =>
    trials.some(({ outcome }) => outcome?.ran.get(path)?.some((each) => each === name || each === shortName))
  const lacksCompose = modules.length > 1 && !trials.some(({ script }) => script.name.startsWith(COMPOSE))
  return chapter(
    'Dead Ends',
    bullets([
      ...[...stopped].map(([why, group]) => [
        group.length > 1 && 'Each of ',
        joined(
          group.map(({ script }) => linkToScript(script)),
          ', ',
        ),
        ' ',
        prose(why),
        '.',
      ]),
      ...[...groupBy(faults, ({ why }) => why)].map(([why, [first, ...others]]) => {
        const title = first && (exampleOf(first.script, first.section)?.title ?? first.section.caption)
        return (
          first && [
            'In ',
            linkToScript(first.script),
            `, “${title}” `,
            prose(why),
            others.length > 0 && `, as ${others.length === 1 ? 'does one' : `do ${others.length}`} more`,
            '.',
          ]
        )
      }),
      ...[...groupBy(passedOver, ({ why }) => why)].map(([why, group]) => [
        'No script for ',
        joined(
          group.map(({ path }) => linkTo(path)),
          ', ',
        ),
        ': ',
        prose(why),
        '.',
      ]),
      lacksCompose &&
        prose(`There is no ${code(COMPOSE)}: no example that is safe to run reaches two of the key modules.`),
      ...[
        ...groupBy(
          avoided.filter(({ symbol }) => !hasRun(symbol)),
          ({ effect }) => `${effect.path}:${effect.line}`,
        ).values(),
      ]
        .slice(0, MOST_OF_A_KIND)
        .map((group) => {
          const [{ effect } = { effect: undefined }] = group
          const names = list(
            group.map(({ symbol }) => code(symbol.name)),
            3,
          )
          return (
            effect && [
              prose(
                `Not called: ${names}. ${group.length > 1 ? 'Each' : 'It'} can reach ${code(effect.text, 60)}, which ${DOES[effect.kind]}`,
              ),
              ' (',
              linkToSite(effect),
              ').',
            ]
          )
        }),
    ]),
  )
}
