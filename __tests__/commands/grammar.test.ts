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

it.each([
  ['/tour Explain `Cart.Total` --language th\nThanks', { command: 'explain', target: 'Cart.Total', language: 'th' }],
  ['/tour explain\r\n```py\r\ndef a(): pass\r\n```\r\nThanks', { command: 'explain', input: 'def a(): pass\n' }],
  [
    '/tour trace Pay --from "POST /pay" --depth=Deep',
    { command: 'trace', target: 'Pay', from: 'POST /pay', depth: 'deep' },
  ],
  [
    '/tour code how Auth works --persona architect',
    { command: 'code', target: 'how Auth works', persona: 'architect' },
  ],
  ['/tour explore', { command: 'explore' }],
  ['/tour incident --id 12 bad option --all', { command: 'incident', id: '12', input: 'bad option --all' }],
  ['/tour incident\n```\nError: x\n  at f (a.js:1)\n```', { command: 'incident', input: 'Error: x\n  at f (a.js:1)' }],
])('reads the question %j', (comment, request) => {
  expect(commandIn(comment)).toEqual({ kind: 'study', request: { ...request, spokenAs: '/tour' } })
})

it.each([
  ['explain', 'needs a name'],
  ['incident\n```\n```', 'needs a stack trace'],
  ['code --depth huge', 'takes `quick` or'],
  ['code --persona', 'needs a value'],
  ['code --model openai:x', 'has no `--model`: it takes `--persona`'],
  [`code ${'a'.repeat(501)}`, 'too long'],
  ['scratch', 'which the Action never does'],
  ['handbook', '`command: handbook`'],
  ['explian x', 'Did you mean `/tour explain`?'],
])('refuses %j', (words, problem) => {
  expect(commandIn(`/tour ${words}`)).toEqual({ kind: 'unknown', problem: expect.stringContaining(problem) })
})
