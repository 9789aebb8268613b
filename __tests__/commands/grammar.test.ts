import { commandIn } from '../../src/commands/grammar.ts'

it.each([
  ['/tour', { kind: 'tour' }],
  ['\r\n /TOUR \r\nwalkthrough', { kind: 'tour' }],
  ['/tour\tWalkThrough\r\nThanks!', { kind: 'tour', style: 'walkthrough' }],
  ['/tour  stops ', { kind: 'tour', style: 'tour' }],
  ['/Tour HELP', { kind: 'help' }],
])('reads %j', (comment, command) => {
  expect(commandIn(comment)).toEqual(command)
})

it.each(['/tourist', '/tour-help', '> /tour', '`/tour`', '"/tour"', '    /tour', '```\n/tour\n```', 'Try\n/tour', ''])(
  'finds no command in %j',
  (comment) => expect(commandIn(comment)).toBeUndefined(),
)

it.each([
  ['hlep', ' Did you mean `/tour help`?'],
  ['walk', ' Did you mean `/tour walkthrough`?'],
  ['steps', ' Did you mean `/tour stops`?'],
  ['stops please', ' Did you mean `/tour stops`?'],
  ['deploy', ''],
])('offers what is nearest to %s', (words, hint) => {
  expect(commandIn(`/tour ${words}`)).toEqual({
    kind: 'unknown',
    problem: `\`/tour ${words}\` is not a command.${hint}`,
  })
})
